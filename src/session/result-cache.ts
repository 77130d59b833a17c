import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { overlayOf, queryOf } from '../check/options.ts';
import type { CheckOptions, CheckResult } from '../findings/result.ts';
import { sharedStore } from '../project/cache-folder.ts';
import { createDisk, type Disk } from '../project/disk.ts';
import { areUnchanged, InputLog, type Inputs } from '../project/input-log.ts';

interface Entry {
  inputs: Inputs;
  /** A source that is just as on disk is `null`. */
  result: Omit<CheckResult, 'sources'> & { sources: Record<string, string | null> };
}

/**
 * Checks a package or a workspace. Rejects with an `InputError` when nothing can be checked. If nothing that the last such
 * check read has changed, its result is returned from the disk cache.
 */
export function check(options: CheckOptions = {}): Promise<CheckResult> {
  return cachedCheck(options);
}

/** `onMiss` is called when the code of a check has been loaded, before it starts. */
export async function cachedCheck(options: CheckOptions, onMiss?: () => unknown): Promise<CheckResult> {
  options.signal?.throwIfAborted();
  const disk = createDisk(overlayOf(options));
  const store = options.cache === false ? undefined : sharedStore();
  const key = keyOf(options, disk);
  const known = recall(store?.get(key), disk);
  if (known) return known;

  // Loaded only now: most of the time of a small check goes into loading code.
  const { checkAfresh } = await import('../check/index.ts');
  onMiss?.();
  const log = store && new InputLog(disk);
  const result = await checkAfresh(options, log?.disk ?? disk, log);
  if (log?.isComplete) store?.set(key, remember(result, log.inputs, disk));
  return result;
}

/** All that decides a result besides files. The store adds the build of sdkcheck. */
function keyOf(options: CheckOptions, { overlay }: Disk): string {
  // A browserslist query such as `last 2 years` moves with the date.
  const today = new Date().toDateString();
  const browserslist = Object.entries(process.env).filter(([name]) => name.startsWith('BROWSERSLIST'));
  return JSON.stringify(['result', queryOf(options), overlay, process.versions.node, today, browserslist]);
}

function remember(result: CheckResult, inputs: Inputs, disk: Disk): string {
  const sources = Object.entries(result.sources).map(
    ([file, text]) => [file, disk.read(`${result.root}/${file}`) === text ? null : text] as const,
  );
  const entry: Entry = { inputs, result: { ...result, sources: Object.fromEntries(sources) } };
  return deflateRawSync(JSON.stringify(entry), { level: 1 }).toString('base64');
}

function recall(text: string | undefined, disk: Disk): CheckResult | undefined {
  if (text === undefined) return undefined;
  const { inputs, result } = JSON.parse(inflateRawSync(Buffer.from(text, 'base64')).toString()) as Entry;
  if (!areUnchanged(inputs, disk)) return undefined;
  const sources = Object.entries(result.sources).map(
    ([file, kept]) => [file, kept ?? disk.read(`${result.root}/${file}`) ?? ''] as const,
  );
  return { ...result, sources: Object.fromEntries(sources) };
}

import { appendFileSync, createReadStream, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { Parser, type ReadEntry } from 'tar';
import { InputError } from '../../text/input-error.ts';
import { normalizePath, parentOf, resolvePath } from '../../text/paths.ts';

export interface Unpacked {
  directory: string;
  dispose(): void;
}

export interface ArchiveLimits {
  bytes: number;
  entries: number;
}

const LIMITS: ArchiveLimits = { bytes: 2 ** 30, entries: 100_000 };
/** A piece is inflated whole, to as much as a thousand times its size. */
const READ_BYTES = 16_384;
const FILE_TYPES = new Set(['File', 'OldFile', 'ContiguousFile']);
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Unpacks a package's archive into a temporary folder, which goes at the latest when the process does. */
export async function unpackTarball(file: string, limits: ArchiveLimits = LIMITS): Promise<Unpacked> {
  const unpacked = temporaryFolder();
  try {
    await extract(file, unpacked.directory, limits);
    return unpacked;
  } catch (error) {
    unpacked.dispose();
    if (error instanceof InputError) throw error;
    throw new InputError({
      file,
      message: `Cannot be unpacked: ${(error as Error).message.replace(/^TAR_\w+: /, '')}.`,
    });
  }
}

function extract(file: string, directory: string, limits: ArchiveLimits): Promise<void> {
  return new Promise((resolve, reject) => {
    const input = createReadStream(file, { highWaterMark: READ_BYTES });
    let failed = false;
    const fail = (error: unknown): void => {
      failed = true;
      input.destroy();
      reject(error);
    };
    const total = { bytes: 0, entries: 0 };
    const onReadEntry = (entry: ReadEntry): void => {
      if (failed) return;
      total.bytes += entry.size;
      total.entries++;
      const refusal = refusalOf(entry, total, limits);
      if (refusal) return fail(new InputError({ file, message: `The archive is refused: ${refusal}.` }));
      // npm drops the top folder, whatever its name.
      const segments = entry.path.replace(/^\.\//, '').split('/').slice(1).filter(Boolean);
      if (entry.type === 'Directory' || segments.length === 0) return void entry.resume();
      const path = resolvePath(directory, ...segments);
      const attempt = (action: () => void): void => {
        try {
          if (!failed) action();
        } catch (error) {
          fail(error);
        }
      };
      attempt(() => {
        mkdirSync(parentOf(path), { recursive: true });
        writeFileSync(path, '');
      });
      // Piece by piece, so that a huge file never sits in memory.
      entry.on('data', (chunk) => attempt(() => appendFileSync(path, chunk)));
    };
    const parser = new Parser({ strict: true, onReadEntry });
    parser.on('ignoredEntry', onReadEntry).on('error', fail).on('end', resolve);
    input.on('error', fail).pipe(parser);
  });
}

function refusalOf({ path, type }: ReadEntry, total: ArchiveLimits, limits: ArchiveLimits): string | undefined {
  const name = JSON.stringify(path);
  if (/^[/\\]|(?:^|[/\\])(?:[a-z]:|\.\.(?:$|[/\\]))/i.test(path)) return `${name} leads out of the package's folder`;
  if (type.endsWith('Link')) return `${name} is a link`;
  if (type !== 'Directory' && !FILE_TYPES.has(type)) return `${name} is neither a file nor a folder`;
  if (total.bytes > limits.bytes) return `it unpacks to more than ${limits.bytes / 2 ** 20} MiB`;
  return total.entries > limits.entries ? `it has more than ${limits.entries} entries` : undefined;
}

/** The folders that are still to be removed. The process is only listened to while there are some. */
const folders = new Set<string>();

function temporaryFolder(): Unpacked {
  const directory = normalizePath(mkdtempSync(resolvePath(tmpdir(), 'sdkcheck-')));
  if (folders.size === 0) {
    process.on('exit', removeAll);
    for (const signal of SIGNALS) process.prependListener(signal, onSignal);
  }
  folders.add(directory);
  return { directory, dispose: () => remove(directory) };
}

function remove(directory: string): void {
  rmSync(directory, { recursive: true, force: true, maxRetries: 3 });
  folders.delete(directory);
  if (folders.size > 0) return;
  process.off('exit', removeAll);
  for (const signal of SIGNALS) process.off(signal, onSignal);
}

function removeAll(): void {
  folders.forEach(remove);
}

function onSignal(signal: NodeJS.Signals): void {
  removeAll();
  // Listening took away the signal's default effect. Another listener decides for itself.
  if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
}

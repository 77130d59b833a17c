import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { SdkSummary } from '../findings/result.ts';
import { promisedReleases, releasesIn } from '../fix/needs.ts';
import { valueAt } from '../project/json-file.ts';
import { InputError } from '../text/input-error.ts';
import { formatRange, formatVersion, makeVersion, parseVersion, type Version } from '../versions/index.ts';
import { addToCache, cachedFolder } from './binaries/cache.ts';
import type { Consumer } from './consumer.ts';
import type { Npm } from './npm.ts';
import type { Compilation } from './result.ts';
import { runProcess, type Job } from './subprocess.ts';

/** The first release that reads `exports`. */
const HAS_NODE16 = makeVersion(4, 7);
const SECONDS = 600;
const ERROR = /^(?:(.+)\((\d+),\d+\): )?error TS(\d+): /;
/** "Could not find a declaration file": an entry point need not have typings. */
const UNTYPED = '7016';

export interface TypeScriptTask {
  sdk: SdkSummary;
  consumer: Consumer;
  /** What to import, by each way of loading. */
  specifiers: Record<'require' | 'import', readonly string[]>;
  seconds?: number;
}

/** The range whose floor to compile with: the declared one, or else the one that the typings need. */
export function typescriptRange(sdk: SdkSummary): Pick<Compilation, 'range' | 'declared'> | undefined {
  const promised = promisedReleases(sdk);
  if (sdk.origin !== 'missing' && promised.first) return { range: formatRange(promised), declared: true };
  return sdk.passing && releasesIn(sdk.passing).first ? { range: sdk.passing, declared: false } : undefined;
}

/** Compiles files that import the package with the lowest promised release of TypeScript, without `skipLibCheck`. */
export async function compileConsumer(task: TypeScriptTask, npm: Npm, job: Job): Promise<Compilation | undefined> {
  const promise = typescriptRange(task.sdk);
  if (!promise) return undefined;
  try {
    const promised = releasesIn(promise.range);
    const published = (await npm.versions('typescript')).flatMap((text) => parseVersion(text) ?? []);
    const floor = Math.min(...published.filter((release) => promised.has(release)));
    if (floor === Infinity) throw new InputError({ message: `The registry has no typescript in ${promise.range}.` });
    const version = formatVersion(floor);
    const errors = await compile(floor, task, npm, job);
    if (errors.length === 0) return { ...promise, version, verdict: 'passed', lines: [] };

    // What the newest release rejects too is not the fault of the floor.
    const everywhere = new Set((await compile(Math.max(...published), task, npm, job)).map(placeOf));
    const own = errors.filter((error) => !everywhere.has(placeOf(error)));
    return {
      ...promise,
      version,
      ...(own.length > 0 ? { verdict: 'failed', lines: own } : { verdict: 'fails-everywhere', lines: errors }),
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...promise, verdict: 'unavailable', lines: [error.message] };
  }
}

async function compile(release: Version, task: TypeScriptTask, npm: Npm, job: Job): Promise<string[]> {
  const { consumer, seconds = SECONDS } = task;
  const modules = join(await installCompiler(release, npm, job), 'node_modules');
  job.progress(`Compiling with TypeScript ${formatVersion(release)}`);
  const files = Object.entries(sourcesFor(release, task)).map(([name, specifiers]) => {
    const imports = specifiers.map((specifier, i) => `import * as entry${i} from ${JSON.stringify(specifier)};\n`);
    writeFileSync(join(consumer.folder, name), imports.join(''));
    return name;
  });
  const compilerOptions = {
    ...(release >= HAS_NODE16
      ? { module: 'nodenext' }
      : { module: 'esnext', moduleResolution: 'node', esModuleInterop: true }),
    target: 'esnext',
    strict: true,
    noEmit: true,
    types: existsSync(join(modules, '@types/node')) ? ['node'] : [],
    typeRoots: [join(modules, '@types')],
  };
  const project = join(consumer.folder, 'tsconfig.json');
  writeFileSync(project, JSON.stringify({ compilerOptions, files }));
  const argv = [process.execPath, join(modules, 'typescript/bin/tsc'), '-p', project];
  const { stdout, stderr, problem } = await runProcess({ argv, cwd: consumer.folder, seconds }, job);

  const errors = stdout.split(/\r?\n/).filter((line) => ERROR.test(line));
  if (problem && errors.length === 0) {
    throw new InputError({
      message: `tsc ${formatVersion(release)} did not finish: ${stderr.trim().split('\n')[0] || problem}`,
    });
  }
  return errors
    .filter((error) => ERROR.exec(error)?.[3] !== UNTYPED || !error.startsWith('sdkcheck-types'))
    .map((error) => error.replace(`node_modules/${consumer.name}/`, ''));
}

/** The files of the consumer, and what each imports. */
function sourcesFor(release: Version, { consumer, specifiers }: TypeScriptTask): Record<string, readonly string[]> {
  if (release >= HAS_NODE16)
    return { 'sdkcheck-types.cts': specifiers.require, 'sdkcheck-types.mts': specifiers.import };
  // Without `exports`, only the package's own name is sure to be meant for these releases.
  return { 'sdkcheck-types.ts': [consumer.name] };
}

/** Wording differs between releases, and the code with it. The line stays. */
function placeOf(error: string): string {
  return ERROR.exec(error)?.slice(1, 3).join(':') ?? error;
}

/** A cached folder with that release, and with typings of Node.js that it can read. */
async function installCompiler(release: Version, npm: Npm, job: Job): Promise<string> {
  const spec = `typescript@${formatVersion(release)}`;
  if (existsSync(cachedFolder(spec))) return cachedFolder(spec);
  job.progress(`Downloading ${spec}`, true);
  // DefinitelyTyped supports the releases of the last two years, so the typings of the same day fit.
  const [times] = await npm.view('typescript', 'time');
  const date = valueAt(times, [formatVersion(release)]);
  const specs = [spec, '@types/node', ...(typeof date === 'string' ? [`--before=${dayAfter(date)}`] : [])];
  // A registry may lack them, and many packages do without.
  await addToCache(spec, (folder) => npm.install(folder, specs).catch(() => npm.install(folder, [spec])));
  return cachedFolder(spec);
}

function dayAfter(date: string): string {
  return new Date(Date.parse(date) + 86_400_000).toJSON();
}

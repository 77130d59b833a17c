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
/** The first in which `paths` needs no `baseUrl`. */
const HAS_BARE_PATHS = makeVersion(4, 1);
const ERROR = /^(?:(.+?)\((\d+),\d+\): )?(error TS(\d+): .*)/;
/** "Could not find a declaration file". */
const UNTYPED = '7016';

interface CompilerError {
  /** A file and line, or the specifier that the consumer imports. Unlike wording, it is the same in every release. */
  place: string;
  text: string;
  /** An entry has no typings, which is a fault only if a later release finds some. */
  isUntyped: boolean;
}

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
    const control = await compile(Math.max(...published), task, npm, job);
    const own = errors.filter(({ place }) => !control.some((error) => error.place === place));
    const lines = (own.length > 0 ? own : errors.filter(({ isUntyped }) => !isUntyped)).map(({ text }) => text);
    const verdict = own.length > 0 ? 'failed' : lines.length > 0 ? 'fails-everywhere' : 'passed';
    return { ...promise, version, verdict, lines: [...new Set(lines)] };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { ...promise, verdict: 'unavailable', lines: [error.message] };
  }
}

async function compile(release: Version, task: TypeScriptTask, npm: Npm, job: Job): Promise<CompilerError[]> {
  const { consumer, seconds = SECONDS } = task;
  const modules = join(await installCompiler(release, npm, job), 'node_modules');
  job.progress(`Compiling with TypeScript ${formatVersion(release)}`);
  const sources = sourcesFor(release, task);
  for (const [name, specifiers] of Object.entries(sources)) {
    const imports = specifiers.map((specifier, i) => `import * as entry${i} from ${JSON.stringify(specifier)};\n`);
    writeFileSync(join(consumer.folder, name), imports.join(''));
  }
  const compilerOptions = {
    ...(release >= HAS_NODE16
      ? { module: 'nodenext' }
      : { module: 'esnext', moduleResolution: 'node', esModuleInterop: true }),
    target: 'esnext',
    strict: true,
    noEmit: true,
    types: existsSync(join(modules, '@types/node')) ? ['node'] : [],
    typeRoots: [join(modules, '@types')],
    // Typings that import the compiler's own must get this release's, not those of the peer that npm chose.
    paths: { typescript: [join(modules, 'typescript/lib/typescript.d.ts')] },
    ...(release < HAS_BARE_PATHS && { baseUrl: '.' }),
  };
  const project = join(consumer.folder, 'tsconfig.json');
  writeFileSync(project, JSON.stringify({ compilerOptions, files: Object.keys(sources) }));
  const argv = [process.execPath, join(modules, 'typescript/bin/tsc'), '-p', project];
  const { stdout, stderr, problem } = await runProcess({ argv, cwd: consumer.folder, seconds }, job);

  const errors = stdout
    .replaceAll(`${consumer.folder}/`, '')
    .split(/\r?\n/)
    .flatMap((line): CompilerError[] => {
      const [whole, file = '', row, message, code] = ERROR.exec(line) ?? [];
      if (!whole) return [];
      const specifier = sources[file]?.[Number(row) - 1];
      if (specifier) return [{ place: specifier, text: `${specifier}: ${message}`, isUntyped: code === UNTYPED }];
      return [{ place: `${file}:${row}`, text: line.replace(`node_modules/${consumer.name}/`, ''), isUntyped: false }];
    });
  if (problem && errors.length === 0) {
    throw new InputError({
      message: `tsc ${formatVersion(release)} did not finish: ${stderr.trim().split('\n')[0] || problem}`,
    });
  }
  return errors;
}

/** The files of the consumer, and what each imports. */
function sourcesFor(release: Version, { consumer, specifiers }: TypeScriptTask): Record<string, readonly string[]> {
  if (release >= HAS_NODE16)
    return { 'sdkcheck-types.cts': specifiers.require, 'sdkcheck-types.mts': specifiers.import };
  // Without `exports`, only the package's own name is sure to be meant for these releases.
  return { 'sdkcheck-types.ts': [consumer.name] };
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

import { execFileSync } from 'node:child_process';
import { publishedReleases } from '../binaries.ts';
import { byVersion } from '../observations.ts';
import { repositoryPath } from '../repository.ts';

export const FLAGS_FILE = repositoryPath('scripts/node-data/flags/flags.generated.json');

/** Older releases do not show the parser's table of options. */
const OLDEST = '10.15.0';
/** Of V8's thousand flags, those that turn on a feature of the language, which come and go. */
const V8_FEATURE = /^ {2}(--(?:harmony|js[-_]|experimental[-_]wasm)[\w-]*) \(/gm;

/** The first and the last published release of each major. */
export function flagReleases(): string[] {
  const releases = publishedReleases().filter((release) => byVersion(release, OLDEST) >= 0);
  return releases.filter((release, i) =>
    [releases[i - 1], releases[i + 1]].some((other) => parseInt(other ?? '') !== parseInt(release)),
  );
}

/** The facts of reflection/flags.cjs, those of V8's flags, and `listed --no-x` for each negation in `--help`. */
export function listFlags(executable: string): Set<string> {
  const run = (...args: string[]): string =>
    execFileSync(executable, args, { env: {}, encoding: 'utf8', stdio: ['ignore', 'pipe', 'ignore'] });
  const own = run('--expose-internals', repositoryPath('scripts/node-data/reflection/flags.cjs'));
  const ofV8 = [...run('--v8-options').matchAll(V8_FEATURE)].map(([, name = '']) => name.replaceAll('_', '-'));
  return new Set([
    ...own.trim().split('\n'),
    ...ofV8.flatMap((name) => [`flag ${name}`, `negatable ${name}`]),
    ...(run('--help').match(/(?<=^ {2}|, )--no-[\w-]+/gm) ?? []).map((name) => `listed ${name}`),
  ]);
}

// TypeScript as a target: the compiler of a consumer, which reads a package's declaration files.
// It does not know the compiler's own API, which is a library like any other peer.
import { parseRange, type ReleaseSet } from '../../versions/index.ts';
import { bundledChangelog, type Changelog } from '../changelog.ts';
import { nodeTarget } from '../node/target.ts';
import type { Target } from '../target.ts';
import { CHANGELOG_NAME } from './keys.ts';

/** A consumer with `moduleResolution: nodenext`. It runs nothing, so its `runtime` is never asked. */
export const typeScriptTarget: Target = {
  ...nodeTarget,
  name: 'typescript',
  conditions: new Set(['types', 'node', 'default']),
  versionedConditions: new Map(),
  mainFields: ['typings', 'types', 'main'],
  runsScripts: false,
  checksUnreferencedFiles: false,
};

/** One way in which a compiler reads `exports`. */
export interface Consumer {
  target: Target;
  method: 'import' | 'require';
}

/** An ES module and a CommonJS one under `nodenext`, and a module under `bundler`. */
export const CONSUMERS: readonly Consumer[] = [
  { target: typeScriptTarget, method: 'import' },
  { target: typeScriptTarget, method: 'require' },
  { target: { ...typeScriptTarget, conditions: new Set(['types', 'default']) }, method: 'import' },
];

/** A target that knows these `types@` conditions. Each stands for itself, as it names its own releases. */
export function withVersionedTypes(target: Target, conditions: Iterable<string>): Target {
  return { ...target, versionedConditions: new Map([...conditions].map((condition) => [condition, condition])) };
}

/** What each release accepts in declarations, and what its libraries declare. */
export function declarationsChangelog(): Changelog {
  return bundledChangelog(CHANGELOG_NAME) as Changelog;
}

/** The releases that take a condition such as `types@>=5.4`. `undefined` for any other condition. */
export function conditionRange(condition: string): ReleaseSet | undefined {
  return condition.startsWith('types@') ? parseRange(condition.slice('types@'.length)) : undefined;
}

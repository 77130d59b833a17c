import { parseRange, parseVersion } from '../../versions/index.ts';
import { valueAt } from '../json-file.ts';
import type { Floor, JsonFile } from '../model.ts';

/** The field of DefinitelyTyped for the oldest TypeScript that compiles a package's typings. */
export const TYPESCRIPT_VERSION = 'typeScriptVersion';

/**
 * Where a package promises releases of TypeScript for its typings. There is one promise, so a peer range comes first,
 * unless it names no floor.
 */
export function typingsConstraint(manifest: JsonFile): Required<Pick<Floor, 'kind' | 'constraint'>> | undefined {
  const peer = valueAt(manifest.value, ['peerDependencies', 'typescript']);
  if (typeof peer === 'string' && parseRange(peer, { loose: true })?.first) return undefined;
  const key = [['engines', 'typescript'], [TYPESCRIPT_VERSION]].find((each) => valueAt(manifest.value, each));
  if (!key) return undefined;
  const isMinimum = key.length === 1 && parseVersion(String(valueAt(manifest.value, key))) !== undefined;
  return {
    kind: peer === undefined ? 'typings' : 'peer',
    constraint: { file: manifest, key, notation: isMinimum ? 'version' : 'range' },
  };
}

import { cached } from '../../collections/cached.ts';
import { append } from '../../collections/multimap.ts';
import type { Changelog } from '../../sdk/changelog.ts';
import { type Feature } from '../../sdk/changelog.ts';
import type { Sdk } from '../../sdk/sdk.ts';
import { memoized, type Interpreter } from '../values/interpreter.ts';
import { hashName } from '../syntax/node-table.ts';
import type { Tree } from '../syntax/tree.ts';

/** A name by which code may refer to features. */
export interface Candidate {
  text: string;
  features: Feature[];
}

/** Kinds of feature that code does not refer to by name. */
const UNNAMED = new Set(['language', 'interface', 'flag', 'behavior']);

/** The names of a file that are also names of the SDK's features. */
export const candidatesIn: (interpreter: Interpreter, tree: Tree) => readonly Candidate[] = memoized(
  ({ sdk }, tree: Tree) => {
    const byHash = candidatesOf(sdk.changelog)(sdk.prefix);
    const found: Candidate[] = [];
    for (const hash of tree.nameHashes()) for (const candidate of byHash.get(hash) ?? []) found.push(candidate);
    return found;
  },
);

/** The features of a changelog by the hash of the name that code spells. */
export const candidatesOf: (changelog: Changelog) => (prefix: string | undefined) => ReadonlyMap<number, Candidate[]> =
  cached((changelog: Sdk['changelog']) => {
    let byHash: Map<number, Candidate[]> | undefined;
    return (prefix: string | undefined): ReadonlyMap<number, Candidate[]> => {
      if (byHash) return byHash;
      const byText = new Map<string, Feature[]>();
      for (const feature of changelog.features()) {
        const { id, name, data } = feature;
        if (UNNAMED.has(data.kind) || data.when) continue;
        if (data.kind === 'module' && prefix) append(byText, prefix + id, feature);
        append(
          byText,
          data.kind === 'module' ? id : name.startsWith('[') ? name.slice(name.lastIndexOf('.') + 1, -1) : name,
          feature,
        );
      }
      byHash = new Map();
      for (const [text, features] of byText) {
        const hash = hashName(text);
        append(byHash, hash, { text, features });
      }
      return byHash;
    };
  });

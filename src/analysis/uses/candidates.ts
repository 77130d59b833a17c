import { cached } from '../../collections/cached.ts';
import { append } from '../../collections/multimap.ts';
import type { Changelog } from '../../sdk/changelog.ts';
import { type Feature } from '../../sdk/changelog.ts';
import type { FeatureData } from '../../sdk/changelog-schema.ts';
import { memberIndex } from '../../sdk/member-index.ts';
import { memoized, type Interpreter } from '../values/interpreter.ts';
import { hashName } from '../syntax/node-table.ts';
import type { Tree } from '../syntax/tree.ts';

/** A name by which code may refer to features. */
export class Candidate {
  readonly text: string;
  readonly #changelog: Changelog;
  readonly #ids: readonly string[];
  #features: Feature[] | undefined;

  constructor(changelog: Changelog, text: string, ids: readonly string[]) {
    this.text = text;
    this.#changelog = changelog;
    this.#ids = ids;
  }

  get features(): Feature[] {
    return (this.#features ??= this.#ids.map((id) => this.#changelog.get(id) as Feature));
  }
}

/** Kinds of feature that code does not refer to by name, besides those that the index of members leaves out. */
const UNNAMED = new Set(['interface', 'flag', 'behavior']);

/** The names of a file that are also names of the SDK's features. */
export const candidatesIn: (interpreter: Interpreter, tree: Tree) => readonly Candidate[] = memoized(
  ({ sdk }, tree: Tree) => {
    const byHash = candidatesOf(sdk.changelog)(sdk.prefix);
    const found: Candidate[] = [];
    for (const hash of tree.nameHashes()) {
      const candidates = byHash.get(hash);
      if (candidates) found.push(...candidates);
    }
    return found;
  },
);

/** The features of a changelog by the hash of the name that code spells. */
export const candidatesOf: (changelog: Changelog) => (prefix: string | undefined) => ReadonlyMap<number, Candidate[]> =
  cached((changelog: Changelog) => {
    let byHash: Map<number, Candidate[]> | undefined;
    return (prefix: string | undefined): ReadonlyMap<number, Candidate[]> => {
      if (byHash) return byHash;
      const { features } = changelog.data;
      const byText = new Map<string, string[]>();
      memberIndex(changelog).names.forEach((ids, name) => {
        for (const id of ids) {
          const { kind } = features[id] as FeatureData;
          if (UNNAMED.has(kind)) continue;
          if (kind === 'module' && prefix) append(byText, prefix + id, id);
          const text = name.startsWith('[') ? name.slice(name.lastIndexOf('.') + 1, -1) : name;
          append(byText, kind === 'module' ? id : text, id);
        }
      });
      const all = (byHash = new Map<number, Candidate[]>());
      byText.forEach((ids, text) => append(all, hashName(text), new Candidate(changelog, text, ids)));
      return all;
    };
  });

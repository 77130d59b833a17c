import { append } from '../../collections/multimap.ts';
import type { Tree } from '../syntax/tree.ts';

const NOWHERE: readonly number[] = [];

/** Which files of a package have each name. It lasts from one edit to the next, and takes in only the files that changed. */
export class NameIndex {
  #trees: readonly Tree[] = [];
  /** By the hash of a name, the ascending places in `#trees`. */
  readonly #places = new Map<number, number[]>();

  /** The places in `trees` of those that have a name with this hash. */
  placesOf(hash: number, trees: readonly Tree[]): readonly number[] {
    if (trees !== this.#trees) this.#follow(trees);
    return this.#places.get(hash) ?? NOWHERE;
  }

  #follow(trees: readonly Tree[]): void {
    const before = this.#trees;
    this.#trees = trees;
    const changed = [...trees.keys()].filter((place) => trees[place] !== before[place]);
    if (trees.length === before.length && changed.length * 10 <= trees.length) {
      for (const place of changed) this.#replace(place, before[place] as Tree, trees[place] as Tree);
      return;
    }
    this.#places.clear();
    for (const [place, tree] of trees.entries())
      for (const hash of tree.nameHashes()) append(this.#places, hash, place);
  }

  #replace(place: number, old: Tree, tree: Tree): void {
    for (const hash of old.nameHashes().filter((each) => !tree.hasHash(each))) {
      const others = (this.#places.get(hash) ?? []).filter((each) => each !== place);
      if (others.length > 0) this.#places.set(hash, others);
      else this.#places.delete(hash);
    }
    for (const hash of tree.nameHashes().filter((each) => !old.hasHash(each))) {
      append(this.#places, hash, place);
      this.#places.get(hash)?.sort((a, b) => a - b);
    }
  }
}

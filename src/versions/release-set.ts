import type { Version } from './version.ts';

/**
 * An immutable set of releases, kept as the versions at which membership flips. Unlike a bit set it needs no list of
 * releases, which an SDK known only from its `@since` tags does not have.
 */
export class ReleaseSet {
  static readonly none: ReleaseSet = new this([]);
  static readonly all: ReleaseSet = new this([0]);

  /** Not `#private`: a custom rule may have its sets from another copy of this class than the command line's. */
  private readonly edges: readonly Version[];

  private constructor(edges: readonly Version[]) {
    this.edges = edges;
  }

  /** From `start` up to, and without, `end`. */
  static between(start: Version, end: Version = Infinity): ReleaseSet {
    if (start >= end) return ReleaseSet.none;
    return new ReleaseSet(end === Infinity ? [start] : [start, end]);
  }

  /** The ascending `releases` that pass `test`. Each stands for the versions up to the next, the last for all later. */
  static where(releases: readonly Version[], test: (release: Version) => boolean): ReleaseSet {
    const edges: Version[] = [];
    for (const release of releases) {
      if (test(release) !== (edges.length % 2 === 1)) edges.push(release);
    }
    return new ReleaseSet(edges);
  }

  get isEmpty(): boolean {
    return this.edges.length === 0;
  }

  /** The lowest member. */
  get first(): Version | undefined {
    return this.edges[0];
  }

  /** The ascending half-open runs of members. The last `end` may be `Infinity`. */
  get intervals(): { start: Version; end: Version }[] {
    return this.edges.flatMap((start, i) => (i % 2 ? [] : [{ start, end: this.edges[i + 1] ?? Infinity }]));
  }

  has(version: Version): boolean {
    let passed = 0;
    while (passed < this.edges.length && (this.edges[passed] as Version) <= version) passed++;
    return passed % 2 === 1;
  }

  union(other: ReleaseSet): ReleaseSet {
    if (other.isEmpty || this === other || this === ReleaseSet.all) return this;
    if (this.isEmpty || other === ReleaseSet.all) return other;
    return this.#combine(other, (a, b) => a || b);
  }

  intersect(other: ReleaseSet): ReleaseSet {
    if (other === ReleaseSet.all || this === other || this.isEmpty) return this;
    if (this === ReleaseSet.all || other.isEmpty) return other;
    return this.#combine(other, (a, b) => a && b);
  }

  minus(other: ReleaseSet): ReleaseSet {
    if (other.isEmpty || this.isEmpty) return this;
    if (other === ReleaseSet.all || this === other) return ReleaseSet.none;
    return this.#combine(other, (a, b) => a && !b);
  }

  complement(): ReleaseSet {
    return ReleaseSet.all.minus(this);
  }

  overlaps(other: ReleaseSet): boolean {
    return !this.intersect(other).isEmpty;
  }

  isSubsetOf(other: ReleaseSet): boolean {
    // Each run of members must lie in one run of the other set. This is asked too often to make a set for it.
    const { edges } = other;
    for (let i = 0, j = 0; i < this.edges.length; i += 2) {
      while (j < edges.length && (edges[j] as Version) <= (this.edges[i] as Version)) j++;
      if (j % 2 === 0 || (edges[j] ?? Infinity) < (this.edges[i + 1] ?? Infinity)) return false;
    }
    return true;
  }

  equals(other: ReleaseSet): boolean {
    return this.edges.length === other.edges.length && this.edges.every((edge, i) => edge === other.edges[i]);
  }

  #combine(other: ReleaseSet, keep: (inThis: boolean, inOther: boolean) => boolean): ReleaseSet {
    const left = this.edges;
    const right = other.edges;
    const edges: Version[] = [];
    for (let i = 0, j = 0; i < left.length || j < right.length;) {
      const edge = Math.min(left[i] ?? Infinity, right[j] ?? Infinity);
      if (left[i] === edge) i++;
      if (right[j] === edge) j++;
      if (keep(i % 2 === 1, j % 2 === 1) !== (edges.length % 2 === 1)) edges.push(edge);
    }
    if (edges.length === 0) return ReleaseSet.none;
    return edges.length === 1 && edges[0] === 0 ? ReleaseSet.all : new ReleaseSet(edges);
  }
}

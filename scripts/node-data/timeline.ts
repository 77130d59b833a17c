import { createRequire } from 'node:module';
import {
  formatRange,
  makeVersion,
  parseVersion,
  ReleaseSet,
  versionParts,
  type Version,
} from '../../src/versions/index.ts';
import { publishedReleases } from './binaries.ts';
import type { Mask } from './graph.ts';
import { byVersion } from './observations.ts';

/** Every release from 0.10, with or without a binary, ascending. 0.11 was a development series. */
export function knownReleases(): string[] {
  const listed = createRequire(import.meta.url)('node-releases/data/processed/envs.json') as { version: string }[];
  return [...new Set([...listed.map(({ version }) => version), ...publishedReleases()])]
    .filter((version) => /^(0\.1[02]|[1-9]\d*\.\d+)\.\d+$/.test(version))
    .sort(byVersion);
}

/** Turns what the measured releases show into sets of all releases. */
export class Timeline {
  readonly #measured: readonly Version[];
  readonly #known: readonly Version[];

  constructor(measured: readonly string[], known: readonly string[]) {
    this.#measured = measured.flatMap((text) => parseVersion(text) ?? []);
    this.#known = known.flatMap((text) => parseVersion(text) ?? []);
  }

  /**
   * A change between two measured releases may have come in an unpublished one between them. The first of `claims`
   * that dates it there decides; else it is put at the start of its minor, as patches seldom change the API.
   */
  releases(mask: Mask, claims: readonly ReleaseSet[] = []): ReleaseSet {
    let set = mask & 1n ? ReleaseSet.all : ReleaseSet.none;
    const flips = (mask ^ (mask << 1n)).toString(2).split('').reverse();
    this.#measured.forEach((release, i) => {
      const before = this.#measured[i - 1];
      if (before === undefined || flips[i] !== '1') return;
      const gained = Boolean((mask >> BigInt(i)) & 1n);
      const onwards = ReleaseSet.between(this.#date(before, release, gained, claims));
      set = gained ? set.union(onwards) : set.minus(onwards);
    });
    return set;
  }

  #date(before: Version, after: Version, gained: boolean, claims: readonly ReleaseSet[]): Version {
    const gap = this.#known.filter((release) => release > before && release <= after);
    for (const claim of claims) {
      const dated = gap.find((release) => claim.has(release) === gained && claim.has(release - 1) !== gained);
      if (dated !== undefined) return dated;
    }
    const [major, minor] = versionParts(after);
    return gap.find((release) => release >= makeVersion(major, minor)) ?? after;
  }

  /** The measured releases in a set. */
  mask(set: ReleaseSet): Mask {
    return BigInt(
      `0b${this.#measured
        .map((release) => Number(set.has(release)))
        .reverse()
        .join('')}`,
    );
  }

  /** A set as a range in the changelog: it changes only at known releases, and is open below the oldest. */
  range(set: ReleaseSet): string {
    const [oldest = 0] = this.#known;
    const snapped = ReleaseSet.where(this.#known, (release) => set.has(release));
    return formatRange(set.has(oldest) ? snapped.union(ReleaseSet.between(0, oldest)) : snapped);
  }
}

/** Reads a list such as `v16.0.0, v14.18.0`: the highest holds from then on, and each backport to the end of its major. */
export function since(text: string): ReleaseSet | undefined {
  const versions = (text.match(/\d+\.\d+(\.\d+)?/g) ?? []).flatMap((version) => parseVersion(version) ?? []);
  if (versions.length === 0) return undefined;
  return versions.reduce(
    (set, version) => set.union(ReleaseSet.between(version, makeVersion(versionParts(version)[0] + 1))),
    ReleaseSet.between(Math.max(...versions)),
  );
}

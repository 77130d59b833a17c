import type { SdkSummary } from '../findings/result.ts';
import { releasesIn } from '../fix/needs.ts';
import { bundledChangelog } from '../sdk/changelog.ts';
import { InputError } from '../text/input-error.ts';
import { makeVersion, parseRange, ReleaseSet, versionParts, type Version } from '../versions/index.ts';
import type { Reason } from './result.ts';

export interface Catalogue {
  /** Every release that is known to exist, ascending. */
  known: readonly Version[];
  /** The first of `releases` whose binary is to be had. */
  firstAvailable(releases: readonly Version[]): Promise<Version | undefined>;
}

export interface Choice {
  /** Ascending. */
  releases: [Version, Reason[]][];
  /** Releases with no binary that a later patch stands in for. */
  replaced: [missing: Version, standIn: Version][];
}

/** The releases of Node.js that are most likely to break the promise. */
export async function chooseReleases(
  { range, passing, obstacles }: Pick<SdkSummary, 'range' | 'passing' | 'obstacles'>,
  catalogue: Catalogue,
): Promise<Choice> {
  const promised = releasesIn(range);
  const chosen = new Map<Version, Reason[]>();
  const replaced: Choice['replaced'] = [];
  const add = (release: Version | undefined, reason: Reason): void => {
    if (release !== undefined) chosen.set(release, [...new Set([...(chosen.get(release) ?? []), reason])]);
  };
  const within = (set: ReleaseSet): Version[] => catalogue.known.filter((each) => set.has(each) && promised.has(each));

  for (const stretch of stretchesOf(promised)) {
    const releases = within(stretch);
    const [floor] = releases;
    if (floor === undefined) continue;
    const nearest =
      (await catalogue.firstAvailable(releases.filter((each) => lineOf(each) === lineOf(floor)))) ?? floor;
    // A patch adds no features, so it can speak for the floor. A later minor cannot, and the floor stays untested.
    const isPatch = versionParts(nearest)[1] === versionParts(floor)[1];
    add(isPatch ? nearest : floor, 'floor');
    if (!isPatch) add(nearest, 'stand-in');
    else if (nearest !== floor) replaced.push([floor, nearest]);
  }
  const all = within(promised);
  for (const line of new Set(all.map(lineOf))) {
    const releases = all.filter((each) => lineOf(each) === line);
    const first = (await catalogue.firstAvailable(releases)) ?? releases[0];
    if (first !== undefined && !chosen.has(first)) add(first, 'major');
  }
  add(await catalogue.firstAvailable(all.toReversed()), 'newest');

  for (const failing of new Set(obstacles.map((obstacle) => obstacle.failing))) {
    for (const stretch of stretchesOf(releasesIn(failing))) {
      const releases = within(stretch);
      add(await catalogue.firstAvailable([...releases.filter((each) => chosen.has(each)), ...releases]), 'finding');
    }
  }
  const remedy = releasesIn(passing ?? '<0');
  for (const stretch of remedy.equals(promised) ? [] : stretchesOf(remedy)) {
    const first = await catalogue.firstAvailable(within(stretch));
    if (!chosen.get(first ?? -1)?.includes('floor')) add(first, 'remedy');
  }
  return { releases: [...chosen].sort(([a], [b]) => a - b), replaced };
}

/** The releases that `--node` names. A partial version or a range means its lowest release that is to be had. */
export async function namedReleases(names: readonly string[], catalogue: Catalogue): Promise<Choice> {
  const chosen = new Set<Version>();
  for (const name of names) {
    const set = parseRange(name);
    if (set?.first === undefined) {
      throw new InputError({ message: `--node takes a version, such as 18 or 20.11.1, not "${name}".` });
    }
    chosen.add((await catalogue.firstAvailable(catalogue.known.filter((each) => set.has(each)))) ?? set.first);
  }
  return { releases: [...chosen].sort((a, b) => a - b).map((release) => [release, ['named']]), replaced: [] };
}

export function hasFeature(release: Version, id: string): boolean {
  return bundledChangelog('node')?.get(id)?.available.has(release) === true;
}

function stretchesOf({ intervals }: ReleaseSet): ReleaseSet[] {
  return intervals.map(({ start, end }) => ReleaseSet.between(start, end));
}

/** The first version of a release line: 18.0.0, or 0.10.0. */
function lineOf(release: Version): Version {
  const [major, minor] = versionParts(release);
  return makeVersion(major, major === 0 ? minor : 0);
}

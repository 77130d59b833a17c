import { isMild, type Impact } from '../findings/impact.ts';
import type { Obstacle, SdkSummary } from '../findings/result.ts';
import { notationOf } from '../sdk/notations.ts';
import { parseRange, parseVersion, ReleaseSet, type Version } from '../versions/index.ts';

/** The uses of one feature that rule releases out. */
export interface Need {
  feature: string;
  title: string;
  code: string;
  /** The releases that they rule out, in the notation of their SDK. */
  failing: string;
  probable: boolean;
  /** Set where each of the uses is opt-in, or each is silent. */
  impact?: Impact;
  replacement?: string;
  uses: { file: string; line: number; column: number }[];
}

/** The obstacles by feature, those that rule out the newest releases first. */
export function needsOf(obstacles: readonly Obstacle[], sdk: string): Need[] {
  const groups = new Map<string, { first: Obstacle; ranges: Set<string>; uses: Need['uses'] }>();
  for (const obstacle of obstacles) {
    const { feature, probable, failing, file, line, column } = obstacle;
    const key = `${probable} ${isMild(obstacle.impact) && obstacle.impact} ${feature}`;
    const group = groups.get(key) ?? { first: obstacle, ranges: new Set(), uses: [] };
    groups.set(key, group);
    group.ranges.add(failing);
    group.uses.push({ file, line, column });
  }
  return [...groups.values()]
    .map(({ first, ranges, uses }) => ({ first, uses, set: unionOf(ranges, sdk) }))
    .filter(({ set }) => !set.isEmpty)
    .sort((a, b) => compare(endOf(b.set), endOf(a.set)) || compare(a.first.feature, b.first.feature))
    .map(({ first: { feature, title, code, probable, impact, replacement }, uses, set }) => ({
      feature,
      title,
      code,
      failing: notationOf(sdk).format(set),
      probable,
      impact: isMild(impact) ? impact : undefined,
      replacement,
      uses,
    }));
}

/** Whether a use moves a proposed range. */
export function isCounted(
  use: Pick<Obstacle, 'probable' | 'optional'>,
  countProbable: boolean,
  countOptional = false,
): boolean {
  return (countProbable || !use.probable) && (countOptional || !use.optional);
}

/** The releases in the checked range that run the code. */
export function workingReleases(
  { sdk, passing, obstacles }: SdkSummary,
  countProbable: boolean,
  countOptional = false,
): ReleaseSet {
  const certain = passing === null ? ReleaseSet.none : releasesIn(passing, sdk);
  if (!countProbable && !countOptional) return certain;
  return certain.minus(
    ruledOutBy(
      obstacles.filter((each) => isCounted(each, countProbable, countOptional)),
      sdk,
    ),
  );
}

export function promisedReleases({ sdk, range, resolved, origin, constraint }: SdkSummary): ReleaseSet {
  const minimum = constraint?.notation === 'version' && origin === 'manifest' ? parseVersion(range) : undefined;
  return minimum === undefined ? releasesIn(resolved ?? range, sdk) : ReleaseSet.between(minimum);
}

export function ruledOutBy(causes: readonly { failing: string }[], sdk: string): ReleaseSet {
  return unionOf(new Set(causes.map(({ failing }) => failing)), sdk);
}

function unionOf(ranges: ReadonlySet<string>, sdk: string): ReleaseSet {
  return [...ranges].reduce((set, range) => set.union(releasesIn(range, sdk)), ReleaseSet.none);
}

export function releasesIn(range: string, sdk?: string): ReleaseSet {
  return notationOf(sdk).parse(range) ?? parseRange(range, { loose: true }) ?? ReleaseSet.none;
}

/** The first release after every member; `Infinity` when the set has no end. */
export function endOf(set: ReleaseSet): Version {
  return set.intervals.at(-1)?.end ?? 0;
}

function compare<T>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

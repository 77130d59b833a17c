import type { CheckResult, SdkSummary } from '../findings/result.ts';
import { notationOf } from '../sdk/notations.ts';
import { parseVersion, ReleaseSet, versionParts, type Notation } from '../versions/index.ts';
import { shownApart, type Apart } from './apart.ts';
import {
  endOf,
  isCounted,
  needsOf,
  promisedReleases,
  releasesIn,
  ruledOutBy,
  workingReleases,
  type Need,
} from './needs.ts';

export interface PackageMinimum {
  name?: string;
  directory: string;
  skipped?: string;
  sdks: (Minimum | { sdk: string; title: string; unchecked: string })[];
}

/** What the code needs of one SDK, whatever it promises. */
export interface Minimum {
  sdk: string;
  title: string;
  /** `null` when nothing is declared. */
  declared: string | null;
  /** `null` when no release runs the code. */
  needs: string | null;
  /** The oldest well-known promise that the code keeps, such as `Baseline 2022`. */
  milestone?: string;
  /** The oldest release that the SDK's data describes, if the code may run on older ones too. `needs` starts no earlier. */
  knownFrom?: string;
  /**
   * `broken`: a promised release fails. `higher`: none does, and older ones would work too. `unknown`: none is known to,
   * but the promise starts before the data.
   */
  verdict: 'broken' | 'higher' | 'exact' | 'unknown' | 'undeclared';
  /** Newest first. What stands in the way of one line also stands in the way of older ones. */
  ladder: Rung[];
  apart: Apart[];
  typings?: SdkSummary['typings'];
}

export interface Rung {
  /** The newest release line that these uses rule out, such as `18`, `1.72` or `Baseline 2021`; `latest` when they fail from some release on. */
  line: string;
  needs: Need[];
  /** What would run without them and those of the rungs above. */
  unlocks: string | null;
}

/** Compares a check of the `declared` ranges with an `open` one, of every release. */
export function findMinimums(
  declared: CheckResult,
  open: CheckResult,
  countProbable: boolean,
  countOptional = false,
): PackageMinimum[] {
  const opened = new Map(open.packages.map(({ directory, sdks }) => [directory, sdks]));
  return declared.packages.map(({ name, directory, skipped, sdks }) => ({
    name,
    directory,
    skipped,
    sdks: sdks.map((promise) => {
      const { sdk, title, unchecked } = promise;
      const everywhere = opened.get(directory)?.find((summary) => summary.sdk === sdk);
      if (unchecked === undefined && everywhere) return minimumOf(promise, everywhere, countProbable, countOptional);
      return { sdk, title, unchecked: unchecked ?? 'its package could not be checked' };
    }),
  }));
}

function minimumOf(
  promise: SdkSummary,
  everywhere: SdkSummary,
  countProbable: boolean,
  countOptional: boolean,
): Minimum {
  const works = workingReleases(everywhere, countProbable, countOptional);
  const obstacles = everywhere.obstacles.filter((each) => isCounted(each, true, countOptional));
  const declared = promise.origin === 'manifest' ? promise.range : null;
  const { sdk } = promise;
  const notation = notationOf(sdk);
  const milestones = notation.milestones?.();
  const needs = needsOf(obstacles, sdk);
  const known = ReleaseSet.between(parseVersion(promise.knownFrom ?? '') ?? 0);
  const placed = milestones ? byMilestone(sdk, needs, milestones) : byLine(sdk, needs);
  return {
    sdk,
    title: promise.title,
    declared,
    needs: rangeOrNull(works.intersect(known), sdk),
    knownFrom: works.isSubsetOf(known) ? undefined : promise.knownFrom,
    milestone: milestones?.find(({ releases }) => releases.isSubsetOf(works))?.name,
    verdict: declared === null ? 'undeclared' : compare(promisedReleases(promise), works, known, notation),
    ladder: ladderOf(sdk, placed, known, countProbable),
    apart: shownApart(everywhere, countProbable, countOptional),
    typings: promise.typings,
  };
}

function compare(promised: ReleaseSet, works: ReleaseSet, known: ReleaseSet, { lines }: Notation): Minimum['verdict'] {
  if (!promised.isSubsetOf(works)) return 'broken';
  if (!promised.isSubsetOf(known)) return 'unknown';
  const isHigher = (line: ReleaseSet): boolean =>
    (works.intersect(known).intersect(line).first ?? 0) < (promised.intersect(line).first ?? 0);
  return lines.some(isHigher) ? 'higher' : 'exact';
}

/** Needs, newest first, and the line of the rung that each stands on. */
interface Placed {
  needs: readonly Need[];
  lines: readonly string[];
}

/** What rules out no milestone is older than all of them, and is left off the ladder. */
function byMilestone(
  sdk: string,
  needs: readonly Need[],
  milestones: readonly { name: string; releases: ReleaseSet }[],
): Placed {
  const placed = needs
    .map((need) => ({
      need,
      at: milestones.findLastIndex(({ releases }) => releases.overlaps(releasesIn(need.failing, sdk))),
    }))
    .filter(({ at }) => at >= 0)
    .sort((a, b) => b.at - a.at);
  return { needs: placed.map(({ need }) => need), lines: placed.map(({ at }) => milestones[at]?.name ?? '') };
}

function byLine(sdk: string, needs: readonly Need[]): Placed {
  const ends = needs.map(({ failing }) => endOf(releasesIn(failing)));
  // An SDK that has never left 0.x or 1.x, such as VS Code, has its minors for lines.
  const byMinor = sdk === 'typescript' || ends.every((end) => end === Infinity || versionParts(end)[0] <= 1);
  // Node.js went from 0.12 to 4.
  const lines = ends
    .map((end) => lineBefore(end, byMinor))
    .map((line) => (sdk === 'node' && line === '3' ? '0.12' : line));
  return { needs, lines };
}

function ladderOf(sdk: string, { needs, lines }: Placed, known: ReleaseSet, countProbable: boolean): Rung[] {
  return [...new Set(lines)].map((line) => {
    const below = needs.slice(lines.lastIndexOf(line) + 1).filter(({ probable }) => countProbable || !probable);
    const unlocks = rangeOrNull(known.minus(ruledOutBy(below, sdk)), sdk);
    return { line, needs: needs.filter((_, i) => lines[i] === line), unlocks };
  });
}

function lineBefore(end: number, byMinor: boolean): string {
  if (end === Infinity) return 'latest';
  const [major, minor] = versionParts(end - 1);
  // Just below a new major, the minor is unknown.
  const minorKnown = major === versionParts(end)[0];
  if (minorKnown && (byMinor || major === 0)) return `${major}.${minor}`;
  return major === 0 ? '0.x' : String(major);
}

function rangeOrNull(set: ReleaseSet, sdk: string): string | null {
  return set.isEmpty ? null : notationOf(sdk).format(set);
}

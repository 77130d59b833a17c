import { makeVersion, ReleaseSet, versionParts, type Version } from '../../../src/versions/index.ts';

/** A backport skips at most the one odd line between two long-term ones. */
const LINES_BEYOND_BACKPORTS = 2;

/**
 * The `releases` that pass `test`, found with few runs: each line is tried at its ends and around the `hints`, and
 * bisected where neighbouring answers differ. Lines older than any backport are taken to fail.
 */
export function bisect(
  releases: readonly Version[],
  test: (release: Version) => boolean,
  hints: readonly Version[] = [],
): ReleaseSet {
  const passing = new Set<Version>();
  let emptyLines = 0;
  for (const line of releaseLines(releases).reverse()) {
    const found = bisectLine(line, test, hints, passing.has(releases[releases.indexOf(line.at(-1) ?? 0) + 1] ?? 0));
    for (const release of found) passing.add(release);
    emptyLines = found.length > 0 || passing.size === 0 ? 0 : emptyLines + 1;
    if (emptyLines >= LINES_BEYOND_BACKPORTS && !hints.some((hint) => hint < (line[0] ?? 0))) break;
  }
  return ReleaseSet.where(releases, (release) => passing.has(release));
}

function bisectLine(
  line: Version[],
  test: (release: Version) => boolean,
  hints: readonly Version[],
  nextLineHasIt: boolean,
): Version[] {
  const answers = new Map<number, boolean>();
  const at = (index: number): boolean => {
    if (!answers.has(index)) answers.set(index, test(line[index] ?? 0));
    return answers.get(index) === true;
  };
  const fill = (low: number, high: number): void => {
    if (at(low) === at(high)) {
      for (let index = low + 1; index < high; index++) answers.set(index, at(low));
    } else if (high - low > 1) {
      const middle = split(line, low, high);
      fill(low, middle);
      fill(middle, high);
    }
  };

  // What a line starts with, and the next starts with too, it does not lose on the way.
  if (nextLineHasIt && at(0)) answers.set(line.length - 1, true);

  const hinted = hints.map((hint) => line.findIndex((release) => release >= hint)).filter((index) => index > 0);
  const stops = [0, ...hinted.flatMap((index) => [index - 1, index]), line.length - 1].sort((a, b) => a - b);
  stops.slice(1).forEach((stop, i) => fill(stops[i] ?? 0, stop));
  return line.filter((_, index) => at(index));
}

/** Most changes come with a minor, so patches are tried, and downloaded, only once the minor is known. */
function split(line: Version[], low: number, high: number): number {
  const minorAt = (index: number): number => versionParts(line[index] ?? 0)[1];
  const minors = [...line.keys()].filter((index) => index > low && index < high && minorAt(index) > minorAt(index - 1));
  return minors[minors.length >> 1] ?? (minorAt(high) > minorAt(low) ? high - 1 : (low + high) >> 1);
}

/** Ascending `releases`, grouped by major; before 1.0, by minor. */
export function releaseLines(releases: readonly Version[]): Version[][] {
  const lines = new Map<Version, Version[]>();
  for (const release of releases) {
    const [major, minor] = versionParts(release);
    const start = makeVersion(major, major === 0 ? minor : 0);
    lines.set(start, [...(lines.get(start) ?? []), release]);
  }
  return [...lines.values()];
}

/**
 * Moves each boundary of `measured` back over the releases that have no binary: to the `documented` version if it lies
 * among them, else to the start of the minor. What the oldest release has, all before it are taken to have.
 */
export function placeBoundaries(
  measured: ReleaseSet,
  releases: readonly Version[],
  documented: readonly Version[] = [],
): ReleaseSet {
  const place = (edge: Version): Version => {
    if (edge === Infinity) return edge;
    const previous = releases.findLast((release) => release < edge);
    if (previous === undefined) return 0;
    const [major, minor] = versionParts(edge);
    const candidates = [...documented.toSorted((a, b) => a - b), makeVersion(major, minor)];
    return candidates.find((version) => previous < version && version <= edge) ?? edge;
  };
  return measured.intervals
    .map(({ start, end }) => ReleaseSet.between(place(start), place(end)))
    .reduce((a, b) => a.union(b), ReleaseSet.none);
}

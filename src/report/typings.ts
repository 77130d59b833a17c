import type { SdkSummary } from '../findings/result.ts';
import { constraintFor } from '../fix/narrowing.ts';
import { endOf, needsOf, promisedReleases, releasesIn, workingReleases } from '../fix/needs.ts';
import { formatRange, ReleaseSet } from '../versions/index.ts';
import { list } from './style.ts';

/** The line of the summary for a promise that is about the published typings alone. */
export function describeTypings(sdk: SdkSummary, offersFix: boolean): string {
  const { title, range, origin, constraint, knownFrom = '0', typings } = sdk;
  const works = workingReleases(sdk, false);
  const isKept = promisedReleases(sdk).isSubsetOf(works);
  const isWritable = offersFix && constraint !== undefined && constraintFor(works, sdk) !== undefined;
  const known = releasesIn(`>=${knownFrom}`);
  const since = promisedReleases(sdk).isSubsetOf(known) ? '' : ` from ${byMinor(known).slice('>='.length)} on`;
  if (origin === 'missing') {
    if (isKept) return `Nothing in the typings rules out a release of ${title}${since}.`;
    // Old releases that happen to take another way in are no floor.
    const newest = works.intervals.at(-1);
    const floor = newest ? ReleaseSet.between(newest.start, newest.end) : works;
    const finding = newest
      ? `The typings need ${title} ${byMinor(floor)}`
      : `No release of ${title} compiles the typings`;
    const offer = isWritable
      ? ` sdkcheck --fix declares that as ${constraint.key.join('.')}, so that the next rise is caught.`
      : '';
    return `${finding}: ${causesOf(sdk, floor)}.${offer}`;
  }

  const source = origin === 'option' ? ' (from --sdk)' : typings?.impliedBy ? ` (from ${typings.impliedBy})` : '';
  const subject = `${title} ${range}${source}`;
  if (isKept) return `${subject}: OK${since && `${since}. Older ones are not checked`}.`;
  if (works.isEmpty) return `${subject}: no release in it compiles the typings. sdkcheck min shows what would.`;
  return `${subject}: the typings need ${byMinor(works)}.${isWritable && origin !== 'option' ? ' sdkcheck --fix declares it.' : ''}`;
}

/** `>=5.7`, as releases of TypeScript are commonly named. */
export function byMinor(releases: ReleaseSet): string {
  return formatRange(releases).replace(/(\d+\.\d+)\.0\b/g, '$1');
}

/** One use for each end of the range that works. */
function causesOf({ sdk, obstacles }: SdkSummary, works: ReleaseSet): string {
  const needs = needsOf(obstacles, sdk);
  const lower = needs.find(({ failing }) => endOf(releasesIn(failing)) === works.first);
  const upper = needs.find(({ failing }) => endOf(works) < Infinity && releasesIn(failing).has(endOf(works)));
  const causes = works.isEmpty ? needs.slice(0, 2) : [...new Set([lower, upper])].flatMap((need) => need ?? []);
  return list(
    (causes.length > 0 ? causes : needs.slice(0, 1)).map(({ title, uses: [use] }) => {
      const phrase = title.replace(/^(?:The|An?|Finding) /, (word) => word.toLowerCase());
      return `${phrase} at ${use?.file}:${use?.line}`;
    }),
  );
}

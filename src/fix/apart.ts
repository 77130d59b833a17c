import type { Obstacle, SdkSummary } from '../findings/result.ts';
import { notationOf } from '../sdk/notations.ts';
import type { ReleaseSet } from '../versions/index.ts';
import { isCounted, needsOf, promisedReleases, releasesIn, ruledOutBy, workingReleases, type Need } from './needs.ts';

/** Findings that are shown apart from a proposed range, as it is a matter of judgement whether they should move it. */
export interface Apart {
  /** The range leaves out `probable` and `optional` findings, and counts `silent` ones. */
  kind: 'probable' | 'optional' | 'silent';
  needs: Need[];
  /** The range on the opposite judgement; `null` when no release is left. */
  range: string | null;
}

/** Only findings that would change the range are there. */
export function shownApart(summary: SdkSummary, countProbable: boolean, countOptional = false): Apart[] {
  const { sdk } = summary;
  const works = workingReleases(summary, countProbable, countOptional);
  const counts = (obstacle: Obstacle): boolean => isCounted(obstacle, countProbable, countOptional);
  const loud = summary.obstacles.filter((each) => counts(each) && each.impact !== 'silent');
  const withoutSilent = promisedReleases(summary).minus(ruledOutBy(loud, sdk));

  const group = (kind: Apart['kind'], among: ReleaseSet, belongs: (obstacle: Obstacle) => boolean): Apart[] => {
    const obstacles = summary.obstacles.filter(
      (each) => belongs(each) && releasesIn(each.failing, sdk).overlaps(among),
    );
    const range = kind === 'silent' ? among : among.minus(ruledOutBy(obstacles, sdk));
    return obstacles.length > 0
      ? [{ kind, needs: needsOf(obstacles, sdk), range: range.isEmpty ? null : notationOf(sdk).format(range) }]
      : [];
  };
  return [
    ...group('silent', withoutSilent, counts),
    ...group('probable', works, (each) => !counts(each) && isCounted(each, true, countOptional)),
    ...group('optional', works, (each) => !isCounted(each, true, countOptional)),
  ];
}

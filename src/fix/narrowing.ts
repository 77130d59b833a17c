// This folder acts on a result: it narrows ranges, applies rewrites, finds the minimum and keeps baselines. It prints nothing.
import type { CheckResult, SdkSummary } from '../findings/result.ts';
import { notationOf } from '../sdk/notations.ts';
import type { ConstraintForm, ReleaseSet } from '../versions/index.ts';
import { shownApart, type Apart } from './apart.ts';
import { isCounted, needsOf, promisedReleases, releasesIn, workingReleases, type Need } from './needs.ts';

/** What `--fix` does about one constraint. */
export type Narrowing = {
  file: string;
  key: string[];
  form: ConstraintForm;
  sdk: string;
  title: string;
  /** The constraint as it stands; `null` when none is declared. */
  from: string | null;
  causes: Need[];
  apart: Apart[];
} & (
  | { outcome: 'narrowed'; to: string; dropped: string }
  /** The range is in a file that other packages share, such as a pnpm catalog. */
  | { outcome: 'shared'; to: string }
  /** No promised release runs the code. */
  | { outcome: 'impossible' }
  /** The field has no way to say `works`. */
  | { outcome: 'unwritable'; works: string }
);

/** One for each constraint that promises more than its code keeps, or that is missing. */
export function planNarrowings({ packages }: CheckResult, countProbable: boolean, countOptional = false): Narrowing[] {
  return packages.flatMap(({ sdks }) => sdks.flatMap((summary) => narrow(summary, countProbable, countOptional) ?? []));
}

function narrow(summary: SdkSummary, countProbable: boolean, countOptional: boolean): Narrowing | undefined {
  const { sdk, title, range, origin, constraint, unchecked, obstacles } = summary;
  if (!constraint || unchecked !== undefined) return undefined;
  const promised = promisedReleases(summary);
  const works = workingReleases(summary, countProbable, countOptional).intersect(promised);
  if (origin !== 'missing' && works.equals(promised)) return undefined;

  const subject = {
    file: constraint.file,
    key: constraint.key,
    form: constraint.notation,
    sdk,
    title,
    from: origin === 'missing' || summary.typings?.impliedBy ? null : range,
    causes: needsOf(
      obstacles.filter((each) => isCounted(each, countProbable, countOptional)),
      sdk,
    ),
    apart: shownApart(summary, countProbable, countOptional),
  };
  if (works.isEmpty) return { ...subject, outcome: 'impossible' };
  const { format, parsePromise, advise } = notationOf(sdk);
  const to = constraintFor(works, summary);
  if (to === undefined)
    return { ...subject, outcome: 'unwritable', works: advise?.(works, range, promised) ?? format(works) };
  if (constraint.shared) return { ...subject, outcome: 'shared', to };
  const kept = constraint.notation === 'version' ? releasesIn(`>=${to}`) : (parsePromise(to) ?? releasesIn(to));
  return { ...subject, outcome: 'narrowed', to, dropped: format(promised.minus(kept)) };
}

/** How the field that holds this promise would say `set`. */
export function constraintFor(set: ReleaseSet, { range, constraint, sdk }: SdkSummary): string | undefined {
  return notationOf(sdk).write(set, range, constraint?.notation ?? 'range', sdk);
}

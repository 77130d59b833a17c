import { writeConstraint, type ConstraintForm } from './constraint.ts';
import { formatRange, parseRange } from './range.ts';
import { ReleaseSet } from './release-set.ts';
import { formatVersion } from './version.ts';

/** How the sets of releases of one SDK are written, in changelogs, results and messages. */
export interface Notation {
  /** The parts of the version line whose releases follow one another: one in all, or one for each browser. */
  readonly lines: readonly ReleaseSet[];
  /** Reads what `format` writes. */
  parse(text: string): ReleaseSet | undefined;
  /** Reads a promise that a user wrote in a comment or in the configuration. */
  parsePromise(text: string): ReleaseSet | undefined;
  format(set: ReleaseSet): string;
  /** The oldest member on each line, for people: `14.0.0`, or `Chrome 80 and Safari 14`. */
  oldest(set: ReleaseSet): string;
  /** What to put in place of `declared` so that it admits `set`, or `undefined` when the field cannot say that. */
  write(set: ReleaseSet, declared: string, form: ConstraintForm, sdk: string): string | undefined;
  /** Where `write` gives nothing, what the user could put in place of `declared`, which admits `promised`. */
  advise?(set: ReleaseSet, declared: string, promised: ReleaseSet): string;
  /** What the `failing` releases would have to be, where a message cannot just give the SDK's title and `available`. */
  requirement?(available: ReleaseSet, failing: ReleaseSet): string;
  /** Well-known promises such as `Baseline 2022`, oldest first. Each admits a subset of the one before it. */
  milestones?(): readonly { name: string; releases: ReleaseSet }[];
}

export const semverNotation: Notation = {
  lines: [ReleaseSet.all],
  parse: (text) => parseRange(text),
  parsePromise: (text) => parseRange(text),
  format: formatRange,
  oldest: (set) => formatVersion(set.first ?? 0),
  write: writeConstraint,
};

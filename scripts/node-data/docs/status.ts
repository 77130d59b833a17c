import { ReleaseSet } from '../../../src/versions/index.ts';
import { since } from '../timeline.ts';

/** The YAML comment under a heading of the API docs. */
export interface History {
  added?: string | string[];
  deprecated?: string | string[];
  changes?: { version: string | string[]; description: string }[];
}

/** Changes of the whole API. Those of one option or one way to call it are worded otherwise. */
const DEPRECATES =
  /^(Documentation-only|Runtime|Application) deprecat|^Deprecated again|^(This|The Legacy URL) API is deprecated|(method|class) has been deprecated/i;
const REVOKES = /^Deprecation revoked|no longer deprecated|from Deprecated to/i;
const STABILIZES =
  /^((This|The) \w+ is |Snapshot testing is )?no longer experimental|is now stable|the API stable|Experimental to Stable|^Graduated/i;

/** The releases where the API of a section is deprecated. All of them if it is, and the docs give no date. */
export function deprecatedOn({ deprecated, changes = [] }: History, stability: string | undefined): ReleaseSet {
  const steps = [
    ...(deprecated ? [{ from: dated(deprecated), holds: true }] : []),
    ...changes
      .filter(({ description }) => DEPRECATES.test(description) || REVOKES.test(description))
      .map(({ version, description }) => ({ from: dated(version), holds: !REVOKES.test(description) })),
  ].sort((a, b) => (a.from.intervals.at(-1)?.start ?? 0) - (b.from.intervals.at(-1)?.start ?? 0));
  const set = steps.reduce((sum, { from, holds }) => (holds ? sum.union(from) : sum.minus(from)), ReleaseSet.none);
  // The stability line is today's word: a history that ends otherwise has a step missing.
  if (stability === '0') return steps.at(-1)?.holds ? set : ReleaseSet.all;
  return steps.at(-1)?.holds && (stability !== undefined || !deprecated) ? ReleaseSet.none : set;
}

export function experimentalOn({ changes = [] }: History, stability: string | undefined): ReleaseSet {
  if (stability === '1') return ReleaseSet.all;
  const stable = changes.findLast(({ description }) => STABILIZES.test(description));
  return stable ? dated(stable.version).complement() : ReleaseSet.none;
}

function dated(versions: string | string[]): ReleaseSet {
  return since([versions].flat().join(' ')) ?? ReleaseSet.all;
}

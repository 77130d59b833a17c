import { formatRange, parseRange } from './range.ts';
import { ReleaseSet } from './release-set.ts';
import { formatVersion } from './version.ts';

/** How a field holds a promise: as a semver range, as a bare minimum version, or as a browserslist query. */
export type ConstraintForm = 'range' | 'version' | 'query';

/** SDKs whose host reads less than semver, and the terms that it does read. */
const SINGLE_TERM: ReadonlyMap<string, RegExp> = new Map([['vscode', /^(?:\^|>=)?\d+\.\d+\.\d+$/]]);

/**
 * The text to put in the manifest in place of `declared`, so that it admits `set`. Where the notation has no way to
 * write holes, it admits the newest run of `set` only. `undefined` when the set is empty or cannot be written.
 */
export function writeConstraint(
  set: ReleaseSet,
  declared: string,
  notation: ConstraintForm,
  sdk: string,
): string | undefined {
  const newest = set.intervals.at(-1);
  if (!newest) return undefined;
  if (notation === 'version') {
    const minimum = formatVersion(newest.start);
    // `typeScriptVersion` is written without a patch.
    return newest.end < Infinity ? undefined : sdk === 'typescript' ? minimum.replace(/\.0$/, '') : minimum;
  }
  if (read(declared).equals(set)) return declared;

  const accepted = SINGLE_TERM.get(sdk);
  if (!accepted) return narrowAlternatives(set, declared);
  const term = formatRange(ReleaseSet.between(newest.start, newest.end));
  return accepted.test(term) ? term : undefined;
}

interface Term {
  text: string;
  set: ReleaseSet;
  rewritten: boolean;
}

function narrowAlternatives(set: ReleaseSet, declared: string): string {
  if (!set.isSubsetOf(read(declared))) return formatRange(set);
  let terms = declared.split('||').flatMap((alternative) => narrow(alternative.trim(), set));
  // Alternatives that overlapped may have shrunk to the same thing.
  for (const term of terms.filter(({ rewritten }) => rewritten)) {
    const others = terms.filter((other) => other !== term);
    if (term.set.isSubsetOf(unionOf(others))) terms = others;
  }
  const separator = /\s*\|\|\s*/.exec(declared)?.[0] ?? ' || ';
  return unionOf(terms).equals(set) ? terms.map(({ text }) => text).join(separator) : formatRange(set);
}

function narrow(alternative: string, set: ReleaseSet): Term[] {
  const whole = read(alternative);
  const left = whole.intersect(set);
  if (!left.isEmpty && left.equals(whole)) return [{ text: alternative, set: whole, rewritten: false }];
  return left.intervals.map(({ start, end }) => {
    const run = ReleaseSet.between(start, end);
    const text = respellings(alternative, formatVersion(start)).find((candidate) => read(candidate).equals(run));
    return { text: text ?? formatRange(run), set: run, rewritten: true };
  });
}

/** The alternative with its lower bound moved, and its upper bound as the author spelt it. */
function respellings(alternative: string, start: string): string[] {
  const upper = /<=?\s*\S+/.exec(alternative)?.[0];
  if (upper) return [`>=${start} ${upper}`];
  const hyphenEnd = /\s-\s+(\S+)$/.exec(alternative)?.[1];
  return hyphenEnd ? [`${start} - ${hyphenEnd}`] : [];
}

function read(range: string): ReleaseSet {
  return parseRange(range) ?? parseRange(range, { loose: true }) ?? ReleaseSet.none;
}

function unionOf(terms: readonly Term[]): ReleaseSet {
  return terms.reduce((union, { set }) => union.union(set), ReleaseSet.none);
}

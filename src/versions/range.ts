import type { Comparator } from 'semver';
import Range from 'semver/classes/range.js';
import { ReleaseSet } from './release-set.ts';
import { formatVersion, makeVersion, versionParts, type Version } from './version.ts';

/** The releases that a semver range admits, or `undefined` when it is no range. */
export function parseRange(text: string, options: { loose?: boolean } = {}): ReleaseSet | undefined {
  const plain = parsePlainRange(text);
  if (plain) return plain;
  let range: Range;
  try {
    range = new Range(text, options);
  } catch {
    return undefined;
  }
  return range.set
    .map((comparators) => comparators.map(admittedBy).reduce((a, b) => a.intersect(b), ReleaseSet.all))
    .reduce((a, b) => a.union(b), ReleaseSet.none);
}

const PLAIN = /^(?:(>=|\^)(\d{1,4})\.(\d{1,4})\.(\d{1,4}))? ?(?:<(\d{1,4})\.(\d{1,4})\.(\d{1,4}))?$/;

/** The commonest forms that `formatRange` writes. A changelog has hundreds, which `semver` takes long over. */
function parsePlainRange(text: string): ReleaseSet | undefined {
  let set = ReleaseSet.none;
  for (const part of text.split(' || ')) {
    const [whole, operator, ...digits] = PLAIN.exec(part) ?? [];
    const [major = 0, minor, patch, ...below] = digits.map((each) => (each === undefined ? undefined : Number(each)));
    if (!whole?.trim() || /\b0\d|\d</.test(part) || (operator === '^' && (major === 0 || below[0] !== undefined)))
      return undefined;
    const end = below[0] === undefined ? Infinity : makeVersion(below[0], below[1], below[2]);
    set = set.union(
      ReleaseSet.between(makeVersion(major, minor, patch), operator === '^' ? makeVersion(major + 1) : end),
    );
  }
  return set;
}

function admittedBy({ operator, semver, value }: Comparator): ReleaseSet {
  if (value === '') return ReleaseSet.all;
  const version = makeVersion(semver.major, semver.minor, semver.patch);
  // A pre-release comes just before its release, so no release lies between the two.
  const above = semver.prerelease.length > 0 ? version : version + 1;
  switch (operator) {
    case '>=':
      return ReleaseSet.between(version);
    case '>':
      return ReleaseSet.between(above);
    case '<':
      return ReleaseSet.between(0, version);
    case '<=':
      return ReleaseSet.between(0, above);
    default:
      return ReleaseSet.between(version, version + 1);
  }
}

/** The range that admits exactly `set`, as a person would write it: `^20.11.0 || >=21.2.0`. */
export function formatRange(set: ReleaseSet): string {
  if (set.isEmpty) return '<0.0.0';
  return set.intervals.map(({ start, end }) => formatInterval(start, end)).join(' || ');
}

function formatInterval(start: Version, end: Version): string {
  const from = formatVersion(start);
  if (end === Infinity) return start === 0 ? '*' : `>=${from}`;
  if (end === start + 1) return from;
  if (start === 0) return `<${formatVersion(end)}`;
  const [major, minor] = versionParts(start);
  if (major > 0 && end === makeVersion(major + 1)) return `^${from}`;
  if (end === makeVersion(major, minor + 1)) return `~${from}`;
  return `>=${from} <${formatVersion(end)}`;
}

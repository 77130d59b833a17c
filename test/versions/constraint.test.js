import test from 'ava';
import fc from 'fast-check';
import semver from 'semver';
import { writeConstraint } from '../../dist/src/versions/constraint.js';
import { formatRange, formatVersion, parseRange } from '../../dist/src/versions/index.js';
import { anyRange, anySet, anyVersion, seeded } from './arbitraries.js';

const narrowed = (declared, works, notation = 'range', sdk = 'node') =>
  writeConstraint(parseRange(declared).intersect(parseRange(works)), declared, notation, sdk);

for (const [declared, works, written, sdk] of [
  ['>=14', '>=16.9', '>=16.9.0'],
  ['>=18', '^20.11 || >=21.2', '^20.11.0 || >=21.2.0'],
  ['^14.13 || ^16 || >= 18', '>=16.9', '^16.9.0 || >= 18'],
  ['14.x||16.x||18.x', '>=16', '16.x||18.x'],
  ['>=14 <21', '>=16.9', '>=16.9.0 <21'],
  ['>=14 <=20', '^16.17 || >=18.3', '^16.17.0 || >=18.3.0 <=20'],
  ['14 - 20', '>=16.9', '16.9.0 - 20'],
  ['>=12 || >=14', '>=16.9', '>=16.9.0'],
  ['>= 18.*', '>=10', '>= 18.*'],
  ['*', '>=14', '>=14.0.0'],
  ['>=18', '<23', '>=18.0.0 <23.0.0'],
  ['^14', '>=16', undefined],
  ['^1.60.0', '>=1.73', '^1.73.0', 'vscode'],
  ['>=1.60.0', '>=1.73', '>=1.73.0', 'vscode'],
  ['^1.60.0', '~1.65 || >=1.73', '^1.73.0', 'vscode'],
  ['^1.60.0', '<1.73', undefined, 'vscode'],
]) {
  test(`${declared} narrowed to ${works} is ${written}`, (t) => t.is(narrowed(declared, works, 'range', sdk), written));
}

test('a version is a bare minimum, which has no upper bound', (t) => {
  t.is(writeConstraint(parseRange('~1.1 || >=1.4.4'), '0.15.0', 'version', 'obsidian'), '1.4.4');
  t.is(writeConstraint(parseRange('>=1.4.4 <2'), '0.15.0', 'version', 'obsidian'), undefined);
});

test('a set printed as a range and read back is the same set', (t) => {
  t.notThrows(() =>
    fc.assert(
      fc.property(anySet, (set) => parseRange(formatRange(set)).equals(set)),
      seeded,
    ),
  );
});

test('a range admits what semver says it does', (t) => {
  const agrees = (range, version) => parseRange(range).has(version) === semver.satisfies(formatVersion(version), range);
  t.notThrows(() => fc.assert(fc.property(anyRange, anyVersion, agrees), seeded));
});

test('a narrowed range admits exactly the set, and narrowing it again changes nothing', (t) => {
  const exact = (declared, works) => {
    const set = parseRange(declared).intersect(works);
    const written = writeConstraint(set, declared, 'range', 'node');
    if (set.isEmpty) return written === undefined;
    return parseRange(written).equals(set) && writeConstraint(set, written, 'range', 'node') === written;
  };
  t.notThrows(() => fc.assert(fc.property(anyRange, anySet, exact), seeded));
});

test('a set is a subset of another just when nothing is left of it without that one', (t) => {
  fc.assert(
    fc.property(anySet, anySet, (a, b) => {
      t.is(a.isSubsetOf(b), a.minus(b).isEmpty);
      t.true(a.intersect(b).isSubsetOf(b));
    }),
    seeded,
  );
});

import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { findMinimums } from '../../dist/src/fix/minimum.js';
import { planNarrowings } from '../../dist/src/fix/narrowing.js';
import { revise } from '../../dist/src/fix/revision.js';
import { openFile, writeFiles } from '../../dist/src/fix/saved-file.js';
import { formatRange, parseRange } from '../../dist/src/versions/index.js';
import { folder, read } from '../cli/run.js';
import { obstacle, result, sdk } from '../report/results.js';
import { anyRange, anySet, seeded } from '../versions/arbitraries.js';

/** The summary of checking `range` against code with these obstacles. */
function checked(range, obstacles, fields) {
  const promised = parseRange(fields?.constraint?.notation === 'version' ? `>=${range}` : range);
  const within = obstacles
    .map((each) => ({ ...each, failing: formatRange(parseRange(each.failing).intersect(promised)) }))
    .filter(({ failing }) => !parseRange(failing).isEmpty);
  const passing = within.reduce((set, each) => (each.probable ? set : set.minus(parseRange(each.failing))), promised);
  return sdk({ range, obstacles: within, passing: passing.isEmpty ? null : formatRange(passing), ...fields });
}

const plan = (sdks, probable = false) => planNarrowings(result({ sdks }), probable);
const hasOwn = obstacle('Object.hasOwn', '<16.9');

test('a narrowing has the new range, what it drops and the newest cause first', (t) => {
  const [narrowing] = plan([checked('>=14', [obstacle('at', '<16.6'), hasOwn, hasOwn])]);
  t.like(narrowing, { outcome: 'narrowed', from: '>=14', to: '>=16.9.0', dropped: '>=14.0.0 <16.9.0' });
  t.deepEqual(
    narrowing.causes.map(({ feature, uses }) => `${feature} ${uses.length}`),
    ['Object.hasOwn 2', 'at 1'],
  );
});

test('a probable finding moves the range only when asked', (t) => {
  const sdks = [checked('>=14', [{ ...hasOwn, probable: true }])];
  t.deepEqual(plan(sdks), []);
  t.is(plan(sdks, true)[0].to, '>=16.9.0');
});

test('it never widens, and says when a field cannot hold the answer', (t) => {
  t.is(plan([checked('^14', [hasOwn])])[0].outcome, 'impossible');
  const constraint = { file: 'manifest.json', key: ['minAppVersion'], notation: 'version' };
  t.like(plan([checked('1.0.0', [obstacle('a', '<1.4')], { constraint })])[0], { to: '1.4.0' });
  t.like(plan([checked('1.0.0', [obstacle('a', '>=2')], { constraint })])[0], {
    outcome: 'unwritable',
    works: '^1.0.0',
  });
  t.deepEqual(plan([checked('1.4.0', [], { constraint })]), []);
});

test('--fix is sound, keeps all that works, and is idempotent', (t) => {
  const property = (range, sets) => {
    fc.pre(!parseRange(range).isEmpty);
    const obstacles = sets.map((set, i) => obstacle(`f${i}`, formatRange(set)));
    const works = sets.reduce((left, set) => left.minus(set), parseRange(range));
    const [narrowing] = plan([checked(range, obstacles)]);
    if (!narrowing) return works.equals(parseRange(range));
    if (narrowing.outcome === 'impossible') return works.isEmpty;
    return parseRange(narrowing.to).equals(works) && plan([checked(narrowing.to, obstacles)]).length === 0;
  };
  t.notThrows(() => fc.assert(fc.property(anyRange, fc.array(anySet, { maxLength: 3 }), property), seeded));
});

test('several constraints of one file make one revision, and a protocol stays', (t) => {
  const root = folder(t, { 'package.json': '{"peerDependencies":{"react":"workspace:>=16"}}' });
  const constraint = { file: 'package.json', key: ['peerDependencies', 'react'], notation: 'range' };
  const narrowings = plan([
    checked('*', [hasOwn], { origin: 'missing' }),
    checked('>=16', [obstacle('useId', '<18')], { sdk: 'react', constraint }),
  ]);
  t.deepEqual(
    revise(root, narrowings).map(({ text }) => JSON.parse(text)),
    [{ peerDependencies: { react: 'workspace:>=18.0.0' }, engines: { node: '>=16.9.0' } }],
  );
});

test('a constraint that changed during the check is not overwritten', (t) => {
  const root = folder(t, { 'package.json': { engines: { node: '>=20' } } });
  t.throws(() => revise(root, plan([checked('>=14', [hasOwn])])), { message: /changed during the check/ });
});

for (const [name, encode] of Object.entries({
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a byte-order mark': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16LE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
})) {
  test(`only the value changes in ${name}`, (t) => {
    const text = (range) => `{\r\n\t"author": "Zoë",\r\n\t"engines": {"node": "${range}"}\r\n}`;
    const root = folder(t, { 'package.json': encode(text('>=14')) });
    const [{ saved, text: revised }] = revise(root, plan([checked('>=14', [hasOwn])]));
    t.deepEqual(saved.encode(revised), encode(text('>=16.9.0')));
  });
}

test('writing keeps the mode and a symbolic link, and leaves nothing else', (t) => {
  const root = folder(t, { 'real.json': 'old' });
  const path = join(root, 'package.json');
  chmodSync(join(root, 'real.json'), 0o664);
  symlinkSync('real.json', path);
  const { mode } = statSync(path);
  writeFiles([{ path, content: openFile(path).encode('new') }]);
  t.true(lstatSync(path).isSymbolicLink());
  t.deepEqual([read(root, 'real.json'), statSync(path).mode], ['new', mode]);
  t.deepEqual(readdirSync(root), ['package.json', 'real.json']);
});

test('when one file cannot be written, none is', (t) => {
  const root = folder(t, { 'a.json': 'old' });
  const files = ['a.json', 'a.json/b.json'].map((name) => ({ path: join(root, name), content: 'new' }));
  t.throws(() => writeFiles(files), { name: 'InputError', message: /b\.json: Cannot write it/ });
  t.is(readFileSync(files[0].path, 'utf8'), 'old');
  t.deepEqual(readdirSync(root), ['a.json']);
});

const minimum = (range, obstacles) =>
  findMinimums(result({ sdks: [checked(range, obstacles)] }), result({ sdks: [checked('*', obstacles)] }), false)[0]
    .sdks[0];

test('the ladder has a rung for each line, with what clearing it would give', (t) => {
  const obstacles = [obstacle('?.', '<14'), hasOwn, obstacle('at', '<16.6'), obstacle('isDate', '>=23')];
  const { needs, ladder } = minimum('>=18', obstacles);
  t.is(needs, '>=16.9.0 <23.0.0');
  t.deepEqual(
    ladder.map((rung) => [rung.line, rung.needs.map(({ feature }) => feature).join(), rung.unlocks]),
    [
      ['latest', 'isDate', '>=16.9.0'],
      ['16', 'Object.hasOwn,at', '>=14.0.0'],
      ['13', '?.', '*'],
    ],
  );
  t.is(minimum('^1.60.0', [obstacle('l10n', '<1.73')]).ladder[0].line, '1.72');
});

test('the declared range is compared with what is needed', (t) => {
  const verdicts = ['>=14', '>=16.9', '^16.9 || ^18', '>=18'].map((range) => minimum(range, [hasOwn]).verdict);
  t.deepEqual(verdicts, ['broken', 'exact', 'exact', 'higher']);
});

test('below the start of the data, a floor is neither too high nor confirmed', (t) => {
  const from7 = (range) => result({ sdks: [checked(range, [], { knownFrom: '7.0.0' })] });
  const found = ['>=5', '>=7', '>=8'].map((range) => findMinimums(from7(range), from7('*'), false)[0].sdks[0]);
  t.deepEqual(
    found.map(({ verdict }) => verdict),
    ['unknown', 'exact', 'higher'],
  );
  t.like(found[0], { needs: '>=7.0.0', knownFrom: '7.0.0' });
});

test('a range that other packages share is not written', (t) => {
  const constraint = { file: 'pnpm-workspace.yaml', key: ['catalog', 'react'], notation: 'range', shared: true };
  const narrowings = plan([checked('>=16', [obstacle('useId', '<18')], { sdk: 'react', constraint })]);
  t.like(narrowings[0], { outcome: 'shared', to: '>=18.0.0' });
  t.deepEqual(revise(folder(t), narrowings), []);
});

test('the lines of TypeScript are its minors, and a floor that is only implied is written anew', (t) => {
  const constraint = { file: 'package.json', key: ['typeScriptVersion'], notation: 'version' };
  const fields = { sdk: 'typescript', constraint, typings: { files: 1, isAlone: true, impliedBy: 'typesVersions' } };
  const summary = (range) => checked(range, [obstacle('NoInfer', '<5.4')], { ...fields, origin: 'option' });
  const [minimum] = findMinimums(result({ sdks: [summary('5.0')] }), result({ sdks: [summary('0')] }), false)[0].sdks;
  t.is(minimum.ladder[0].line, '5.3');
  t.is(plan([summary('5.0')])[0].from, null);
});

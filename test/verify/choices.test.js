import test from 'ava';
import { createDisk, installedPackage } from '../../dist/src/project/index.js';
import { entriesOf, samplePatterns } from '../../dist/src/verify/entries.js';
import { failureOf } from '../../dist/src/verify/failure.js';
import { chooseReleases } from '../../dist/src/verify/releases.js';
import { formatVersion, parseVersion } from '../../dist/src/versions/index.js';
import { folder } from '../cli/run.js';

const KNOWN = '16.0.0 16.2.0 16.3.0 16.3.1 17.0.0 18.0.0 18.20.0 20.0.0 20.5.0 20.10.0 21.0.0 21.7.0'.split(' ');

async function chosen(range, { missing = [], passing = range, failing = [] } = {}) {
  const { releases } = await chooseReleases(
    { range, passing, obstacles: failing.map((each) => ({ failing: each })) },
    {
      known: KNOWN.map(parseVersion),
      firstAvailable: async (some) => some.find((release) => !missing.includes(formatVersion(release))),
    },
  );
  return releases.map(([release, reasons]) => `${formatVersion(release)} ${reasons}`);
}

test('the floor of each stretch, the first of each major and the newest are chosen', async (t) => {
  t.deepEqual(await chosen('^16.2 || >=20.5'), ['16.2.0 floor', '20.5.0 floor', '21.0.0 major', '21.7.0 newest']);
});

test('a finding adds a release that it fails on, and the floor that it proposes', async (t) => {
  t.deepEqual(await chosen('^20', { failing: ['~20.5'], passing: '>=20 <20.5 || ^20.10' }), [
    '20.0.0 floor',
    '20.5.0 finding',
    '20.10.0 newest,remedy',
  ]);
});

test('a later patch stands in for a floor with no binary, but a later minor does not excuse it', async (t) => {
  t.deepEqual(await chosen('^16.3', { missing: ['16.3.0'] }), ['16.3.1 floor,newest']);
  t.deepEqual(await chosen('^16.2', { missing: ['16.2.0'] }), ['16.2.0 floor', '16.3.0 stand-in', '16.3.1 newest']);
});

function entries(t, fields, names) {
  const files = [['package.json', fields], ...names.map((name) => [name, name.endsWith('.sh') ? '#!/bin/sh\n' : ''])];
  const root = folder(t, Object.fromEntries(files.map(([name, text]) => [`node_modules/p/${name}`, text])));
  const disk = createDisk();
  return entriesOf({ folder: root, name: 'p', installed: installedPackage('p', root, disk) }, disk);
}
const spelt = (all) => all.map(({ kind, name, needs }) => [kind, name, ...needs].join(' '));

test('an ES module is required only where a condition promises that', (t) => {
  const esm = (exports) => spelt(entries(t, { type: 'module', exports }, ['index.js']));
  t.deepEqual(esm(undefined), ['import p']);
  t.deepEqual(esm('./index.js'), ['import p']);
  t.deepEqual(esm({ require: './index.js', import: './index.js' }), ['require p', 'import p modules.esm']);
});

test('what is not code for Node.js is no entry', (t) => {
  const exports = { './package.json': './package.json', './a.css': './a.css', './web': { browser: './web.js' } };
  t.deepEqual(spelt(entries(t, { exports, bin: { a: 'a.sh', b: 'b' } }, ['a.css', 'web.js', 'a.sh', 'b'])), ['bin b']);
});

test('a pattern covers its files, less those that are hidden or executables', (t) => {
  const exports = { './*': './lib/*.mjs', './private/*': null };
  const files = ['lib/a.mjs', 'lib/cli.mjs', 'lib/private/b.mjs', 'lib/a.d.mts'];
  t.deepEqual(spelt(entries(t, { exports, bin: 'lib/cli.mjs' }, files)), ['import p/a manifest.exports', 'bin p']);
});

test('a sample of a pattern starts with the files that have findings', (t) => {
  const all = entries(
    t,
    { exports: { './*': './*.mjs' } },
    [...'abcdefghi'].map((name) => `${name}.mjs`),
  );
  t.deepEqual(
    samplePatterns(all, 3, new Set(['i.mjs'])).map(({ name }) => name),
    ['p/a', 'p/d', 'p/i'],
  );
});

test('a failure with no error shows the end of the output', (t) => {
  const ending = { stdout: 'starting\n', stderr: '\x1b[31mNeeds Node.js 16\x1b[0m\n', problem: 'exit status 3' };
  t.deepEqual(failureOf(ending, []).lines, ['exit status 3', 'Needs Node.js 16']);
});

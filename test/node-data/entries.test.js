import { readFileSync } from 'node:fs';
import test from 'ava';
import { bisect, placeBoundaries } from '../../dist/scripts/node-data/entries/bisect.js';
import { passes } from '../../dist/scripts/node-data/entries/execute.js';
import { entries, probedFeatures } from '../../dist/scripts/node-data/entries/index.js';
import { recorded, fingerprint, versionsOf } from '../../dist/scripts/node-data/entries/results.js';
import { publishedReleases } from '../../dist/scripts/node-data/binaries.js';
import { formatRange, parseRange, parseVersion } from '../../dist/src/versions/index.js';

const releases = versionsOf(publishedReleases());
const probed = probedFeatures();

const search = test.macro((t, truth, documented = []) => {
  let runs = 0;
  const available = parseRange(truth);
  const hints = versionsOf(documented);
  const measured = bisect(releases, (release) => ++runs && available.has(release), hints);
  t.is(formatRange(placeBoundaries(measured, releases, hints)), truth);
  t.true(runs < releases.length / 8, `${runs} runs`);
});

test('finds a patch release and its backport', search, '^12.20.0 || >=14.13.1');
test('finds a removal', search, '>=12.10.0 <25.0.0');
test('finds what every release has', search, '*');
test('finds what no release has', search, '<0.0.0');
test('starts at the x.y.0 that has no binary', search, '^14.17.0 || >=15.3.0');
test('starts at the documented release that has no binary', search, '^14.17.0 || >=15.5.0', ['15.5.0']);
test('ignores a documented release that the binaries contradict', search, '>=18.4.0', ['18.1.0']);
test('finds a hole within a line from a hint', search, '>=14.1.0 <14.3.0 || >=15.10.0', ['14.1.0']);

test('a script passes by its last expression, a promise or done()', (t) => {
  for (const probe of ["fs.existsSync('dir/inner')", 'Promise.resolve(true)', 'setImmediate(done, true)']) {
    t.true(passes(probe, process.execPath), probe);
  }
});

test('a script fails when it throws, rejects or ends with no answer', (t) => {
  for (const probe of ['fs.missing()', 'Promise.reject(new Error())', 'setImmediate(() => {})']) {
    t.false(passes(probe, process.execPath), probe);
  }
});

test('a probe that hangs or cannot be parsed is broken, and not an absent feature', (t) => {
  t.throws(() => passes('setInterval(() => {}, 50)', process.execPath, 300), { message: /no answer/ });
  t.throws(() => passes('(', process.execPath), { message: /unparsed/ });
});

test('a result is stale once its probe changes', (t) => {
  const results = { newest: [], probes: { a: [fingerprint({ probe: 'true' }), '>=4.0.0'] } };
  t.is(formatRange(recorded(results, 'a', { probe: 'true' })), '>=4.0.0');
  t.is(recorded(results, 'a', { probe: 'false' }), undefined);
});

test('every probe has passed on some release, unless its feature is unreleased', (t) => {
  const never = Object.keys(entries).filter((id) => probed[id].available === '<0.0.0');
  t.deepEqual(
    never,
    Object.keys(entries).filter((id) => entries[id].unreleased),
  );
});

// The results are of Linux, and say nothing of a release newer than the data.
const isMeasured = process.platform === 'linux' && publishedReleases().includes(process.versions.node);

(isMeasured ? test : test.skip)('a sample of the probes agrees with the running release', (t) => {
  const ids = Object.keys(entries).filter((id) => entries[id].probe);
  for (const id of ids.filter((_, index) => index % 12 === 0)) {
    const expected = parseRange(probed[id].available).has(parseVersion(process.version));
    t.is(passes(entries[id].probe, process.execPath), expected, id);
  }
});

test('every entry names features that the changelog has', (t) => {
  const { features } = JSON.parse(readFileSync(new URL('../../api-changelog/node.json', import.meta.url), 'utf8'));
  const named = Object.entries(entries).flatMap(([id, { when }]) => [
    id,
    ...(when?.on ?? []),
    ...(/[A-Z]/.test(when?.shape ?? '') ? [when.shape] : []),
  ]);
  t.deepEqual([...new Set(named.filter((id) => !features[id]?.kind))], []);
});

test('a distinctive name has one owner', (t) => {
  const names = Object.keys(entries).flatMap((id) => (entries[id].distinctive ? [id.split('.').at(-1)] : []));
  t.true(names.includes('replaceAll'));
  t.deepEqual(names, [...new Set(names)]);
});

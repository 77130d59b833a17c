import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import Ajv from 'ajv/dist/2020.js';
import test from 'ava';
import { probedReleases } from '../../dist/scripts/node-data/binaries.js';
import { jsonSchemaText, mergeFeatures, nodeChangelogText } from '../../dist/scripts/node-data/changelog.js';
import {
  DEPRECATED_SINCE,
  STABLE_SINCE,
  UNDOCUMENTED_TODAY,
  UNOBSERVABLE,
} from '../../dist/scripts/node-data/corrections.js';
import { storedObservations } from '../../dist/scripts/node-data/observations.js';
import { bundledChangelog } from '../../dist/src/sdk/changelog.js';
import { changelogSchema } from '../../dist/src/sdk/changelog-schema.js';
import { parseVersion } from '../../dist/src/versions/index.js';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const changelog = bundledChangelog('node');

test('the changelog is valid under both schemas', (t) => {
  const data = JSON.parse(read('api-changelog/node.json'));
  t.is(changelogSchema.safeParse(data).error, undefined);
  const validate = new Ajv({ allowUnionTypes: true }).compile(JSON.parse(read('schemas/changelog.schema.json')));
  t.true(validate(data), JSON.stringify(validate.errors));
  t.false(validate({ ...data, features: { fs: { kind: 'module', since: '1.0.0' } } }));
});

test('the generated files are current', (t) => {
  t.true(read('schemas/changelog.schema.json') === jsonSchemaText(), 'run `npm run data`');
  t.true(read('api-changelog/node.json') === nodeChangelogText(), 'run `npm run data`');
});

test('every release to be probed has been measured', (t) => {
  const measured = new Set(storedObservations().releases);
  t.deepEqual(
    probedReleases().filter((release) => !measured.has(release)),
    [],
  );
});

test('every reference names a feature, and no alias names another', (t) => {
  const faults = [...changelog.features()].flatMap(({ id, data }) => [
    ...[data.alias, data.extends, data.type, data.awaited, ...(data.when?.on ?? [])]
      .filter((target) => target !== undefined && !changelog.get(target))
      .map((target) => `${id} -> ${target}`),
    ...(data.alias && changelog.get(data.alias)?.data.alias ? [`${id} -> an alias`] : []),
  ]);
  t.deepEqual(faults, []);
});

/** Follows `module:a.b` or `a.b`, where `#name` steps to an instance and `()` to what a call returns. */
function follow(route) {
  const [first, ...steps] = route.match(/^[\w/]+:?|[.#]\w+|\(\)/g);
  let feature = first.endsWith(':') ? changelog.module(first.slice(0, -1)) : changelog.global(first);
  for (const step of steps) {
    if (step === '()') feature = changelog.get(feature.data.awaited ?? feature.data.type);
    else
      feature =
        step[0] === '#' ? changelog.instanceMember(feature, step.slice(1)) : changelog.member(feature, step.slice(1));
  }
  return feature;
}

// A route, a release that lacks what it leads to, and one that has it.
const ROUTES = [
  ['fs:.cpSync', '16.6.2', '16.7.0'],
  ['fs/promises:.cp', '16.6.2', '16.7.0'],
  ['fs/promises:.open()#readLines', '18.10.0', '18.11.0'],
  ['fs:.Dirent#parentPath', '21.3.0', '21.4.0'],
  ['http:.createServer()#closeAllConnections', '18.1.0', '18.2.0'],
  ['net:.Socket#off', '9.11.2', '10.0.0'],
  ['process.hrtime.bigint', '10.6.0', '10.7.0'],
  ['process.off', '9.11.2', '10.0.0'],
  ['crypto.subtle.digest', '14.21.3', '15.0.0'],
  ['crypto:.randomUUID', '14.16.1', '14.17.0'],
  ['Array#at', '16.5.0', '16.6.0'],
  ['Buffer#at', '16.5.0', '16.6.0'],
  ['Map#values()#map', '21.7.3', '22.0.0'],
  ['String#split()#toSorted', '19.9.0', '20.0.0'],
  ['setTimeout()#refresh', '10.1.0', '10.2.0'],
  ['util:.isDate', '23.0.0', '22.12.0'],
  ['crypto:.createCipher', '22.0.0', '21.7.3'],
  ['crypto:.Cipher#setAuthTag', '12.0.0', '10.0.0'],
  ['crypto:.createCipheriv()#getAuthTag', '0.10.48', '24.0.0'],
  ['fs:.F_OK', '25.0.0', '24.0.0'],
];
for (const [route, lacking, having] of ROUTES) {
  test(`${route} is in ${having} and not in ${lacking}`, (t) => {
    const { available } = follow(route);
    t.true(available.has(parseVersion(having)));
    t.false(available.has(parseVersion(lacking)));
  });
}

test('what depends on the platform or the run is not missing', (t) => {
  for (const route of [
    'process.send',
    'process.exitCode',
    'fs:.lchmod',
    'fs:.constants.O_SYMLINK',
    'process.stdout.columns',
  ]) {
    t.true(follow(route).available.has(parseVersion('12.22.0')), route);
  }
});

test('internals are listed only if a release removed them', (t) => {
  t.deepEqual(
    Object.keys(changelog.data.features).filter(
      (id) => /(^|\.)_|^process\.reallyExit$/.test(id) && changelog.get(id).available.has(changelog.releases.at(-1)),
    ),
    [],
  );
});

// An API, its status, a release where it has that status, and one where it has not.
const STATUSES = [
  ['url.parse', 'deprecated', '22.0.0', '16.0.0'],
  ['url.parse', 'deprecated', '12.0.0', '10.0.0'],
  ['util.styleText', 'experimental', '22.12.0', '22.13.0'],
  ['fs.glob', 'experimental', '23.0.0', '22.17.0'],
  ['crypto.hash', 'experimental', '25.3.0', '25.4.0'],
  ['events.listenerCount', 'deprecated', '20.0.0', '24.14.0'],
];
for (const [id, status, having, lacking] of STATUSES) {
  test(`${id} is ${status} in ${having} and not in ${lacking}`, (t) => {
    const releases = changelog.range(changelog.get(id).data[status]);
    t.true(releases.has(parseVersion(having)));
    t.false(releases.has(parseVersion(lacking)));
  });
}

test('each correction names an API of the changelog', (t) => {
  const ids = [...UNDOCUMENTED_TODAY, ...UNOBSERVABLE, ...Object.keys({ ...STABLE_SINCE, ...DEPRECATED_SINCE })];
  t.deepEqual(
    ids.filter((id) => !changelog.get(id)),
    [],
  );
});

test('the flags agree with the running release', (t) => {
  const release = parseVersion(process.version);
  const flags = [...changelog.features()].filter(({ id }) => /^--(no-)?experimental-(?!wasm)/.test(id));
  const switches = flags.filter(({ id }) => !changelog.get(id.replace('--no-', '--'))?.data.takesValue);
  if (!changelog.releases.includes(release)) return t.pass('newer than the data');
  for (const { id, available } of switches.filter((_, index) => index % 12 === 0)) {
    const { stderr } = spawnSync(process.execPath, [id, '-e', '0'], { encoding: 'utf8' });
    t.is(!/bad option|invalid negation/.test(stderr), available.has(release), id);
  }
});

test('an entry is laid over the measured one, field by field', (t) => {
  const merged = mergeFeatures({ f: { kind: 'function', available: '>=2' } }, { f: { replacement: 'g()' } });
  t.deepEqual(merged, { f: { kind: 'function', available: '>=2', replacement: 'g()' } });
});

test('an entry with no kind or a dangling trigger is refused', (t) => {
  t.throws(() => mergeFeatures({}, { f: { replacement: 'g()' } }), { message: /f is no known API/ });
  t.throws(() => mergeFeatures({}, { o: { kind: 'option', when: { on: ['f'] } } }), { message: /o names f/ });
});

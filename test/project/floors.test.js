import test from 'ava';
import satisfies from 'semver/functions/satisfies.js';
import { formatRange, parseVersion } from '../../dist/src/versions/index.js';
import { empty, folder, load, loadPackage, refusal } from './project.js';

const spell = ({ floors }) =>
  floors.map(({ sdk, kind, origin, promised }) => `${sdk} ${kind} ${origin} ${formatRange(promised)}`);
const obsidian = { sdks: [{ name: 'obsidian', floor: { file: 'manifest.json', key: 'minAppVersion' } }] };

test('engines.node admits the releases that npm admits', async (t) => {
  const ranges = [
    '>=18',
    '>= 16.*',
    '14 - 20',
    '^18.19 || >=20.6',
    '>=v18.0.0',
    '>14',
    '>=20.0.0-0',
    '*',
    '>=99',
    '18',
  ];
  const releases = [
    '14.0.0',
    '14.21.3',
    '15.0.0',
    '18.0.0',
    '18.19.0',
    '19.9.0',
    '20.0.0',
    '20.6.0',
    '21.0.0',
    '99.0.0',
  ];
  for (const node of ranges) {
    const [{ promised, range }] = (await loadPackage(t, { engines: { node } })).floors;
    t.is(range, node);
    t.deepEqual(
      releases.filter((release) => promised.has(parseVersion(release))),
      releases.filter((release) => satisfies(release, node, { includePrerelease: true })),
    );
  }
});

test('devEngines, .nvmrc and an empty range promise nothing', async (t) => {
  const manifest = { engines: { node: '' }, devEngines: { runtime: { name: 'node', version: '>=22' } } };
  const pkg = await loadPackage(t, manifest, { '.nvmrc': '22' });
  t.deepEqual(spell(pkg), ['node engine missing *']);
  t.deepEqual(pkg.floors[0].constraint.key, ['engines', 'node']);
});

test('with no manifest the floor is the running release', async (t) => {
  const { packages } = await load(folder(t, empty('a.js')));
  t.deepEqual(spell(packages[0]), [`node engine running >=${process.versions.node}`]);
});

test('peers that hold a range are floors, and the others are passed over', async (t) => {
  const peerDependencies = {
    plain: '>=16.8',
    alias: 'npm:@scope/other@^2.1',
    linked: 'workspace:^1.2',
    ...Object.fromEntries(
      ['workspace:*', 'workspace:^', 'catalog:', 'latest', 'file:../a', 'a/b#v1', 'npm:a'].entries(),
    ),
  };
  const pkg = await loadPackage(t, {
    peerDependencies,
    dependencies: { a: '^1', b: '^2' },
    sdkcheck: { dependencies: ['b'] },
  });
  t.deepEqual(spell(pkg), [
    'node engine missing *',
    'plain peer manifest >=16.8.0',
    'alias peer manifest ^2.1.0',
    'linked peer manifest ^1.2.0',
    'b dependency manifest ^2.0.0',
  ]);
  t.like(pkg.floors[2], { range: '^2.1', constraint: { prefix: 'npm:@scope/other@' } });
});

test('an extension or a plugin has no Node.js floor unless it declares one', async (t) => {
  t.deepEqual(spell(await loadPackage(t, { engines: { vscode: '^1.60.0' } })), ['vscode engine manifest ^1.60.0']);
  const plugin = await loadPackage(t, { sdkcheck: obsidian }, { 'manifest.json': { minAppVersion: '1.4.0' } });
  t.deepEqual(spell(plugin), ['obsidian configured manifest >=1.4.0']);
  t.like(plugin.floors[0].constraint, { key: ['minAppVersion'], notation: 'version' });
  t.is((await loadPackage(t, { engines: { vscode: '^1.60.0', node: '>=16' } })).floors.length, 2);
});

test('an override keeps the constraint, and may add a floor', async (t) => {
  const pkg = await loadPackage(t, { engines: { node: 'lts' } }, {}, { sdk: { node: '>=18', react: '^17' } });
  t.deepEqual(spell(pkg), ['node engine option >=18.0.0', 'react peer option ^17.0.0']);
  t.is(pkg.floors[0].constraint.file, pkg.manifest);
  t.regex(
    await refusal(t, loadPackage(t, {}, {}, { sdk: { node: 'new' } })),
    /^"new" in --sdk node is not a version range/,
  );
});

for (const [manifest, expected] of [
  [{ engines: { node: 'lts' } }, /^package.json:5:13: "lts" in "engines.node" is not a version range/],
  [{ engines: { node: '>=20 <18' } }, /^package.json:5:13: No version satisfies/],
  [{ engines: { node: 18 } }, /^package.json:5:13: .* such as ">=18", not a number/],
  [{ engines: ['node >= 0.8'] }, /^package.json:4:14: .* old form .* "node": ">= 0.8"/],
  [{ engines: '>=18' }, /^package.json:4:14: "engines" must be an object, not a string/],
  [{ peerDependencies: { a: '>=x.y' } }, /^package.json:5:10: .* not a version range/],
  [{ files: 'lib' }, /^package.json:4:12: "files" must be an array/],
  [{ sdkcheck: obsidian }, /^manifest.json: No such file/],
]) {
  test(`refuses ${JSON.stringify(manifest)}`, async (t) => {
    t.regex(await refusal(t, loadPackage(t, manifest)), expected);
  });
}

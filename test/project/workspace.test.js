import { mkdirSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import test from 'ava';
import { createDisk, installedPackage, productionDependencies } from '../../dist/src/project/index.js';
import { folder, load, loadPackage, refusal } from './project.js';

const member = (path, fields) => ({ [`${path}/package.json`]: { name: path, ...fields }, [`${path}/index.js`]: '' });
const members = {
  ...member('packages/a', { engines: { node: '>=14' } }),
  ...member('packages/deep/b', { private: true, engines: { node: '>=20' }, sdkcheck: {} }),
  ...member('packages/site', { private: true }),
  ...member('packages/a/node_modules/x'),
  ...member('packages/old'),
};
const globs = ['packages/**', '!packages/old'];
const root = { name: 'root', private: true, sdkcheck: { polyfills: ['fetch'] } };

for (const [client, files] of Object.entries({
  npm: { 'package.json': { ...root, workspaces: globs } },
  Yarn: { 'package.json': { ...root, workspaces: { packages: globs } } },
  pnpm: { 'package.json': root, 'pnpm-workspace.yaml': "packages:\n  - '!packages/old'\n  - ./packages/**\n" },
})) {
  test(`${client}: each package has its own floor`, async (t) => {
    const directory = folder(t, { ...members, ...files });
    const { packages, skipped } = await load(directory);
    t.deepEqual(
      packages.map(({ name, floors, config }) => [name, floors[0].range, config.polyfills]),
      [
        ['packages/a', '>=14', ['fetch']],
        ['packages/deep/b', '>=20', []],
      ],
    );
    t.deepEqual(
      skipped.map(({ name }) => name),
      ['root', 'packages/site'],
    );
    const alone = await load(directory, { path: 'packages/a' });
    t.deepEqual(
      alone.packages.map(({ config }) => config.polyfills),
      [['fetch']],
    );
    t.deepEqual(
      (await load(directory, { path: 'packages/deep' })).packages.map(({ name }) => name),
      ['packages/deep/b'],
    );
  });
}

test('a root keeps to its own files, and a broken member does not stop the rest', async (t) => {
  const files = {
    'index.js': '',
    ...member('p/a'),
    'p/a/tmp.js': '',
    '.gitignore': 'tmp.js',
    'p/bad/package.json': '{',
  };
  const { names, project, root: directory } = await loadPackage(t, { workspaces: ['p/*'] }, files);
  t.deepEqual(names(), ['index.js']);
  t.deepEqual([...project.packages[1].layout.files.keys()], [`${directory}/p/a/index.js`]);
  t.like(project.faults, [{ file: `${directory}/p/bad/package.json`, line: 1 }]);
});

test('a malformed list of packages is refused', async (t) => {
  t.regex(await refusal(t, loadPackage(t, { workspaces: 'p/*' })), /^package.json:4:17: "workspaces" must be an array/);
  t.regex(
    await refusal(t, loadPackage(t, {}, { 'pnpm-workspace.yaml': 'packages: [a' })),
    /^pnpm-workspace.yaml:1:\d+: Not valid YAML/,
  );
});

test('production dependencies come with their shortest chain', async (t) => {
  const needs = (...names) => Object.fromEntries(names.map((name) => [name, '*']));
  const manifest = {
    dependencies: needs('a', '@s/b', 'absent'),
    optionalDependencies: needs('o'),
    devDependencies: needs('dev'),
  };
  const pkg = await loadPackage(t, manifest, {
    ...member('node_modules/a', { dependencies: needs('c', '@s/b') }),
    ...member('node_modules/a/node_modules/c', {
      version: '2.0.0',
      engines: { node: '>=20' },
      dependencies: needs('a'),
    }),
    ...member('node_modules/@s/b', { engines: ['node'] }),
    ...member('node_modules/c'),
    ...member('node_modules/o', { dependencies: needs('c', 'a') }),
    ...member('node_modules/dev'),
  });
  const found = productionDependencies(pkg, createDisk());
  t.deepEqual(
    found.map(({ chain, optional }) => chain.join(' > ') + (optional ? '?' : '')),
    ['a', '@s/b', 'o?', 'a > c', 'o > c?'],
  );
  t.like(found[3], { name: 'c', version: '2.0.0', engines: { node: '>=20' } });
  t.deepEqual(found[1].engines, {});
});

test("pnpm's links are followed", async (t) => {
  const store = 'node_modules/.pnpm';
  const pkg = await loadPackage(
    t,
    { dependencies: { a: '*' } },
    {
      ...member(`${store}/a@1/node_modules/a`, { dependencies: { b: '*' } }),
      ...member(`${store}/b@1/node_modules/b`),
    },
  );
  for (const [link, target] of [
    ['node_modules/a', 'a@1/node_modules/a'],
    [`${store}/a@1/node_modules/b`, 'b@1/node_modules/b'],
  ]) {
    mkdirSync(dirname(`${pkg.root}/${link}`), { recursive: true });
    symlinkSync(`${pkg.root}/${store}/${target}`, `${pkg.root}/${link}`, 'junction');
  }
  t.deepEqual(
    productionDependencies(pkg, createDisk()).map(({ chain }) => chain),
    [['a'], ['a', 'b']],
  );
  t.is(installedPackage('a', `${pkg.root}/lib`, createDisk()).directory, `${pkg.root}/${store}/a@1/node_modules/a`);
  t.is(installedPackage('b', pkg.root, createDisk()), undefined);
});

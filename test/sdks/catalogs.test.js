import test from 'ava';
import { check } from '../../dist/src/index.js';
import { folder, manifest, read, sdkcheck } from '../cli/run.js';

const workspace = (range, files) => ({
  'package.json': { name: 'root', private: true, workspaces: ['a'] },
  'a/package.json': manifest('>=20', { peerDependencies: { react: range } }),
  'a/index.js': "exports.id = () => require('react').useId();\n",
  ...files,
});

const resolves = test.macro(async (t, range, files, file, key) => {
  const { diagnostics, packages } = await check({ path: folder(t, workspace(range, files)) });
  t.like(packages.at(-1).sdks.at(-1), { range: '17.0', constraint: { file, key, shared: true } });
  t.like(diagnostics, [{ feature: 'react.useId', related: [{ file }] }]);
  t.false(diagnostics[0].fixes.some(({ kind }) => kind === 'raise'));
});

const PNPM = { 'pnpm-workspace.yaml': 'packages: [a]\ncatalog:\n  react: 17.0\n' };
test("reads pnpm's default catalog", resolves, 'catalog:', PNPM, 'pnpm-workspace.yaml', ['catalog', 'react']);

const YARN = { '.yarnrc.yml': 'catalog:\n  react: ^19\ncatalogs:\n  old:\n    react: "17.0"\n' };
test("reads Yarn's named catalog", resolves, 'catalog:old', YARN, '.yarnrc.yml', ['catalogs', 'old', 'react']);

const BUN = { 'package.json': { private: true, workspaces: { packages: ['a'], catalog: { react: '17.0' } } } };
test("reads Bun's catalog", resolves, 'catalog:', BUN, 'package.json', ['workspaces', 'catalog', 'react']);

test('says so when no catalog has the peer', async (t) => {
  const { notes } = await check({ path: folder(t, workspace('catalog:other', PNPM)) });
  t.regex(notes.join(), /react is not checked: no catalog "other"/);
});

test('a broken catalog is a fault of its file', async (t) => {
  const { faults } = await check({ path: folder(t, workspace('catalog:', { '.yarnrc.yml': 'catalog: [' })) });
  t.like(faults, [{ file: '.yarnrc.yml' }]);
});
test('--fix says where the range is, and leaves it', async (t) => {
  const root = folder(
    t,
    workspace('catalog:', { 'pnpm-workspace.yaml': 'packages: [a]\ncatalog:\n  react: ">=17"\n' }),
  );
  const { stdout } = await sdkcheck(root, '--fix');
  t.regex(stdout, /pnpm-workspace\.yaml catalog\.react.*>=18\.0\.0/);
  t.regex(read(root, 'pnpm-workspace.yaml'), />=17/);
});

import { mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { check } from '../../dist/src/index.js';
import { folder, manifest, write } from '../cli/run.js';

/** The result, and whether any file was analysed for it. */
async function observed(path, options) {
  let isFresh = false;
  const result = await check({ path, onProgress: () => (isFresh = true), ...options });
  return { result: JSON.parse(JSON.stringify(result)), isFresh };
}

const CODE = [
  '',
  'Object.hasOwn({}, "a");',
  'structuredClone(1);',
  'require("./lib/b");',
  'require("dep");',
  'require("dep").list().toSorted();',
];
/** What each file may come to hold. `null` removes it. */
const EDITS = {
  'package.json': [
    manifest('>=14', { dependencies: { dep: '1' } }),
    manifest('>=18', { files: ['index.js'], dependencies: { dep: '1' } }),
    manifest('>=16', { exports: './index.js' }),
  ],
  'index.js': CODE,
  'lib/b.js': [...CODE, null],
  '.npmignore': ['lib', null],
  'sdkcheck.config.json': [{ ignore: ['lib'] }, { polyfills: ['Object.hasOwn'] }, null],
  'node_modules/dep/package.json': [
    { name: 'dep', version: '1.0.0' },
    { name: 'dep', version: '1.0.0', engines: { node: '>=20' } },
    null,
  ],
  'node_modules/dep/index.js': ['', 'new AbortSignal.any([]);'],
  'node_modules/dep/index.d.ts': [
    'export function list(): string[];',
    'export function list(): { toSorted(): void };',
    null,
  ],
};

test('after random edits, the report is the same with the cache as without', async (t) => {
  const root = folder(t, {
    'package.json': EDITS['package.json'][0],
    'index.js': CODE.at(-1),
    'node_modules/dep/package.json': { name: 'dep' },
    'node_modules/dep/index.js': '',
  });
  const edit = fc
    .constantFrom(...Object.keys(EDITS))
    .chain((name) => fc.tuple(fc.constant(name), fc.constantFrom(...EDITS[name])));
  let hits = 0;
  for (const [name, content] of fc.sample(edit, { seed: 3, numRuns: 30 })) {
    if (content === null) rmSync(join(root, name), { force: true });
    else write(root, { [name]: content });
    const expected = await observed(root, { cache: false });
    t.deepEqual((await observed(root)).result, expected.result, name);
    const again = await observed(root);
    t.deepEqual(again.result, expected.result, name);
    hits += Number(!again.isFresh);
  }
  t.true(hits > 20);
});

test('what only the compiler reads is an input too: typings, and the base of a tsconfig', async (t) => {
  const root = folder(t, {
    'package.json': manifest('>=12', { main: 'out/index.js' }),
    'tsconfig.json': { extends: 'base', compilerOptions: { outDir: 'out' }, files: ['index.ts'] },
    'index.ts': 'import { list } from "dep";\nexport const a = list()?.toSorted();',
    'node_modules/base/package.json': {},
    'node_modules/base/tsconfig.json': { compilerOptions: { target: 'es2018', module: 'commonjs' } },
    'node_modules/dep/package.json': {},
    'node_modules/dep/index.d.ts': 'export function list(): { toSorted(): void };',
  });
  const features = async () => (await check({ path: root })).diagnostics.map(({ feature }) => feature);
  t.deepEqual(await features(), []);
  write(root, { 'node_modules/dep/index.d.ts': 'export function list(): string[];' });
  t.deepEqual(await features(), ['Array.prototype.toSorted']);
  write(root, { 'node_modules/base/tsconfig.json': { compilerOptions: { target: 'es2022', module: 'commonjs' } } });
  t.deepEqual(await features(), ['syntax.optionalChaining', 'Array.prototype.toSorted']);
});

test('a link that comes to lead elsewhere is a change', async (t) => {
  const root = folder(t, {
    'app/package.json': manifest('>=14', { dependencies: { dep: '1' } }),
    'app/index.js': 'require("dep");',
    'old/package.json': { name: 'dep' },
    'old/index.js': '',
    'new/package.json': { name: 'dep' },
    'new/index.js': 'Object.hasOwn({}, "a");',
  });
  const link = join(root, 'app/node_modules/dep');
  mkdirSync(join(link, '..'));
  symlinkSync(join(root, 'old'), link, 'junction');
  symlinkSync(join(root, 'new'), join(root, 'next'), 'junction');
  t.is((await check({ path: join(root, 'app') })).diagnostics.length, 0);
  rmSync(link);
  renameSync(join(root, 'next'), link);
  t.is((await check({ path: join(root, 'app') })).diagnostics.length, 1);
});

test('a result is not reused for other options, nor at all where a custom rule ran', async (t) => {
  const root = folder(t, { 'package.json': manifest('>=18'), 'index.js': 'Object.hasOwn({}, "a");' });
  await observed(root);
  t.false((await observed(root)).isFresh);
  t.true((await observed(root, { cache: false })).isFresh);
  t.is((await observed(root, { sdk: { node: '>=14' } })).result.diagnostics.length, 1);
  write(root, { 'sdkcheck.config.json': { rules: ['./rule.mjs'] }, 'rule.mjs': 'export default { name: "none" };' });
  await observed(root);
  t.true((await observed(root)).isFresh);
});

test('a workspace that is spread over threads gives each member its own result, and is cached', async (t) => {
  const names = Array.from({ length: 48 }, (_, index) => `p${String(index).padStart(2, '0')}`);
  const members = names.flatMap((name, index) => [
    [`packages/${name}/package.json`, manifest('>=14', { name })],
    [`packages/${name}/index.js`, index % 2 ? '[1].at(0);' : 'exports.f = (a) => a.split().toSorted();'],
  ]);
  const root = folder(t, {
    'package.json': { private: true, workspaces: ['packages/*'] },
    ...Object.fromEntries(members),
  });
  const files = async () => (await check({ path: root })).diagnostics.map(({ file }) => file);
  const all = names.map((name) => `packages/${name}/index.js`);
  t.deepEqual(await files(), all);
  t.false((await observed(root)).isFresh);
  write(root, { [all.at(-1)]: '', [all.at(-2)]: '' });
  t.deepEqual(await files(), all.slice(0, -2));
});

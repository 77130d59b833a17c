import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { recipes } from '../../dist/src/rewrite/recipes/index.js';
import { execute, folder, manifest, read, sdkcheck } from '../cli/run.js';

const repository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const HAS = 'exports.has = (object, key) => Object.hasOwn(object, key);\n';
const REWRITTEN = HAS.replace('hasOwn', 'prototype.hasOwnProperty.call');

test.serial('--rewrite keeps the floor, passes, and has nothing to do the next time', async (t) => {
  const root = folder(t, { 'package.json': manifest('>=14'), 'index.js': HAS });
  const first = await sdkcheck(root, '--rewrite');
  t.regex(first.stdout, /^Rewrote index.js\n {2}Object.hasOwn, 1 use: .*\n\n[^]*^Passed/m);
  t.deepEqual([first.status, read(root, 'index.js')], [0, REWRITTEN]);
  t.deepEqual(JSON.parse(read(root, 'package.json')), manifest('>=14'));
  t.regex((await sdkcheck(root, '--rewrite')).stdout, /Nothing needs to be rewritten/);
});

test.serial('a dry run shows the diff and what would be left, and writes nothing', async (t) => {
  const code = `${HAS}exports.copy = (value) => structuredClone(value);\n`;
  const root = folder(t, { 'package.json': manifest('>=14'), 'index.js': code });
  const { status, stdout } = await sdkcheck(root, '--rewrite', '--dry-run');
  t.true(stdout.includes(`-${HAS}+${REWRITTEN}`));
  t.regex(stdout, /Not rewritten:\n.*structuredClone at index.js:2:27: sdkcheck knows no exact equivalent/);
  t.deepEqual([status, read(root, 'index.js')], [1, code]);
});

test.serial('files keep their encoding and their line ends', async (t) => {
  const encodings = {
    'index.js': (text) => Buffer.from(`\uFEFF${text}`),
    'wide.js': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    'latin.js': (text) => Buffer.from(text, 'latin1'),
  };
  const text = (code) => `// Zoë\r\n${code.trim()}\r\n`;
  const files = Object.fromEntries(Object.entries(encodings).map(([name, encode]) => [name, encode(text(HAS))]));
  const root = folder(t, { 'package.json': manifest('>=14'), ...files });
  await sdkcheck(root, '--rewrite');
  for (const [name, encode] of Object.entries(encodings))
    t.deepEqual(readFileSync(join(root, name)), encode(text(REWRITTEN)), name);
});

test.serial('it refuses to be mixed with --fix, and to change a tarball', async (t) => {
  const root = folder(t, { 'package.json': manifest('>=14'), 'index.js': HAS });
  t.like(await sdkcheck(root, '--rewrite', '--fix'), { status: 2, stdout: '' });
  t.regex((await sdkcheck(root, '--rewrite', 'a.tgz')).stderr, /cannot change a tarball/);
  t.is(read(root, 'index.js'), HAS);
});

const TYPESCRIPT = `import os from 'os';
import util from 'util';
export * from './checked.js';
export const facts = [import.meta.dirname.length, os.availableParallelism(), performance.now()];
export function use(list: readonly (string | number)[], text: string, options: { size?: number; names?: string[] }, loose: any) {
  let last = list.at(-1);
  last = undefined;
  const found: string | undefined = list.findLast((item): item is string => typeof item === 'string');
  options.size ??= 1_000;
  const size: number = options.size;
  const set = new Set([1]);
  return [
    [last, found, util.isString(loose), options.names?.at(size)?.length, text.at(-1)?.length, loose.at(-1).any],
    [list.toSorted(), list.toReversed(), list.with(0, 1), list.toSpliced(0, 1, 'a'), list.findLastIndex((item) => item === 1)],
    [options.names?.toSorted((a, b) => a.length - b.length), text.replaceAll(text, (match) => match.trim())],
    [Object.hasOwn(options, text), URL.canParse(text), URL.parse(text)?.href, Promise.withResolvers<string>().resolve('')],
    [Object.groupBy(list, (item) => typeof item).string, Map.groupBy(list, (item) => item).size],
    [set.union(new Set(['a'])), set.intersection(set), set.difference(set), set.symmetricDifference(set)],
    [set.isSubsetOf(set), set.isSupersetOf(set), set.isDisjointFrom(set)],
  ];
}
`;
const CHECKED_JAVASCRIPT = `/** @param {string[]} list @param {number} i @param {string} text */
export const checked = (list, i, text) => [
  [list.at(i)?.length, list.findLast((item) => item.length), list.toSpliced(0, 1, 'a'), text.replaceAll(text, (match) => match)],
  [URL.canParse(text), Object.groupBy(list, (item) => item).a, Promise.withResolvers(), new Set(list).union(new Set([1]))],
];
`;

test.serial('TypeScript and checked JavaScript still compile', async (t) => {
  const compilerOptions = {
    ...Object.fromEntries(
      ['strict', 'noUnusedLocals', 'noImplicitReturns', 'checkJs', 'skipLibCheck'].map((key) => [key, true]),
    ),
    target: 'esnext',
    lib: ['esnext'],
    module: 'nodenext',
    types: ['node'],
    typeRoots: [repository('node_modules/@types')],
    rootDir: 'src',
    outDir: 'dist',
  };
  const root = folder(t, {
    'package.json': manifest('>=14.18', { type: 'module', main: 'dist/index.js' }),
    'tsconfig.json': { compilerOptions, include: ['src'] },
    'src/index.ts': TYPESCRIPT,
    'src/checked.js': CHECKED_JAVASCRIPT,
  });
  const { rewrite } = JSON.parse((await sdkcheck(root, '--rewrite', '--format', 'json')).stdout).summary;
  t.deepEqual(rewrite.left, []);
  t.true(rewrite.changes.length > 30);
  const compiled = await execute(process.execPath, [repository('node_modules/typescript/bin/tsc')], { cwd: root });
  t.like(compiled, { status: 0, stdout: '' });
  t.is((await sdkcheck(root, '--strict')).status, 0);
});

test('the table in the docs names every recipe', (t) => {
  const docs = read(repository('docs'), 'rewrites.md');
  const spelling = (id) => (id.startsWith('syntax.') || id.startsWith('modules.') ? id : id.split('.').at(-1));
  t.deepEqual(
    [...recipes.keys()].filter((id) => !docs.includes(spelling(id))),
    [],
  );
});

import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { check } from '../../dist/src/index.js';
import { execute, read, write } from '../cli/run.js';
import { places, project } from './project.js';

const tsc = fileURLToPath(new URL('../../node_modules/typescript/bin/tsc', import.meta.url));
const SOURCE = `interface Erased {
  a: 1;
}

export const has = (o: object): boolean => ['é😀'] && Object.hasOwn(o, 'a');
`;
const IN_SOURCE = 'src/index.ts:5:62 Object.hasOwn';
const fields = { main: 'dist/index.js', files: ['dist'] };

/** Builds with no tsconfig, so that only the map leads from the output to the source. */
async function built(t, flags, source = SOURCE) {
  const root = project(t, { 'src/index.ts': source }, fields);
  await build(t, root, `--outDir dist --module commonjs ${flags}`);
  return root;
}

async function build(t, cwd, flags) {
  const args = `src/index.ts --noCheck --target es2020 ${flags}`.trim().split(' ');
  const { status, stdout } = await execute(process.execPath, [tsc, ...args], { cwd });
  t.is(status, 0, stdout);
}

function inOutput(root, file = 'dist/index.js') {
  const lines = read(root, file).split('\n');
  const index = lines.findIndex((line) => line.includes('hasOwn('));
  return { file, line: index + 1, column: lines[index].indexOf('hasOwn') + 1 };
}

async function isMapped(t, root) {
  const result = await check({ path: root });
  t.deepEqual([places(result), result.notes], [[IN_SOURCE], []]);
  t.like(result.diagnostics[0], { endColumn: 68, generated: inOutput(root) });
}

async function isUnmapped(t, root) {
  const result = await check({ path: root });
  const { file, line, column } = inOutput(root);
  t.deepEqual([places(result), result.faults], [[`${file}:${line}:${column} Object.hasOwn`], []]);
  return result.notes;
}

/** Under a name that no convention pairs with the entry. */
async function builtFromElsewhere(t) {
  const root = await built(t, '--sourceMap');
  rmSync(join(root, 'src'), { recursive: true });
  const map = JSON.parse(read(root, 'dist/index.js.map'));
  write(root, { 'my códe/has.ts': SOURCE });
  return { root, map: { ...map, sources: ['../my códe/has.ts'] } };
}

for (const flags of [
  '--sourceMap',
  '--inlineSourceMap --inlineSources',
  '--sourceMap --sourceRoot ../src --newLine crlf',
])
  test.serial(`a finding is reported once, in the source: ${flags}`, async (t) => isMapped(t, await built(t, flags)));

test.serial('each form of map leads to the source', async (t) => {
  const { root, map } = await builtFromElsewhere(t);
  const forms = {
    plain: map,
    'a root': { ...map, sourceRoot: '../my códe', sources: ['has.ts'] },
    'an index': { version: 3, sections: [{ offset: { line: 0, column: 0 }, map }] },
    webpack: { ...map, sources: ['webpack://example/./my códe/has.ts'] },
    'a scoped namespace': { ...map, sources: ['webpack://@scope/example/./my códe/has.ts'] },
    'a scoped namespace and no dot': { ...map, sources: ['webpack://@scope/example/my códe/has.ts'] },
    'webpack with a query': { ...map, sources: ['webpack:///./my códe/has.ts?5a1f'] },
    'a query': { ...map, sources: ['../my códe/has.ts?commonjs-entry'] },
    'a byte-order mark': `\uFEFF${JSON.stringify(map)}`,
    'a guard against inclusion': `)]}'\n${JSON.stringify(map)}`,
  };
  for (const [name, form] of Object.entries(forms)) {
    write(root, { 'dist/index.js.map': form });
    const result = await check({ path: root });
    t.deepEqual(places(result), ['my códe/has.ts:5:62 Object.hasOwn'], name);
    t.deepEqual(result.diagnostics[0].generated, inOutput(root), name);
  }
});

test.serial('without its source or its map, a finding stays in the output', async (t) => {
  const root = await built(t, '--sourceMap --inlineSources');
  rmSync(join(root, 'src'), { recursive: true });
  t.deepEqual(await isUnmapped(t, root), []);
  rmSync(join(root, 'dist/index.js.map'));
  t.deepEqual(await isUnmapped(t, root), []);
});

test.serial('a source outside the package is not taken for its namesake inside', async (t) => {
  const { root, map } = await builtFromElsewhere(t);
  write(root, { 'dist/index.js.map': { ...map, sources: ['webpack://example/../my códe/has.ts'] } });
  await isUnmapped(t, root);
});

test.serial('a broken map is ignored, with a note', async (t) => {
  const { root, map } = await builtFromElsewhere(t);
  for (const [broken, cause] of [
    ['{"version":', 'it is not valid JSON'],
    [{}, 'it is not a source map'],
    [{ ...map, mappings: 3 }, 'it is not a source map'],
  ]) {
    write(root, { 'dist/index.js.map': broken });
    t.deepEqual(await isUnmapped(t, root), [`The source map of dist/index.js was ignored: ${cause}.`]);
  }
});

test.serial('a map that is out of date does not point at other code', async (t) => {
  const { root, map } = await builtFromElsewhere(t);
  write(root, { 'dist/index.js.map': map, 'my códe/has.ts': `\n\n\n\n// Short.\n${SOURCE}` });
  await isUnmapped(t, root);
  const edited = SOURCE.replace('\n\n', `\n\n// ${'Long. '.repeat(20)}\n`);
  write(root, { 'dist/index.js.map': { ...map, sourcesContent: [SOURCE] }, 'my códe/has.ts': edited });
  await isUnmapped(t, root);
});

test.serial('CommonJS and ES module twins give one finding', async (t) => {
  const exports = { import: './dist/esm/index.js', require: './dist/cjs/index.js' };
  const files = { 'src/index.ts': SOURCE, 'dist/esm/package.json': { type: 'module' } };
  const root = project(t, files, { exports, files: ['dist'] });
  await build(t, root, '--outDir dist/cjs --module commonjs --sourceMap');
  await build(t, root, '--outDir dist/esm --module esnext --sourceMap');
  const result = await check({ path: root });
  t.deepEqual(places(result), [IN_SOURCE]);
  t.deepEqual(result.diagnostics[0].generated, inOutput(root, 'dist/cjs/index.js'));
});

for (const flags of ['--sourceMap', '--sourceMap --removeComments']) {
  test.serial(`a comment in the source silences its output: ${flags}`, async (t) => {
    const root = await built(t, flags, SOURCE.replace('export', '// sdkcheck-ignore Object.hasOwn\nexport'));
    t.deepEqual(places(await check({ path: root })), []);
  });
}

test.serial('with a tsconfig, source and output give one finding', async (t) => {
  const root = await built(t, '--sourceMap');
  const compilerOptions = { outDir: 'dist', rootDir: 'src', target: 'es2020', module: 'commonjs' };
  write(root, { 'tsconfig.json': { compilerOptions } });
  await isMapped(t, root);
});

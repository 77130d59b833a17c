import test from 'ava';
import { checkTypings } from './package.js';

const OLD = 'export declare const a: 1;';
/** Needs 5.4. */
const NEW = 'export declare const a: NoInfer<1>;';
const FOR_5_0 = { typeScriptVersion: '5.0' };
const FALLBACK = { types: 'dist/index.d.ts', typesVersions: { '<5.4': { 'dist/*': ['old/*'] } } };
const BOTH = { 'dist/index.d.ts': NEW, 'old/index.d.ts': OLD };

/** By title: the files, the manifest's fields, the range that is then checked, and the findings. */
const cases = {
  'a declaration file beside main': [
    { 'lib/a.js': '', 'lib/a.d.ts': NEW },
    { ...FOR_5_0, main: 'lib/a' },
    '5.0',
    ['lib/a.d.ts:1 NoInfer'],
  ],
  'a file that nothing leads to': [{ 'index.d.ts': OLD, 'lib/a.js': '', 'lib/a.d.ts': NEW }, FOR_5_0, '5.0', []],
  'a module at the top of a package without exports': [
    { 'index.d.ts': OLD, 'a.js': '', 'a.d.ts': NEW },
    FOR_5_0,
    '5.0',
    ['a.d.ts:1 NoInfer'],
  ],
  'a cycle of imports, a folder and an import type': [
    {
      'index.d.ts': "export * from './lib';",
      'lib/index.d.ts': "export * from '..';\nexport type A = import('./a.js');",
      'lib/a.d.ts': NEW,
    },
    FOR_5_0,
    '5.0',
    ['lib/a.d.ts:1 NoInfer'],
  ],
  'the name of the package itself, and imports': [
    { 'index.d.ts': "export * from 'self/a';\nexport * from '#b';", 'a.d.ts': OLD, 'b.d.ts': NEW },
    {
      ...FOR_5_0,
      name: 'self',
      exports: { '.': './index.js', './a': { types: './a.d.ts' } },
      imports: { '#b': './b.js' },
    },
    '5.0',
    ['b.d.ts:1 NoInfer'],
  ],
  'a pattern of scripts in exports': [
    { 'lib/a.js': '', 'lib/a.d.ts': NEW, 'lib/private/b.d.ts': NEW },
    { ...FOR_5_0, exports: { './*': './lib/*.js', './private/*': null } },
    '5.0',
    ['lib/a.d.ts:1 NoInfer'],
  ],
  'the typings for require and for bundlers': [
    { 'a.d.mts': OLD, 'a.d.cts': NEW, 'web.d.ts': NEW },
    {
      ...FOR_5_0,
      exports: { node: { import: { types: './a.d.mts' }, require: { types: './a.d.cts' } }, types: './web.d.ts' },
    },
    '5.0',
    ['a.d.cts:1 NoInfer', 'web.d.ts:1 NoInfer'],
  ],
  'a condition after one that has no types': [
    { 'a.d.ts': NEW },
    { ...FOR_5_0, exports: { default: './index.js', types: './a.d.ts' } },
    '5.0',
    ['a.d.ts:1 NoInfer'],
  ],
  'typings that only exports leads to': [
    { 'a.d.ts': OLD },
    { typeScriptVersion: '4.5', exports: { types: './a.d.ts' } },
    '4.5',
    ['package.json:1 manifest.exports'],
  ],
  'a fallback that is enough': [BOTH, FALLBACK, '>=5.3.0', []],
  'a fallback that ends too soon': [
    BOTH,
    { ...FALLBACK, typesVersions: { '<5.2': { 'dist/*': ['old/*'] } } },
    '>=5.1.0',
    ['dist/index.d.ts:1 NoInfer'],
  ],
  'a fallback that leads back to new files': [
    { ...BOTH, 'old/index.d.ts': "export * from '../dist/index.js';" },
    FALLBACK,
    '>=5.3.0',
    ['dist/index.d.ts:1 NoInfer'],
  ],
  'a fallback that exports hides': [
    BOTH,
    { ...FALLBACK, exports: { types: './dist/index.d.ts' } },
    '>=5.3.0',
    ['dist/index.d.ts:1 NoInfer'],
  ],
  'a fallback in both fields': [
    BOTH,
    { ...FALLBACK, exports: { 'types@<5.4': './old/index.d.ts', types: './dist/index.d.ts' } },
    '>=5.3.0',
    [],
  ],
  'a declared floor above the fallback': [
    { ...BOTH, 'old/index.d.ts': NEW },
    { ...FALLBACK, typeScriptVersion: '5.4' },
    '5.4',
    [],
  ],
  'a map of paths under a range': [
    { 'index.d.ts': OLD, 'dist/a.d.ts': NEW },
    { typesVersions: { '>=4.2': { a: ['dist/a.d.ts'] } } },
    '*',
    [],
  ],
  'a stub, which promises the releases that it lets through': [
    { 'index.d.ts': NEW, 'stop.d.ts': 'export declare const needsNewerCompiler: NoInfer<1>;' },
    { typesVersions: { '<5.0': { '*': ['stop.d.ts'] } } },
    '>=5.0.0',
    ['index.d.ts:1 NoInfer'],
  ],
  'a stub that refuses a promised release': [
    { 'index.d.ts': OLD, 'outdated.d.ts': OLD },
    { typeScriptVersion: '4.8', typesVersions: { '<5.0': { '*': ['outdated.d.ts'] } } },
    '4.8',
    ['package.json:1 manifest.typesForRelease'],
  ],
  'a condition with no fallback': [
    { 'a.d.ts': NEW },
    { exports: { 'types@>=5.2': './a.d.ts' } },
    '>=5.2.0',
    ['a.d.ts:1 NoInfer'],
  ],
  'a refusal by a file that does not exist': [
    { 'index.d.ts': NEW },
    { typesVersions: { '<5.4': { '*': ['none'] } } },
    '>=5.4.0',
    [],
  ],
};

for (const [title, [files, fields, range, expected]] of Object.entries(cases)) {
  test.serial(title, async (t) => {
    const { summary, places } = await checkTypings(t, files, fields);
    t.is(summary.range, range);
    t.deepEqual(
      places.map((place) => place.replace(/^package\.json:\d+/, 'package.json:1')),
      expected,
    );
  });
}

test.serial('typings that do not ship are named as not checked', async (t) => {
  const { summary } = await checkTypings(t, { 'a.d.ts': NEW }, { ...FOR_5_0, types: 'a.d.ts', files: ['index.js'] });
  t.is(summary.unchecked, 'a.d.ts is not built, or does not ship');
});

test.serial('a file that does not parse is named', async (t) => {
  const { notes } = await checkTypings(t, { 'index.d.ts': 'export type A = ;' }, FOR_5_0);
  t.regex(notes.join(), /Not all of the typings were checked: index\.d\.ts does not parse/);
});

const SOURCES = {
  'tsconfig.json': JSON.stringify({
    compilerOptions: { outDir: 'dist', rootDir: 'src', declaration: true, module: 'node16', target: 'es2022' },
  }),
  'src/index.ts':
    "import './hidden.js';\nexport { bytes } from './bytes.js';\nconst local = 1 as NoInfer<1>;\nconsole.log(local);",
  'src/hidden.ts': 'export {};',
  'src/bytes.ts': '\nexport const bytes = () => new Uint8Array(1);',
};
const UNBUILT = { ...FOR_5_0, main: 'dist/index.js', types: 'dist/index.d.ts', files: ['dist'] };

test.serial('before a build, an inferred type is reported at its source', async (t) => {
  const { places, diagnostics } = await checkTypings(t, SOURCES, UNBUILT);
  t.deepEqual(places, ['src/bytes.ts:2 Uint8Array<1>']);
  t.deepEqual([diagnostics[0].column, diagnostics[0].endColumn], [14, 19]);
});

test.serial('an older compiler of the package would not infer it', async (t) => {
  t.deepEqual((await checkTypings(t, SOURCES, { ...UNBUILT, devDependencies: { typescript: '~5.6.2' } })).places, []);
});

test.serial('the typings of a bundler are traced to their source by name', async (t) => {
  const fields = { ...UNBUILT, types: 'dist/types/index.d.ts', scripts: { build: 'tsup' } };
  const { places } = await checkTypings(t, { ...SOURCES, 'tsconfig.json': '{}' }, fields);
  t.deepEqual(places, ['src/bytes.ts:2 Uint8Array<1>']);
});

test.serial('a fallback that is not built yet is named, and is no refusal', async (t) => {
  const { places, notes } = await checkTypings(t, SOURCES, {
    ...UNBUILT,
    typesVersions: { '<5.7': { 'dist/*': ['dist/ts5.0/*'] } },
  });
  t.deepEqual(places, []);
  t.regex(notes.join(), /names typings for >=5\.0\.0 <5\.7\.0 that are not built/);
});

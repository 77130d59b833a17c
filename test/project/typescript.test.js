import test from 'ava';
import { empty, loadPackage } from './project.js';

const manifest = { main: 'dist/index.js', files: ['dist'] };
const tsconfig = (options, rest) => ({
  compilerOptions: { module: 'node16', outDir: 'dist', ...options },
  include: ['src'],
  ...rest,
});

test('sources are checked before they are built', async (t) => {
  const pkg = await loadPackage(
    t,
    { ...manifest, files: ['dist', '!dist/dev'] },
    {
      ...empty('src/index.ts src/a.mts src/a.test.ts src/dev/b.ts src/types.d.ts other/c.ts'),
      'base.json': '{ // shared\n "compilerOptions": { "target": "es2019", }, }',
      'tsconfig.json': tsconfig({}, { extends: './base.json' }),
    },
  );
  t.deepEqual(pkg.entries, ['main src/index.ts']);
  t.deepEqual(
    [pkg.names('importable'), pkg.names('foreign')],
    [
      ['src/a.mts', 'src/index.ts'],
      ['src/a.test.ts', 'src/dev/b.ts'],
    ],
  );
  t.like(pkg.file('src/index.ts'), {
    format: 'commonjs',
    build: { compiler: 'tsc', options: { target: 6 }, outputs: [`${pkg.root}/dist/index.js`] },
  });
  t.is(pkg.file('src/a.mts').format, 'module');
  t.deepEqual(pkg.layout.faults, []);
  t.regex(pkg.layout.notes[0], /^Not built yet/);
});

test('an output leads to its source, and a source to its neighbours', async (t) => {
  const { resolve, entries } = await loadPackage(
    t,
    { ...manifest, bin: 'cli.js' },
    {
      ...empty('cli.js dist/index.js src/index.ts src/a.ts src/x/index.tsx'),
      'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] } }),
    },
  );
  t.deepEqual(entries, ['main dist/index.js', 'main src/index.ts', 'bin cli.js']);
  t.deepEqual(resolve('./dist', 'cli.js'), ['dist/index.js', 'src/index.ts']);
  t.deepEqual(resolve('./dist/a', 'cli.js'), ['src/a.ts']);
  for (const specifier of ['./a', './a.js', './a.ts', '@/a'])
    t.deepEqual(resolve(specifier, 'src/index.ts', 'import'), ['src/a.ts']);
  t.deepEqual(resolve('./x', 'src/index.ts', 'import'), ['src/x/index.tsx']);
});

test('of two builds, reached by references, the one for most releases counts', async (t) => {
  const exports = { import: './dist/esm/index.js', require: './dist/cjs/index.js' };
  const project = (module, name) =>
    tsconfig({ module, outDir: `../dist/${name}`, rootDir: '../src' }, { include: ['../src'] });
  const pkg = await loadPackage(
    t,
    { exports, files: ['dist'] },
    {
      'src/index.ts': '',
      'tsconfig.json': { files: [], references: [{ path: 'config/esm.json' }, { path: 'config/cjs.json' }] },
      'config/esm.json': project('esnext', 'esm'),
      'config/cjs.json': project('commonjs', 'cjs'),
    },
  );
  t.deepEqual(pkg.entries, ['exports src/index.ts']);
  t.like(pkg.file('src/index.ts'), {
    format: 'commonjs',
    role: 'private',
    build: { tsconfig: `${pkg.root}/config/cjs.json` },
  });
  t.is(pkg.file('src/index.ts').build.outputs.length, 2);
  t.deepEqual(pkg.layout.faults, []);
});

test('without rootDir, the manifest tells where outputs go', async (t) => {
  const pkg = await loadPackage(t, { main: 'dist/src/index.js' }, { 'src/index.ts': '', 'tsconfig.json': tsconfig() });
  t.deepEqual(pkg.file('src/index.ts').build.outputs, [`${pkg.root}/dist/src/index.js`]);
});

for (const [title, scripts, files] of [
  ['noEmit', {}, { 'tsconfig.json': tsconfig({ noEmit: true }) }],
  ['a bundler', { build: 'tsc --noEmit && tsup' }, { 'tsconfig.json': tsconfig() }],
  ['options on the command line', { build: 'tsc --target es2017' }, { 'tsconfig.json': tsconfig() }],
  ['no tsconfig', {}, {}],
]) {
  test(`with ${title}, the compiler is unknown`, async (t) => {
    const pkg = await loadPackage(t, { ...manifest, scripts }, { ...empty('src/index.ts src/a.ts'), ...files });
    t.deepEqual(pkg.entries, ['main src/index.ts']);
    t.deepEqual(
      pkg.names().map((name) => pkg.file(name).build.compiler),
      ['other', 'other'],
    );
    t.deepEqual(pkg.layout.faults, []);
  });
}

test('a missing base is a fault only while there is no build to check', async (t) => {
  const files = { 'src/index.ts': '', 'tsconfig.json': { extends: '@bases/gone', ...tsconfig() } };
  const { layout, root } = await loadPackage(t, manifest, files);
  t.like(layout.faults, [{ file: `${root}/tsconfig.json`, line: 2, column: 14 }]);
  const built = await loadPackage(t, manifest, { ...files, 'dist/index.js': '' });
  t.deepEqual(built.layout.faults, []);
  t.regex(built.layout.notes[0], /^tsconfig.json:2:14: The base/);
  t.is(built.file('src/index.ts').build.compiler, 'other');
});

test('a tsconfig that does not parse is a fault', async (t) => {
  const { layout } = await loadPackage(t, manifest, { 'src/index.ts': '', 'tsconfig.json': '{ "compilerOptions": ' });
  t.regex(layout.faults[0].message, /^Not valid JSON/);
});

test('the compiler is not asked when there are no sources', async (t) => {
  const parseTsconfig = () => t.fail();
  const pkg = await loadPackage(t, {}, { ...empty('index.js index.d.ts'), 'tsconfig.json': {} }, { parseTsconfig });
  t.deepEqual(pkg.names(), ['index.js']);
});

test('an included file is an entry, with the options of its tsconfig', async (t) => {
  const files = {
    ...empty('src/index.ts test/a.ts'),
    'tsconfig.json': tsconfig({ outDir: 'tmp' }, { include: ['test'] }),
  };
  const pkg = await loadPackage(t, { files: ['lib'] }, files, { include: ['test/a.ts'] });
  t.deepEqual(pkg.entries, ['included test/a.ts']);
  t.like(pkg.file('test/a.ts'), { role: 'importable', build: { compiler: 'tsc' } });
});

test('a wrapper around the output does not make the build a bundle', async (t) => {
  const files = { ...empty('index.js src/index.ts'), 'tsconfig.json': tsconfig() };
  const pkg = await loadPackage(t, { files: ['index.js', 'dist'] }, files);
  t.deepEqual(pkg.entries, ['main index.js']);
  t.is(pkg.file('src/index.ts').build.compiler, 'tsc');
});

test('files that are published as they are have no output', async (t) => {
  const typeScript = await loadPackage(t, { main: 'index.ts' }, { ...empty('index.ts a.ts'), 'tsconfig.json': {} });
  t.like(typeScript.file('a.ts'), { role: 'importable', build: { compiler: 'other' } });
  const files = { ...empty('index.ts a.js'), 'tsconfig.json': { compilerOptions: { allowJs: true } } };
  const mixed = await loadPackage(t, { main: 'index.js' }, files);
  t.deepEqual([mixed.file('a.js').role, mixed.file('a.js').build], ['importable', undefined]);
  t.is(mixed.file('index.ts').build.compiler, 'tsc');
});

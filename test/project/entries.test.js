import test from 'ava';
import { empty, loadPackage } from './project.js';

test('main is found as require finds it', async (t) => {
  const entriesOf = async (main, files) => (await loadPackage(t, { main }, empty(files))).entries;
  t.deepEqual(await entriesOf(undefined, 'index.js'), ['main index.js']);
  t.deepEqual(await entriesOf('./lib/a', 'lib/a.js'), ['main lib/a.js']);
  t.deepEqual(await entriesOf('lib/', 'lib/index.js'), ['main lib/index.js']);
  t.deepEqual(await entriesOf('gone.js', 'index.js'), ['main index.js']);
});

test('each target of exports is for the releases that take it', async (t) => {
  const exports = {
    types: './a.d.ts',
    browser: './web/a.js',
    'module-sync': './sync.mjs',
    import: './a.mjs',
    node: './a.js',
    default: './any.js',
  };
  const pkg = await loadPackage(
    t,
    { main: 'a.js', exports },
    empty('a.js a.mjs sync.mjs any.js web/a.js web/b.js hidden.js'),
  );
  t.deepEqual(pkg.entries, [
    'main a.js -manifest.exports',
    'exports sync.mjs +manifest.exports +manifest.moduleSync',
    'exports a.js +manifest.exports -manifest.moduleSync',
    'exports a.mjs +manifest.exports +modules.esm -manifest.moduleSync',
  ]);
  t.deepEqual(pkg.names('foreign'), ['any.js', 'web/a.js', 'web/b.js']);
  t.is(pkg.file('hidden.js').role, 'private');
});

test('with nothing to fall back on, exports is for every release', async (t) => {
  t.deepEqual((await loadPackage(t, { exports: { import: './a.mjs' } }, empty('a.mjs'))).entries, ['exports a.mjs']);
  t.deepEqual((await loadPackage(t, { main: 'gone.js', exports: './a.js' }, empty('a.js'))).entries, ['exports a.js']);
});

test('patterns are expanded, whatever the names, less what is hidden', async (t) => {
  const exports = {
    './*': './lib/*.js',
    './private/*': null,
    './old/': './old/',
    './browser': './web.js',
    './package.json': './package.json',
  };
  const pkg = await loadPackage(
    t,
    { exports },
    empty('lib/a.js lib/x/b.js lib/private/c.js lib/a.min.js lib/test/d.js old/e.js web.js'),
  );
  t.deepEqual(pkg.entries, [
    'exports lib/a.js',
    'exports lib/a.min.js',
    'exports lib/test/d.js',
    'exports lib/x/b.js',
    'exports old/e.js',
    'exports web.js +manifest.exports',
  ]);
});

test('executables and install scripts are entries', async (t) => {
  const scripts = {
    preinstall: `node -e "try { require('./a') } catch {}"`,
    postinstall: 'node --no-warnings "b.js" || npm run fetch',
    fetch: 'node c',
    test: 'node d.js',
  };
  const pkg = await loadPackage(t, { scripts, directories: { bin: 'bin' } }, empty('a.js b.js c.js d.js bin/run'));
  t.deepEqual(pkg.entries, ['bin bin/run', 'script a.js', 'script b.js', 'script c.js']);
});

test('a source named index.js does not stand in for a main that is not built', async (t) => {
  const { layout } = await loadPackage(
    t,
    { main: 'dist/index.js', scripts: { build: 'rollup -c' } },
    empty('index.js'),
  );
  t.like(layout.faults, [{ message: 'The entry point dist/index.js does not exist. Build first, then check again.' }]);
});

test('an entry that is not built is a fault', async (t) => {
  const { layout } = await loadPackage(t, { main: 'dist/index.js' }, empty('src/index.js'));
  t.like(layout.faults, [
    { line: 4, column: 11, message: 'The entry point dist/index.js does not exist. Build first, then check again.' },
  ]);
});

test('a stale name is a note', async (t) => {
  const stale = await loadPackage(
    t,
    { types: 'a.d.ts', exports: { '.': './a.js', './old': './dist/old.js' } },
    empty('a.js'),
  );
  t.deepEqual(
    [stale.layout.faults, stale.layout.notes],
    [[], ['Named in package.json, but missing: dist/old.js, a.d.ts.']],
  );
  const tool = await loadPackage(
    t,
    { main: 'index.js', bin: 'dist/cli.js', scripts: { build: 'make' } },
    empty('dist/cli.js'),
  );
  t.deepEqual([tool.layout.faults, tool.layout.notes], [[], ['Named in package.json, but missing: index.js.']]);
  const forgotten = await loadPackage(t, { exports: './a.js', files: ['lib'] }, empty('a.js'));
  t.regex(forgotten.layout.notes[0], /left out of what is published: a.js/);
});

test('specifiers resolve as in Node.js', async (t) => {
  const manifest = {
    exports: { '.': './a.js', './x/*': { import: './x/*.mjs', default: './x/*.js' } },
    imports: { '#env': { browser: './web.js', node: './a.js' }, '#x/*': './x/*.js', '#dep': 'dep' },
  };
  const { resolve, file } = await loadPackage(t, manifest, {
    ...empty('a.js web.js x.js x/index.js x/b.js x/b.mjs y/start.js data.json data/index.js'),
    'y/package.json': { main: 'start' },
  });
  const expected = {
    './x': ['x.js'],
    './x/': ['x/index.js'],
    './y': ['y/start.js'],
    './data': [],
    './gone': [],
    '#env': ['a.js +manifest.imports'],
    '#x/b': ['x/b.js +manifest.imports +manifest.exportsPatterns'],
    '#dep': [],
    a: ['a.js +modules.selfReference'],
    'a/x/b': ['x/b.js +modules.selfReference +manifest.exportsPatterns'],
    'a/web.js': [],
    ab: [],
    fs: [],
  };
  for (const [specifier, files] of Object.entries(expected)) t.deepEqual(resolve(specifier, 'a.js'), files, specifier);
  t.deepEqual(resolve('.', 'x/b.js'), ['x/index.js']);
  t.deepEqual(resolve('a/x/b', 'a.js', 'import'), ['x/b.mjs +modules.selfReference +manifest.exportsPatterns']);
  t.deepEqual(resolve('../%61.js?fresh', 'x/b.mjs', 'import'), ['a.js']);
  t.is(file('web.js').role, 'foreign');
});

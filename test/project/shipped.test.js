import test from 'ava';
import fc from 'fast-check';
import packlist from 'npm-packlist';
import { empty, loadPackage } from './project.js';

test('what npm 11 packs ships', async (t) => {
  const tree = empty(`index.js license.js file-lock.js a.log.js ._a.js CVS/a.js archived-packages/a.js bin/cli.js
    lib/a.js lib/a.test.js lib/.b.js lib/deep/c.js lib/deep/lib/d.js lib/.git/e.js src/lib/f.js test/g.js`);
  const rules = (names) => fc.option(fc.shuffledSubarray(names, { maxLength: 4 }), { nil: undefined });
  const ignore = rules(['lib', '/lib/deep', '*.test.js', '!a.js', 'test/', '*', '!lib/**', 'deep', 'c.js', '*.log.js']);
  const arbitrary = fc.record({
    files: rules([
      'lib',
      './lib/',
      'lib/*',
      '*.js',
      '!**/*.test.js',
      '!lib/deep',
      'lib/deep/c.js',
      'file-lock.js',
      'a.log.js',
      '**/lib',
    ]),
    ignores: fc.record({ '.npmignore': ignore, '.gitignore': ignore, 'lib/.npmignore': ignore }),
  });
  const agrees = async ({ files, ignores }) => {
    const manifest = { main: 'index.js', bin: { a: 'bin/cli.js' }, files };
    const written = Object.entries(ignores).flatMap(([name, lines]) => (lines ? [[name, lines.join('\n')]] : []));
    const { root, names } = await loadPackage(t, manifest, { ...tree, ...Object.fromEntries(written) });
    const packed = await packlist({ path: root, package: manifest, isProjectRoot: true });
    // A broad `files` entry can bring back what belongs to version control.
    const code = packed.filter((name) => name.endsWith('.js') && !/\.git\/|CVS\/|\._/.test(name));
    // npm 12 reads `files` in another way, and what either takes counts.
    const taken = files ? names().filter((name) => code.includes(name)) : names();
    t.deepEqual(taken, code.sort(), JSON.stringify({ files, ignores }));
  };
  await fc.assert(fc.asyncProperty(arbitrary, agrees), { seed: 1, numRuns: 60 });
});

test('`files` takes what npm 11 or npm 12 would, and no more', async (t) => {
  const tree = empty('dist-cjs/a.js lib/a.js lib/a.test.js lib/deep/b.js src/c.js bin/d.js');
  const shipped = async (manifest) => (await loadPackage(t, manifest, tree)).names().join(' ');
  t.is(await shipped({ files: ['dist-*'] }), 'dist-cjs/a.js');
  t.is(await shipped({ files: ['lib', '!**/*.test.js', '!lib/deep'] }), 'lib/a.js');
  t.is(await shipped({ files: ['src'], directories: { bin: 'bin' } }), 'bin/d.js src/c.js');
});

test('each file has its language and its format', async (t) => {
  const pkg = await loadPackage(
    t,
    { bin: { a: 'bin/a', b: 'bin/b', c: './bin/c' }, files: ['lib'] },
    {
      ...empty('lib/a.js lib/a.cjs lib/a.mjs lib/a.d.ts lib/b.tsx lib/x/a.js lib/node_modules/a/a.js bin/c'),
      'lib/x/package.json': { type: 'module' },
      'bin/a': '#!/usr/bin/env -S node --no-warnings\n',
      'bin/b': '#!/bin/sh\nexec node a\n',
    },
  );
  t.deepEqual(
    pkg.names().map((name) => `${name} ${pkg.file(name).language} ${pkg.file(name).format}`),
    [
      'bin/a js undecided',
      'bin/c js undecided',
      'lib/a.cjs js commonjs',
      'lib/a.js js undecided',
      'lib/a.mjs js module',
      'lib/b.tsx tsx commonjs',
      'lib/x/a.js js module',
    ],
  );
  t.deepEqual(pkg.layout.declarations, [`${pkg.root}/lib/a.d.ts`]);
});

test('an extension follows .vscodeignore, and not .gitignore', async (t) => {
  const pkg = await loadPackage(
    t,
    { engines: { vscode: '^1.60.0' }, main: './out/main' },
    {
      ...empty('out/main.js out/test/a.js out/test/keep.js a.js lib/a.js .vscode-test/a.js'),
      '.gitignore': 'out',
      '.vscodeignore': '# tests\r\n!out/test/keep.js\r\nout/test/\r\n*.js\r\n',
    },
  );
  t.deepEqual(pkg.names(), ['lib/a.js', 'out/main.js', 'out/test/keep.js']);
});

test('what is not for Node.js is foreign', async (t) => {
  const open =
    'dist/index.js dist/open-browser.js dist/rules/wrap-iife.js dist/scripts/a.js dist/x.config.js plugin.js';
  const foreign = `es/index.js es/deep/a.js dist/index.min.js dist/index-umd.js dist/shim.js dist/a.test.js dist/templates/a.js
    dist/view.jsx test/a.js examples/a.js scripts/a.js src/index.js rollup.config.mjs Gruntfile.js .eslintrc.js`;
  const manifest = { main: 'dist/index.js', module: 'es/index.js', browser: { './dist/index.js': './dist/shim.js' } };
  const pkg = await loadPackage(t, manifest, { ...empty(`${open} ${foreign}`), 'a.js': 'if (define.amd) define(f);' });
  t.deepEqual(pkg.names('importable'), open.split(' '));
  t.is(pkg.names('foreign').length, foreign.split(/\s+/).length + 1);
});

test('a folder that holds an entry is not foreign, whatever its name', async (t) => {
  const manifest = { main: 'esm/index.js', bin: 'tools/cli.js', scripts: { postinstall: 'node scripts/setup' } };
  const pkg = await loadPackage(
    t,
    manifest,
    empty('esm/index.js esm/a.js tools/cli.js tools/a.js scripts/setup.js scripts/a.js'),
  );
  t.deepEqual(pkg.names('foreign'), ['scripts/a.js']);
});

test('.mjs twins that only `module` leads to are foreign', async (t) => {
  const pkg = await loadPackage(t, { module: 'index.mjs' }, empty('index.js index.mjs x/a.js x/a.mjs x/own.mjs'));
  t.deepEqual(pkg.names('foreign'), ['index.mjs', 'x/a.mjs']);
});

test('TypeScript that a host loads is not foreign', async (t) => {
  const pkg = await loadPackage(
    t,
    { main: 'index.js', host: { plugins: ['./plugin.ts'] } },
    empty('index.js plugin.ts'),
  );
  t.like(pkg.file('plugin.ts'), { role: 'importable', build: { compiler: 'other' } });
});

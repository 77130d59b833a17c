import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { parseFixture } from '../../dist/src/testing/fixture.js';
import { withProject } from '../../dist/src/testing/lay-out.js';
import { sourcesOf } from '../../dist/src/testing/sources.js';
import { text } from './words.js';

const filesOf = (name, ...lines) => Object.fromEntries(sourcesOf(parseFixture(text(...lines), name)).files);
const manifestOf = (...parameters) => JSON.parse(filesOf(...parameters)['package.json']);

test('a file with no directive stays itself, without its markers', (t) => {
  t.deepEqual(filesOf('test/a.ts', '// sdkcheck-ignore', '// expect-error: x', 'a(b);', '//^', '// [tsc] TS1'), {
    'a.ts': text('// sdkcheck-ignore', 'a(b);'),
  });
});

test('@engines makes a manifest of engines and peers', (t) => {
  t.like(manifestOf('a.mjs', '// @engines: node >=14', '// @engines: vscode ^1.60', '// @engines: @a/b 1 || 2'), {
    main: 'index.mjs',
    engines: { node: '>=14', vscode: '^1.60' },
    peerDependencies: { '@a/b': '1 || 2' },
  });
});

test('a .js entry is a module only with module syntax', (t) => {
  const typeOf = (code) => manifestOf('a.js', '// @engines: node >=14', code).type;
  for (const code of ['import a from "a";', 'import"a"', 'export{};', 'f(import.meta.url)'])
    t.is(typeOf(code), 'module');
  for (const code of ['import("a");', 'exports.a = 1;', 'important();']) t.is(typeOf(code), undefined);
});

test('the entry is the first file of code that is the fixture’s own', (t) => {
  const names = ['data.json', 'node_modules/sdk/index.js', 'types.d.ts', 'lib/a.js', 'b.js'];
  t.is(manifestOf('a.js', '// About it.', ...names.map((name) => `// @filename: ${name}`)).main, 'lib/a.js');
});

test('a hashbang comes first, and JSON holds no comment', (t) => {
  const files = filesOf(
    'a.js',
    '// About it.',
    '',
    '#!/usr/bin/env node',
    '// @filename: package.json',
    '{}',
    '// Next.',
  );
  t.deepEqual(files, { 'index.js': '#!/usr/bin/env node\n', 'package.json': '{}\n' });
});

test('the temporary folder holds the files, and is removed after a failure too', async (t) => {
  let folder;
  const use = async ({ root }) => {
    folder = root;
    t.is(readFileSync(join(root, 'lib/a.js'), 'utf8'), 'a;');
    throw new Error('failed');
  };
  await t.throwsAsync(withProject(new Map([['lib/a.js', 'a;']]), use), { message: 'failed' });
  t.false(existsSync(folder));
});

import { symlinkSync } from 'node:fs';
import test from 'ava';
import { createDisk } from '../../dist/src/project/index.js';
import { nearestName } from '../../dist/src/text/nearest.js';
import { isInside, toPosix } from '../../dist/src/text/paths.js';
import { empty, folder, load, loadPackage, refusal } from './project.js';

const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
const manifest = '{\r\n\t"name": "é",\r\n\t"engines": { "node": ">=14" }\r\n}';
const withLinks = process.platform === 'win32' ? test.skip : test;

test('every encoding gives the same text', (t) => {
  const text = 'a 😀 é';
  const root = folder(t, {
    bom: `\uFEFF${text}`,
    le: utf16(text),
    be: utf16(text).swap16(),
    latin: Buffer.from('é!', 'latin1'),
  });
  const { read } = createDisk();
  t.deepEqual(
    ['bom', 'le', 'be', 'latin', 'none'].map((name) => read(`${root}/${name}`)),
    [text, text, text, '\uFFFD!', undefined],
  );
});

test('a UTF-16 manifest is read, with a note that npm refuses it', async (t) => {
  const saved = await loadPackage(t, {}, { 'package.json': utf16(manifest), 'index.js': '' });
  t.is(saved.floors[0].range, '>=14');
  t.regex(saved.notes[0], /UTF-16.*npm/);
  const marked = await loadPackage(t, {}, { 'package.json': `\uFEFF${manifest}`, 'index.js': '' });
  t.deepEqual(marked.layout.notes, []);
  const { start, end } = marked.manifest.spanOf(['engines', 'node']);
  t.is(marked.manifest.text.slice(start, end), '">=14"');
});

test('broken JSON is refused at its position', async (t) => {
  const refuse = (text) => refusal(t, load(folder(t, { 'package.json': text })));
  t.is(await refuse('{\n  "a": 1,\n}'), 'package.json:2:9: Not valid JSON: a trailing comma is not allowed.');
  t.is(await refuse('{\r  // why\r}'), 'package.json:2:3: Not valid JSON: comments are not allowed.');
  t.is(await refuse(''), 'package.json:1:1: Not valid JSON: the file is empty.');
  t.is(await refuse('[]'), 'package.json:1:1: Must hold an object, not an array.');
});

test('a missing path and a file that is no code are refused', async (t) => {
  const root = folder(t, empty('notes.md'));
  t.is(await refusal(t, load(root, { path: 'gone' })), 'gone: No such file or folder.');
  t.regex(await refusal(t, load(root, { path: 'notes.md' })), /^notes.md: Not a file of code/);
});

withLinks('a link is followed to the real folder, and a loop is refused', async (t) => {
  const root = folder(t, { 'real/package.json': manifest, 'real/index.js': '' });
  symlinkSync('real', `${root}/link`);
  symlinkSync('.', `${root}/real/self`);
  symlinkSync('loop', `${root}/loop`);
  const project = await load(root, { path: 'link' });
  t.deepEqual([...project.packages[0].layout.files.keys()], [`${root}/real/index.js`]);
  t.regex(await refusal(t, load(root, { path: 'loop' })), /^loop: .* form a loop/);
});

test('a package may exist in the overlay alone', async (t) => {
  const root = `${folder(t, {})}/unsaved`;
  const disk = createDisk({
    [`${root}/package.json`]: '{ "name": "a", "main": "lib/a", "files": ["lib"] }',
    [`${root}/sdkcheck.config.json`]: '{ "polyfills": ["fetch"] }',
    [`${root}/lib/a.js`]: '',
    [`${root}/lib/b.js`]: '',
    [`${root}/other.js`]: '',
  });
  const [{ layout, config }] = (await load(root, { disk })).packages;
  t.deepEqual([...layout.files.keys()], [`${root}/lib/a.js`, `${root}/lib/b.js`]);
  t.like(layout.resolver.resolve('./b', `${root}/lib/a.js`, 'require'), [{ file: `${root}/lib/b.js` }]);
  t.deepEqual(config.polyfills, ['fetch']);
});

test('a named file belongs to the package above a manifest that only sets the type', async (t) => {
  const files = { 'dist/package.json': { type: 'module' }, 'dist/a.js': '' };
  const pkg = await loadPackage(t, { engines: { node: '>=14' } }, files, { path: 'dist/a.js' });
  t.like(pkg.project, { root: pkg.root, only: `${pkg.root}/dist/a.js` });
  t.is(pkg.floors[0].range, '>=14');
  t.is(pkg.file('dist/a.js').format, 'module');
  t.deepEqual(pkg.entries, []);
});

test('a named file or folder is checked though it does not ship', async (t) => {
  const named = (path) => loadPackage(t, { files: ['lib'] }, empty('tools/a.js tools/b.js'), { path });
  t.deepEqual((await named('tools/a.js')).entries, ['included tools/a.js']);
  const pkg = await named('tools');
  t.deepEqual(pkg.names(), ['tools/a.js', 'tools/b.js']);
  t.is(pkg.project.within, `${pkg.root}/tools`);
});

test('paths are spelt with forward slashes, and compared by whole names', (t) => {
  t.is(toPosix('C:\\a\\b.js', '\\'), 'C:/a/b.js');
  t.is(toPosix('a\\b', '/'), 'a\\b');
  t.deepEqual(
    [isInside('C:/', 'C:/a'), isInside('/a', '/a/b'), isInside('/a', '/ab'), isInside('/a', '/a')],
    [true, true, false, false],
  );
});

test('the nearest name is offered only when it is near', (t) => {
  const known = ['rules', 'ignore', 'sdk_version_since'];
  const offered = ['ruels', 'Ignores', 'since', 'colour'].map((name) => nearestName(name, known));
  t.deepEqual(offered, ['rules', 'ignore', 'sdk_version_since', undefined]);
});

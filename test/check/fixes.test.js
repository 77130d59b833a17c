import test from 'ava';
import { check } from '../../dist/src/index.js';
import { Lines } from '../../dist/src/text/lines.js';
import { manifest, read, write } from '../cli/run.js';
import { places, project } from './project.js';

/** Applies a fix of the only finding, holds that none is left, and gives the edited text. */
async function mended(t, kind, files, fields) {
  const root = project(t, files, fields);
  const before = await check({ path: root });
  t.is(before.diagnostics.length, 1, places(before).join());
  const [{ file, line, column, endLine, endColumn, newText }] = before.diagnostics[0].fixes.find(
    (fix) => fix.kind === kind,
  ).edits;
  const lines = new Lines(read(root, file));
  const [start, end] = [lines.offsetAt({ line, column }), lines.offsetAt({ line: endLine, column: endColumn })];
  write(root, { [file]: lines.text.slice(0, start) + newText + lines.text.slice(end) });
  const after = await check({ path: root });
  t.deepEqual([places(after), after.faults], [[], []]);
  return read(root, file);
}

test.serial('raise edits the manifest', async (t) => {
  const text = await mended(t, 'raise', { 'index.js': 'Object.hasOwn(a, b);' });
  t.deepEqual(JSON.parse(text), manifest('>=16.9.0'));
});

test.serial('edit drops the node: prefix', async (t) => {
  const files = { 'package.json': manifest('>=14.0.0'), 'index.js': "f('😀', require('node:fs'));" };
  t.is(await mended(t, 'edit', files), "f('😀', require('fs'));");
});

test.serial('edit removes a comment that silences nothing', async (t) => {
  t.is(await mended(t, 'edit', { 'index.js': 'a();\n  // sdkcheck-ignore\nb();\n' }), 'a();\nb();\n');
});

test.serial('suppress keeps the indentation and the line ends', async (t) => {
  const text = await mended(t, 'suppress', { 'index.js': 'if (a) {\r\n\tObject.hasOwn(a, b);\r\n}' });
  t.is(text, 'if (a) {\r\n\t// sdkcheck-ignore Object.hasOwn\r\n\tObject.hasOwn(a, b);\r\n}');
});

test.serial('suppress writes the comment that JSX takes', async (t) => {
  const child = await mended(t, 'suppress', { 'index.js': 'x = <p>\n  {Object.hasOwn(a, b)}\n</p>;' });
  t.is(child, 'x = <p>\n  {/* sdkcheck-ignore Object.hasOwn */}\n  {Object.hasOwn(a, b)}\n</p>;');
  const attribute = await mended(t, 'suppress', { 'index.js': 'x = <p\n  a={Object.hasOwn(a, b)}\n/>;' });
  t.is(attribute, 'x = <p\n  // sdkcheck-ignore Object.hasOwn\n  a={Object.hasOwn(a, b)}\n/>;');
});

test.serial('suppress works in the code of a template, after a comment and on a line of a chain', async (t) => {
  for (const code of [
    'x = `${\n  Object.hasOwn(a, b)\n}`;',
    '/** a */\nObject.hasOwn(a, b);',
    'Object\n  .hasOwn(a, b);',
    '#!/usr/bin/env node\nObject.hasOwn(a, b);',
  ])
    t.regex(await mended(t, 'suppress', { 'index.js': code }), /\n *\/\/ sdkcheck-ignore Object.hasOwn\n/);
});

test.serial('suppress is not offered where its line would be text', async (t) => {
  for (const code of [
    'x = `a\n${Object.hasOwn(a, b)}`;',
    'x = "a\\\nb" + Object.hasOwn(a, b);',
    '/* a\n b */ Object.hasOwn(a, b);',
  ]) {
    const { diagnostics } = await check({ path: project(t, { 'index.js': code }) });
    t.deepEqual(
      diagnostics[0].fixes.map(({ kind }) => kind),
      ['edit', 'raise'],
      code,
    );
  }
});

test.serial('a comment counts wherever on its line it stands, and text that looks like one does not', async (t) => {
  const code = [
    '/* first */ Object.hasOwn(a, b); // sdkcheck-ignore',
    'x = "// sdkcheck-ignore"; Object.hasOwn(a, b);',
    'x = "// sdkcheck-ignore"; Object.hasOwn(a, b); // sdkcheck-ignore',
    'x = 2',
    '  * Object.hasOwn(a, b); // sdkcheck-ignore',
    'y(); // Write // sdkcheck-ignore-file to silence all.',
    '/*',
    'Or // sdkcheck-ignore-file',
    '*/',
    '/* a */ // sdkcheck-ignore',
    'z();',
  ].join('\n');
  const result = await check({ path: project(t, { 'index.js': code }) });
  t.deepEqual(places(result), ['index.js:2:34 Object.hasOwn', 'index.js:10:9 unused_suppression']);
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { runExpectationFiles } from '../../dist/src/testing/run-files.js';
import { folderWith } from './folder.js';
import { text, words } from './words.js';

const frontEnds = [words];

test('files, folders and globs each run once, in order', async (t) => {
  const names = ['a/b.js', 'a/c/d.ts', 'a/notes.md', 'a/node_modules/e.js', 'f.case.js', 'g.js', '[h].js'];
  const cwd = folderWith(t, Object.fromEntries(names.map((name) => [name, ''])));
  const results = await runExpectationFiles({ files: ['a', '*.case.js', './a/**/*.ts', '[h].js'], cwd, frontEnds });
  t.deepEqual(
    results.map(({ file }) => file),
    ['a/b.js', 'a/c/d.ts', 'f.case.js', '[h].js'],
  );
});

test('no files, or an unknown front end, is an input error', async (t) => {
  const cwd = folderWith(t, { 'a.js': '', 'docs/a.md': '' });
  for (const files of [[], ['b.js'], ['docs'], ['a.js', '*.ts']]) {
    await t.throwsAsync(runExpectationFiles({ files, cwd, frontEnds }), { name: 'InputError' });
  }
  await t.throwsAsync(runExpectationFiles({ files: ['a.js'], cwd, frontEnds: ['tcs'] }), {
    message: /Unknown front end "tcs"/,
  });
});

test('only an update that is not a dry run writes, and a second one does nothing', async (t) => {
  const cwd = folderWith(t, { 'a.js': 'a(bad);\n' });
  const step = async (options) => {
    const [{ passed, updated }] = await runExpectationFiles({ files: ['a.js'], cwd, frontEnds, ...options });
    return [passed, updated, readFileSync(join(cwd, 'a.js'), 'utf8')];
  };
  const marked = text('a(bad);', '//^^^', '// [sdkcheck] bad');
  t.deepEqual(await step({}), [false, false, 'a(bad);\n']);
  t.deepEqual(await step({ update: true, dryRun: true }), [false, true, 'a(bad);\n']);
  t.deepEqual(await step({ update: true }), [true, true, marked]);
  t.deepEqual(await step({ update: true }), [true, false, marked]);
});

test('a file that is not UTF-8 is never rewritten', async (t) => {
  const bytes = Buffer.from('a(bad); // café\n', 'latin1');
  const cwd = folderWith(t, { 'a.js': bytes });
  const [result] = await runExpectationFiles({ files: ['a.js'], cwd, frontEnds, update: true });
  t.like(result, { passed: false, updated: false });
  t.regex(result.report, /Save it as UTF-8/);
  t.deepEqual(readFileSync(join(cwd, 'a.js')), bytes);
});

test('front ends that share a name must each meet the expectations', async (t) => {
  const cwd = folderWith(t, { 'a.js': text('// expect-error: bad', 'bad;') });
  const silent = { name: 'sdkcheck', run: async () => ({ diagnostics: [], faults: [] }) };
  const [result] = await runExpectationFiles({ files: ['a.js'], cwd, frontEnds: [words, silent], update: true });
  t.like(result, { passed: false, updated: false, report: 'a.js:2: missing: [sdkcheck] bad' });
});

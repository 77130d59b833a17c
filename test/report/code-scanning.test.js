import test from 'ava';
import { diffLines } from '../../dist/src/report/diff.js';
import * as github from '../../dist/src/report/formats/github.js';
import { renderJobSummary } from '../../dist/src/report/formats/job-summary.js';
import * as sarif from '../../dist/src/report/formats/sarif.js';
import { styleFor } from '../../dist/src/report/style.js';
import { codes } from '../../dist/src/catalogue/index.js';
import { bin, execute, folder, manifest, neutralEnv, read } from '../cli/run.js';
import { diagnostic, plain, result } from './results.js';

const report = (fields) => ({ result: result(fields), strict: false });
const sarifRun = (fields) => JSON.parse(sarif.render(report(fields), plain)).runs[0];

test('each rule has the descriptions that code scanning requires', (t) => {
  const { rules } = sarifRun({ diagnostics: [...codes, 'own_rule'].map((code) => diagnostic({ code })) }).tool.driver;
  for (const { id, shortDescription, fullDescription, help } of rules) {
    t.truthy(shortDescription.text && help.text, id);
    t.regex(fullDescription.text, /^[^\n]{20,1024}$/, id);
    t.notRegex(fullDescription.text, /----/, id);
  }
});

test('fingerprints tell findings apart, and outlast a move and a change of line ends', (t) => {
  const fingerprints = (text, lines) =>
    sarifRun({ sources: { 'index.js': text }, diagnostics: lines.map((line) => diagnostic({ line })) }).results.map(
      ({ partialFingerprints }) => partialFingerprints,
    );
  const before = fingerprints('a.at(0); a.at(1);\nb.at(0);\n', [1, 1, 2]);
  t.is(new Set(before.map((each) => each['sdkcheckFinding/v1'])).size, 3);
  t.regex(before[0].primaryLocationLineHash, /^[\da-f]+:1$/);
  t.deepEqual(fingerprints('// New.\r\n\ta.at(0); a.at(1);\r\nb.at(0);\r\n', [2, 2, 3]), before);
});

test('annotations come gravest first, and each feature once before any twice', (t) => {
  const diagnostics = [
    { severity: 'warning', feature: 'w' },
    { feature: 'a' },
    { feature: 'a' },
    { feature: 'b' },
    { feature: 'c', impact: 'call' },
    { feature: 'c', impact: 'load' },
  ].map((fields, i) => diagnostic({ line: i + 1, ...fields }));
  const lines = [...github.render(report({ diagnostics }), plain).matchAll(/,line=(\d+)/g)].map(([, line]) => line);
  t.deepEqual(lines, ['6', '5', '2', '4', '3', '1']);
});

test('the job summary keeps text as text, and stays within the size that GitHub takes', (t) => {
  const one = diagnostic({ message: '<img> [a](b) | use `a[0]`' });
  t.true(renderJobSummary(report({ diagnostics: [one] }), plain).includes('| \\<img\\> \\[a\\](b) \\| use `a[0]` |'));
  const huge = renderJobSummary(
    report({ diagnostics: Array(1500).fill(diagnostic({ message: 'é'.repeat(500) })) }),
    plain,
  );
  t.true(Buffer.byteLength(huge) < 2 ** 20);
  t.regex(huge, /\n\d+ more are in the log/);
});

test('from a subfolder, paths start at the repository, and the job summary lists every finding', async (t) => {
  const root = folder(t, {
    '.git/HEAD': '',
    'summary.md': 'Earlier.\n',
    'lib/package.json': manifest('>=14'),
    'lib/index.js': 'Object.hasOwn(a, b);\n'.repeat(12),
  });
  const env = { ...neutralEnv, GITHUB_STEP_SUMMARY: `${root}/summary.md` };
  const run = (format) => execute(process.execPath, [bin, '--format', format], { cwd: `${root}/lib`, env });
  t.regex((await run('sarif')).stdout, /"uri": "lib\/index\.js"/);
  t.regex((await run('github')).stdout, /^::error file=lib\/index\.js,/);
  t.regex(read(root, 'summary.md'), /^Earlier\.\n### sdkcheck/);
  t.is(read(root, 'summary.md').match(/^\| error \| lib\/index\.js:\d+ /gm).length, 12);
});

test('a diff has a hunk for each group of changes, with removals first', (t) => {
  const lines = (text) => `${[...text].join('\n')}\n`;
  t.is(
    diffLines('f', lines('abcdefghij'), lines('ABcdefghijk'), styleFor(plain)).join('|'),
    '--- f|+++ f|@@ -1,4 +1,4 @@|-a|-b|+A|+B| c| d|@@ -9,2 +9,3 @@| i| j|+k',
  );
});

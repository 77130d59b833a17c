import test from 'ava';
import { codeFrame } from '../../dist/src/report/code-frame.js';
import { describeLines } from '../../dist/src/report/needs.js';
import { render } from '../../dist/src/report/formats/pretty.js';
import { Lines } from '../../dist/src/text/lines.js';
import { diagnostic, obstacle, plain, result, sdk } from './results.js';

const pretty = (fields, presentation, report) =>
  render({ result: result(fields), strict: false, ...report }, { ...plain, ...presentation });

const frame = (text, span) => {
  const column = text.indexOf(span) + 1;
  return codeFrame(new Lines(text), { line: 1, column, endLine: 1, endColumn: column + span.length });
};

test('a finding has a frame, and the summary has the range that would pass', (t) => {
  const sdks = [sdk({ passing: '>=16.6.0', obstacles: [obstacle('at', '>=14 <16.6')] })];
  const related = [{ file: 'package.json', line: 4, column: 13, message: 'Declared here.' }];
  t.is(
    pretty({ diagnostics: [diagnostic({ related })], sdks }, { folder: 'lib' }),
    `lib/index.js:1:21 error sdk_version_since
  Array.prototype.at is too new.
  1 | const last = [1, 2].at(-1);
    |                     ^^
  lib/package.json:4:13: Declared here.

Node.js >=14: the code needs >=16.6.0. sdkcheck --fix declares it.
Failed: 1 error and 0 warnings in 1 file.
`,
  );
});

test('repeats of a feature fold within a package, unless verbose', (t) => {
  const diagnostics = [...'abcdef', 'p/a'].map((name) => diagnostic({ file: `${name}.js` }));
  const packages = ['.', 'p'].map((directory) => ({ directory, files: 1, sdks: [] }));
  const folded = pretty({ diagnostics, packages });
  t.is(folded.match(/too new/g).length, 2);
  t.regex(folded, /Also at b\.js:1:21, c\.js:1:21, d\.js:1:21 and 2 more/);
  t.is(pretty({ diagnostics, packages }, { verbose: true }).match(/too new/g).length, 7);
});

test('deprecated and experimental uses fold into one line, unless verbose or raised', (t) => {
  const codes = ['deprecated_member_use', 'deprecated_member_use', 'experimental_member_use', 'unnecessary_guard'];
  const diagnostics = codes.map((code) => diagnostic({ code, severity: 'info' }));
  t.regex(pretty({ diagnostics }), /^Not shown .*: 2 deprecated uses, 1 experimental use and 1 unnecessary guard\.\n/);
  t.regex(pretty({ diagnostics }, { verbose: true }), /info experimental_member_use/);
  t.regex(pretty({ diagnostics: [diagnostic({ code: codes[0], severity: 'warning' })] }), /warning deprecated/);
});

test('the summary says what was not checked, and where a floor came from', (t) => {
  const packages = [
    {
      name: 'a',
      directory: 'a',
      files: 2,
      sdks: [sdk({ origin: 'option' }), sdk({ title: 'vue', unchecked: 'no tags' })],
    },
    { name: 'b', directory: 'b', files: 0, sdks: [], skipped: 'private' },
    { name: 'c', directory: 'c', files: 1, sdks: [sdk()] },
  ];
  t.is(
    pretty({ packages, faults: [{ message: 'Broken.' }] }),
    `Skipped b: private
a: Node.js >=14 (from --sdk): OK.
a: vue >=14: not checked: no tags
Could not check everything: 1 fault, 0 errors and 0 warnings in 3 files of 2 packages.
`,
  );
});

test('a warning fails only a strict run', (t) => {
  const fields = { diagnostics: [diagnostic({ severity: 'warning' })] };
  t.regex(pretty(fields), /^Passed/m);
  t.regex(pretty(fields, {}, { strict: true }), /^Failed: .* under --strict/m);
});

test('colour is there only when asked for', (t) => {
  t.true(pretty({ diagnostics: [diagnostic()] }, { colour: true }).includes('\x1b[31merror\x1b[0m'));
  t.false(pretty({ diagnostics: [diagnostic()] }).includes('\x1b'));
});

test('a minified line shows as a window around the span', (t) => {
  const { code, marks } = frame(`${'a;'.repeat(50_000)}x.findLast(f);${'b;'.repeat(50_000)}`, 'findLast');
  t.regex(code, /^….{100}…$/);
  t.is(code.slice(marks.indexOf('^'), marks.length), 'findLast');
});

test('marks line up after tabs, wide characters and escapes', (t) => {
  t.deepEqual(frame('\t\tf(\t"😀漢e\u0301\x1b").at(0)', 'at'), {
    code: 'f(  "😀漢e\u0301\\u001b").at(0)',
    marks: `${' '.repeat(19)}^^`,
  });
});

test('dropped releases are named by line', (t) => {
  t.is(describeLines('>=14 <16.9'), '14, 15 and 16 before 16.9.0');
  t.is(describeLines('>=18.5 <20 || >=21 <21.2'), '18.5.0 to 18.x, 19 and 21 before 21.2.0');
  t.is(describeLines('>=4 <18'), '4 to 17');
  t.is(describeLines('<12 || >=23'), 'releases before 12.0.0 and releases from 23.0.0 on');
});

import test from 'ava';
import { run, text } from './words.js';

const passing = {
  carets: ['a(bad);', '//^^^', '// [sdkcheck] bad'],
  'an exact message': ['a(bad);', '//^^^', '// [sdkcheck] bad: Saw bad'],
  'stacked spans': ['a(bad, ugly);', '//^^^', '// [sdkcheck] bad', '//     ^^^^', '// [sdkcheck] ugly'],
  'an explicit span': ['', 'bad;', '// [error line 2, column 1, length 3]', '// [sdkcheck] bad'],
  'an explicit span with no line': ['bad;', '// [error column 1, length 3]', '// [sdkcheck] bad'],
  'a span with no length': ['a @b', '// [error line 1, column 3, length 0]', '// [sdkcheck] empty'],
  'a span over lines, whose length leaves markers out': [
    '<a',
    '// [error line 1, column 1, length 5]',
    '// [sdkcheck] long',
    'b>',
  ],
  'unspecified, for all that is on the line': ['bad(ugly);', '//      ^', '// [sdkcheck] unspecified'],
  'the short form': ['// expect-error: ugly, bad, bad', 'bad(ugly, bad);'],
  'stacked short forms': ['// expect-error: ugly', '// expect-error: bad', 'bad(ugly);'],
  'a loose and a strict expectation on one line': [
    '// expect-error: bad',
    'a(bad, bad);',
    '//^^^',
    '// [sdkcheck] bad',
  ],
  'a context in another file': [
    '// @filename: a.js',
    'a(bad);',
    '//^^^',
    '// [sdkcheck 1] bad',
    '// @filename: b.js',
    'b(why);',
    '//^^^',
    '// [context 1] Saw why',
  ],
  'a related location that no context asks about': ['a(bad, why);', '//^^^', '// [sdkcheck] bad'],
  'markers in JSON': [
    '// @filename: package.json',
    '{',
    '// expect-error: ugly',
    '  "ugly": 1,',
    '  "bad": 2',
    '// ^^^',
    '// [sdkcheck] bad',
    '}',
  ],
  'a diagnostic in the made manifest, at its directive': [
    '// @engines: node ugly',
    '//                ^^^^',
    '// [sdkcheck] ugly',
    'a;',
  ],
  'an expectation of a front end that does not run': ['a(b);', '//^', '// [tsc] TS2304'],
  'a fault that is expected of the compiler': ['// expect-error: TS1005', 'BROKEN'],
  'ordinary comments': ['// [1, 2] is sorted', '// [a] b', '// expect errors here', 'a; // ^^'],
};
for (const [title, lines] of Object.entries(passing)) {
  test(`passes: ${title}`, async (t) => {
    t.deepEqual(await run(text(...lines)), { passed: true, report: '' });
    t.true((await run(`\uFEFF${lines.join('\r\n')}`)).passed);
  });
}

const failing = {
  'a diagnostic that is not expected': [['a(bad);'], 'case.js:1:3: unexpected: [sdkcheck] bad: Saw bad'],
  'an expectation that is not met': [['a(b);', '//^', '// [sdkcheck] bad'], 'case.js:1:3: missing: [sdkcheck] bad'],
  'a wrong column': [['a(bad);', '// ^^^', '// [sdkcheck] bad'], 'wrong place'],
  'a wrong length': [['a(bad);', '//^^', '// [sdkcheck] bad'], 'expected: line 1, column 3, length 2'],
  'a wrong code': [['a(bad);', '//^^^', '// [sdkcheck] ugly'], 'missing: [sdkcheck] ugly'],
  'a wrong message': [['a(bad);', '//^^^', '// [sdkcheck] bad: Saw'], 'wrong message'],
  'a wrong context': [
    ['a(bad, why);', '//^^^', '// [sdkcheck 1] bad', '//     ^^^', '// [context 1] No'],
    'wrong context',
  ],
  'a context left out': [
    ['a(bad, why, why);', '//^^^', '// [sdkcheck 1] bad', '//     ^^^', '// [context 1]'],
    'wrong context',
  ],
  'a short form two lines up': [['// expect-error: bad', '', 'bad;'], 'wrong place'],
  'a short form for one of two': [['// expect-error: bad', 'bad(bad);'], 'unexpected'],
  'unspecified on a clean line': [['a(b);', '//^', '// [sdkcheck] unspecified'], 'missing'],
  'a fault': [['// @engines: node >=14', 'a(BROKEN);'], 'case.js:2:3: [sdkcheck] could not check'],
};
for (const [title, [lines, said]] of Object.entries(failing)) {
  test(`fails: ${title}`, async (t) => {
    const { passed, report } = await run(text(...lines));
    t.false(passed);
    t.true(report.includes(said), report);
  });
}

test('a failure prints the markers to paste', async (t) => {
  const { report } = await run(text('fine;', 'a(bad);', '//^^', '// [sdkcheck] bad'));
  t.is(report.split('With the right markers:\n\n')[1], 'a(bad);\n//^^^\n// [sdkcheck] bad');
});

test('a diagnostic outside the fixture fails it, and no marker can mend that', async (t) => {
  const { report, corrected } = await run('a;', { files: { 'helper.js': 'ugly' } });
  t.regex(report, /outside the fixture: \[sdkcheck\] ugly: helper\.js:1:1/);
  t.is(corrected, undefined);
});

// The last line of each is the one at fault.
const malformed = [
  ['a;', '// ^^ ^^'],
  ['a;', '// ^^'],
  ['a;', '// [sdkcheck] bad'],
  ['a;', '// ^', '// [sdkcheck]'],
  ['a;', '// ^', '// [sdkcheck] bad ugly'],
  ['a;', '// ^', '// [SDKCHECK] bad'],
  ['a;', '// ^', '// [tsc] TS1', '// [sdkchek] bad'],
  ['a;', '// ^', '// [sdkcheck] unspecified: text'],
  ['a;', '// ^', '// [sdkcheck 1] bad'],
  ['a;', '// ^', '// [context 1] text'],
  ['a;', '// ^', '// [context] text'],
  ['a;', '// ^', '// [context 1] text', '// [sdkcheck 1] bad', '// [sdkcheck 1] ugly'],
  ['// [error line 1, column 1]'],
  ['// [error line 0, column 1, length 1]'],
  ['// expect-error'],
  ['// expect-error: bad ugly'],
  ['// expect_error: bad'],
  ['a;', '// expect-error: bad'],
  ['a; // expect-error: bad'],
  ['// @engines node >=14'],
  ['// @engine: node >=14'],
  ['// @engines: >=14'],
  ['// @engines: node >=14', '// @engines: node >=16'],
  ['// @filename: package.json', '{}', '// @engines: node >=14'],
  ['// @filename:'],
  ['// @filename: ../a.js'],
  ['// @filename: /a.js'],
  ['// @filename: C:\\a.js'],
  ['// @filename: a.js', '// @filename: a.js'],
  ['// @filename: lib', '// @filename: lib/a.js'],
  ['a;', '// @filename: index.js'],
];
for (const lines of malformed) {
  test(`malformed: ${lines.join(' | ')}`, async (t) => {
    const frontEnds = [{ name: 'sdkcheck', run: () => t.fail('A malformed fixture is not checked') }];
    const { passed, report } = await run(text(...lines), { frontEnds });
    t.false(passed);
    t.regex(report, new RegExp(`^case\\.js:${lines.length}: `));
  });
}

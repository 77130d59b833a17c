import test from 'ava';
import fc from 'fast-check';
import { MarkerError, parseFixture } from '../../dist/src/testing/fixture.js';
import { sourcesOf } from '../../dist/src/testing/sources.js';
import { run, text } from './words.js';

const updates = {
  'adds carets, or an explicit span where they cannot go': [
    ['a(bad);', 'ugly;'],
    ['a(bad);', '//^^^', '// [sdkcheck] bad', 'ugly;', '// [error line 4, column 1, length 4]', '// [sdkcheck] ugly'],
  ],
  'removes what is not reported, and renumbers what moved': [
    ['a(b);', '//^', '// [sdkcheck] bad', 'bad;', '// [error line 4, column 1, length 3]', '// [sdkcheck] bad'],
    ['a(b);', 'bad;', '// [error line 2, column 1, length 3]', '// [sdkcheck] bad'],
  ],
  'keeps a message where there was one': [
    ['a(bad);', '//^', '// [sdkcheck] bad: Old'],
    ['a(bad);', '//^^^', '// [sdkcheck] bad: Saw bad'],
  ],
  'keeps the short form': [
    ['  // expect-error: bad, long', '  bad(ugly);'],
    ['  // expect-error: bad, ugly', '  bad(ugly);'],
  ],
  'moves a context': [
    ['a(bad);', '//^^^', '// [sdkcheck 7] bad', '// [context 7] Old', 'b(why);'],
    ['a(bad);', '//^^^', '// [sdkcheck 7] bad', 'b(why);', '//^^^', '// [context 7] Saw why'],
  ],
  'leaves right markers, and those of other front ends, as written': [
    ['  a(bad, ugly);', '  //^^^', '  //  [tsc] TS1', '  //  [sdkcheck] bad'],
    ['  a(bad, ugly);', '  //^^^', '  //  [tsc] TS1', '  //  [sdkcheck] bad', '//       ^^^^', '// [sdkcheck] ugly'],
  ],
};
for (const [title, [before, after]] of Object.entries(updates)) {
  test(`an update ${title}`, async (t) => {
    t.is((await run(text(...before))).corrected, text(...after));
    t.is((await run(`\uFEFF${before.join('\r\n')}`)).corrected, `\uFEFF${after.join('\r\n')}`);
  });
}

test('nothing is updated from a check that did not finish', async (t) => {
  t.like(await run(text('// expect-error: bad', 'BROKEN')), { passed: false, corrected: undefined });
});

const settings = { seed: 20_26, numRuns: 400 };
const joined = (parts, separator = '') => parts.map((list) => list.join(separator));
const code = joined(
  fc.array(fc.constantFrom('bad', 'ugly', 'why', '<', '>', '@', ' ', '\t', 'a', '😀'), { maxLength: 6 }),
);
const small = fc.integer({ min: 1, max: 8 });
const span = fc.oneof(
  fc.tuple(small, small).map(([column, length]) => `//${' '.repeat(column - 1)}${'^'.repeat(length)}`),
  fc
    .tuple(small, small, small)
    .map(([line, column, length]) => `// [error line ${line}, column ${column}, length ${length}]`),
);
const entry = fc.constantFrom(
  ...['bad', 'ugly', 'bad: Saw bad', 'long: Old', 'unspecified'].map((rest) => [`// [sdkcheck] ${rest}`]),
  ['// [tsc] TS1'],
  ['// [sdkcheck #] bad', '// [context #] Saw why'],
);
const block = fc.record({
  opensFile: fc.nat(9).map((roll) => roll === 0),
  shorts: fc.array(fc.constantFrom('bad', 'bad, bad', 'ugly, TS1'), { maxLength: 1 }),
  code,
  spans: fc.array(fc.tuple(span, entry), { maxLength: 2 }),
});
const fixtures = fc
  .tuple(fc.array(block, { minLength: 1, maxLength: 5 }), fc.constantFrom('\n', '\r\n', '\r'), fc.boolean())
  .map(([blocks, lineBreak, closed]) => {
    const lines = blocks.flatMap((one, index) => [
      ...(one.opensFile ? [`// @filename: ${index}.js`] : []),
      ...one.shorts.map((codes) => `// expect-error: ${codes}`),
      `${one.code};`,
      ...one.spans.flatMap((marker, inner) => marker.flat().map((line) => line.replace('#', `${index}${inner}`))),
    ]);
    return lines.join(lineBreak) + (closed ? lineBreak : '');
  });

test('after an update the fixture passes, and only markers have changed', async (t) => {
  const subjectsOf = (source) => source.split(/\r\n?|\n/).filter((line) => !/^\s*\/\/(?! @)|^$/.test(line));
  let updated = 0;
  const property = fc.asyncProperty(fixtures, async (before) => {
    const { passed, corrected } = await run(before);
    if (passed) return true;
    updated++;
    return (await run(corrected)).passed && subjectsOf(corrected).join('\n') === subjectsOf(before).join('\n');
  });
  await fc.assert(property, settings);
  t.true(updated > settings.numRuns / 2);
});

test('on any text, the parser throws only its own error', (t) => {
  const tokens = [
    ['\n', '\n// ', '\r', ' ', '^', '[', ']', ':', ',', '1', '99', '/', '..', '\u2028', '\uFEFF', '\0', '__proto__'],
    ['[error line ', ', column ', ', length ', '[sdkcheck', '[tsc] ', '[context ', 'expect-error: ', 'unspecified'],
    ['\n// @engines: ', 'node ', '\n// @filename: ', 'package.json', '\n// ^\n// '],
  ];
  const token = fc.constantFrom(...tokens.flat());
  const texts = joined(
    fc.array(fc.oneof({ arbitrary: token, weight: 5 }, { arbitrary: fc.string({ unit: 'binary' }), weight: 1 })),
  );
  const outcomes = new Set();
  const property = fc.property(texts, (source) => {
    try {
      sourcesOf(parseFixture(source, 'case.js'));
      outcomes.add('parsed');
    } catch (error) {
      if (!(error instanceof MarkerError)) throw error;
      outcomes.add('refused');
    }
  });
  fc.assert(property, { ...settings, numRuns: 3000 });
  t.is(outcomes.size, 2);
});

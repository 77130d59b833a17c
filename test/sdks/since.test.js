import test from 'ava';
import fc from 'fast-check';
import { parseSdkSince, parseSince } from '../../dist/src/sdk/since.js';
import { plainText, readDocComment } from '../../dist/src/typings/doc-comment.js';
import { formatRange, parseVersion } from '../../dist/src/versions/index.js';

const read = (text) => {
  const releases = parseSdkSince(text, ['kit'], parseVersion('3.2.0'));
  return releases && formatRange(releases);
};

test('a tag is read however the version is spelt', (t) => {
  for (const text of [
    '2.1',
    'v2.1.0',
    '2.1.x',
    '2.1.0-rc.1',
    '2.1.',
    '2.1 as a method',
    'kit 2.1',
    'kit@2.1',
    'version 2.1',
  ])
    t.is(read(text), '>=2.1.0', text);
  t.is(read('v3.1.0, v2.8.0'), '^2.8.0 || >=3.1.0');
  t.is(read('4.0.0'), '>=4.0.0');
});

test('a tag that is no version of the package is skipped', (t) => {
  for (const text of [
    '',
    'forever',
    'Node.js 2.1',
    'kitchen 2.1',
    'v14.17.0',
    '2024-05-01',
    '2024',
    '1.3.2020',
    '3/1/20',
  ])
    t.is(read(text), undefined, text);
  t.is(parseSdkSince('2024', []), undefined);
  t.is(formatRange(parseSdkSince('2024.1', [], parseVersion('2025.3.0'))), '>=2024.1.0');
});

test('a @since after a @param belongs to it unless it starts a line', (t) => {
  const { tags, parameters } = readDocComment(`/**
   * Mail a@since.example, or see {@link since}.
   * @param {string} [a] one @since 1.1
   * @param b two
   *   @since 1.2
   * @param c three
   * @since 1.0
   */`);
  t.deepEqual(Object.fromEntries(parameters), { a: '1.1', b: '1.2' });
  t.deepEqual(tags.get('since'), ['1.0']);
});

test('no text makes the readers throw', (t) => {
  const pieces = ['v', '1', '0', '99999999999999999999', '.', 'x', '-', ',', ' ', '^', '>=', '||', '*', 'kit', '\n'];
  const tags = ['@since', '@param', '{', '}', '{@link', '```'];
  const text = fc.array(fc.oneof(fc.constantFrom(...pieces, ...tags), fc.string())).map((parts) => parts.join(''));
  const property = fc.property(text, (given) => {
    parseSince(given);
    parseSdkSince(given, ['kit'], parseVersion('3.2.0'));
    readDocComment(`/**${given}*/`);
    plainText(given);
  });
  t.notThrows(() => fc.assert(property, { seed: 7, numRuns: 2000 }));
});

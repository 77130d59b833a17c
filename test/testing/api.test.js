import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { assertDiagnostics, assertNoDiagnostics, assertSnippet } from '../../dist/src/testing/index.js';
import { folderWith } from './folder.js';

const code = '[1, 2].at(-1);';
const atIsTooNew = { code: 'sdk_version_since', offset: 7, length: 2 };
const sdk = { node: '>=14' };
const failure = (message) => ({ name: 'AssertionError', message });

test.serial('assertDiagnostics wants the exact code, span and message', async (t) => {
  await assertDiagnostics(code, [atIsTooNew], { sdk });
  for (const change of [{ code: 'other' }, { offset: 6 }, { length: 3 }, { message: 'Other.' }]) {
    await t.throwsAsync(
      assertDiagnostics(code, [{ ...atIsTooNew, ...change }], { sdk }),
      failure(/^missing: .*\nunexpected: \{ code: 'sdk_version_since', offset: 7, length: 2 \} at "at"/),
    );
  }
});

test.serial('a snippet gets the floor of the package around the calling test', async (t) => {
  await assertNoDiagnostics(code);
  await t.throwsAsync(assertNoDiagnostics('Promise.withResolvers();'), failure(/\^20\.19/));
});

test.serial('code that does not parse never passes, unless the compiler is expected to say so', async (t) => {
  await t.throwsAsync(assertNoDiagnostics('let a = ;'), failure(/could not check/));
  await t.throwsAsync(assertSnippet('let a = ;'), failure(/could not check/));
  await assertDiagnostics('let a = ;', [{ code: 'TS1109', offset: 8, length: 1 }]);
  await assertSnippet('// expect-error: TS1109\nlet a = ;');
});

test.serial('imports lead to files in memory, and to those beside the test', async (t) => {
  const files = { 'lib/list.ts': 'export const list = [1, 2];' };
  const snippet = `
    import { list } from './lib/list.js';
    import { Lines } from '../../dist/src/text/lines.js';
    // expect-error: TS2345
    new Lines(list);
    list.at(-1);
    //   ^^
    // [sdkcheck] sdk_version_since
  `;
  await t.notThrowsAsync(assertSnippet(snippet, { files, sdk }));
});

test.serial('a snippet can stand in another package', async (t) => {
  const folder = folderWith(t, {
    'package.json': '{ "name": "app", "engines": { "node": ">=20" } }',
    'node_modules/old/package.json': '{ "name": "old", "engines": { "node": ">=14" } }',
    'test/a.test.js': '',
  });
  const beside = join(folder, 'test/a.test.js');
  await assertDiagnostics(code, [atIsTooNew], { beside, package: 'old' });
  await assertNoDiagnostics(code, { beside, package: 'app' });
  await t.throwsAsync(assertNoDiagnostics(code, { beside, package: 'gone' }), { message: /No package "gone"/ });
});

test.serial('the fixtures in the manual pass', async (t) => {
  const manual = readFileSync(new URL('../../docs/testing.md', import.meta.url), 'utf8');
  const fixtures = Array.from(manual.matchAll(/```js\n(\/\/ @.*?)```/gs), ([, text]) => text);
  t.is(fixtures.length, 2);
  for (const text of fixtures) await assertSnippet(text);
});

import test from 'ava';
import { checked, places } from '../check/project.js';

const PEER = { main: 'index.js', peerDependencies: { react: '>=17' } };
const USE = "import { useId } from 'react';\nexport const id = () => useId() + [1].findLast(Boolean);\n";
const MAIN = { 'index.js': 'exports.id = 1;\n' };

test('peers are checked in the files of both `browser` and `module`, and Node.js in neither', async (t) => {
  const files = { ...MAIN, 'web/index.js': USE, 'es/index.js': USE };
  const result = await checked(t, files, { ...PEER, browser: 'web/index.js', module: 'es/index.js' });
  t.deepEqual(places(result).sort(), ['es/index.js:1:10 react.useId', 'web/index.js:1:10 react.useId']);
});

test('peers are checked behind the `browser` condition', async (t) => {
  const exports = { browser: './web.mjs', default: './index.js' };
  t.deepEqual(places(await checked(t, { ...MAIN, 'web.mjs': USE }, { ...PEER, exports })), [
    'web.mjs:1:10 react.useId',
  ]);
});

test('code for bundlers that cannot be read is named, and fails nothing', async (t) => {
  const result = await checked(t, { ...MAIN, 'es/index.js': 'export const = ;' }, { ...PEER, module: 'es/index.js' });
  t.deepEqual(result.faults, []);
  t.regex(result.notes.join(), /not checked in some code for bundlers: es\/index\.js/);
});

test('code for bundlers does not count as checked where nothing is known of the peers', async (t) => {
  const fields = { main: 'index.js', module: 'es/index.js', peerDependencies: { kit: '>=1' } };
  t.is((await checked(t, { ...MAIN, 'es/index.js': USE }, fields)).packages[0].files, 1);
});

test("the `browser` entry of an extension is held to VS Code's API, and not to its Node.js", async (t) => {
  const web = "exports.activate = () => require('vscode').l10n.t([1].findLast(Boolean));\n";
  const fields = { engines: { vscode: '^1.60.0' }, main: 'index.js', browser: 'web.js' };
  t.deepEqual(places(await checked(t, { ...MAIN, 'web.js': web }, fields)), ['web.js:1:44 vscode.l10n']);
});

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { createMessageConnection } from 'vscode-languageserver/node';
import { bin, folder, manifest, sdkcheck } from '../cli/run.js';
import { startEditor } from './editor.js';

const REMOVE = "require('fs').rmSync('a');\n";
const project = (t, files) => folder(t, { 'package.json': manifest('>=14'), 'index.js': REMOVE, ...files });

test('nothing is served before initialize or after shutdown', async (t) => {
  const uri = pathToFileURL(`${project(t)}/index.js`).href;
  const child = spawn(process.execPath, [bin, 'lsp'], { stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createMessageConnection(child.stdout, child.stdin);
  t.teardown(() => child.kill());
  connection.listen();
  const hover = () =>
    connection.sendRequest('textDocument/hover', { textDocument: { uri }, position: { line: 0, character: 16 } });
  const initialize = () => connection.sendRequest('initialize', { processId: null, capabilities: {} });
  const open = () =>
    connection.sendNotification('textDocument/didOpen', {
      textDocument: { uri, languageId: 'javascript', version: 1, text: REMOVE },
    });

  await open();
  await t.throwsAsync(hover(), { code: -32002 });
  await initialize();
  t.is(await hover(), null);
  await open();
  t.truthy(await hover());
  await t.throwsAsync(initialize(), { code: -32600 });
  await connection.sendRequest('shutdown');
  await t.throwsAsync(hover(), { code: -32600 });
  const exited = once(child, 'exit');
  await connection.sendNotification('exit');
  t.is((await exited)[0], 0);
  connection.dispose();
});

test('a hover is in the format that the client prefers', async (t) => {
  const capabilities = { textDocument: { hover: { contentFormat: ['plaintext', 'markdown'] } } };
  const editor = await startEditor(project(t), { capabilities });
  t.teardown(() => editor.quit());
  await editor.open('index.js');
  const { contents } = await editor.hover('index.js', 'rmSync');
  t.is(contents.kind, 'plaintext');
  t.regex(contents.value, /^fs\.rmSync: Node\.js >=14\.14\.0\n[^`]*$/);
});

test('--no-custom-rules keeps the command line and the server from running code of the project', async (t) => {
  const root = project(t, {
    'package.json': manifest('>=14', {
      main: 'index.js',
      files: ['index.js'],
      sdkcheck: { rules: ['./rule.cjs'], severity: { own: 'error' } },
    }),
    'rule.cjs': `require('fs').writeFileSync(__dirname + '/ran', ''); module.exports = { name: 'own', codes: { own: 'info' } };`,
  });
  const hasRun = () => existsSync(`${root}/ran`);
  const editor = await startEditor(root, { flags: ['--no-custom-rules'] });
  t.teardown(() => editor.quit());
  await editor.open('index.js');
  await editor.count('index.js', 1);
  t.regex((await sdkcheck(root, '--no-custom-rules')).stdout, /fs\.rmSync[^]*Custom rules were not loaded/);
  t.is((await sdkcheck(root, 'min', '--no-custom-rules')).status, 0);
  t.is((await sdkcheck(root, '--fix', '--no-custom-rules')).status, 0);
  t.false(hasRun());
  await sdkcheck(root);
  t.true(hasRun());
});

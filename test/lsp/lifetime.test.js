import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import test from 'ava';
import { folder, manifest, write } from '../cli/run.js';
import { startEditor } from './editor.js';

const REMOVE = "require('fs').rmSync('a');\n";
const withPs = spawnSync('ps', ['-A']).status === 0 ? test : test.skip;

function processes() {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat='], { encoding: 'utf8' }).trim().split('\n');
  return rows
    .map((row) => row.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith('Z'))
    .map(([id, parent]) => ({ id: Number(id), parent: Number(parent) }));
}

async function hasEnded(id) {
  const isRunning = () => processes().some((each) => each.id === id);
  for (let tries = 0; tries < 200 && isRunning(); tries++) await sleep(100);
  return !isRunning();
}

async function working(t, options) {
  const root = folder(t, { 'package.json': manifest('>=14'), 'index.js': REMOVE });
  const editor = await startEditor(root, options);
  t.teardown(() => editor.child.kill());
  await editor.open('index.js');
  await editor.count('index.js', 1);
  return { root, editor, compiler: () => processes().find(({ parent }) => parent === editor.child.pid).id };
}

withPs('a compiler that died is replaced, and none is left after exit', async (t) => {
  const { editor, compiler } = await working(t);
  process.kill(compiler(), 'SIGKILL');
  await editor.edit('index.js', REMOVE + REMOVE);
  t.is((await editor.diagnostics('index.js')).length, 2);
  const second = compiler();
  t.is(await editor.quit(), 0);
  t.true(await hasEnded(second));
  t.deepEqual(editor.logged, []);
});

const endings = {
  'stdin closes': ({ child }) => child.stdin.end(),
  'the editor dies': (_, parent) => parent.kill(),
  'the server is killed': ({ child }) => child.kill('SIGKILL'),
};
for (const [title, end] of Object.entries(endings)) {
  withPs(`no process is left when ${title}`, async (t) => {
    const parent = spawn(process.execPath, ['-e', 'process.stdin.resume()']);
    t.teardown(() => parent.kill());
    const { editor, compiler } = await working(t, { processId: parent.pid });
    const ids = [editor.child.pid, compiler()];
    end(editor, parent);
    for (const id of ids) t.true(await hasEnded(id));
  });
}

test('the disk is looked at for an editor that does not watch it', async (t) => {
  const root = folder(t, { 'package.json': manifest('>=14'), 'index.js': REMOVE });
  const editor = await startEditor(root);
  t.teardown(() => editor.quit());
  await editor.open('index.js');
  await editor.count('index.js', 1);
  write(root, { 'package.json': manifest('>=24') });
  t.deepEqual(await editor.count('index.js', 0), []);
});

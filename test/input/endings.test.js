import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import test from 'ava';
import { project } from '../check/project.js';
import { bin, folder, neutralEnv, sdkcheck } from '../cli/run.js';

const posix = process.platform === 'win32' || !hasPs() ? test.serial.skip : test.serial;

function hasPs() {
  return ['/bin/ps', '/usr/bin/ps'].some((path) => existsSync(path));
}

function processes() {
  const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat=,args='], { encoding: 'utf8' }).trim().split('\n');
  return rows
    .map((row) => row.trim().split(/\s+/))
    .map(([pid, parent, state, ...args]) => ({ pid: Number(pid), parent: Number(parent), state, args }))
    .filter(({ state }) => !state.startsWith('Z'));
}

const childrenOf = ({ pid }) => processes().filter(({ parent }) => parent === pid);

async function until(holds) {
  while (!holds()) await setTimeout(20);
}

function start(t, cwd, args, env) {
  const child = spawn(process.execPath, [bin, ...args], { cwd, env: { ...neutralEnv, ...env } });
  t.teardown(() => child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output)) child[name].on('data', (data) => (output[name] += data));
  return { child, output, ended: once(child, 'close') };
}

/** A package whose check runs `body` when it comes to its file. */
const withRule = (t, body) =>
  project(
    t,
    {
      'index.js': 'f();',
      'rule.mjs': `import fs from 'node:fs'; export default { name: 'wait', file() { ${body} } };`,
      'sdkcheck.config.json': { rules: ['./rule.mjs'] },
    },
    { files: ['index.js'] },
  );

posix('Ctrl-C ends a check that is computing, and a compiler that does not answer', async (t) => {
  t.timeout(60_000);
  const root = withRule(t, "fs.writeFileSync('busy', ''); for (;;);");
  const { child, ended } = start(t, root, []);
  await until(() => existsSync(join(root, 'busy')));
  const children = childrenOf(child);
  process.kill(children.find(({ args }) => args.includes('--api')).pid, 'SIGSTOP');
  child.kill('SIGINT');
  t.deepEqual(await ended, [null, 'SIGINT']);
  await until(() => !processes().some(({ pid }) => children.some((each) => each.pid === pid)));
});

posix('a compiler that is killed is started again', async (t) => {
  t.timeout(60_000);
  const root = withRule(t, "fs.writeFileSync('busy', ''); while (!fs.existsSync('go'));");
  const { child, output, ended } = start(t, root, ['--sdk', 'node=>=16']);
  await until(() => existsSync(join(root, 'busy')));
  process.kill(childrenOf(child).find(({ args }) => args.includes('--api')).pid, 'SIGKILL');
  execFileSync('touch', [join(root, 'go')]);
  t.deepEqual([await ended, output.stderr], [[0, null], '']);
});

posix('Ctrl-C stops sdkcheck test early, and leaves no temporary folder', async (t) => {
  t.timeout(60_000);
  const fixture =
    '// @filename: package.json\n{ "engines": { "node": ">=16" } }\n// @filename: index.js\nObject.hasOwn(a, b);\n';
  const root = folder(t, Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`${index}.js`, fixture])));
  const temporary = folder(t);
  const { child, ended } = start(t, root, ['test', '--update', '.'], { TMPDIR: temporary });
  const sizes = () => readdirSync(root).map((name) => statSync(join(root, name), { throwIfNoEntry: false })?.size);
  await until(() => sizes().some((size) => size > fixture.length) || child.exitCode !== null);
  child.kill('SIGINT');
  t.deepEqual(await ended, [null, 'SIGINT']);
  t.true(sizes().includes(fixture.length));
  t.is(sizes().length, 300);
  t.deepEqual(
    readdirSync(temporary).filter((name) => name.startsWith('sdkcheck')),
    [],
  );
});

test.serial('a read-only project is checked, and nothing is written to it', async (t) => {
  const root = project(t, { 'index.js': '[].at(0);' });
  const { mtimeMs } = statSync(root);
  chmodSync(root, 0o555);
  const { status, stderr } = await sdkcheck(root);
  chmodSync(root, 0o755);
  t.deepEqual([status, stderr, statSync(root).mtimeMs], [1, '', mtimeMs]);
});

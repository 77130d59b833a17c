import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import test from 'ava';
import { create } from 'tar';
import { bin, folder, manifest, neutralEnv, read, sdkcheck, write } from './run.js';

const HAS_OWN = 'exports.has = (o, k) => Object.hasOwn(o, k);\n';
const broken = (t, files) => folder(t, { 'package.json': manifest('>=14'), 'index.js': HAS_OWN, ...files });

test.serial('the exit status tells passed, failed and could not check apart', async (t) => {
  const root = broken(t);
  const failed = await sdkcheck(root);
  t.like(failed, { status: 1, stderr: '' });
  t.regex(failed.stdout, /^index\.js:1:32 error sdk_version_since\n[^]*the code needs >=16\.9\.0/);
  t.is((await sdkcheck(root, '--sdk', 'node=>=18')).status, 0);

  write(root, { 'index.js': `${HAS_OWN}require('./bad.js');`, 'bad.js': 'const = 1;' });
  const incomplete = await sdkcheck(root, '--format', 'json');
  t.is(incomplete.status, 2);
  t.regex(incomplete.stderr, /^sdkcheck: bad\.js:1:\d+: /);
  t.is(JSON.parse(incomplete.stdout).diagnostics[0].feature, 'Object.hasOwn');
  t.is((await sdkcheck(root, '--fix')).status, 2);
  t.is(JSON.parse(read(root, 'package.json')).engines.node, '>=14');
});

test.serial('--fix --dry-run shows the diff; --fix makes it, once', async (t) => {
  const root = broken(t);
  const before = read(root, 'package.json');
  const dry = await sdkcheck(root, '--fix', '--dry-run');
  t.regex(dry.stdout, /^- {4}"node": ">=14"\n\+ {4}"node": ">=16\.9\.0"$/m);
  t.deepEqual([dry.status, read(root, 'package.json')], [1, before]);

  const fixed = await sdkcheck(root, '--fix', '--strict');
  t.is(fixed.status, 0);
  t.regex(fixed.stdout, />=14 -> >=16\.9\.0\n {2}Drops Node\.js 14, 15 and 16 before 16\.9\.0\.[^]*breaking change/);
  t.regex((await sdkcheck(root, '--fix')).stdout, /^No range needs to change/m);
  t.is(read(root, 'package.json'), before.replace('>=14', '>=16.9.0'));
});

test.serial('--fix gives each package of a workspace its own range', async (t) => {
  const root = folder(t, {
    'package.json': { private: true, workspaces: ['*'] },
    'a/package.json': manifest('>=18', { name: 'a', type: 'module' }),
    'a/index.js': 'export default import.meta.dirname;',
    'b/package.json': { name: 'b', version: '1.0.0' },
    'b/index.js': HAS_OWN,
    'c/package.json': manifest('^14', { name: 'c' }),
    'c/index.js': HAS_OWN,
  });
  const { status, stdout } = await sdkcheck(root, '--fix', '--format', 'json');
  t.deepEqual(
    [...'abc'].map((name) => JSON.parse(read(root, `${name}/package.json`)).engines.node),
    ['^20.11.0 || >=21.2.0', '>=16.9.0', '^14'],
  );
  t.is(status, 1);
  t.is(JSON.parse(stdout).summary.fix.narrowings[2].outcome, 'impossible');
});

test.serial('--fix edits the field of each SDK, in a form that its host reads', async (t) => {
  const root = folder(t, {
    'package.json': {
      name: 'a',
      version: '1.0.0',
      main: 'index.js',
      engines: { vscode: '^1.60.0' },
      peerDependencies: { react: '>=16.8' },
    },
    'index.js': `require('vscode').l10n.t('a');\nrequire('react').useId();\n`,
  });
  t.is((await sdkcheck(root, '--fix')).status, 0);
  t.like(JSON.parse(read(root, 'package.json')), {
    engines: { vscode: '^1.73.0' },
    peerDependencies: { react: '>=18.0.0' },
  });
});

test.serial('--fix refuses what it cannot do', async (t) => {
  const root = folder(t, { 'index.js': HAS_OWN });
  for (const args of [['--sdk', 'node=18'], ['--baseline', 'b.json'], ['a.tgz'], ['.']]) {
    const { status, stderr } = await sdkcheck(root, '--fix', ...args);
    t.is(status, 2);
    t.regex(stderr, /^sdkcheck: .*--fix .*\n$/);
  }
});

test.serial('min says what the code needs, and that the floor is higher', async (t) => {
  const root = broken(t, { 'package.json': manifest('>=20') });
  const { status, stdout } = await sdkcheck(root, 'min');
  t.is(status, 0);
  t.regex(
    stdout,
    /^The code needs Node\.js >=16\.9\.0\.\n.*higher than[^]*In the way of Node\.js 16:\n.*Object\.hasOwn/,
  );
  const [minimum] = JSON.parse((await sdkcheck(root, 'min', '--format', 'json')).stdout).packages[0].sdks;
  t.like(minimum, { declared: '>=20', needs: '>=16.9.0', verdict: 'higher' });
});

test.serial('min names no release line that never was', async (t) => {
  const { stdout } = await sdkcheck(broken(t, { 'index.js': 'exports.f = () => 1;' }), 'min');
  t.regex(stdout, /In the way of Node\.js 0\.12:\n.*arrow function/);
});

test.serial('a baseline hides old findings and not new ones', async (t) => {
  const root = broken(t);
  t.is((await sdkcheck(root, '--baseline', 'package.json', '--update-baseline')).status, 2);
  t.is((await sdkcheck(root, '--baseline', 'known.json', '--update-baseline')).status, 0);
  t.is((await sdkcheck(root, 'index.js', '--baseline', 'known.json', '--update-baseline')).status, 2);
  write(root, { 'index.js': `exports.copy = (o) => structuredClone(o);\n\n${HAS_OWN}` });
  const { diagnostics, summary } = JSON.parse(
    (await sdkcheck(root, '--baseline', 'known.json', '--format=json')).stdout,
  );
  t.deepEqual([diagnostics.map(({ line }) => line), summary.baseline], [[1], { known: 1, gone: 0 }]);
});

test.serial('a large report comes whole through a pipe, and a closed pipe is no fault', async (t) => {
  const root = broken(t, { 'index.js': HAS_OWN.repeat(250) });
  t.is(JSON.parse((await sdkcheck(root, '--format', 'json')).stdout).diagnostics.length, 250);

  const child = spawn(process.execPath, [bin, '--format', 'json'], { cwd: root });
  child.stdout.once('data', () => child.stdout.destroy());
  const [[status], stderr] = await Promise.all([once(child, 'exit'), child.stderr.toArray()]);
  t.deepEqual([status, stderr.join('')], [1, '']);
});

for (const signal of ['SIGINT', 'SIGTERM']) {
  test.serial(`${signal} ends the check of a tarball, and leaves no files`, async (t) => {
    const root = folder(t, { 'package/package.json': manifest('>=14'), 'package/index.js': HAS_OWN.repeat(250) });
    await create({ cwd: root, file: join(root, 'a.tgz'), gzip: true }, ['package']);
    const temporary = folder(t);
    const unpacked = () => readdirSync(temporary).filter((name) => name.startsWith('sdkcheck'));
    const child = spawn(process.execPath, [bin, 'a.tgz'], {
      cwd: root,
      env: { ...neutralEnv, TMPDIR: temporary },
      stdio: 'ignore',
    });
    const exited = once(child, 'exit');
    while (unpacked().length === 0 && child.exitCode === null) await setTimeout(2);
    child.kill(signal);
    t.deepEqual(await exited, [null, signal]);
    t.deepEqual(unpacked(), []);
  });
}

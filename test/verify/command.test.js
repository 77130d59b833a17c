import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import test from 'ava';
import { bin, folder, manifest, read, sdkcheck } from '../cli/run.js';
import { BOTH, machine, OLD, RUNNING, tarball, verdicts, withBinaries } from './machine.js';

withBinaries('a break is shown with its error, and confirms only the finding that threw', async (t) => {
  const { run, temporary } = await machine(t);
  const root = folder(t, {
    'package.json': manifest(BOTH, { bin: { tool: 'cli.js' } }),
    'index.js': "exports.later = () => 'a'.replaceAll('a', 'b'); exports.last = [1].at(-1);\n",
    'cli.js': "#!/usr/bin/env node\nrequire('fs').writeFileSync(process.env.HOME?.concat('/ran'), '');\n",
  });
  const { status, stdout } = await run(root);
  t.is(status, 1);
  t.regex(stdout, /12\.22\.12 +FAIL +FAIL +FAIL +floor, finding\n +\S+ +ok +ok +ok /);
  t.regex(stdout, /require example and import example\n +TypeError: .*\.at is not a function\n +at index\.js:1\n/);
  t.regex(stdout, /bin tool\n +SyntaxError: .*\n +at cli\.js:2\n/);
  t.regex(stdout, /index\.js:1:\d+ +confirmed on 12\.22\.12 +Array\.prototype\.at/);
  t.regex(stdout, /index\.js:1:\d+ +not confirmed +String\.prototype\.replaceAll/);
  t.false(existsSync(join(temporary, '../ran')), 'a bin is parsed, not run');
  t.deepEqual(readdirSync(temporary), []);
  t.deepEqual(readdirSync(root), ['cli.js', 'index.js', 'package.json']);
});

withBinaries('a bin with no extension is parsed as Node.js would run it', async (t) => {
  const { json } = await machine(t);
  const root = folder(t, {
    'package.json': manifest(BOTH, { bin: { plain: 'plain', modern: 'modern', flagged: 'flagged' } }),
    plain: '#!/usr/bin/env node\nif (!process.argv[2]) return;\n',
    modern: '#!/usr/bin/env node\nglobal.a ??= 1;\n',
    flagged: '#!/usr/bin/env -S node --no-addons\n',
  });
  const report = await json(root);
  t.deepEqual(verdicts(report), ['bin plain: passed', 'bin modern: failed', 'bin flagged: failed']);
  t.like(report.entries[1].runs[OLD].stack[0], { file: 'modern', line: 2 });
  t.regex(report.entries[2].runs[OLD].lines[1], /bad option: --no-addons/);
});

withBinaries('a bin that is an ES module passes on a release whose --check takes it for CommonJS', async (t) => {
  const { json } = await machine(t, '16.13.2');
  const root = folder(t, {
    'package.json': manifest('16.13.2', { bin: { sound: 'sound.mjs', broken: 'broken.mjs' } }),
    'sound.mjs': "#!/usr/bin/env node\nimport 'fs';\n",
    'broken.mjs': "#!/usr/bin/env node\nimport data from './a.json' with { type: 'json' };\n",
  });
  const { entries } = await json(root, '--node', '16.13.2');
  t.deepEqual(
    entries.map(({ runs }) => runs['16.13.2'].passed),
    [true, false],
  );
});

withBinaries('subpaths that are aliases share a run', async (t) => {
  const { json, env } = await machine(t);
  const root = folder(t, {
    'package.json': manifest(RUNNING, { exports: { './a': './a.cjs', './a.cjs': './a.cjs' } }),
    'a.cjs': "require('fs').appendFileSync(process.env.HOME + '/loads', '.');\n",
  });
  t.deepEqual(
    (await json(root)).entries.map(({ verdict }) => verdict),
    Array(4).fill('passed'),
  );
  t.is(read(env.HOME, 'loads'), '..');
});

withBinaries('dependencies are fresh and for production, and no install script runs', async (t) => {
  const { json, publish, env } = await machine(t);
  const scripts = { postinstall: 'touch $HOME/ran', prepack: 'touch $HOME/ran', prepare: 'touch $HOME/ran' };
  publish({ name: 'helper', version: '1.0.0' }, { 'index.js': '' });
  publish({ name: 'helper', version: '1.1.0', scripts }, { 'index.js': '\nglobal.a ??= 1;\n' });
  const root = folder(t, {
    'package.json': manifest(BOTH, { scripts, dependencies: { helper: '^1' }, devDependencies: { absent: '1' } }),
    'index.js': "require('helper');\n",
    'node_modules/helper/package.json': { name: 'helper', version: '1.0.0' },
    'node_modules/helper/index.js': '',
  });
  const { exit, entries } = await json(root);
  t.is(exit, 1);
  t.like(entries[0].runs[OLD].stack[0], { file: 'node_modules/helper/index.js', line: 2 });
  t.deepEqual(entries[0].runs[RUNNING], { passed: true });
  t.false(existsSync(join(env.HOME, 'ran')));
});

withBinaries('a finding in a dependency is confirmed by the place that it points to', async (t) => {
  const { json, publish } = await machine(t);
  const [helper, code] = [{ name: 'helper', version: '1.0.0' }, '\nglobal.a ??= 1;\n'];
  publish(helper, { 'index.js': code });
  const root = folder(t, {
    'app/package.json': manifest(BOTH, { dependencies: { helper: '^1' } }),
    'app/index.js': "require('helper');\n",
    'node_modules/helper/package.json': helper,
    'node_modules/helper/index.js': code,
  });
  t.like((await json(root, 'app')).findings[0], { code: 'sdk_version_dependency', confirmedOn: [OLD] });
});

withBinaries('what fails on every release is not blamed on the range, unless it works outside it', async (t) => {
  const { json } = await machine(t);
  const root = folder(t, {
    'package.json': manifest(OLD, { files: ['*.mjs'], exports: { './unshipped': './a.mjs', './new': './b.mjs' } }),
    'a.mjs': "import './left-out.js';\n",
    'b.mjs': '[].at(0);\n',
    'left-out.js': '',
  });
  const report = await json(root);
  t.is(report.exit, 1);
  t.deepEqual(verdicts(report), ['import example/unshipped: fails-everywhere', 'import example/new: failed']);
  t.like(report.releases[1], { version: RUNNING, reasons: ['control'] });
});

withBinaries('an optional peer is skipped until --with installs it; an open handle is no failure', async (t) => {
  const { json, publish } = await machine(t);
  publish({ name: 'host', version: '1.0.0' }, { 'index.js': '' });
  const fields = {
    exports: { '.': { require: './index.js' }, './plugin': { require: './plugin.js' }, './web': './web.mjs' },
    peerDependencies: { host: '1' },
    peerDependenciesMeta: { host: { optional: true } },
  };
  const files = { 'index.js': 'setInterval(() => {}, 1000);', 'plugin.js': "require('host');", 'web.mjs': 'window;' };
  const root = folder(t, { 'a.tgz': tarball(t, { 'package.json': manifest(BOTH, fields), ...files }) });

  const without = await json(root, 'a.tgz', '--skip', 'example/web');
  t.is(without.exit, 0);
  t.like(without.entries[1], { verdict: 'skipped', reason: 'it needs an optional peer; add --with host' });
  t.deepEqual(verdicts(await json(root, 'a.tgz', '--skip', 'example/web', '--with', 'host', '--keep', 'kept')), [
    'require example: passed',
    'require example/plugin: passed',
    'import example/web: skipped',
  ]);
  t.true(existsSync(join(root, 'kept/node_modules/host/index.js')));
});

withBinaries('a command runs in the project on each release, even through an npm too new for it', async (t) => {
  const { json } = await machine(t);
  const root = folder(t, {
    'package.json': manifest(BOTH, { scripts: { test: 'node try.js' } }),
    'index.js': 'exports.last = (list) => list.at(-1);\n',
    'try.js': "require('fs').appendFileSync('seen', process.versions.node + ' ');\nrequire('./').last([1]);\n",
  });
  const report = await json(root, '--', 'npm', 'test', '--silent');
  t.is(report.exit, 1);
  t.is(read(root, 'seen'), `${OLD} ${RUNNING} `);
  t.is(verdicts(report).at(-1), 'command npm test --silent: failed');
  t.deepEqual(report.entries.at(-1).runs[OLD].lines, ['TypeError: list.at is not a function', 'at index.js:1']);
});

withBinaries('each member of a workspace is installed with its unpublished siblings', async (t) => {
  const { json, publish } = await machine(t);
  publish({ name: 'helper', version: '1.0.0' }, { 'index.js': '' });
  const root = folder(t, {
    'package.json': { private: true },
    'pnpm-workspace.yaml': 'packages: [app, core]\ncatalog: { helper: ^1 }\n',
    'app/package.json': manifest(OLD, { name: 'app', dependencies: { core: 'workspace:*', helper: 'catalog:' } }),
    'app/index.js': "require('core');\nrequire('helper');\n",
    'app/node_modules/helper/package.json': { name: 'helper', version: '1.0.0' },
    'core/package.json': { name: 'core', version: '0.0.1' },
    'core/index.js': '',
  });
  const { packages, exit } = await json(root);
  const named = (wanted) => packages.find(({ name }) => name === wanted);
  t.deepEqual(verdicts(named('app')), ['require app: passed', 'import app: passed']);
  t.regex(named('core').skipped, /no engines\.node/);
  t.is(exit, 0);
});

withBinaries('a run that never ends is stopped at the time limit', async (t) => {
  const { json } = await machine(t);
  const root = folder(t, {
    'package.json': manifest(RUNNING, { type: 'module', main: 'index.js' }),
    'index.js': 'for (;;);\n',
  });
  const { exit, entries } = await json(root, '--timeout', '0.3');
  t.is(exit, 1);
  t.deepEqual(entries[0].runs[RUNNING].lines, ['timed out after 0.3 s']);
});

withBinaries('Ctrl-C leaves no process and no file', async (t) => {
  const { env, temporary } = await machine(t);
  const root = folder(t, { 'package.json': manifest(RUNNING), 'index.js': '' });
  const command = 'touch $TMPDIR/litter; sleep 600 & echo $! > pid.part; mv pid.part pid; wait';
  const child = spawn(process.execPath, [bin, 'verify', '--', command], { cwd: root, env, stdio: 'ignore' });
  const ended = once(child, 'exit');
  while (!existsSync(join(root, 'pid')) && child.exitCode === null) await setTimeout(50);
  child.kill('SIGINT');
  t.deepEqual(await ended, [null, 'SIGINT']);
  t.deepEqual(readdirSync(temporary), []);
  // Where nothing reaps orphans, a killed one stays listed as a zombie.
  const isAlive = () =>
    readFile(`/proc/${read(root, 'pid').trim()}/status`, 'utf8').then(
      (text) => !/State:\s+Z/.test(text),
      () => false,
    );
  for (let tries = 0; tries < 100 && (await isAlive()); tries++) await setTimeout(50);
  t.false(await isAlive());
});

withBinaries('bad input is refused with its cause', async (t) => {
  const { run } = await machine(t);
  const root = folder(t, { 'package.json': manifest(OLD, { dependencies: { absent: '1' } }), 'index.js': '' });
  const unpromised = folder(t, { 'package.json': manifest(undefined), 'index.js': '' });
  for (const [cwd, args, message] of [
    [root, ['--timeout', 'soon'], /--timeout takes a number of seconds/],
    [root, ['--node', 'oldest'], /--node takes a version/],
    [root, ['--keep', '.'], /--keep needs a folder that is new or empty/],
    [root, [], /npm could not install: .*absent/],
    [unpromised, [], /no engines\.node; name releases with --node/],
  ]) {
    const { status, stdout, stderr } = await run(cwd, ...args);
    t.is(status, 2);
    t.regex(stdout + stderr, message);
  }
});

test("the help says that it runs the package's code", async (t) => {
  t.regex((await sdkcheck('.', 'verify', '--help')).stdout, /runs the package's code/);
});

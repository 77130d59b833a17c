import test from 'ava';
import { execute, folder, manifest, read, sdkcheck } from '../cli/run.js';
import { linkSdkcheck, npm } from './npm.js';
import { startRegistry } from './registry.js';

for (const script of ['prepublishOnly', 'prepack', 'prepare']) {
  test.serial(`the hook stops a publish whose ${script} builds something too new, until --fix`, async (t) => {
    const registry = await startRegistry(t);
    const root = folder(t, {
      'package.json': manifest('>=14', { main: 'out.js', files: ['out.js'], scripts: { [script]: 'node build.js' } }),
      'build.js': `require('fs').writeFileSync('out.js', 'exports.has = (o, k) => Object.hasOwn(o, k);');`,
      // A stale build, which a check that ran too early would pass.
      'out.js': 'exports.has = (o, k) => k in o;',
    });
    linkSdkcheck(root);
    const publish = () => execute('npm', ['publish'], { cwd: root, env: registry.env });
    t.is((await sdkcheck(root, 'init')).status, 0);

    const stopped = await publish();
    t.not(stopped.status, 0);
    t.regex(stopped.stdout + stopped.stderr, /out\.js:1:\d+ error sdk_version_since/);
    t.is(await registry.published('example', '1.0.0'), undefined);

    t.is((await sdkcheck(root, '--fix')).status, 0);
    const passed = await publish();
    t.is(passed.status, 0, passed.stderr);
    t.deepEqual((await registry.published('example', '1.0.0')).engines, { node: '>=16.9.0' });
  });
}

for (const [title, scripts] of [
  ['after prepare', { prepare: 'true', postpack: 'sdkcheck --strict' }],
  ['through npx', { prepack: 'npx --no sdkcheck' }],
  ['through another script', { prepack: 'npm run -s compat', compat: 'sdkcheck' }],
]) {
  test.serial(`a hook ${title} leaves stdout to npm pack`, async (t) => {
    const root = folder(t, { 'package.json': manifest('>=14', { scripts }), 'index.js': '' });
    linkSdkcheck(root);
    const silent = await execute('npm', ['pack', '--silent'], { cwd: root });
    t.is(silent.stdout, 'example-1.0.0.tgz\n');
    t.regex(silent.stderr, /0 errors/);
    t.is(JSON.parse(await npm(root, 'pack', '--json'))[0].name, 'example');
  });
}

test.serial('a report that is asked for stays on stdout', async (t) => {
  const scripts = { prepack: 'sdkcheck > report.txt', compat: 'sdkcheck' };
  const root = folder(t, { 'package.json': manifest('>=14', { scripts }), 'index.js': '' });
  linkSdkcheck(root);
  await npm(root, 'pack');
  t.regex(read(root, 'report.txt'), /0 errors/);
  t.regex(await npm(root, 'run', 'compat'), /0 errors/);
});

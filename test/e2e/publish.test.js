import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { bin, execute, folder, manifest, sdkcheck } from '../cli/run.js';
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
    mkdirSync(join(root, 'node_modules/.bin'), { recursive: true });
    symlinkSync(bin, join(root, 'node_modules/.bin/sdkcheck'));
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

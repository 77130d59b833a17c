import { existsSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { bin, execute, folder, manifest, neutralEnv } from '../cli/run.js';

test("V8's code is stored only where that of the build does not fit, and changes no report", async (t) => {
  const cwd = folder(t, { 'package.json': manifest('>=14'), 'index.js': 'Object.hasOwn(a, b);' });
  const cache = folder(t);
  const run = (...flags) =>
    execute(process.execPath, [...flags, bin], { cwd, env: { ...neutralEnv, SDKCHECK_CACHE: cache } });
  const plain = await run();
  t.like(plain, { status: 1, stderr: '' });
  t.false(existsSync(join(cache, 'code')));
  t.deepEqual(await run('--max-old-space-size=999'), plain);
  t.true(existsSync(join(cache, 'code')));
  t.deepEqual(await run('--max-old-space-size=999'), plain);
  t.deepEqual(await run(), plain);
});

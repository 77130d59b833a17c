// What a session keeps between checks must never show in a result.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { LiveChecker } from '../../dist/src/session/live.js';
import { check, createSession } from '../../dist/src/index.js';
import { normalizePath } from '../../dist/src/text/paths.js';
import { folder, manifest, write } from '../cli/run.js';

const REMOVE = "require('fs').rmSync('a');\n";

test('after each kind of change, a session gives what a fresh check gives', async (t) => {
  const root = folder(t, { 'package.json': manifest('>=14'), 'index.js': REMOVE });
  const session = createSession();
  t.teardown(() => session.close());
  const steps = [
    [1, () => {}],
    [0, () => write(root, { 'index.js': REMOVE.replace('rmSync', 'access') })],
    [1, () => write(root, { 'lib/a.js': REMOVE })],
    [2, () => ({ 'lib/b.js': REMOVE })],
    [0, () => ({ 'package.json': JSON.stringify(manifest('>=16')) })],
    [0, () => write(root, { 'lib/.npmignore': 'a.js' })],
    [1, () => rmSync(join(root, 'lib/.npmignore'))],
    [0, () => rmSync(join(root, 'lib'), { recursive: true })],
  ];
  for (const [count, change] of steps) {
    const options = { cwd: root, overlay: change() };
    const result = await session.check(options);
    t.is(result.diagnostics.length, count, String(change));
    t.deepEqual(result, await check(options));
  }
});

test('the quick check of one file keeps what other files contribute to it', async (t) => {
  const home = normalizePath(
    folder(t, {
      'package.json': manifest('>=14', { main: 'dist/bundle.js', files: ['dist', 'src'] }),
      'dist/bundle.js': `structuredClone(1);\n//# sourceMappingURL=bundle.js.map\n`,
      'dist/bundle.js.map': { version: 3, sources: ['../src/a.js'], names: [], mappings: 'AAAA' },
      'src/a.js': 'structuredClone(1);\n',
    }),
  );
  const checker = new LiveChecker();
  t.teardown(() => checker.close());
  const path = `${home}/src/a.js`;
  const { diagnostics } = await checker.whole([path], { home, overlay: {} });
  t.like(diagnostics[0], { file: path, generated: { file: `${home}/dist/bundle.js` } });
  t.deepEqual((await checker.single(path, { home, overlay: {} })).diagnostics, diagnostics);
});

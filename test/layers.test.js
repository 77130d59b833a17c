import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { folder } from './project/project.js';

const root = fileURLToPath(new URL('..', import.meta.url));

/** What the project's linter says of these files. */
function lint(t, files) {
  const settings = ['.oxlintrc.json', 'scripts/lint-plugin.js'].map((name) => [name, readFileSync(join(root, name))]);
  const cwd = folder(t, { 'package.json': { type: 'module' }, ...Object.fromEntries(settings), ...files });
  const linter = join(root, 'node_modules/oxlint/bin/oxlint');
  return spawnSync(process.execPath, [linter, '--format', 'unix', 'src'], { cwd, encoding: 'utf8' });
}

test('the linter refuses an import cycle, an import against the order of folders, and a folder with no place', (t) => {
  const { status, stdout } = lint(t, {
    'src/text/a.ts': "export { b } from './b.ts';\nexport const a = 1;\n",
    'src/text/b.ts': "export { a } from './a.ts';\nexport const b = 1;\n",
    'src/text/up.ts': "export const up = import('../cli/main.ts');\n",
    'src/cli/main.ts': "export { a } from '../text/a.ts';\n",
    'src/stray/index.ts': 'export const stray = 1;\n',
  });
  t.is(status, 1);
  t.regex(stdout, /text\/a\.ts.*no-cycle/);
  t.regex(stdout, /text\/up\.ts.*src\/text must not import src\/cli/);
  t.regex(stdout, /stray\/index\.ts.*a place in the order of folders/);
  t.notRegex(stdout, /cli\/main\.ts:/);
});

test('no folder of src holds more than 15 files', (t) => {
  const files = readdirSync(join(root, 'src'), { recursive: true, withFileTypes: true }).filter((each) =>
    each.isFile(),
  );
  const sizes = new Map();
  for (const { parentPath } of files) sizes.set(parentPath, (sizes.get(parentPath) ?? 0) + 1);
  t.deepEqual(
    [...sizes].filter(([, size]) => size > 15),
    [],
  );
});

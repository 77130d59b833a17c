import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { execute, folder, manifest, read, write } from '../cli/run.js';

const checkout = fileURLToPath(new URL('../..', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'sdkcheck-pack-'));
let tarball;

async function npm(cwd, ...args) {
  const { status, stdout, stderr } = await execute('npm', args, { cwd });
  if (status !== 0) throw new Error(`npm ${args.join(' ')} failed:\n${stderr}`);
  return stdout;
}

const install = (root, ...specs) => npm(root, 'install', '-D', '--prefer-offline', '--no-audit', '--no-fund', ...specs);
const npx = (cwd, ...args) => execute('npm', ['exec', '--no', '--offline', '--', ...args], { cwd });

async function findings(root) {
  const { status, stdout, stderr } = await npx(root, 'sdkcheck', '--format', 'json');
  if (status !== 1) throw new Error(`Exit status ${status}:\n${stderr}`);
  return JSON.parse(stdout).diagnostics.map(({ file, line, code, feature }) => [`${file}:${line}`, feature ?? code]);
}

test.before(async () => {
  // Other tests are running from dist/, so packing must not rebuild it.
  const packed = await npm(checkout, 'pack', '--ignore-scripts', '--silent', '--pack-destination', scratch);
  tarball = join(scratch, packed.trim().split('\n').at(-1));
});

test.after.always(() => rmSync(scratch, { recursive: true, force: true }));

test.serial('it works in a project with neither TypeScript nor @types/node', async (t) => {
  const root = folder(t, {
    'package.json': manifest('>=14'),
    'index.js': `require('fs').cpSync('a', 'b');\nmodule.exports = process.cwd().split('/').at(-1);\n`,
  });
  // Nested, so that sdkcheck's own copies are not within the project's reach.
  await install(root, '--install-strategy=shallow', tarball);
  t.false(existsSync(join(root, 'node_modules/typescript')) || existsSync(join(root, 'node_modules/@types')));
  t.deepEqual(await findings(root), [
    ['index.js:1', 'fs.cpSync'],
    ['index.js:2', 'Array.prototype.at'],
  ]);
});

test.serial('it works beside TypeScript 5, with a custom rule and the test kit', async (t) => {
  const root = folder(t, {
    'package.json': manifest('>=14', { type: 'module', main: 'dist/index.js', files: ['dist'] }),
    'tsconfig.json': {
      compilerOptions: { target: 'es2020', lib: ['es2022'], outDir: 'dist', types: [] },
      include: ['src'],
    },
    'src/index.ts': 'export const last = (items: string[]) => items.at(-1);\n',
  });
  await install(
    root,
    tarball,
    'typescript@5',
    `ava@${JSON.parse(read(checkout, 'node_modules/ava/package.json')).version}`,
  );
  t.regex((await npx(root, 'tsc', '--version')).stdout, /^Version 5\./);
  t.is((await npx(root, 'tsc')).status, 0);
  t.deepEqual(await findings(root), [['src/index.ts:1', 'Array.prototype.at']]);

  write(root, { 'types.ts': `// expect-error: TS2322\nexport const size: number = 'large';\n` });
  t.like(await npx(root, 'sdkcheck', 'test', 'types.ts'), { status: 0, stdout: '1 passed, 0 failed\n' });
  write(root, { 'types.ts': '// expect-error: TS2322\nexport const size: number = 1;\n' });
  t.is((await npx(root, 'sdkcheck', 'test', 'types.ts')).status, 1);

  write(root, {
    'sdkcheck.config.json': { rules: ['./no-debugger.js'] },
    'no-debugger.js': `import { defineRule } from 'sdkcheck';
      export default defineRule({
        name: 'no-debugger',
        codes: { no_debugger: 'error' },
        nodes: { DebuggerStatement: (at, context) => context.report({ code: 'no_debugger', at, message: 'Remove it.' }) },
      });`,
    'rule.test.js': `import test from 'ava';
      import { assertDiagnostics, assertNoDiagnostics } from 'sdkcheck/testing';
      test('found', (t) => t.notThrowsAsync(assertDiagnostics('debugger;', [{ code: 'no_debugger', offset: 0, length: 9 }])));
      test('not overlooked', (t) => t.throwsAsync(assertNoDiagnostics('debugger;'), { message: /no_debugger/ }));`,
  });
  const { status, stdout, stderr } = await npx(root, 'ava', 'rule.test.js');
  t.is(status, 0, stdout + stderr);
  t.regex(stdout, /2 tests passed/);
});

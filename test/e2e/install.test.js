import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import test from 'ava';
import { folder, manifest, read, write } from '../cli/run.js';
import { checkout, install, npx, packCheckout, succeed } from './npm.js';

const tarball = await packCheckout();
const NATIVE = `@typescript/typescript-${process.platform}-${process.arch}`;
// The second line takes the typings of Node.js to tell that the receiver is an array.
const TOO_NEW = {
  'package.json': manifest('>=14'),
  'index.js': `require('fs').cpSync('a', 'b');\nmodule.exports = process.cwd().split('/').at(-1);\n`,
};
const FOUND = [
  ['index.js:1', 'fs.cpSync'],
  ['index.js:2', 'Array.prototype.at'],
];

async function findings(root) {
  const { status, stdout, stderr } = await npx(root, 'sdkcheck', '--format', 'json');
  if (status !== 1) throw new Error(`Exit status ${status}:\n${stderr}`);
  return JSON.parse(stdout).diagnostics.map(({ file, line, code, feature }) => [`${file}:${line}`, feature ?? code]);
}

/** Each installed package as `path@version`, but for those that sdkcheck keeps inside its own folder. */
function installed(root) {
  const { packages } = JSON.parse(read(root, 'node_modules/.package-lock.json'));
  const hoisted = Object.entries(packages).filter(([path]) => !path.startsWith('node_modules/sdkcheck/'));
  return hoisted.map(([path, { version }]) => `${path.replace('node_modules/', '')}@${version}`);
}

const nameOf = (entry) => entry.replace(/@[^@]+$/, '');

test.serial('it adds itself and the native compiler, and every part of it loads', async (t) => {
  const root = folder(t, TOO_NEW);
  await install(root, tarball);
  t.deepEqual(installed(root).map(nameOf), [NATIVE, 'sdkcheck']);
  t.deepEqual(readdirSync(join(root, 'node_modules/.bin')), ['sdkcheck']);
  t.deepEqual(await findings(root), FOUND);

  write(root, {
    // Threads and the launcher start the three that are left out.
    'load.mjs': `import { readdirSync } from 'node:fs';
      const started = ['worker.js', 'check-thread.js', 'check.cjs'];
      for (const part of ['js', 'vendor']) {
        const folder = new URL('node_modules/sdkcheck/dist/bundle/' + part + '/', import.meta.url);
        for (const name of readdirSync(folder)) if (/\\.c?js$/.test(name) && !started.includes(name)) await import(folder + name);
      }`,
  });
  await succeed(process.execPath, root, 'load.mjs');
  t.regex(
    read(root, 'node_modules/sdkcheck/dist/bundle/vendor/LICENSES.txt'),
    /^semver \S+ \(ISC\)\n\nThe ISC License/m,
  );
});

test.serial('an override of typescript does not touch it, and one of the native compiler is named', async (t) => {
  const root = folder(t, { ...TOO_NEW, 'package.json': manifest('>=14', { overrides: { typescript: '5.9.3' } }) });
  await install(root, tarball);
  t.deepEqual(await findings(root), FOUND);

  const native = `node_modules/${NATIVE}/package.json`;
  write(root, { [native]: { ...JSON.parse(read(root, native)), version: '7.0.0' } });
  const { status, stderr } = await npx(root, 'sdkcheck', '--no-cache');
  t.is(status, 2);
  t.regex(stderr, /^sdkcheck: @typescript\/\S+ 7\.0\.0 is installed where sdkcheck needs exactly .*"overrides".*\n$/);
});

test.serial('beside ESLint 8 and TypeScript 5, the project builds and lints as before', async (t) => {
  const root = folder(t, {
    'package.json': manifest('>=14', { type: 'module', main: 'dist/index.js', files: ['dist'] }),
    'tsconfig.json': { compilerOptions: { target: 'es2022', outDir: 'dist' }, include: ['src'] },
    // With the typings of Node.js in node_modules/@types, a timer is no number.
    'src/index.ts': `export const last = (items: string[]) => items.at(-1);
      export const timer: number = setTimeout(() => {}, 1);`,
    '.eslintrc.json': { root: true, parserOptions: { ecmaVersion: 2022, sourceType: 'module' } },
  });
  await install(root, 'typescript@5.9.3', 'eslint@8.57.1');
  const before = installed(root);
  await install(root, tarball);
  t.deepEqual(
    installed(root).filter((entry) => ![NATIVE, 'sdkcheck'].includes(nameOf(entry))),
    before,
  );
  t.like(await npx(root, 'tsc'), { status: 0, stdout: '' });
  t.like(await npx(root, 'eslint', 'dist'), { status: 0, stdout: '' });
  t.deepEqual(await findings(root), [['src/index.ts:1', 'Array.prototype.at']]);

  write(root, {
    'eslint.config.js': `import sdkcheck from 'sdkcheck/eslint';\nexport default [sdkcheck.configs.recommended];`,
  });
  write(root, {
    'package.json': manifest('>=14', { type: 'module', main: 'plain.js' }),
    'plain.js': 'Object.hasOwn({}, 0);',
  });
  t.regex((await npx(root, 'eslint', 'plain.js')).stdout, /Object\.hasOwn .* sdkcheck\/error/);

  write(root, {
    'rule.ts': `import { defineRule, SyntaxKind, type Node } from 'sdkcheck';
      export const isCall = (node: Node): boolean => node.kind === SyntaxKind.CallExpression;
      // @ts-expect-error It would pass if the compiler's types were lost on the way.
      export const wrong: Node = 1;
      export default defineRule({ name: 'mine' });`,
  });
  const flags = '--noEmit --strict --skipLibCheck --module nodenext'.split(' ');
  t.like(await npx(root, 'tsc', ...flags, 'rule.ts'), { status: 0, stdout: '' });
});

test.serial('it installs from a git URL', async (t) => {
  const clone = folder(t);
  for (const name of readdirSync(checkout)) {
    if (!['.git', 'node_modules', 'dist', 'test'].includes(name))
      cpSync(join(checkout, name), join(clone, name), { recursive: true });
  }
  const git = (...args) => succeed('git', clone, '-c', 'user.name=test', '-c', 'user.email=test@localhost', ...args);
  await git('init');
  await git('add', '.');
  await git('commit', '--no-gpg-sign', '--message', 'Sources');

  const root = folder(t, TOO_NEW);
  await install(root, `git+${pathToFileURL(clone)}`);
  t.deepEqual(installed(root).map(nameOf), [NATIVE, 'sdkcheck']);
  t.deepEqual(await findings(root), FOUND);
});

test.serial('the installed package runs custom rules and the test kit', async (t) => {
  const root = folder(t, { 'package.json': manifest('>=14', { type: 'module' }) });
  await install(root, tarball, `ava@${JSON.parse(read(checkout, 'node_modules/ava/package.json')).version}`);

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

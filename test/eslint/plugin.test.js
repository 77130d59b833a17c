import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { ESLint } from 'eslint';
import { bundledChangelog } from '../../dist/src/sdk/changelog.js';
import { NAMES } from '../../dist/src/eslint/ignores.js';
import sdkcheck from '../../dist/src/eslint/index.js';
import { execute, folder, manifest, read, write } from '../cli/run.js';

const REMOVE = "require('fs').rmSync('a');\n";

const linter = (cwd, ...configs) =>
  new ESLint({ cwd, overrideConfigFile: true, overrideConfig: [sdkcheck.configs.recommended, ...configs] });
const project = (t, files) => folder(t, { 'package.json': manifest('>=14'), ...files });
const lint = async (root, file, ...configs) => (await linter(root, ...configs).lintFiles(file))[0].messages;
const withOptions = (options) => ({ rules: { 'sdkcheck/error': ['error', options] } });

test.serial('the recommended config reports in ES modules, with no parser options', async (t) => {
  const root = project(t, {
    'package.json': manifest('>=14.18', { type: 'module' }),
    'index.js': "\uFEFFimport fs from 'fs';\n'😀\u2028'; await fs.promises.cp('a', 'b');\n",
  });
  const [found, ...rest] = await lint(root, 'index.js');
  // ESLint ends a line at U+2028.
  t.like(found, { ruleId: 'sdkcheck/error', severity: 2, line: 3, column: 22, endLine: 3, endColumn: 24 });
  t.regex(found.message, /fs\.promises\.cp.*\(sdk_version_since\)$/);
  t.deepEqual(rest, []);
});

test.serial('each severity has its rule, also when the configuration sets it', async (t) => {
  const root = project(t, {
    'package.json': manifest('>=14.18'),
    'index.js': "structuredClone(1);\nrequire('node:path');\n// sdkcheck-ignore\n",
  });
  const rules = async () => (await lint(root, 'index.js')).map(({ ruleId, severity }) => `${ruleId} ${severity}`);
  t.deepEqual(await rules(), ['sdkcheck/error 2', 'sdkcheck/warning 1', 'sdkcheck/info 1']);
  write(root, { 'sdkcheck.config.json': { severity: { sdk_version_gap: 'error', unused_suppression: 'off' } } });
  t.deepEqual(await rules(), ['sdkcheck/error 2', 'sdkcheck/error 2']);
});

test.serial('fixes in the same file are suggestions, and unsaved text is what is checked', async (t) => {
  const eslint = linter(project(t, { 'index.js': '' }));
  const messagesOf = async (text) => (await eslint.lintText(text, { filePath: 'index.js' }))[0].messages;
  const text = "require('node:path');\n";
  const [{ suggestions, fix }] = await messagesOf(text);
  const mended = suggestions.map(
    ({ fix: edit }) => text.slice(0, edit.range[0]) + edit.text + text.slice(edit.range[1]),
  );
  t.is(fix, undefined);
  t.deepEqual(mended, ["require('path');\n", `// sdkcheck-ignore modules.requirePrefix\n${text}`]);
  for (const each of mended) t.deepEqual(await messagesOf(each), []);
});

test.serial('the version comes from the option, then settings.n, then settings.node, then the manifest', async (t) => {
  const root = project(t, { 'package.json': manifest('>=24'), 'index.js': REMOVE });
  const count = async (...configs) => (await lint(root, 'index.js', ...configs)).length;
  t.is(await count(), 0);
  t.is(await count({ settings: { node: { version: '>=14' } } }), 1);
  t.is(await count({ settings: { node: { version: '>=14' }, n: { version: '>=24' } } }), 0);
  t.is(await count({ settings: { n: { version: '>=24' } } }, withOptions({ version: '>=14' })), 1);
  await t.throwsAsync(count(withOptions({ version: 'new' })), { message: /"version" must be a semver range/ });
});

test.serial("ignores takes eslint-plugin-n's names, features and codes", async (t) => {
  const uses = [
    [REMOVE.trim(), 'fs.rmSync'],
    ['exports.a?.b;', 'optional-chaining', 'no-optional-chaining', 'optionalChaining', 'syntax.optionalChaining'],
    ['exports.a ??= 1;', 'logical-assignment-operators', 'logicalAssignmentOperators'],
    ['[1].at(0);', 'Array.prototype.at', 'array-string-prototype-at'],
    ["Object.hasOwn({}, 'a');", 'Object.hasOwn', 'object-hasown'],
    ["require('fs').promises.cp('a', 'b');", 'fs.promises.cp', 'fs/promises.cp'],
    ["'a'.replaceAll('a', 'b');", 'string-prototype-replaceall'],
  ];
  const root = project(t, { 'package.json': manifest('>=12'), 'index.js': uses.map(([code]) => code).join('\n') });
  for (const [index, [, ...names]] of uses.entries()) {
    const others = uses.flatMap((_, other) => (other === index ? [] : [other + 1]));
    for (const name of names) {
      const messages = await lint(root, 'index.js', withOptions({ ignores: [name] }));
      t.deepEqual(
        messages.map(({ line }) => line),
        others,
        name,
      );
    }
  }
  const left = await lint(root, 'index.js', withOptions({ ignores: ['sdk_version_since'] }));
  t.deepEqual(
    left.map(({ line }) => line),
    [2, 3],
  );
});

test("each of eslint-plugin-n's names stands for features that exist", (t) => {
  const changelog = bundledChangelog('node');
  t.deepEqual(
    Object.values(NAMES)
      .flat()
      .filter((id) => !changelog.get(id)),
    [],
  );
});

test.serial('a package is checked once for all of its files, and what does not ship is left alone', async (t) => {
  const sources = Object.fromEntries(Array.from({ length: 20 }, (_, index) => [`lib/${index}.js`, REMOVE]));
  const root = project(t, {
    ...sources,
    'package.json': manifest('>=14', { files: ['lib'], sdkcheck: { rules: ['./count.mjs'] } }),
    'count.mjs': `let visits = 0;
      export default { name: 'count', codes: { visit: 'info' },
        file: (context) => context.report({ at: { start: 0, end: 1 }, code: 'visit', message: String(++visits) }) };`,
    'test/a.js': REMOVE,
  });
  const results = await linter(root).lintFiles('.');
  t.is(results.filter(({ errorCount }) => errorCount === 1).length, 20);
  const visits = results.flatMap(({ messages }) => messages.filter(({ ruleId }) => ruleId === 'sdkcheck/info'));
  t.is(Math.max(...visits.map(({ message }) => Number.parseInt(message))), 20);
});

test.serial('the manifest and TypeScript are linted through the empty parser', async (t) => {
  const root = project(t, {
    'package.json': manifest('>=10', { exports: './dist/index.js', files: ['dist'] }),
    'tsconfig.json': { compilerOptions: { outDir: 'dist', rootDir: 'src', module: 'commonjs' } },
    'src/index.ts': 'export const last = (list: number[]) => list.at(-1);',
  });
  const typeScript = { files: ['**/*.ts'], languageOptions: { parser: sdkcheck.parser } };
  t.regex((await lint(root, 'package.json', sdkcheck.configs.manifest))[0].message, /\(sdk_version_manifest\)$/);
  t.regex((await lint(root, 'src/index.ts', typeScript))[0].message, /Array\.prototype\.at/);
});

test.serial('a package that cannot be checked does not pass', async (t) => {
  const root = project(t, { 'package.json': manifest('newest'), 'index.js': '' });
  const [{ severity, message }] = await lint(root, 'index.js');
  t.is(severity, 2);
  t.regex(message, /^Could not check: package\.json:5:\d+: /);
});

test('the command line of ESLint ends by itself', async (t) => {
  const plugin = new URL('../../dist/src/eslint/index.js', import.meta.url);
  const root = project(t, {
    'eslint.config.mjs': `import sdkcheck from '${plugin}';\nexport default [sdkcheck.configs.recommended];`,
    'index.js': REMOVE,
  });
  const eslint = join(fileURLToPath(import.meta.resolve('eslint/package.json')), '../bin/eslint.js');
  const { status, stdout, stderr } = await execute(process.execPath, [eslint, '.'], { cwd: root, timeout: 120_000 });
  t.deepEqual([status, stderr], [1, '']);
  t.regex(stdout, /1:15 +error +.*fs\.rmSync.* sdkcheck\/error/);
});

test("ESLint's cache does not outlast a floor that is lowered", async (t) => {
  const plugin = new URL('../../dist/src/eslint/index.js', import.meta.url);
  const root = folder(t, {
    'eslint.config.mjs': `import sdkcheck from '${plugin}';\nexport default [sdkcheck.configs.recommended];`,
    'lib/package.json': manifest('>=18'),
    'lib/index.js': REMOVE,
  });
  const eslint = join(fileURLToPath(import.meta.resolve('eslint/package.json')), '../bin/eslint.js');
  const status = async () => (await execute(process.execPath, [eslint, '--cache', 'lib'], { cwd: root })).status;
  t.is(await status(), 0);
  const cache = read(root, '.eslintcache');
  t.deepEqual([await status(), read(root, '.eslintcache')], [0, cache]);
  write(root, { 'lib/package.json': manifest('>=14') });
  t.is(await status(), 1);
});

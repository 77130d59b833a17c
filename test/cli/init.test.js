import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { parse } from 'yaml';
import { folder, manifest, read, sdkcheck, write } from './run.js';

const CHECK = 'sdkcheck --strict';
const berry = { packageManager: 'yarn@4.9.0' };

for (const [title, scripts, expected, fields] of [
  ['no scripts', undefined, { prepublishOnly: CHECK }],
  ['a build in prepublishOnly', { prepublishOnly: 'tsc' }, { prepublishOnly: `tsc && ${CHECK}` }],
  ['a build in prepack', { prepack: 'tsc' }, { prepack: `tsc && ${CHECK}` }],
  ['a build in prepublish', { prepublish: 'tsc' }, { prepublish: 'tsc', prepack: CHECK }],
  ['a clean-up', { prepare: 'tsc', postpack: 'rm a; rm b' }, { prepare: 'tsc', postpack: `${CHECK} && (rm a; rm b)` }],
  ['a change of folder', { prepack: 'cd src && make' }, { prepack: `(cd src && make) && ${CHECK}` }],
  ['a hook that is now too early', { prepublishOnly: CHECK, prepare: 'tsc' }, { prepare: 'tsc', postpack: CHECK }],
  ['a check through another script', { prepack: 'npm run a', a: 'sdkcheck' }, { prepack: 'npm run a', a: 'sdkcheck' }],
  ['a mere mention', { prepack: 'sdkcheck test a' }, { prepack: `sdkcheck test a && ${CHECK}` }],
  ['Yarn Berry', { prepare: 'husky' }, { prepare: 'husky', prepack: CHECK }, berry],
]) {
  test(`the hook runs after the build, once: ${title}`, async (t) => {
    const root = folder(t, { 'package.json': { name: 'a', ...fields, scripts } });
    t.is((await sdkcheck(root, 'init')).status, 0);
    const once = read(root, 'package.json');
    t.is(once, `${JSON.stringify({ name: 'a', ...fields, scripts: expected }, undefined, 2)}\n`);
    t.regex((await sdkcheck(root, 'init')).stdout, /already runs sdkcheck/);
    t.is(read(root, 'package.json'), once);
  });
}

const scriptsIn = (root, name) => JSON.parse(read(join(root, name), 'package.json')).scripts;

test('in a workspace each published package gets the hook, and the others are offered a CI step', async (t) => {
  const root = folder(t, {
    'package.json': { private: true, workspaces: ['*'] },
    'a/package.json': { name: 'a' },
    'b/package.json': { name: 'b', private: true },
    'c/package.json': { version: '1.0.0' },
  });
  const { status, stdout } = await sdkcheck(root, 'init');
  t.is(status, 0);
  t.regex(stdout, /b\/package\.json: skipped[^]*has no name[^]*add sdkcheck to "devDependencies"[^]*- run: npm exec/);
  t.deepEqual(
    ['.', 'a', 'b', 'c'].map((name) => scriptsIn(root, name)),
    [undefined, { prepublishOnly: CHECK }, undefined, undefined],
  );
});

test('a published root gets a hook that checks it alone', async (t) => {
  const root = folder(t, {
    'package.json': manifest('>=18', { workspaces: ['demo'], files: ['index.js'] }),
    'index.js': 'structuredClone(1);',
    'demo/package.json': manifest('>=18', { name: 'demo', private: true, main: 'unbuilt.js' }),
  });
  await sdkcheck(root, 'init');
  const [, ...args] = scriptsIn(root, '.').prepublishOnly.split(' ');
  t.is((await sdkcheck(root, ...args)).status, 0);
  write(root, { 'index.js': 'Object.groupBy([], f);' });
  t.is((await sdkcheck(root, ...args)).status, 1);
  t.regex((await sdkcheck(root, 'init')).stdout, /^package\.json: "prepublishOnly" already runs sdkcheck/);
});

test('a member with no name needs no floor', async (t) => {
  const root = folder(t, {
    'package.json': manifest('>=18', { workspaces: ['smoke'], files: ['index.js'] }),
    'index.js': '',
    'smoke/package.json': { dependencies: { example: '*' } },
    'smoke/index.js': "require('example');",
  });
  const { status, stdout } = await sdkcheck(root, '--strict', '--verbose');
  t.is(status, 0);
  t.regex(stdout, /has no name, and declares no floor/);
});

test('with nothing to hook, init says so and does not pass', async (t) => {
  const root = folder(t, { 'package.json': { name: 'app', private: true } });
  const { status, stdout, stderr } = await sdkcheck(root, 'init');
  t.deepEqual([status, stderr, scriptsIn(root, '.')], [2, 'sdkcheck: Nothing runs the check yet.\n', undefined]);
  t.regex(stdout, /init --github/);
  t.like(await sdkcheck(root, 'init', '--github'), { status: 0, stderr: '' });
  t.deepEqual(parse(read(root, '.github/workflows/sdkcheck.yml')).on, ['push', 'pull_request']);
});

for (const [title, fields, expected] of [
  ['an extension', { publisher: 'p', private: true }, { 'vscode:prepublish': CHECK }],
  ['a library for extensions', {}, { prepublishOnly: CHECK }],
]) {
  test(`the hook goes where its publishing tool runs it: ${title}`, async (t) => {
    const root = folder(t, { 'package.json': { name: 'a', engines: { vscode: '^1.80.0' }, ...fields } });
    await sdkcheck(root, 'init');
    t.deepEqual(scriptsIn(root, '.'), expected);
  });
}

const workflow = (...steps) => ({ on: 'push', jobs: { one: { steps } } });
const publish = { run: 'npm publish' };

for (const [title, name, content, remark, isWritten] of [
  ['of that name', 'publish.yml', 'name: Mine\n', /left as it is.*sdkcheck --strict --format github/],
  ['with a comment', 'publish.yml', '# TODO: sdkcheck\n', /left as it is/],
  [
    'with a shell comment',
    'cd.yml',
    workflow({ name: 'sdkcheck', run: '# a; sdkcheck\nnpm publish' }),
    /left as it is/,
  ],
  ['that checks', 'cd.yaml', workflow({ run: 'npm ci\nyarn run sdkcheck' }, publish), /cd\.yaml: already runs/],
  ['that checks by a script', 'cd.yml', workflow({ run: 'npm run -s compat' }, publish), /cd\.yml: already runs/],
  ['that publishes by a script', 'cd.yml', workflow({ run: 'pnpm ship' }), /cd\.yml: .*publishes already/],
  ['that publishes by an action', 'cd.yml', workflow({ uses: 'changesets/action@v1' }), /publishes already/],
  ['that only tries to', 'ci.yml', workflow({ run: 'npm publish --dry-run' }), /publish\.yml: written/, true],
  [
    'that makes previews',
    'ci.yml',
    workflow({ run: 'pnpm dlx pkg-pr-new@0.0 publish' }),
    /publish\.yml: written/,
    true,
  ],
  ['that may publish', 'release.yml', workflow({ run: './ship.sh' }), /release\.yml: may handle releases/, true],
]) {
  test(`--github beside a workflow ${title}`, async (t) => {
    const path = `.github/workflows/${name}`;
    const scripts = { compat: 'sdkcheck', ship: 'pnpm -r publish' };
    const root = folder(t, { 'package.json': { name: 'a', scripts }, [path]: content });
    const before = read(root, path);
    t.regex((await sdkcheck(root, 'init', '--github')).stdout, remark);
    t.is(read(root, path), before);
    t.is(readdirSync(join(root, '.github/workflows')).length, isWritten ? 2 : 1);
  });
}

test('a manifest that is not fit for it is refused', async (t) => {
  const { status, stderr } = await sdkcheck(folder(t, { 'package.json': '{ "scripts": [] }' }), 'init');
  t.is(status, 2);
  t.regex(stderr, /package\.json:1:14: "scripts" must be an object/);
});

import { join } from 'node:path';
import test from 'ava';
import { parse } from 'yaml';
import { folder, read, sdkcheck } from './run.js';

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

test('in a workspace each public package gets the hook', async (t) => {
  const root = folder(t, {
    'package.json': { private: true, workspaces: ['*'] },
    'a/package.json': { name: 'a' },
    'b/package.json': { name: 'b', private: true },
  });
  t.regex((await sdkcheck(root, 'init')).stdout, /b\/package\.json: skipped[^]*add sdkcheck to "devDependencies"/);
  t.deepEqual(
    ['.', 'a', 'b'].map((name) => read(join(root, name), 'package.json').includes(CHECK)),
    [false, true, false],
  );
});

test('--github writes a workflow that builds, checks with the installed sdkcheck, and publishes', async (t) => {
  const root = folder(t, {
    '.git/HEAD': '',
    'lib/pnpm-lock.yaml': '',
    'lib/package.json': { scripts: { build: 'tsc' } },
  });
  await sdkcheck(root, 'init', 'lib', '--github');
  const { defaults, steps } = parse(read(root, '.github/workflows/publish.yml')).jobs.publish;
  t.is(defaults.run['working-directory'], 'lib');
  t.deepEqual(
    steps.slice(-3).map(({ run }) => run),
    ['pnpm run build', 'pnpm exec sdkcheck --strict --format github', 'pnpm publish --no-git-checks'],
  );
});

test('--github keeps a workflow that is there', async (t) => {
  const root = folder(t, { 'package.json': {}, '.github/workflows/publish.yml': 'name: Mine\n' });
  t.regex((await sdkcheck(root, 'init', '--github')).stdout, /left as it is.*sdkcheck --strict --format github/);
  t.is(read(root, '.github/workflows/publish.yml'), 'name: Mine\n');
});

test('a manifest that is not fit for it is refused', async (t) => {
  const { status, stderr } = await sdkcheck(folder(t, { 'package.json': '{ "scripts": [] }' }), 'init');
  t.is(status, 2);
  t.regex(stderr, /package\.json:1:14: "scripts" must be an object/);
});

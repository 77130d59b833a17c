import { createLinter } from 'actionlint';
import test from 'ava';
import { parse } from 'yaml';
import { folder, read, sdkcheck } from './run.js';

const CLIENTS = {
  npm: { 'package-lock.json': '' },
  pnpm: { 'pnpm-lock.yaml': '' },
  yarn: { 'yarn.lock': '' },
  berry: { '.yarnrc.yml': '' },
};
const extension = {
  name: 'ext',
  publisher: 'p',
  engines: { vscode: '^1.80.0' },
  scripts: { 'vscode:prepublish': 'tsc' },
};
const LAYOUTS = {
  package: { 'package.json': { name: 'a', scripts: { build: 'tsc' } } },
  extension: { 'package.json': extension },
  application: { 'package.json': { private: true } },
  workspace: {
    'package.json': { name: 'root', workspaces: ['*'] },
    'a/package.json': { name: 'a', dependencies: { b: '*' }, scripts: { build: 'tsc' } },
    "it's: b/package.json": { name: 'b', scripts: { build: 'tsc' } },
    'ext/package.json': extension,
  },
};

async function generate(t, files, within = '.') {
  const placed = Object.entries(files).map(([name, content]) => [`${within}/${name}`, content]);
  const root = folder(t, { '.git/HEAD': '', ...Object.fromEntries(placed) });
  const { stdout } = await sdkcheck(root, 'init', within, '--github');
  return read(root, /^(\S+\.yml): written/m.exec(stdout)[1]);
}

const problemsIn = async (text) => (await createLinter())(text, 'workflow.yml').map(({ message }) => message);

test('actionlint refuses a wrong workflow', async (t) => {
  const text = await generate(t, LAYOUTS.package);
  t.regex((await problemsIn(text.replace('!github.', '!gitlab.'))).join(), /undefined variable "gitlab"/);
});

for (const [client, lock] of Object.entries(CLIENTS)) {
  test.serial(`actionlint accepts each kind of workflow for ${client}`, async (t) => {
    for (const [name, files] of Object.entries(LAYOUTS))
      t.deepEqual(await problemsIn(await generate(t, { ...lock, ...files })), [], name);
  });
}

test('the name of a folder is no expression', async (t) => {
  const text = await generate(t, LAYOUTS.package, 'a${{ b }} #c');
  t.is(parse(text).jobs.publish.defaults.run['working-directory'], "a${{ '${{' }} b }} #c");
  t.deepEqual(await problemsIn(text), []);
});

test('members are built in the order of their dependencies, and each goes to its own store', async (t) => {
  const { steps } = parse(await generate(t, LAYOUTS.workspace, 'lib')).jobs.publish;
  const members = `--workspace './it'\\''s: b' --workspace ./a`;
  t.deepEqual(
    steps
      .filter((step) => step.run && step.if !== '${{ github.event.release.prerelease }}')
      .map((step) => [step.run, step['working-directory']].filter(Boolean).join(' in ')),
    [
      'npm install',
      `npm run build ${members}`,
      'npm run vscode:prepublish in lib/ext',
      'npm exec --no --offline -- sdkcheck --strict --format github',
      'npm publish',
      `npm publish ${members}`,
      'npx --yes @vscode/vsce@4 publish --oidc in lib/ext',
    ],
  );
});

test('with no build script, the hooks build, but not one that pushes', async (t) => {
  const scripts = { prepublishOnly: 'git push --follow-tags', prepack: 'tsc' };
  const { steps } = parse(await generate(t, { 'package.json': { name: 'a', scripts } })).jobs.publish;
  t.deepEqual(steps.slice(3, 5), [
    { run: 'npm run prepack' },
    { run: 'npm exec --no --offline -- sdkcheck --strict --format github', if: '${{ !cancelled() }}' },
  ]);
});

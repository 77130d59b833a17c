import { delimiter, join } from 'node:path';
import test from 'ava';
import { parse } from 'yaml';
import { bin, execute, folder, manifest, read, sdkcheck, write } from '../cli/run.js';
import { installTools } from './npm.js';
import { startRegistry } from './registry.js';

const CLIENTS = {
  npm: { install: 'npm install' },
  pnpm: { spec: 'pnpm@10', install: 'pnpm install', files: { 'pnpm-workspace.yaml': 'packages: [packages/*]' } },
  'Yarn 1': { spec: 'yarn@1', install: 'yarn install' },
  'Yarn 4': { spec: '@yarnpkg/cli-dist@4', install: 'yarn install --no-immutable' },
};

/** A published root with two members that build, the first from the second, and a private one. */
function workspace(version, client) {
  const sibling = client === 'pnpm' ? 'workspace:*' : version;
  const member = (name, build, fields) =>
    manifest('>=14', { name, version, main: 'out.js', files: ['out.js'], scripts: { build }, ...fields });
  return {
    'package.json': manifest('>=14', {
      name: 'root',
      version,
      files: ['index.js'],
      workspaces: ['packages/*'],
      // Yarn 1 refuses a workspace whose root is not private.
      private: client === 'Yarn 1',
      devDependencies: { sdkcheck: 'file:./launcher' },
    }),
    'index.js': '',
    'launcher/package.json': { name: 'sdkcheck', version: '0.0.0', bin: { sdkcheck: 'bin.js' } },
    'launcher/bin.js': `#!/usr/bin/env node
      const options = { stdio: 'inherit', env: { ...process.env, NODE_OPTIONS: '' } };
      const args = [${JSON.stringify(bin)}, ...process.argv.slice(2)];
      process.exitCode = require('child_process').spawnSync(process.execPath, args, options).status;`,
    'packages/a/package.json': member('a', 'cp ../b/out.js out.js', { dependencies: { b: sibling } }),
    'packages/b/package.json': member('b', 'cp in.txt out.js'),
    'packages/b/in.txt': 'Object.hasOwn(a, b);',
    'packages/demo/package.json': { name: 'demo', version, private: true },
  };
}

for (const [client, { spec, install, files }] of Object.entries(CLIENTS)) {
  // Prereleases take other steps, which are the same but for a flag.
  const isPrerelease = client !== 'Yarn 1';
  const version = isPrerelease ? '1.0.0-rc.1' : '1.0.0';

  test.serial(`the workflow for ${client} builds a workspace, stops at a finding, and else publishes`, async (t) => {
    const registry = await startRegistry(t);
    const tools = spec ? [join(await installTools(spec), 'node_modules/.bin')] : [];
    const env = { ...registry.env, PATH: [...tools, process.env.PATH].join(delimiter) };
    const root = folder(t, { ...workspace(version, client), ...files });
    const shell = (command, within = '.') => execute('sh', ['-ec', command], { cwd: join(root, within), env });
    t.like(await shell(install), { status: 0 });
    t.is((await sdkcheck(root, 'init', '--github')).status, 0);

    const skipped = `\${{ ${isPrerelease ? '!' : ''}github.event.release.prerelease }}`;
    const steps = parse(read(root, '.github/workflows/publish.yml')).jobs.publish.steps.filter(
      // The client is on PATH already.
      (step) => step.run && step.if !== skipped && !step.run.includes('--global'),
    );
    const failureOfWorkflow = async () => {
      for (const step of steps) {
        const { status, stdout, stderr } = await shell(step.run, step['working-directory']);
        if (status !== 0) return `${step.run}\n${stdout}${stderr}`;
      }
      return undefined;
    };

    t.regex(await failureOfWorkflow(), /--format github\n[^]*::error file=packages\/a\/out\.js,/);
    write(root, { 'packages/b/in.txt': 'exports.one = 1;' });
    t.is(await failureOfWorkflow(), undefined);
    const tags = await Promise.all(
      ['root', 'a', 'b', 'demo'].map((name) => registry.tagged(name, isPrerelease ? 'next' : 'latest')),
    );
    t.deepEqual(tags, [client === 'Yarn 1' ? undefined : version, version, version, undefined]);
  });
}

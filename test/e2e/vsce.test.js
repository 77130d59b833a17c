import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import test from 'ava';
import { createDisk } from '../../dist/src/project/disk.js';
import { readJsonFile } from '../../dist/src/project/json-file.js';
import { vsceFilter } from '../../dist/src/project/packing/vscode.js';
import { execute, folder, read, sdkcheck } from '../cli/run.js';
import { installTools, linkSdkcheck } from './npm.js';

// The last major release that runs on Node.js 20. It is too large to be among the devDependencies.
const tools = await installTools('@vscode/vsce@3.9.2');
const extension = (fields) => ({
  name: 'notes',
  publisher: 'example',
  version: '1.0.0',
  engines: { vscode: '^0.10.1' },
  main: './out.js',
  activationEvents: ['onStartupFinished'],
  ...fields,
});

test('the hook stops vsce from packaging an extension that builds something too new, until --fix', async (t) => {
  const root = folder(t, {
    'package.json': extension({ private: true, scripts: { 'vscode:prepublish': 'node build.js' } }),
    'build.js': `require('fs').writeFileSync('out.js', "exports.activate = () => require('vscode').l10n.t('a');");`,
    'out.js': 'exports.activate = () => {};',
    '.vscodeignore': 'build.js\n',
  });
  linkSdkcheck(root);
  const flags = ['--no-dependencies', '--allow-missing-repository', '--skip-license'];
  const pack = () => execute(join(tools, 'node_modules/.bin/vsce'), ['package', ...flags], { cwd: root });
  const isPackaged = () => existsSync(join(root, 'notes-1.0.0.vsix'));
  t.is((await sdkcheck(root, 'init')).status, 0);

  const stopped = await pack();
  t.deepEqual([stopped.status, isPackaged()], [1, false]);
  t.regex(stopped.stdout, /out\.js:1:\d+ error sdk_version_since/);

  t.is((await sdkcheck(root, '--fix')).status, 0);
  t.regex(JSON.parse(read(root, 'package.json')).engines.vscode, /^\^1\.7\d\.0$/);
  const passed = await pack();
  t.deepEqual([passed.status, isPackaged()], [0, true], passed.stderr);
});

const FILES =
  `out.js a.js .hidden.js webpack.config.js .eslintrc.js .github/a.js .vscode-test/a.js src/a.js src/lib/b.js
  src/lib/webpack.config.js test/a.js test/keep.js [id]/a.js`.split(/\s+/);
const IGNORES = [
  '',
  'src\r\n # test\r\n  test/  \r\n',
  '/src\n./test\n/a.js',
  'src/*\n*.js',
  'te*\ns?c',
  '!test/keep.js\ntest/**\n!webpack.config.js',
  '**\n!src/lib\n!/out.js',
  '**/*.{js,ts}\n!src/*',
  '\uFEFF[id]\nsrc/!(lib)\n**/lib/',
];

test('the files that count as shipped are those that vsce takes', async (t) => {
  const { listFiles, PackageManager } = createRequire(join(tools, 'package.json'))('@vscode/vsce');
  const empty = Object.fromEntries(FILES.map((name) => [name, '']));
  const layouts = [
    ...IGNORES.map((text) => ({ '.vscodeignore': text })),
    ...[['src', '!src/lib'], ['*.js', 'test/'], ['./src'], []].map((files) => ({
      'package.json': extension({ files }),
    })),
    {},
  ];
  for (const layout of layouts) {
    const cwd = folder(t, { ...empty, 'package.json': extension(), ...layout });
    const taken = await listFiles({ cwd, packageManager: PackageManager.None });
    const disk = createDisk();
    const ships = await vsceFilter(readJsonFile(join(cwd, 'package.json'), disk), disk);
    t.deepEqual(
      FILES.filter(ships).sort(),
      taken.filter((name) => name.endsWith('.js')).sort(),
      JSON.stringify(layout),
    );
  }
});

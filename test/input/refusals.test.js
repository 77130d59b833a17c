import { cpSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { project } from '../check/project.js';
import { execute, folder, manifest, sdkcheck, write } from '../cli/run.js';

const posix = process.platform === 'win32' ? test.serial.skip : test.serial;
const host = { name: 'host', floor: { file: 'package.json', key: 'version' }, changelog: 'host.json' };

const CASES = {
  'an empty manifest': [{ 'package.json': '' }, 'package.json:1:1: Not valid JSON: the file is empty.'],
  'a range that nothing satisfies': [
    { 'package.json': manifest('>=20 <18') },
    'package.json:5:13: No version satisfies',
  ],
  'a missing base': [
    {
      'package.json': manifest('>=18', { main: 'lib/a.js' }),
      'src/a.ts': '',
      'tsconfig.json': '{\n "extends": "./no.json" }',
    },
    'tsconfig.json:2:13: The base of this tsconfig cannot be read',
  ],
  'a malformed changelog': [
    { 'sdkcheck.config.json': { sdks: [host] }, 'host.json': {} },
    'host.json:1:1: Not an API changelog',
  ],
  'a malformed baseline': [
    { 'old.json': '{ "version": 2 }' },
    'old.json:1:14: Not a baseline',
    '--baseline',
    'old.json',
  ],
};
for (const [name, [files, start, ...args]] of Object.entries(CASES)) {
  test.serial(`${name} is named with its position`, async (t) => {
    const { status, stderr } = await sdkcheck(project(t, { 'lib.js': '', ...files }), ...args);
    t.is(status, 2);
    t.true(stderr.startsWith(`sdkcheck: ${start}`), stderr);
  });
}

posix('a loop of links is called one', async (t) => {
  const root = folder(t);
  symlinkSync('loop', join(root, 'loop'));
  t.like(await sdkcheck(root, 'loop'), {
    status: 2,
    stderr: 'sdkcheck: loop: Cannot be read: its symbolic links form a loop.\n',
  });
});

posix('a native compiler that is missing, or cannot be run, is explained', async (t) => {
  const repository = fileURLToPath(new URL('../..', import.meta.url));
  const copy = folder(t);
  for (const part of ['bin', 'dist/bundle', 'package.json', 'node_modules/typescript'])
    cpSync(join(repository, part), join(copy, part), { recursive: true, dereference: true });
  for (const name of readdirSync(join(repository, 'node_modules')).filter((each) => !/^@?typescript$/.test(each)))
    symlinkSync(join(repository, 'node_modules', name), join(copy, 'node_modules', name));
  symlinkSync(join(repository, 'api-changelog'), join(copy, 'api-changelog'));
  const cwd = project(t, { 'index.js': 'f();' });
  const isExplained = async (cause) => {
    const { status, stderr } = await execute(process.execPath, [join(copy, 'bin/sdkcheck.js')], { cwd });
    t.is(status, 2);
    t.regex(stderr, new RegExp(`^sdkcheck: The native TypeScript compiler could not be started \\(${cause}.*\n$`));
  };
  await isExplained('Unable to resolve');

  const native = join(copy, `node_modules/@typescript/typescript-${process.platform}-${process.arch}`);
  write(native, { 'package.json': {}, 'lib/tsc': '' });
  await isExplained('EACCES');
});

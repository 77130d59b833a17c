import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import test from 'ava';
import { create } from 'tar';
import { deriveChangelog } from '../../dist/src/derive/index.js';
import { bounds, readChangelog, scratchFolder, writeFiles } from './miniature.js';

const scratch = scratchFolder();
const marker = join(scratch, 'script-ran');
const script = `node -e "fs.writeFileSync(process.argv[1], '')" "${marker}"`;
const PUBLISHED = {
  '@acme/kit': {
    '1.0.0': { 'index.js': 'exports.a = 1;' },
    '1.1.0': { 'index.js': 'exports.a = 1;' },
    '1.1.1': { 'index.js': 'exports.a = exports.b = 1;' },
    '2.0.0': {
      'package.json': {
        dependencies: { core: '^1.0.0' },
        scripts: { prepack: script, prepare: script, install: script },
      },
      'index.d.ts': 'export * from "core"; export const b: 1;',
    },
    '3.0.0-rc.1': { 'index.d.ts': 'export const soon: 1;' },
  },
  '@types/acme__kit': { '1.0.7': { 'index.d.ts': 'export const a: 1, b: 1;' } },
  core: { '1.2.0': { 'index.d.ts': 'export const a: 1, c: 1;' } },
  '@types/host': {
    '1.5.0': { 'index.d.ts': 'declare module "host" { const a: 1 }' },
    '1.5.1': { 'index.d.ts': 'declare module "host" { const a: 1, b: 1 }' },
    '1.6.3': { 'index.d.ts': 'declare module "host" { const a: 1, b: 1 }' },
  },
  untyped: { '1.0.0': { 'index.js': '' } },
};

const downloads = [];
const registry = createServer((request, response) => {
  const [name, version] = decodeURIComponent(request.url.slice(1)).split('/-/');
  const releases = PUBLISHED[name];
  if (!releases) return response.writeHead(name === 'forbidden' ? 403 : 404).end('{}');
  if (version) {
    downloads.push(`${name}@${version}`);
    const folder = scratchFolder();
    const manifest = { name, version, ...releases[version]['package.json'] };
    writeFiles(join(folder, 'package'), { ...releases[version], 'package.json': manifest });
    return create({ gzip: true, cwd: folder }, ['package']).pipe(response);
  }
  const dist = (version) => ({ tarball: `http://${request.headers.host}/${name}/-/${version}` });
  const versions = Object.fromEntries(Object.keys(releases).map((it) => [it, { name, version: it, dist: dist(it) }]));
  response.end(JSON.stringify({ name, versions, 'dist-tags': { latest: Object.keys(versions)[0] } }));
});

test.before(async () => {
  await new Promise((resolve) => registry.listen(0, '127.0.0.1', resolve));
  for (const name of Object.keys(process.env)) if (/^npm_config_|_proxy$/i.test(name)) delete process.env[name];
  Object.assign(process.env, {
    SDKCHECK_CACHE: join(scratch, 'cache'),
    npm_config_cache: join(scratch, 'npm'),
    npm_config_userconfig: join(scratch, 'user-npmrc'),
    npm_config_globalconfig: join(scratch, 'global-npmrc'),
    npm_config_registry: `http://127.0.0.1:${registry.address().port}/`,
  });
});
test.after.always(() => registry.close());

const refuses = test.macro(async (t, options, message, files = {}) => {
  const cwd = writeFiles(scratchFolder(), files);
  const before = readdirSync(cwd);
  await t.throwsAsync(deriveChangelog({ name: 'kit', cwd, ...options }), { name: 'InputError', message });
  t.deepEqual(readdirSync(cwd), before);
});

test.serial('follows a package from @types to its own typings, and downloads each release once', async (t) => {
  const cwd = scratchFolder();
  const progress = [];
  const result = await deriveChangelog({ name: '@acme/kit', cwd, onProgress: (line) => progress.push(line) });
  const file = join(cwd, 'api-changelog', 'acme__kit.json');
  t.deepEqual(result, { file, releases: ['1.0.0', '1.1.0', '2.0.0'], features: 4 });
  const { sdk, releases, features } = readChangelog(file);
  t.is(sdk, '@acme/kit');
  t.deepEqual(releases, ['1.0.0', '1.1.0', '1.1.1', '2.0.0']);
  t.deepEqual(bounds(features), { '@acme/kit.b': '>=1.1.0', '@acme/kit.c': '>=2.0.0' });
  t.is(readFileSync(file, 'utf8').match(/^ {4}"@acme\/kit.*\},?$/gm).length, 4);
  t.deepEqual(readdirSync(cwd, { recursive: true }), ['api-changelog', join('api-changelog', 'acme__kit.json')]);
  t.false(existsSync(marker));
  t.is(progress[0], 'Downloading @acme/kit 1.0.0, 1.1.1, 2.0.0 (3/3)');
  t.is(downloads.length, 5);

  const later = [];
  const again = await deriveChangelog({
    name: '@acme/kit',
    from: '1.1.1',
    cwd,
    onProgress: (line) => later.push(line),
  });
  t.deepEqual(again.releases, ['1.1.0', '2.0.0']);
  t.false(later.some((line) => line.startsWith('Downloading')));
});

test('an SDK that is not on npm takes its releases from the first patches of @types', async (t) => {
  const { file } = await deriveChangelog({ name: 'host', cwd: scratchFolder(), output: 'host.json' });
  const { releases, features } = readChangelog(file);
  t.deepEqual(releases, ['1.5.0', '1.6.0']);
  t.deepEqual(bounds(features), { 'host.b': '>=1.6.0' });
});

test('refuses an unknown package', refuses, {}, 'npm finds no stable release of kit or of @types/kit');
test('refuses a package with no typings', refuses, { name: 'untyped' }, 'no release of untyped has typings');
test('passes on why npm failed', refuses, { name: 'forbidden' }, /^npm could not list the versions of forbidden: 403/);
for (const name of ['--help', '../kit', 'kit@2', 'user/repository']) {
  test(`refuses the name ${name}`, refuses, { name }, /is not the name of a package/);
}
test('refuses a bad version', refuses, { from: 'latest' }, /"latest" is not a version/);

const folders = ['a'];
const manifest = { 'a/package.json': { version: '1.0.0' } };
const typed = { ...manifest, 'a/index.d.ts': 'export {}' };
test('refuses a missing folder', refuses, { folders }, /package\.json: no such file/);
test('refuses a folder with no version', refuses, { folders }, /"version" must say/, { 'a/package.json': {} });
test('refuses a folder with no typings', refuses, { folders }, /a: has no typings/, manifest);
test('refuses a start beyond all releases', refuses, { folders, from: '2' }, /from 2 on has typings/, typed);
test('refuses typings of something else', refuses, { folders }, /declare no module "kit"/, {
  ...manifest,
  'a/index.d.ts': 'declare module "other" {}',
});
test('leaves nothing behind when it cannot write', refuses, { folders, output: 'a' }, /cannot write/, typed);

// On Windows npm is also looked for beside node.exe.
(process.platform === 'win32' ? test.skip : test.serial)('says so when npm is not installed', async (t) => {
  const { PATH } = process.env;
  t.teardown(() => Object.assign(process.env, { PATH }));
  process.env.PATH = scratchFolder();
  await t.throwsAsync(deriveChangelog({ name: 'kit', cwd: scratch }), { message: /there is no npm on the PATH/ });
});

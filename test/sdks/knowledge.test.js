import { join } from 'node:path';
import test from 'ava';
import { createSession } from '../../dist/src/index.js';
import { folder, manifest, read, sdkcheck, write } from '../cli/run.js';

const session = createSession();
test.after.always(() => session.close());

const changelog = (features, sdk = 'kit') => ({ version: 1, sdk, releases: ['1.0.0'], features });
const dating = (available) => changelog({ kit: { kind: 'module' }, 'kit.run': { kind: 'function', available } });
const project = (fields) => manifest('>=20', { main: 'index.js', peerDependencies: { kit: '>=1' }, ...fields });
const kit = (typings, fields) => ({
  'node_modules/kit/package.json': { name: 'kit', version: '9.0.0', ...fields },
  'node_modules/kit/index.d.ts': typings,
});
const TAGGED = '/** @since 2.0 */\nexport function run(): void;\n/** @since 1.5 */\nexport function stop(): void;';
const USER = { 'package.json': project(), 'index.js': "require('kit').run();\nrequire('kit').stop();\n" };

const needs = async (path) =>
  (await session.check({ path })).diagnostics.map(({ feature, available }) => `${feature} ${available}`);
const summaryOf = async (path) => (await session.check({ path })).packages[0].sdks.at(-1);

test.serial('each source of knowledge overrules those below it, and leaves the rest', async (t) => {
  const root = folder(t, { ...USER, ...kit(TAGGED) });
  t.deepEqual(await needs(root), ['kit.run >=2.0.0', 'kit.stop >=1.5.0']);
  write(root, { ...kit(TAGGED, { apiChangelog: 'api.json' }), 'node_modules/kit/api.json': dating('>=3') });
  t.deepEqual(await needs(root), ['kit.run >=3.0.0', 'kit.stop >=1.5.0']);
  write(root, { 'api-changelog/kit.json': dating('>=4') });
  t.deepEqual(await needs(root), ['kit.run >=4.0.0', 'kit.stop >=1.5.0']);
  const floor = { file: 'package.json', key: 'peerDependencies.kit' };
  write(root, {
    'mine.json': dating('*'),
    'sdkcheck.config.json': { sdks: [{ name: 'kit', floor, changelog: 'mine.json' }] },
  });
  t.deepEqual(await needs(root), ['kit.stop >=1.5.0']);
});

test.serial('a session sees new tags, and names that the code has come to use', async (t) => {
  const root = folder(t, { ...USER, ...kit(TAGGED), 'index.js': "require('kit').run();" });
  t.deepEqual(await needs(root), ['kit.run >=2.0.0']);
  write(root, USER);
  t.deepEqual(await needs(root), ['kit.run >=2.0.0', 'kit.stop >=1.5.0']);
  write(root, kit(TAGGED.replace('2.0', '2.2')));
  t.deepEqual(await needs(root), ['kit.run >=2.2.0', 'kit.stop >=1.5.0']);
});

test.serial('the changelog of a scoped peer is found at the root of a workspace', async (t) => {
  const features = { '@a/kit': { kind: 'module' }, '@a/kit.run': { kind: 'function', available: '>=2' } };
  const root = folder(t, {
    'package.json': { private: true, workspaces: ['packages/*'] },
    'api-changelog/a__kit.json': changelog(features, '@a/kit'),
    'packages/one/package.json': project({ peerDependencies: { '@a/kit': '>=1' } }),
    'packages/one/index.js': "require('@a/kit').run();",
  });
  t.deepEqual(await needs(join(root, 'packages/one')), ['@a/kit.run >=2.0.0']);
});

test.serial("a project's changelog adds to that of Node.js, and corrects it", async (t) => {
  const features = {
    'fs.globSync': { kind: 'function', available: '>=20' },
    'fs.novel': { kind: 'function', available: '>=24' },
  };
  const root = folder(t, {
    'package.json': manifest('>=20', { main: 'index.js' }),
    'index.js': "const fs = require('fs');\nfs.globSync('a');\nfs.novel();\nObject.groupBy([], String);",
    'api-changelog/node.json': { ...changelog(features, 'node'), releases: [] },
  });
  const { diagnostics } = await session.check({ path: root });
  t.deepEqual(
    diagnostics.filter(({ severity }) => severity === 'error').map(({ feature }) => feature),
    ['fs.novel', 'Object.groupBy'],
  );
});

test.serial('a malformed changelog is an error with its position and cause', async (t) => {
  const root = folder(t, USER);
  const cases = [
    [dating('soon'), /kit\.json:13:20: .*"features\.kit\.run\.available": not a semver range/],
    [changelog({ kit: { kind: 'module', availabel: '*' } }), /kit\.json:10:7: .*"availabel".*"available"/],
    [changelog({}, 'other'), /kit\.json:3:10: This is the changelog of "other"/],
    ['{ "version": 1, }', /kit\.json:1:15: Not valid JSON/],
  ];
  for (const [content, message] of cases) {
    write(root, { 'api-changelog/kit.json': content });
    await t.throwsAsync(session.check({ path: root }), { name: 'InputError', message });
  }
});

test.serial('an SDK of which nothing is known is listed as not checked, with the way out', async (t) => {
  const root = folder(t, USER);
  t.regex((await summaryOf(root)).unchecked, /^it is not installed .*`sdkcheck changelog kit`$/);
  write(
    root,
    kit('/** @deprecated */\nexport function run(): void;\n/** @since 2024-01-01 */\nexport function stop(): void;'),
  );
  t.regex((await summaryOf(root)).unchecked, /no @since tags; run `sdkcheck changelog kit`$/);
  write(root, { ...kit(TAGGED, { apiChangelog: 'api.json' }), 'node_modules/kit/api.json': { version: 2 } });
  t.regex(
    (await summaryOf(root)).unchecked,
    /^the changelog that it ships cannot be used \(node_modules\/kit\/api\.json:2/,
  );
});

test.serial('a note says where little is known', async (t) => {
  const untagged = Array.from({ length: 100 }, (_, i) => `/** Old. */ export const a${i}: 1;`).join('\n');
  const root = folder(t, {
    ...USER,
    ...kit(`${TAGGED}\n${untagged}`),
    'package.json': project({ peerDependencies: { kit: '>=1', react: '>=0.14' } }),
  });
  const { notes } = await session.check({ path: root });
  t.regex(notes[0], /^Only 2 of the 102 comments in the typings of kit/);
  t.regex(notes[1], /^The changelog of React starts at 15\.0\.0/);
});

test.serial('typings that are circular or do not parse still give results', async (t) => {
  const broken = "export * from './index';\nexport type A = B;\nexport type B = A;\nexport class C extends C {}\n";
  const root = folder(t, {
    ...USER,
    ...kit(`${broken}${TAGGED.replace('run()', 'run(a?: A, c?: C)')}\nexport class {`),
  });
  t.deepEqual(await needs(root), ['kit.run >=2.0.0', 'kit.stop >=1.5.0']);
});

test.serial('--fix, min, explain and --sdk serve a tagged peer', async (t) => {
  const root = folder(t, { ...USER, ...kit(TAGGED) });
  t.regex((await sdkcheck(root, 'explain', 'kit.stop')).stdout, /Available +>=1\.5\.0\n +Evidence +an @since tag/);
  t.regex((await sdkcheck(root, 'min')).stdout, /The code needs kit >=2\.0\.0/);
  t.is((await sdkcheck(root, '--sdk', 'kit=>=2')).status, 0);
  t.is((await sdkcheck(root, '--fix')).status, 0);
  t.is(JSON.parse(read(root, 'package.json')).peerDependencies.kit, '>=2.0.0');
});

test.serial("--fix writes a configured SDK's floor where it stands", async (t) => {
  const sdks = [{ name: 'host', floor: { file: 'manifest.json', key: 'minAppVersion' }, typings: 'kit' }];
  const root = folder(t, {
    ...USER,
    ...kit(TAGGED),
    'package.json': { main: 'index.js', sdkcheck: { sdks } },
    'manifest.json': { minAppVersion: '1.0.0' },
  });
  t.is((await sdkcheck(root, '--fix')).status, 0);
  t.deepEqual(JSON.parse(read(root, 'manifest.json')), { minAppVersion: '2.0.0' });
});

test.serial('the uses of an API that a release replaced whole are one finding', async (t) => {
  const uses = ['isBlock', 'isClassLike', 'isIdentifier', 'isJsxText', 'isParameter', 'isSourceFile', 'createLiteral'];
  const root = folder(t, {
    'package.json': project({ peerDependencies: { typescript: '>=4' } }),
    'index.js': uses.map((name) => `require('typescript').${name}();\n`).join(''),
  });
  t.deepEqual(await needs(root), ['typescript.isBlock <7.0.0', 'typescript.createLiteral <5.0.0']);
  t.is((await summaryOf(root)).obstacles.length, uses.length);
});

test.serial('no release below the start of the data is called fine', async (t) => {
  const root = folder(t, {
    'package.json': project({ peerDependencies: { eslint: '>=5' } }),
    'index.js': 'exports.a = 1;',
  });
  t.like(await summaryOf(root), { knownFrom: '7.0.0' });
  t.regex((await sdkcheck(root)).stdout, /ESLint >=5.*7\.0\.0/);
  const { stdout } = await sdkcheck(root, 'min');
  t.notRegex(stdout.slice(stdout.indexOf('ESLint')), /fits|higher than/);
});

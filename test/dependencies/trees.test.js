import { existsSync, mkdirSync, readdirSync, statSync, symlinkSync, unlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import test from 'ava';
import { check } from '../../dist/src/index.js';
import { LiveChecker } from '../../dist/src/session/live.js';
import { bin, execute, folder, manifest, neutralEnv, read, sdkcheck, write } from '../cli/run.js';
import { dependsOn, FAILS, installed, user, verdicts } from './tree.js';

const checked = (t, files, options) => check({ path: folder(t, files), cache: false, ...options });
const LOADS = "require('kit');";
const CHAIN = {
  ...installed('kit', "\nrequire('inner');", dependsOn('inner')),
  ...installed('inner', `\n\n${FAILS};`),
};

function link(root, path, target) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  symlinkSync(join(root, target), join(root, path), 'junction');
}

test('a cause is reported once, with its chain, its line and the ways out', async (t) => {
  const { diagnostics, packages } = await checked(t, { ...user(`${LOADS} require('./b');`), 'b.js': LOADS, ...CHAIN });
  t.is(diagnostics.length, 1);
  const [{ code, message, related }] = diagnostics;
  t.is(code, 'sdk_version_dependency');
  t.regex(message, /^Loading kit fails on Node\.js 16\.0\.0.*inner@1\.0\.0 \(through kit\) uses .*structuredClone/);
  t.regex(message, /Declare >=17\.0\.0, or pin, update or replace kit\. An application can override inner/);
  t.deepEqual(
    related.map(({ file, line }) => `${file}:${line}`),
    ['node_modules/inner/index.js:3', 'node_modules/kit/index.js:2', 'package.json:5', 'b.js:1'],
  );
  t.is(packages[0].sdks[0].passing, '>=17.0.0');
});

test('packages behind one import that use one feature make one finding', async (t) => {
  const files = { ...user(LOADS), ...CHAIN, ...installed('kit', `require('inner'); ${FAILS}`, dependsOn('inner')) };
  const { diagnostics } = await checked(t, files);
  t.is(diagnostics.length, 1);
  t.regex(diagnostics[0].message, /kit@1\.0\.0 uses .* The same goes for inner\./);
});

test('a failure to load on odd-numbered lines alone is a warning', async (t) => {
  const files = { ...user(LOADS), ...installed('kit', "import('x').catch(() => {}); require('util').parseArgs({});") };
  const on = async (node) => verdicts(await checked(t, files, { sdk: { node } }));
  t.deepEqual(await on('^16.17.0 || ^17.0.0 || >=18.3.0'), ['warning index.js:1']);
  t.deepEqual(await on('>=16.17.0'), ['error index.js:1']);
});

test("pnpm's links are followed, to the version that each package gets", async (t) => {
  const store = (name) => `node_modules/.pnpm/${name}@1.0.0/node_modules`;
  const root = folder(t, {
    ...user(LOADS),
    ...installed('kit', "require('inner');", dependsOn('inner'), `${store('kit')}/kit`),
    ...installed('inner', FAILS, {}, `${store('inner')}/inner`),
    ...installed('inner', '', { version: '2.0.0' }),
  });
  link(root, 'node_modules/kit', `${store('kit')}/kit`);
  link(root, `${store('kit')}/inner`, `${store('inner')}/inner`);
  const { diagnostics } = await check({ path: root, cache: false });
  t.is(diagnostics[0].related[0].file, `${store('inner')}/inner/index.js`);
});

test('a cached result is not used once a link leads to another version', async (t) => {
  const root = folder(t, {
    ...user(LOADS),
    ...installed('kit', '', {}, 'node_modules/.store/old'),
    ...installed('kit', FAILS, { version: '1.1.0' }, 'node_modules/.store/new'),
  });
  link(root, 'node_modules/kit', 'node_modules/.store/old');
  t.deepEqual(verdicts(await check({ path: root })), []);
  unlinkSync(join(root, 'node_modules/kit'));
  link(root, 'node_modules/kit', 'node_modules/.store/new');
  t.deepEqual(verdicts(await check({ path: root })), ['error index.js:1']);
});

test('peers and development dependencies are not followed, unless the package installs the peer', async (t) => {
  const peer = { peerDependencies: { inner: '1' } };
  const kit = { ...CHAIN, ...installed('kit', "require('inner');", peer) };
  const own = user("require('inner');", { dependencies: { kit: '1' }, devDependencies: { inner: '1' }, ...peer });
  t.deepEqual(verdicts(await checked(t, { ...own, ...kit })), []);
  t.deepEqual(verdicts(await checked(t, { ...user(LOADS), ...kit })), []);
  t.deepEqual(verdicts(await checked(t, { ...user(LOADS, dependsOn('kit', 'inner')), ...kit })), ['error index.js:1']);
});

test('packages in a cycle are each read once', async (t) => {
  const inner = installed('inner', `${LOADS} ${FAILS}`, dependsOn('kit'));
  t.deepEqual(verdicts(await checked(t, { ...user(LOADS), ...CHAIN, ...inner })), ['error index.js:1']);
});

test('a comment silences it, and the setting keeps dependencies from being read', async (t) => {
  const silenced = await checked(t, { ...user(`// sdkcheck-ignore sdk_version_dependency\n${LOADS}`), ...CHAIN });
  t.deepEqual(silenced.diagnostics, []);

  const seen = async (sdkcheck) => {
    const names = [];
    const onProgress = ({ dependency }) => dependency && names.push(dependency);
    await checked(t, { ...user(LOADS, { sdkcheck }), ...CHAIN }, { onProgress });
    return names;
  };
  t.deepEqual(await seen({}), ['kit@1.0.0', 'inner@1.0.0']);
  t.deepEqual(await seen({ severity: { sdk_version_dependency: 'off' } }), []);
});

test("a dependency's own configuration, rules and comments have no say", async (t) => {
  const sdkcheck = { rules: ['./rule.js'], polyfills: ['structuredClone'], ignore: ['**'] };
  const files = { 'index.js': `// sdkcheck-ignore\n${FAILS}`, 'rule.js': 'throw new Error();' };
  const result = await checked(t, { ...user(LOADS), ...installed('kit', files, { sdkcheck }) });
  t.deepEqual(verdicts(result), ['error index.js:1']);
  t.deepEqual(result.faults, []);
});

test('what cannot be read is a note, and the rest is still checked', async (t) => {
  const names = ['syntax', 'manifest', 'unbuilt', 'loop', 'kit'];
  const root = folder(t, {
    ...user(names.map((name) => `require('${name}');`).join('\n'), dependsOn(...names)),
    ...installed('syntax', 'const = ;'),
    ...installed('manifest', { 'package.json': '{', 'index.js': '' }),
    ...installed('unbuilt', {}, { main: 'dist/index.js' }),
    ...CHAIN,
  });
  link(root, 'node_modules/loop', 'node_modules/loop');
  const result = await check({ path: root, cache: false });
  t.deepEqual(result.faults, []);
  t.deepEqual(verdicts(result), ['error index.js:5']);
  t.deepEqual(
    result.notes.map((note) => note.split(' was not fully checked. ')[0]),
    ['syntax@1.0.0', 'unbuilt@1.0.0'],
  );
  t.deepEqual(
    result.packages[0].coverage.unchecked,
    ['manifest', 'loop'].map((name) => ({ name: `dependencies.${name}`, reason: 'its package.json cannot be read' })),
  );
});

test("the summary and --fix say that Plug'n'Play was not read", async (t) => {
  const { stdout } = await sdkcheck(folder(t, { ...user(LOADS), '.pnp.cjs': 'throw new Error();' }), '--fix');
  t.regex(stdout, /Not checked: dependencies\.kit: under Plug'n'Play/);
  t.regex(stdout, /This leaves out what kit may need \(under Plug'n'Play/);
});

test('require of a module with top-level await behind it fails on every release', async (t) => {
  const files = {
    ...user(`${LOADS}\nimport('kit');`),
    ...installed('kit', "import 'inner';", { type: 'module', ...dependsOn('inner') }),
    ...installed('inner', { 'index.js': "import './a.js';", 'a.js': 'await 1;' }, { type: 'module' }),
  };
  const result = await checked(t, files, { sdk: { node: '>=24' } });
  t.deepEqual(verdicts(result), ['error index.js:1']);
  t.is(result.diagnostics[0].related[0].file, 'node_modules/inner/a.js');
});

test('there is one dependency_floor for each direct dependency, which says what the code does', async (t) => {
  const needs = (node, ...names) => ({ engines: { node }, ...dependsOn(...names) });
  const { diagnostics } = await checked(t, {
    ...user(`${LOADS} require('careful');`, dependsOn('kit', 'careful', 'unused')),
    ...installed('kit', "require('inner');", needs('>=18', 'inner')),
    ...installed('inner', FAILS, needs('>=20')),
    ...installed('careful', '', needs('>=18')),
    ...installed('unused', FAILS, needs('>=18')),
  });
  const [kit, careful, unused, ...rest] = diagnostics.filter(({ code }) => code === 'dependency_floor');
  t.regex(
    kit.message,
    /^inner@1\.0\.0 \(through kit\) .*goes for kit\. The code was seen to fail on \^16.*Declare >=20/s,
  );
  t.regex(careful.message, /Only the declared range is narrower/);
  t.regex(unused.message, /The code was not checked/);
  t.deepEqual(rest, []);
});

test('--fix and min count the findings, and a baseline hides them', async (t) => {
  const root = folder(t, { ...user(LOADS), ...CHAIN });
  t.regex((await sdkcheck(root, 'min')).stdout, />=17\.0\.0[^]*structuredClone in inner@1\.0\.0/);
  await sdkcheck(root, '--baseline', 'known.json', '--update-baseline');
  t.is((await sdkcheck(root, '--baseline', 'known.json')).status, 0);
  t.is((await sdkcheck(root, '--fix')).status, 0);
  t.is(JSON.parse(read(root, 'package.json')).engines.node, '>=17.0.0');
});

test('--fix carries a floor along a chain of siblings that are not installed', async (t) => {
  const member = (name, code, dependencies) => ({
    [`packages/${name}/package.json`]: manifest('>=16.0.0', { name, dependencies }),
    [`packages/${name}/index.js`]: code,
  });
  const root = folder(t, {
    'package.json': { private: true, workspaces: ['packages/*'] },
    ...member('app', "require('base');", { base: 'workspace:*' }),
    ...member('base', "require('core');", { core: '^1.0.0' }),
    ...member('core', `exports.copy = () => ${FAILS};`),
    ...member('old', "require('core');", { core: '^0.5.0' }),
  });
  t.is((await sdkcheck(root, '--fix', '--strict')).status, 0);
  const floorOf = (name) => JSON.parse(read(root, `packages/${name}/package.json`)).engines.node;
  t.deepEqual(['app', 'base', 'core', 'old'].map(floorOf), ['>=17.0.0', '>=17.0.0', '>=17.0.0', '>=16.0.0']);
});

test('the cache changes no result: empty, full, stale, corrupt or unwritable', async (t) => {
  const files = { ...user("require('kit').save(1);"), ...installed('inner', `exports.copy = () => ${FAILS};`) };
  const kit = {
    'index.js': "module.exports = require('./lib');",
    'lib/index.js': "exports.save = () => require('inner').copy();",
  };
  const root = folder(t, { ...files, ...installed('kit', kit, dependsOn('inner')) });
  const home = join(folder(t), 'cache');
  const run = async (XDG_CACHE_HOME, ...args) =>
    (
      await execute(process.execPath, [bin, '--format', 'json', ...args], {
        cwd: root,
        env: { ...neutralEnv, XDG_CACHE_HOME },
      })
    ).stdout;
  const entries = () =>
    readdirSync(home, { recursive: true })
      .map((name) => join(home, name))
      .filter((path) => statSync(path).isFile());

  const expected = await run(home, '--no-cache');
  t.deepEqual(verdicts(JSON.parse(expected)), ['error index.js:1']);
  t.false(existsSync(home));
  t.is(await run(home), expected);
  const stamps = entries().map((path) => statSync(path).ino);
  t.is(await run(home), expected);
  t.deepEqual(
    entries().map((path) => statSync(path).ino),
    stamps,
    'a full cache is only read',
  );
  for (const path of entries()) writeFileSync(path, '{"summary":');
  t.is(await run(home), expected);
  t.is(await run(join(root, 'index.js')), expected);

  // No file that was read has changed, but `./lib` now leads to another.
  write(root, { 'node_modules/kit/lib.js': 'exports.save = () => {};' });
  t.deepEqual(verdicts(JSON.parse(await run(home))), []);
});

test('the summary of a dependency outlasts a change to the manifest of the project', async (t) => {
  const kit = installed('kit', "module.exports = require('inner');", dependsOn('inner'));
  const root = folder(t, { ...user(LOADS), ...kit, ...installed('inner', '') });
  const SDKCHECK_CACHE = folder(t);
  const run = () => execute(process.execPath, [bin], { cwd: root, env: { ...neutralEnv, SDKCHECK_CACHE } });
  const inodes = () =>
    readdirSync(SDKCHECK_CACHE, { recursive: true }).map((name) => statSync(join(SDKCHECK_CACHE, name)).ino);
  await run();
  const before = inodes();
  write(root, { 'package.json': { ...user(LOADS)['package.json'], version: '2.0.0' } });
  await run();
  t.is(inodes().filter((inode) => !before.includes(inode)).length, 1, 'only the result is written again');
});

test('an edit is judged against the dependencies as the last whole check found them', async (t) => {
  const root = folder(t, { ...user(LOADS), ...CHAIN });
  const path = `${root}/index.js`;
  const live = new LiveChecker();
  t.teardown(() => live.close());
  const options = (text) => ({ home: root, overlay: { [path]: text } });
  const lines = async (findings) => (await findings).diagnostics.map(({ line }) => line);
  t.deepEqual(await lines(live.whole([path], options(LOADS))), [1]);
  t.deepEqual(await lines(live.single(path, options(`\n${LOADS}`))), [2]);
  t.deepEqual(await lines(live.single(path, options(`try { ${LOADS} } catch {}`))), []);
  write(root, { 'node_modules/inner/index.js': '' });
  t.deepEqual(await lines(live.single(path, options(LOADS))), [1]);
  t.deepEqual(await lines(live.whole([path], options(LOADS))), []);
});

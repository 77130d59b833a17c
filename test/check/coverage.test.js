import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import test from 'ava';
import { check } from '../../dist/src/index.js';
import { folder, manifest, read, sdkcheck } from '../cli/run.js';
import { checked, project } from './project.js';

const NEW = 'Object.hasOwn({}, "a");\n';
const failing = ({ diagnostics }) => diagnostics.filter(({ severity }) => severity === 'error').map(({ file }) => file);
const skipped = ({ packages }) =>
  Object.fromEntries(packages[0].coverage.skipped.map(({ file, reason }) => [file, reason]));

test('every shipped file of code is checked, or skipped with its reason', async (t) => {
  const files = {
    'index.js': 'require("fs").readFileSync(`${__dirname}/stub.js`);',
    'deep.js': '',
    'stub.js': NEW,
    'page.js': `document.title = "a"; ${NEW}`,
    'old.js': NEW,
    'web.js': NEW,
    'index.min.js': NEW,
    'index.test.js': NEW,
    'examples/a.js': NEW,
  };
  const result = await checked(t, files, { browser: 'web.js', sdkcheck: { ignore: ['old.js'] } });
  t.deepEqual(failing(result), []);
  t.deepEqual(result.packages[0].coverage.checked, ['deep.js', 'index.js']);
  t.deepEqual(skipped(result), {
    'examples/a.js': 'in a folder of examples or documentation',
    'index.min.js': 'named like a build for a browser or another loader',
    'index.test.js': 'a test',
    'old.js': 'the configuration ignores it',
    'page.js': 'code for a browser or another runtime',
    'stub.js': 'only read as text',
    'web.js': 'package.json names it for a browser or a bundler',
  });
});

test('the summary counts what was skipped, names unchecked promises, and --verbose lists the files', async (t) => {
  const fields = { engines: { node: '>=18', bun: '>=1', npm: '>=9' }, dependencies: { left: '1' } };
  const root = project(t, { 'index.js': '', 'demo/a.js': '' }, fields);
  const { stdout, status } = await sdkcheck(root);
  t.is(status, 0);
  t.regex(stdout, /Checked 1 file, skipped 1 \(in a folder of examples/);
  t.regex(stdout, /Not checked: engines\.bun: /);
  t.regex(stdout, /Not checked: .*left.*not installed/);
  t.notRegex(stdout, /npm:|demo\/a\.js/);
  t.regex((await sdkcheck(root, '--verbose')).stdout, /Skipped 1 file.*\n {2}demo\/a\.js/);
});

const LOADERS = {
  'a joined path': 'require(require("path").resolve(__dirname, "templates/a.js"));',
  'a path in a constant': 'const dir = __dirname + "/templates"; require(`${dir}/a`);',
  'a partly computed path': 'exports.load = (name) => require("./templates/" + name);',
  'a partly computed join': 'exports.load = (name) => import(require("path").join(__dirname, "templates", name));',
  fork: 'require("child_process").fork(require.resolve("./templates/a"));',
  'a worker': 'new (require("worker_threads").Worker)(require("path").join(__dirname, "templates", "a.js"));',
  'a spawn of Node.js':
    'require("child_process").spawn(process.execPath, ["--no-warnings", `${__dirname}/templates/a.js`]);',
};
for (const [name, code] of Object.entries(LOADERS)) {
  test(`${name} leads to a file whatever its folder is called`, async (t) => {
    t.deepEqual(failing(await checked(t, { 'index.js': code, 'templates/a.js': NEW, 'examples/b.js': NEW })), [
      'templates/a.js',
    ]);
  });
}

test('what `require` loads is code whatever its extension', async (t) => {
  const files = {
    'index.js': 'require("./a.inc"); require("./b"); require("./c.json");',
    'a.inc': NEW,
    b: NEW,
    'c.json': '{}',
  };
  t.deepEqual(failing(await checked(t, files)), ['a.inc', 'b']);
});

test('an export that needs a DOM to load is browser code, with what only it loads', async (t) => {
  const files = {
    'index.js': 'require("./dom-setup"); require("./view");',
    'dom-setup.js': '',
    'view.js': `document.title = "a"; ${NEW}`,
    'page.js': '(function () { window.run = require("./page-part"); })();',
    'page-part.js': NEW,
    'both.js': `if (typeof window !== "undefined") window.a = 1; ${NEW}`,
  };
  const result = await checked(t, files, {
    exports: { '.': './index.js', './page': './page.js', './browser': './both.js' },
  });
  t.deepEqual(failing(result), ['both.js', 'view.js']);
  t.deepEqual(Object.keys(skipped(result)), ['page-part.js', 'page.js']);
});

const SOURCES = { 'src/index.ts': 'export {};', 'src/job.ts': NEW, 'src/unused.ts': NEW };
const unbuilt = (build) => ({ exports: './dist/index.js', files: ['dist'], scripts: { build } });

test("before a build, each of the bundler's entries is checked", async (t) => {
  const config = 'export default { entry: { index: "src/index.ts", job: path.resolve(__dirname, "src/job") }, clean };';
  const result = await checked(t, { ...SOURCES, 'tsup.config.ts': config }, unbuilt('tsup'));
  t.deepEqual(failing(result), ['src/job.ts']);
  t.is(skipped(result)['src/unused.ts'], 'a source that no entry point imports');
  t.deepEqual(failing(await checked(t, SOURCES, unbuilt('esbuild src/index.ts src/job.ts --outdir=dist'))), [
    'src/job.ts',
  ]);
});

test('where the entries cannot be told, all the sources are', async (t) => {
  const files = { ...SOURCES, 'rollup.config.js': 'export default { input: findEntries() };' };
  t.deepEqual(failing(await checked(t, files, unbuilt('rollup -c'))), ['src/job.ts', 'src/unused.ts']);
});

test('a load into an unbuilt folder leads to its source, or is a fault', async (t) => {
  const fields = { bin: 'cli.js', files: ['dist'], scripts: { build: 'tsup src/job.ts' } };
  t.deepEqual(failing(await checked(t, { ...SOURCES, 'cli.js': 'require("./dist/job");' }, fields)), ['src/job.ts']);
  const { faults } = await checked(t, { 'cli.js': 'require("./dist/job");', 'src/job.js': NEW }, fields);
  t.like(faults, [
    {
      file: 'cli.js',
      line: 1,
      message: 'This loads a file in dist, which is not built. Build first, then check again.',
    },
  ]);
});

test('publishConfig replaces entries and engines, and --fix writes there', async (t) => {
  const fields = { main: 'dev.js', files: ['out.js'], publishConfig: { main: 'out.js', engines: { node: '>=14' } } };
  const root = project(t, { 'dev.js': 'structuredClone(1);', 'out.js': NEW, 'pnpm-lock.yaml': '' }, fields);
  await sdkcheck(root, '--fix');
  t.like(JSON.parse(read(root, 'package.json')), {
    engines: { node: '>=16.0.0' },
    publishConfig: { engines: { node: '>=16.9.0' } },
  });
});

test('publishConfig.directory is what ships, once it is built', async (t) => {
  const files = { 'index.js': '', 'out/package.json': manifest('>=16.0.0'), 'out/index.js': NEW };
  const { diagnostics } = await checked(t, files, { files: ['index.js'], publishConfig: { directory: 'out' } });
  t.like(diagnostics, [{ file: 'out/index.js', related: [{ file: 'package.json' }] }]);
});

test('all server code of a private application counts', async (t) => {
  const files = {
    'routes/docs/a.js': NEW,
    'scripts/b.js': NEW,
    'public/c.js': NEW,
    'index.html': '<script src="/ui/main.js"></script>',
    'ui/main.js': 'require("./part");',
    'ui/part.js': NEW,
  };
  t.deepEqual(failing(await checked(t, files, { private: true })), ['routes/docs/a.js', 'scripts/b.js']);
});

test('a package of typings or data passes, and one whose code was all skipped by name does not', async (t) => {
  t.deepEqual((await checked(t, { 'index.d.ts': '' }, { exports: { types: './index.d.ts' } })).faults, []);
  t.deepEqual((await checked(t, { 'data.json': '{}' }, { main: 'data.json' })).faults, []);
  t.regex((await checked(t, { 'examples/a.js': '' })).faults[0].message, /Nothing to check/);
});

test('nested workspaces are found, and repeated notes are folded', async (t) => {
  const member = (name) => ({
    [`group/${name}/package.json`]: manifest('>=16', { name, ...unbuilt('tsup') }),
    [`group/${name}/src/index.ts`]: '',
  });
  const root = folder(t, {
    'package.json': { private: true, workspaces: ['group'] },
    'group/package.json': { name: 'group', private: true, workspaces: ['*'] },
    ...member('a'),
    ...member('b'),
    ...member('c'),
  });
  t.deepEqual((await sdkcheck(root)).stdout.match(/.*Not built yet.*/g), [
    'Note: a, b and c: Not built yet, so only the TypeScript sources were checked. --verbose has the details.',
  ]);
});

test('slips are named', async (t) => {
  const root = project(t, { 'index.js': '//\u00A0sdkcheck-floor nod >=14\n' });
  t.regex((await check({ path: root })).notes[0], /floor of "nod" for index\.js was not checked.*"node"/);
  t.regex(
    (await check({ path: root, sdk: { nodejs: '>=14' } })).faults[0].message,
    /--sdk nodejs cannot be checked.*"node"/,
  );
  t.regex(
    (await checked(t, { 'index.js': '' }, { engines: { node: '>=180' } })).faults[0].message,
    /No release of Node\.js comes near/,
  );
  const broken = await checked(t, { 'index.js': '', 'lib/a.js': 'f(;' }, { exports: { './*': './lib/*.js' } });
  t.like(broken.faults, [{ file: 'lib/a.js' }]);
});

(process.platform === 'win32' ? test.skip : test)('a named pipe is never read', async (t) => {
  const root = project(t, {
    'index.js': 'require("./pipe"); require("dep"); new Map().get(1).at(-1);',
    'node_modules/dep/package.json': {},
  });
  execFileSync(
    'mkfifo',
    ['pipe.js', 'node_modules/dep/index.js', '.npmignore'].map((name) => join(root, name)),
  );
  t.deepEqual((await check({ path: root })).packages[0].coverage.checked, ['index.js']);
});

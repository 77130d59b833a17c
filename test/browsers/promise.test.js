import test from 'ava';
import { check } from '../../dist/src/index.js';
import { folder } from '../cli/run.js';

const CLONE = 'export const copy = (state) => structuredClone(state);\n';
const OLD = ['chrome >= 90'];

const checked = (t, fields, files = { 'index.js': CLONE }, options = {}) =>
  check({
    path: folder(t, { 'package.json': { name: 'a', version: '1.0.0', type: 'module', ...fields }, ...files }),
    ...options,
  });
const found = ({ diagnostics }) => diagnostics.filter(({ sdk }) => sdk === 'browsers');
const filesOf = (result) => found(result).map(({ file }) => file);
const summaryOf = ({ packages }) => packages[0].sdks.find(({ sdk }) => sdk === 'browsers');

test('one finding names the browsers that fail, their first versions, and the list to write', async (t) => {
  const result = await checked(t, { browserslist: ['chrome >= 90', 'firefox >= 102', 'safari >= 15'] });
  t.deepEqual(
    result.diagnostics.map(({ message }) => message),
    [
      'structuredClone needs Chrome 98 and Safari 15.4, but the declared range chrome >= 90, firefox >= 102, ' +
        'safari >= 15 admits Chrome 90 and Safari 15. Declare chrome >= 98, firefox >= 102, safari >= 15.4.',
    ],
  );
  t.is(summaryOf(result).passing, 'chrome >= 98, firefox >= 102, safari >= 15.4');
  const [raise] = result.diagnostics[0].fixes;
  t.deepEqual(JSON.parse(raise.edits[0].newText), ['chrome >= 98', 'firefox >= 102', 'safari >= 15.4']);
});

test('--sdk comes before the configuration, and that before the browserslist', async (t) => {
  const fields = { browserslist: OLD, sdkcheck: { browsers: 'chrome >= 100' } };
  t.deepEqual(found(await checked(t, fields)), []);
  t.is(found(await checked(t, fields, undefined, { sdk: { browsers: 'safari 15' } })).length, 1);
});

test('a file can have its own promise', async (t) => {
  const files = { 'index.js': `// sdkcheck-floor browsers baseline 2023\nimport './b.js';\n${CLONE}`, 'b.js': CLONE };
  t.deepEqual(filesOf(await checked(t, { browserslist: OLD }, files)), ['b.js']);
  const sdkcheck = { floors: { 'b.js': { browsers: 'chrome >= 98' } } };
  t.deepEqual(filesOf(await checked(t, { browserslist: OLD, sdkcheck }, files)), []);
});

test("a workspace's list holds for the packages that it publishes", async (t) => {
  const member = (name, fields) => ({
    [`packages/${name}/package.json`]: { name, version: '1.0.0', type: 'module', ...fields },
    [`packages/${name}/index.js`]: CLONE,
  });
  const files = {
    '.browserslistrc': '[production]\nchrome >= 90\n[development]\nie 11\n',
    ...member('inherits'),
    ...member('own', { browserslist: 'chrome >= 100' }),
    ...member('tool', { private: true }),
  };
  const result = await checked(t, { private: true, workspaces: ['packages/*'] }, files);
  t.deepEqual(filesOf(result), ['packages/inherits/index.js']);
  t.like(found(result)[0].related[0], { file: '.browserslistrc', line: 2 });
});

test('what fails only on the moving part of a query is a warning', async (t) => {
  const files = { 'index.js': 'export const later = (task) => setImmediate(task);\n' };
  const moving = await checked(t, { browserslist: 'last 1 chrome version, op_mini all' }, files);
  t.is(found(moving)[0].severity, 'warning');
  t.regex(moving.notes.join(), /Today it is chrome >= \d+\. Not checked, as there is no data on Opera Mini\./);
  const mixed = await checked(t, { browserslist: 'last 1 chrome version, safari >= 15' }, files);
  t.is(found(mixed)[0].severity, 'error');
});

test('a shared configuration is read if it is constant, and never run', async (t) => {
  const withShared = (code) =>
    checked(
      t,
      { browserslist: ['extends @a/browserslist-config/old'] },
      {
        'index.js': CLONE,
        'node_modules/@a/browserslist-config/package.json': { name: '@a/browserslist-config' },
        'node_modules/@a/browserslist-config/old.js': code,
      },
    );
  t.is(found(await withShared("module.exports = { production: ['chrome >= 90'] };")).length, 1);
  const computed = await withShared("throw new Error('run');");
  t.regex(summaryOf(computed).unchecked, /is not a constant/);
  t.regex(summaryOf(await checked(t, { browserslist: 'extends browserslist-config-b' })).unchecked, /not installed/);
});

test('a list of releases of Node.js promises nothing to browsers', async (t) => {
  t.is(summaryOf(await checked(t, { browserslist: ['node 18'] })), undefined);
});

test('a bad list is refused at its place', async (t) => {
  const refusal = async (...given) => (await t.throwsAsync(checked(t, ...given))).fault;
  t.like(await refusal({}, { 'index.js': CLONE, '.browserslistrc': '# ours\nchrom >= 90' }), {
    line: 2,
    message: 'The browserslist is not valid: Unknown browser chrom',
  });
  t.regex((await refusal({ browserslist: [90] })).message, /must be a query/);
  t.regex((await refusal({ browserslist: OLD }, { 'index.js': CLONE, browserslist: 'ie 11' })).message, /Keep one/);
  t.regex((await refusal({}, undefined, { sdk: { browsers: '>=18' } })).message, /in --sdk browsers is not valid/);
});

test('browsers enter by their conditions and fields, and never by bin or the node condition', async (t) => {
  const names = ['node', 'web', 'server', 'cli', 'cdn', 'unused'];
  const fields = {
    browserslist: OLD,
    exports: { '.': { node: './node.js', default: './web.js' }, './server': './server.js' },
    bin: 'cli.js',
    unpkg: 'cdn.js',
  };
  const result = await checked(t, fields, Object.fromEntries(names.map((name) => [`${name}.js`, CLONE])));
  t.deepEqual(filesOf(result), ['cdn.js', 'web.js']);
});

test('the browser field replaces files and modules', async (t) => {
  const browser = { './a.js': './a-web.js', './b': false, ws: './ws.js', fs: false };
  const result = await checked(
    t,
    { browserslist: OLD, browser },
    {
      'index.js': "import './a.js';\nimport './b.js';\nimport 'ws';\nimport 'fs';",
      ...Object.fromEntries(['a.js', 'a-web.js', 'b.js', 'ws.js'].map((name) => [name, CLONE])),
    },
  );
  t.deepEqual(filesOf(result), ['a-web.js', 'ws.js']);
});

test('an entry that only Node.js can load is named, and not held to the list', async (t) => {
  const files = { 'index.js': `import './io.js';\n${CLONE}`, 'io.js': "import 'node:fs';" };
  const result = await checked(t, { browserslist: OLD }, files);
  t.is(summaryOf(result).unchecked, 'no code that ships is for browsers');
  t.regex(result.notes.join(), /only Node\.js can load it: index\.js \(node:fs\)/);
  t.deepEqual(
    result.diagnostics.map(({ sdk }) => sdk),
    ['node'],
  );

  const optional = { 'index.js': `import 'events';\nexport const io = () => import('node:fs');\n${CLONE}` };
  t.deepEqual(filesOf(await checked(t, { browserslist: OLD }, optional)), ['index.js']);
});

test('a second build, or a file for deep imports, is for browsers unless the package is also for Node.js', async (t) => {
  const files = { 'a.mjs': 'export {};', 'a.cjs': 'exports.a = () => structuredClone(1);', 'deep.js': CLONE };
  const exports = { import: './a.mjs', require: './a.cjs' };
  const engines = { node: '>=20' };
  const held = async (fields) => filesOf(await checked(t, { browserslist: OLD, ...fields }, files));
  t.deepEqual(await held({ exports }), ['a.cjs']);
  t.deepEqual(await held({ exports, engines }), []);
  t.deepEqual(await held({ exports: { browser: exports }, engines }), ['a.cjs']);
  t.deepEqual(await held({ main: 'a.cjs', module: 'a.mjs' }), ['a.cjs', 'deep.js']);
  t.deepEqual(await held({ main: 'a.cjs', module: 'a.mjs', engines }), []);
});

test('in a tool for Node.js, a module that bundlers could supply is that of Node.js', async (t) => {
  const files = { 'index.js': `import 'path';\n${CLONE}` };
  t.deepEqual(filesOf(await checked(t, { browserslist: OLD, engines: { node: '>=20' } }, files)), []);
  t.deepEqual(filesOf(await checked(t, { browserslist: OLD }, files)), ['index.js']);
});

test('an import may leave out .jsx, whose syntax a compiler lowers', async (t) => {
  const files = { 'index.js': "export * from './view';", 'view.jsx': `globalThis.a ??= 1;\n${CLONE}` };
  const result = await checked(t, { browserslist: 'chrome >= 80' }, files);
  t.deepEqual(
    found(result).map(({ feature }) => feature),
    ['structuredClone'],
  );
});

test("an application's sources are judged for their APIs, and not for syntax that its bundler lowers", async (t) => {
  const fields = { private: true, browserslist: 'chrome >= 80', scripts: { build: 'vite build' } };
  const result = await checked(t, fields, {
    'src/main.js': `globalThis.a ??= 1;\n${CLONE}`,
    'src/main.test.js': CLONE,
    'vite.config.js': CLONE,
  });
  t.deepEqual(
    found(result).map(({ file, feature }) => `${file} ${feature}`),
    ['src/main.js structuredClone'],
  );
});

import { join } from 'node:path';
import test from 'ava';
import { createSession } from '../../dist/src/index.js';
import { folder, manifest, read, sdkcheck } from '../cli/run.js';

const session = createSession();
test.after.always(() => session.close());

async function findings(t, files, fields) {
  const all = typeof files === 'string' ? { 'index.js': files } : files;
  const root = folder(t, { 'package.json': manifest('>=16.0.0', fields), ...all });
  return (await session.check({ path: root })).diagnostics.filter(({ severity }) => severity !== 'info');
}

const CLONE = 'function native(a) { return structuredClone(a); }\n';
const BROWSER = "const isPage = typeof window !== 'undefined';\n";

/** Each is a title, the code, the impact of its one finding, the words for it, and fields of the manifest. */
const CASES = [
  [
    'an object that a built-in method can do without',
    "const { Readable } = require('stream');\nnew Readable().destroy(new Readable().errored);",
    'silent',
  ],
  ['a use at the top level', 'structuredClone(1);', 'load', 'Importing the package fails on 16.0.0.'],
  ['a function that the top level calls', `${CLONE}exports.a = native(1);`, 'load'],
  ['syntax in a function that nothing calls', 'exports.f = () => class { static {} };', 'load'],
  ['a command', { 'cli.js': 'structuredClone(1);' }, 'load', 'Starting cli.js fails on 16.0.0.', { bin: 'cli.js' }],
  [
    'an exported function',
    'exports.copy = (a) => structuredClone(a);',
    'call',
    'Throws on 16.0.0 when copy() is called.',
  ],
  [
    'a constructor',
    'exports.Box = class Box { constructor(a) { structuredClone(a); } };',
    'call',
    'Throws on 16.0.0 when new Box() is called.',
  ],
  ['a call under an unknown condition', `${CLONE}if (process.env.X) native(1);`, 'call'],
  ['a call after a return', `${CLONE}function start() { if (process.env.X) return; native(1); }\nstart();`, 'call'],
  [
    'a function that another always calls',
    `${CLONE}exports.save = (a) => native(a);`,
    'call',
    'Throws on 16.0.0 when save() is called.',
  ],
  [
    'a function that another may call',
    `${CLONE}exports.save = (a) => a && native(a);`,
    'call',
    'Throws on 16.0.0 when native() is called.',
  ],
  [
    'a branch of a function',
    'exports.save = (a) => a && structuredClone(a);',
    'call',
    'Can throw on 16.0.0 when save() is called.',
  ],
  ['a callback', `${CLONE}setTimeout(() => native(1));`, 'call'],
  [
    'syntax in a file that is loaded on demand',
    { 'index.js': "exports.run = () => require('./b');", 'b.js': 'class A { static {} }' },
    'call',
    'Throws on 16.0.0 when run() is called.',
  ],
  [
    'a property that is passed on',
    "const s = new (require('stream').Readable)();\nexports.f = (to) => to.destroy(s.errored);",
    'silent',
  ],
  [
    'a property that a built-in function needs',
    { 'index.mjs': "import { join } from 'path';\njoin(import.meta.dirname);" },
    'load',
    undefined,
    { main: 'index.mjs' },
  ],
  ['an option that is ignored', "require('fs').readdirSync('.', { recursive: true });", 'silent'],
  [
    'an export that the package uses only behind a test',
    `${CLONE}exports.native = native;\nexports.copy = (a) => (globalThis.structuredClone ? native(a) : a);`,
    'opt-in',
  ],
  [
    'the same, with one call that has no test',
    `${CLONE}exports.copy = (a) => (globalThis.structuredClone ? native(a) : a);\nexports.other = (a) => native(a);`,
    'call',
  ],
  [
    'the same, with a test that has a hole',
    `${CLONE}exports.native = native;\nexports.copy = (a) => (parseInt(process.versions.node) >= 16 ? native(a) : a);`,
    'call',
  ],
  [
    'an entry point that the main one loads only behind a test',
    { 'index.js': "if (globalThis.structuredClone) require('./native');", 'native.js': 'structuredClone(1);' },
    'opt-in',
    undefined,
    { exports: { '.': './index.js', './native': './native.js' } },
  ],
  [
    'a branch for browsers or an option',
    `${BROWSER}exports.f = (o) => { if (isPage || o.force) structuredClone(o); };`,
    'opt-in',
  ],
  [
    'the same, after an early return',
    `${BROWSER}exports.f = ({ force }) => { if (!isPage && !force) return; structuredClone(1); };`,
    'opt-in',
  ],
  [
    'the same, through a table',
    `${BROWSER}${CLONE}const table = {};\nexports.f = (o) => { if (isPage || o.mode === 'web') table.run = native; return table[o.key](); };`,
    'opt-in',
  ],
  [
    'a branch for browsers or the default',
    `${BROWSER}exports.f = (o) => { if (isPage || !o.legacy) structuredClone(o); };`,
    'call',
  ],
  [
    'a branch for browsers or some data',
    `${BROWSER}exports.f = (o) => { if (isPage || o.size > 3) structuredClone(o); };`,
    'call',
  ],
  [
    'an option with no test of the environment',
    'exports.f = (o) => { if (o.deep || o.safe) structuredClone(o); };',
    'call',
  ],
  [
    'a setting whose switch tests for the feature',
    "module.exports = { deep: false, set(options) { if (typeof structuredClone === 'undefined' && options.deep) throw new Error(); Object.assign(this, options); }, f(a) { return this.deep ? structuredClone(a) : a; } };",
    'opt-in',
  ],
];

for (const [title, files, impact, effect, fields] of CASES) {
  test.serial(`${impact}: ${title}`, async (t) => {
    const found = await findings(t, files, fields);
    const severity = impact === 'load' || impact === 'call' ? 'error' : 'warning';
    t.deepEqual(
      found.map((each) => [each.impact, each.severity]),
      [[impact, severity]],
    );
    if (effect) t.is(found[0].effect, effect);
  });
}

test.serial('the trace is a shortest way from an entry point, and ends at the use', async (t) => {
  const [{ trace }] = await findings(
    t,
    {
      'index.js':
        "const { copy } = require('./lib/copy');\nconst far = () => copy();\nexports.farther = () => far();\nexports.save = () => copy();",
      'lib/copy.js': `${CLONE}exports.copy = () => native(1);`,
    },
    { exports: './index.js' },
  );
  t.deepEqual(
    trace.map(({ file, line, message }) => `${file}:${line} ${message}`),
    [
      'index.js:4 Exports save().',
      'index.js:4 Calls copy().',
      'lib/copy.js:2 Calls native().',
      'lib/copy.js:1 Fails here.',
    ],
  );
});

test.serial('an option is named after the function that is called', async (t) => {
  const code = "require('zlib').inflateSync(a, { rejectGarbageAfterEnd: true });";
  t.regex((await findings(t, code))[0].message, /option of zlib.inflateSync needs/);
});

const MIXED = `${BROWSER}exports.open = (o) => (isPage || o.native ? new WebSocket(o.url) : o.list.toSorted());\nObject.hasOwn({}, 'a');\n`;

test.serial('the gravest finding comes first, and each range says what it leaves out', async (t) => {
  const root = folder(t, { 'package/package.json': manifest('>=16'), 'package/index.js': MIXED, 'other/a': '' });
  const { stdout } = await sdkcheck(join(root, 'other'), '../package');
  t.regex(stdout, /^In .*package:\n\nindex.js:3:8 error[^]*Importing the package fails[^]*toSorted[^]*WebSocket/);
  t.regex(stdout, /needs >=16.9.0.*\n.*leaves out 1 probable finding \(Array.prototype.toSorted\).* >=20.0.0/);
  t.regex(stdout, /leaves out 1 opt-in finding \(WebSocket\).* >=22.0.0: sdkcheck --fix --strict/);
  t.regex(
    (await sdkcheck(root, 'min', 'package')).stdout,
    /needs Node.js >=16.9.0[^]*WebSocket fails on <22.0.0 if a user opts in/,
  );

  const range = () => JSON.parse(read(root, 'package/package.json')).engines.node;
  t.regex((await sdkcheck(root, 'package', '--fix')).stdout, /leaves out 1 probable[^]*leaves out 1 opt-in/);
  t.is(range(), '>=16.9.0');
  t.is((await sdkcheck(root, 'package', '--fix', '--strict')).status, 0);
  t.is(range(), '>=22.0.0');
});

test.serial('a range counts a result that surely differs, and not a missing property that is passed on', async (t) => {
  const code = [
    "exports.list = () => require('fs').readdirSync('.', { recursive: true }).at(-1);",
    "const source = new (require('stream').Readable)();",
    'exports.close = (to) => to.destroy(source.errored);',
  ];
  const both = await sdkcheck(folder(t, { 'package.json': manifest('>=16'), 'index.js': code.join('\n') }), 'min');
  t.regex(
    both.stdout,
    /needs Node.js \^18.17.0[^]*counts 1 silent finding \(The `recursive`.* Without it the range is >=16.6.0/,
  );
  const passed = await sdkcheck(
    folder(t, { 'package.json': manifest('>=16'), 'index.js': code.slice(1).join('\n') }),
    '--fix',
  );
  t.regex(
    passed.stdout,
    /leaves out 1 silent finding \(stream.Readable.prototype.errored\)[^]*No range needs to change/,
  );
});

test.serial('a range that is higher than a finding needs says what demands it', async (t) => {
  const [{ message }] = await findings(t, "require('stream/web').CompressionStream.name;", {
    engines: { node: '>=16' },
  });
  t.regex(message, /needs Node.js >=16.5.0.* Declare >=17.0.0 \(for stream\/web.CompressionStream\)/);
});

test.serial('the range for a package with none names the probable findings that it leaves out', async (t) => {
  const [{ message }] = await findings(t, 'exports.f = (list) => list.toSorted();', { engines: undefined });
  t.regex(message, /Set engines.node to >=4.0.0.* Not counted.*: Array.prototype.toSorted\.$/);
});

test.serial('files that load each other on demand have a trace', async (t) => {
  const [finding, ...others] = await findings(
    t,
    {
      'index.js': "function load() { return require('./a.js'); }\nexports.run = () => load();",
      'a.js': "function unused() { return require('./b.js'); }\nstructuredClone(1);",
      'b.js': "function unused() { return require('./a.js'); }",
    },
    { exports: './index.js' },
  );
  t.deepEqual([finding.file, finding.trace.at(-1).file, others], ['a.js', 'a.js', []]);
});

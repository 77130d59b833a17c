import test from 'ava';
import { check } from '../../dist/src/index.js';
import { places, project } from './project.js';

const library = new URL('../../dist/src/index.js', import.meta.url).href;

function run(t, exported, code = 'f();', config = {}) {
  const files = {
    'index.js': code,
    'rule.mjs': `import { defineRule, formatRange } from '${library}';\nexport default ${exported};`,
    'sdkcheck.config.json': { rules: ['./rule.mjs'], ...config },
  };
  return check({ path: project(t, files, { files: ['index.js'] }) });
}

const rule = (body) => `defineRule({ name: 'mine', codes: { my_code: 'warning' }, ${body} })`;
const onCalls = (message, more = '') =>
  rule(`${more} nodes: { CallExpression: (node, c) => c.report({ at: node, code: 'my_code', message: ${message} }) }`);
const messages = ({ diagnostics }) => diagnostics.map(({ message }) => message);

test.serial('a listener reports, with its settings, severity and suppressions', async (t) => {
  const config = { settings: { mine: { word: 'No' } }, severity: { my_code: 'error' } };
  const code = 'f(1);\ng(); // sdkcheck-ignore my_code';
  const result = await run(t, onCalls('`${c.settings.word} ${c.text(node)}`'), code, config);
  t.deepEqual(places(result), ['index.js:1:1 my_code']);
  t.like(result.diagnostics[0], { severity: 'error', message: 'No f(1)', endColumn: 5 });
});

test.serial('a rule that does not apply to the package sees none of its files', async (t) => {
  const lacking = (id) => onCalls("'seen'", `appliesToPackage: (c) => c.lacks('${id}'),`);
  t.deepEqual(messages(await run(t, lacking('Object.hasOwn'))), ['seen']);
  t.deepEqual(messages(await run(t, lacking('Object.keys'))), []);
});

test.serial('reach follows guards', async (t) => {
  const result = await run(t, onCalls('formatRange(c.reach(node))'), 'if (Object.hasOwn) f(); else g();');
  t.deepEqual(messages(result), ['>=16.9.0', '>=16.0.0 <16.9.0']);
});

test.serial('resolve follows aliases', async (t) => {
  const code = "const { readFileSync: load } = require('node:fs');\nload(a);";
  t.is(messages(await run(t, onCalls('c.resolve(node.expression).join()'), code)).at(-1), 'fs.readFileSync');
});

test.serial('of two findings at one span, the higher priority is kept', async (t) => {
  const ranked = (priority) => onCalls(`'${priority}'`, `priority: ${priority},`).replaceAll('my_code', `c${priority}`);
  const rules = (...priorities) => `[${priorities.map(ranked)}]`;
  t.deepEqual(messages(await run(t, rules(1, 3, 2))), ['3']);
  t.deepEqual(messages(await run(t, rules(1, undefined))), ['1', 'undefined']);
});

const FAULTS = {
  'a rule that throws': [rule("file() { throw new Error('oops'); }"), /The rule mine failed: oops$/],
  'a rule that is asynchronous': [rule("async file() { throw new Error('oops'); }"), /`file` is asynchronous/],
  'a module that does not parse': ['{', /could not be loaded: /],
  'an export that is no rule': ['42', /must be a rule/],
  'a misspelt listener': [rule('node: {}'), /"node".*Did you mean "nodes"/],
  'a severity that is none': ["{ name: 'mine', codes: { a: 'warn' } }", /severity of a must be/],
  'a kind that is none': [rule('nodes: { Call() {} }'), /Call, which is no SyntaxKind/],
  'a code that is not declared': [
    onCalls("''").replace("code: 'my_code'", "code: 'other'"),
    /code other, which is not/,
  ],
};
for (const [name, [exported, message]] of Object.entries(FAULTS)) {
  test.serial(`${name} is a fault of its module`, async (t) => {
    const { fault } = await t.throwsAsync(run(t, exported), { name: 'InputError', message });
    t.regex(fault.file, /rule\.mjs$/);
  });
}

test.serial('an unknown code in the configuration is refused', async (t) => {
  const message = /sdkcheck\.config\.json.*Unknown code "my_cod"\. Did you mean "my_code"/;
  await t.throwsAsync(run(t, rule(''), 'f();', { severity: { my_cod: 'off' } }), { message });
});

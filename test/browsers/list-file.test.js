import test from 'ava';
import { constantExport } from '../../dist/src/sdk/browsers/constant-module.js';
import { queriesIn, queryEdit, sectionsOf } from '../../dist/src/sdk/browsers/list-file.js';
import { browserslist } from '../../dist/src/sdk/browsers/query.js';
import { applyEdit } from '../../dist/src/text/json-edit.js';

const RC =
  '# ours\r\nie 11\r\n[production staging]\r\nChrome >= 80, > 1% # why\r\nsafari >= 14\r\n\r\n[docs]\r\nchrome >= 70\r\n';

test('a .browserslistrc is read as browserslist reads it', (t) => {
  const sections = Object.fromEntries([...sectionsOf(RC)].map(([name, { queries }]) => [name, queries]));
  t.deepEqual(sections, browserslist().parseConfig(RC));
});

test('the list for production holds, and otherwise the default one', (t) => {
  t.deepEqual(queriesIn({ defaults: 'a', production: ['b'] }), { queries: ['b'], key: ['production'] });
  t.deepEqual(queriesIn({ defaults: 'a', development: ['b'] }), { queries: ['a'], key: ['defaults'] });
  t.is(queriesIn({ development: ['b'] }), undefined);
  t.is(queriesIn([]), undefined);
  t.is(queriesIn([90]), 'malformed');
});

test('an edit raises minimums in one environment, and keeps the rest of the file', (t) => {
  const raised = (text, key) => applyEdit(text, queryEdit(text, key, 'chrome >= 92, safari >= 14'));
  t.is(raised(RC, ['production']), RC.replace('Chrome >= 80', 'Chrome >= 92'));
  const json = '{ "browserslist": { "docs": "chrome >= 70", "production": [ "chrome > 80",\n"not dead" ] } }';
  t.is(raised(json, ['browserslist', 'production']), json.replace('> 80', '>= 92'));
});

test('a module is read only if it is constant', (t) => {
  t.deepEqual(constantExport("'use strict';\n// note\nmodule.exports = ['a', \"b\", /* c */ `d`,];"), ['a', 'b', 'd']);
  t.deepEqual(constantExport("const base = ['a']\nexport default { base, 'production': [...base, 'b'] }"), {
    base: ['a'],
    production: ['a', 'b'],
  });
  t.deepEqual(constantExport('["a"]'), ['a']);
  for (const text of [
    "module.exports = ['a'].concat(more)",
    "module.exports = ['a']; module.exports.push('b')",
    "module.exports = require('./list')",
    'module.exports = [`chrome ${version}`]',
    "module.exports = ['a'",
    '['.repeat(100_000),
    '',
  ])
    t.is(constantExport(text), undefined);
});

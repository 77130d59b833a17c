import { compileFunction } from 'node:vm';
import test from 'ava';
import { checked, places } from '../check/project.js';

/** Checks each text as a file that the entry loads, with a use on its last line. */
async function outcomes(t, texts, extension = 'js') {
  const files = texts.map((text, index) => [`${index}.${extension}`, `${text}\n;Object.hasOwn(a, b);`]);
  const entry = files.map(([name]) => `import('./${name}');`).join('\n');
  const { diagnostics, faults } = await checked(t, { ...Object.fromEntries(files), 'index.js': entry });
  return files.map(([name]) =>
    [...faults.map((fault) => ({ ...fault, feature: 'fault' })), ...diagnostics]
      .filter(({ file }) => file === name)
      .map(({ feature }) => feature)
      .join(),
  );
}

const ODD = [
  'if (a) return;',
  "<!-- structuredClone(it's)\nvar a = '<!--';\n--> structuredClone(a)\n/* */ --> b\nwhile (a-->0);",
  'var await, yield, let; await(1); yield * 2; let.a; for (let in a);',
  'a < b > (c); f(a < b, c > (d));',
  String.raw`a = 0777 + 08 + 09.5 + '\01\8';`,
  'a: function f() {} if (a) function g() {}',
  'with (a) b; for (var c = 1 in d);',
  String.raw`/[\d-x]{/; /]/; /(?=a)*/; /\1\k\c/; /\p{none}/;`,
  '/** @type {a b ((} */ var a; /** @import {a from */ /** @param {?=>} b */ function f(b) {}',
  'switch (a) { case (b): c => d }',
  'a ? b ? (c) : d => e : f',
  'async(...a,)',
];

test.serial('what V8 accepts is checked', async (t) => {
  for (const text of ODD) compileFunction(text);
  t.deepEqual(
    await outcomes(t, ODD),
    ODD.map(() => 'Object.hasOwn'),
  );
});

test.serial('a module is judged as a script is', async (t) => {
  const around = (text) => `import a from 'a';\nexport const b = import.meta.url;\n${text}\nexport default await b;`;
  const texts = ['switch (a) { case (b): c => d }', 'let c: string;', "import type { C } from 'c';", 'c d', '<!-- c'];
  t.deepEqual(await outcomes(t, texts.map(around), 'mjs'), ['Object.hasOwn', 'fault', 'fault', 'fault', 'fault']);
});

test.serial('annotations in a loaded .js file are a fault, and JSX is taken to be compiled', async (t) => {
  const texts = ['function f(a: number) {}', '// @flow\ntype A = {};', 'a = b as C;', 'enum A {}', '<%= a %>'];
  t.deepEqual(await outcomes(t, [...texts, 'a = <b />;']), [...texts.map(() => 'fault'), 'Object.hasOwn']);
});

test.serial(
  'a file that nothing loads and that does not parse is a warning, unless it is for another tool',
  async (t) => {
    const files = {
      'index.js': 'Object.hasOwn(a, b);',
      'flow.js': '// @flow\nlet a: ?string;',
      'half.js': 'f(;',
      'page.js': '<%= a %>',
    };
    const result = await checked(t, files);
    t.deepEqual([places(result), result.faults], [['half.js:1:3 unparsed_file', 'index.js:1:8 Object.hasOwn'], []]);
  },
);

test.serial('a file with no extension that code may run, and that does not parse, is data', async (t) => {
  const result = await checked(t, {
    'index.js': "require('vm').runInThisContext('1'); require('fs').readFileSync(__dirname + '/digest');",
    digest: '17e2e639d',
  });
  t.deepEqual([places(result), result.faults], [[], []]);
});

test.serial('a file whose tree the compiler cannot hand over is a fault, and the others are checked', async (t) => {
  const files = { 'index.js': "require('./hash');\nObject.hasOwn(a, b);", 'hash.js': '314e6ad8ba169ea86366bfe434b2' };
  const result = await checked(t, files);
  t.deepEqual(places(result), ['index.js:2:8 Object.hasOwn']);
  t.like(result.faults, [{ file: 'hash.js', line: 1 }]);
  t.regex(result.faults[0].message, /^Does not parse/);
});

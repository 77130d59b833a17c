import test from 'ava';
import { exceededLimit } from '../../dist/src/check/limits.js';
import { checked, places } from '../check/project.js';

const USE = 'Object.hasOwn(a, b)';
const nest = (open, close, depth) => open.repeat(depth) + USE + close.repeat(depth);

const WITHIN = {
  'a + chain': [`x = ${USE}${' + a'.repeat(10_000)} +\n${USE}`, 2],
  'a method chain': [`x = ${USE}${'.f(1)'.repeat(10_000)}\n.g(${USE})`, 2],
  'an && chain': [`x = f(${USE})${' && a'.repeat(10_000)} &&\nstructuredClone(a)`, 2],
  'else if': [`if (a) ${USE};${' else if (b) c();'.repeat(5000)}\nelse ${USE};`, 2],
  arrays: [`x = ${nest('[', ']', 2000)}`, 1],
  blocks: [nest('if (a) {', '}', 2000), 1],
  callbacks: [nest('f(function () {', '})', 500), 1],
};
for (const [name, [code, uses]] of Object.entries(WITHIN)) {
  test.serial(`deep code is checked to its ends: ${name}`, async (t) => {
    const { diagnostics, faults } = await checked(t, { 'index.js': code });
    t.deepEqual([diagnostics.filter(({ severity }) => severity === 'error').length, faults], [uses, []]);
  });
}

test.serial('a file past a limit is named, and the others are still checked', async (t) => {
  const result = await checked(t, {
    'index.js': `${USE}; require('./deep'); require('./long'); require('./runaway');`,
    'deep.js': `\n${nest('[', ']', 2001)}`,
    'long.js': `a${'+a'.repeat(25_000)}`,
    'runaway.js': nest('f(function () {\n', '})', 500_000),
  });
  t.deepEqual(places(result), ['index.js:1:8 Object.hasOwn']);
  const [deep, long, runaway] = result.faults.toSorted((a, b) => a.file.localeCompare(b.file));
  t.like(deep, { line: 2, column: 2001, message: 'Nested more deeply than the limit of 2,000 brackets.' });
  t.regex(long.message, /limit of 25,000 levels/);
  t.is(runaway.message, deep.message);
});

test('brackets in text do not count', (t) => {
  const many = '['.repeat(100_000);
  for (const code of [`"\\"${many}"`, `'${many}'`, `\`\n${many}\``, `// ${many}`, `/*\n${many}*/`, `a = /[${many}]/`])
    t.is(exceededLimit('a.js', code), undefined);
  t.truthy(exceededLimit('a.js', `a = "]]]" + ${many}`));
});

test('a file past the size limit is refused', (t) => {
  t.regex(exceededLimit('a.js', ' '.repeat(64 * 2 ** 20 + 1)).message, /limit of 64 MiB/);
});

test.serial('cycles end', async (t) => {
  const result = await checked(t, {
    'index.js': `const b = require('./b'); import('./c.mjs'); exports.on = b.on; if (b.on) ${USE};`,
    'b.js': `exports.on = require('./index').on;
      var p = q || a, q = p; if (q) ${USE};
      function r() { return s(); } function s() { return r(); } if (r()) ${USE};
      class A extends B { m() { this.n().at(0); } } class B extends A {} new A().with(0, 1); ${USE};`,
    'c.mjs': `export * from './d.mjs'; import { on, off } from './d.mjs'; export { off }; if (on || off) ${USE};`,
    'd.mjs': "export * from './c.mjs'; export { off } from './c.mjs';",
  });
  t.deepEqual(result.faults, []);
  const uses = result.diagnostics.filter(({ feature }) => feature === 'Object.hasOwn');
  t.deepEqual(
    uses.map(({ file, line }) => `${file}:${line}`),
    ['b.js:2', 'b.js:3', 'b.js:4', 'c.mjs:1', 'index.js:1'],
  );
});

test('an optional chain past the limit is refused before it is parsed, and many short ones are not', (t) => {
  t.like(exceededLimit('a.js', `x = a${'?.b(1, 2)'.repeat(2001)};`), { line: 1, column: 6 });
  t.is(exceededLimit('a.js', `a${'?.b'.repeat(2000)};`.repeat(3)), undefined);
});

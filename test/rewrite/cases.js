// For each recipe, code that uses its feature. The differential test runs each as it is and as it is rewritten.
import fc from 'fast-check';

// Arguments are source text, so that they can be holes, symbols and functions.
const oneOf = (...sources) => fc.constantFrom(...sources);
const item = oneOf('1', '2', '10', '-0', 'NaN', "'a'", "'b'", "''", 'null', 'undefined', 'true');
const array = fc
  .array(fc.oneof({ arbitrary: item, weight: 6 }, oneOf('')), { maxLength: 5 })
  .map((items) => `[${items.map((each) => `${each},`).join('')}]`);
const typed = oneOf('new Uint8Array([3, 20, 1])', 'new Float64Array([2, -0, 0, NaN, -1])', 'new Int8Array(0)');
const text = fc
  .array(oneOf('a', 'b', 'ab', '.', '$', '$&', '$1', '$`', '\\', '/', '😀', '\n', '*', ']'), { maxLength: 5 })
  .map((parts) => JSON.stringify(parts.join('')));
const index = oneOf(
  '0',
  '1',
  '-1',
  '-2',
  '3',
  '-9',
  '9',
  '1.7',
  '-1.7',
  "'1'",
  'NaN',
  'undefined',
  'null',
  'Infinity',
  '-Infinity',
  'loud(1)',
  'Symbol()',
);
const stranger = (method) =>
  oneOf('({})', '5', '({ length: 1, 0: 1 })', `({ ${method}(a) { return log(['own', a]); } })`);
const list = (method) => fc.oneof({ arbitrary: array, weight: 4 }, typed, stranger(method));
const test = oneOf(
  '(x, i) => log([x, i]) && x > 1',
  '(x) => x === undefined',
  'function () { return log(this); }',
  '(x, i, all) => { all[0] = 7; return x === 7; }',
  '() => { throw new RangeError(); }',
  'undefined',
);
const compare = oneOf('undefined', '(a, b) => (Number(b) || 0) - (Number(a) || 0)', '() => 0', 'null');
const set = array.map((items) => `new Set(${items})`);
const setLike = fc.oneof({ arbitrary: set, weight: 4 }, oneOf("new Map([[1, 'x'], [2, 'y']])", '[1, 2]', 'undefined'));
const anything = fc.oneof(
  item,
  oneOf(
    '({})',
    '[]',
    '(() => 1)',
    '/a/',
    'new Date(0)',
    'new TypeError()',
    'Object.create(Error.prototype)',
    'Symbol.iterator',
    'Buffer.alloc(1)',
    'new String()',
    '1n',
  ),
);
const nullable = oneOf('null', 'undefined', '0', "''", 'false', '1');
const url = oneOf(
  "'https://example.com/a?b#c'",
  "'/a'",
  "''",
  "'nope'",
  "'file:///a'",
  "'http://['",
  'undefined',
  "loud('x:y')",
  'Symbol()',
);
const holder = oneOf(
  'null',
  'undefined',
  'watched({})',
  'watched({ k: null })',
  'watched({ k: 0 })',
  'watched({ k: watched({ k: 2, f() { return this.k; } }), f(x) { return [x, this.f.name]; } })',
);
const key = oneOf("'k'", "'toString'", '0', "'length'", 'Symbol.iterator', 'undefined');
const keyOf = oneOf('(x, i) => log(i) % 2', '(x) => x', "() => '__proto__'", '() => Symbol.iterator', 'undefined');

/** `code` is the body of a function of `a`, `b` and `c`. `A()`, `B()` and `C()` give them too, and log that they do. */
const use = (features, code, ...args) => ({ features: [features].flat(), code, args });
const members = (name, ...classes) => classes.map((each) => `${each}.prototype.${name}`);

/** Each is rewritten for the range `>=12.22.12`, unless it says otherwise. */
export const commonJs = [
  use(
    'Object.hasOwn',
    'return Object.hasOwn(A(), B());',
    fc.oneof(anything, oneOf('Object.create(null)', '({ k: 1, hasOwnProperty: 1 })')),
    key,
  ),
  use('Object.hasOwn', 'const { hasOwn: own, keys } = Object; return [own(A(), B()), keys.name];', anything, key),
  use(members('at', 'Array'), 'return A().at(B());', fc.oneof(list('at'), text), index),
  use(
    members('at', 'Array'),
    'const all = [...A()]; return [all.at(-1), all.at(-2), all.at(0), all.at(2), all.at(B())];',
    array,
    index,
  ),
  use(
    members('at', 'String'),
    'const all = String(A()); return [all.at(-1), all.at(-3), all.at(1), all.at(B())];',
    text,
    index,
  ),
  use(
    members('at', 'TypedArray'),
    'const all = new Uint8Array(A()); return [all.at(-1), all.at(0), all.at(B())];',
    array,
    index,
  ),
  use(
    members('at', 'Array'),
    'return [A()?.at(B()).length, a?.slice(1).at(-1)];',
    fc.oneof(text, oneOf('null', "[['x'], 'yz']")),
    index,
  ),
  use(members('at', 'Array'), "const all = [function () { 'use strict'; return this; }]; return all.at(0)();"),
  use(
    members('replaceAll', 'String'),
    'return A().replaceAll(B(), C());',
    fc.oneof({ arbitrary: text, weight: 6 }, stranger('replaceAll')),
    fc.oneof(text, oneOf("'a'", "''", '/(a)|b/g', '/a/', '1', "loud('a')")),
    fc.oneof(text, oneOf('(...all) => log(all).length')),
  ),
  use(
    members('replaceAll', 'String'),
    String.raw`const s = String(A()); return [s.replaceAll('.', B()), s.replaceAll('', B()), s.replaceAll('\\', B()), s.replaceAll('/', B()), s.replaceAll('\n', B()), s.replaceAll('😀', B()), s.replaceAll('*', B()), s.replaceAll(/(a)/g, B())];`,
    text,
    text,
  ),
  use(members('findLast', 'Array'), 'return A().findLast(B(), C());', list('findLast'), test, oneOf("'self'", '5')),
  use(
    members('findLastIndex', 'Array'),
    'return A().findLastIndex(B(), C());',
    list('findLastIndex'),
    test,
    oneOf("'self'"),
  ),
  use(
    [...members('findLast', 'TypedArray'), ...members('findLastIndex', 'TypedArray')],
    'const all = new Int8Array(A()); return [all.findLast((x) => x > 1), all.findLastIndex((x) => x > 1)];',
    array,
  ),
  use(members('toSorted', 'Array'), 'return [A().toSorted(B()), a];', list('toSorted'), compare),
  use(
    members('toSorted', 'Array'),
    'const all = Array.from(A()); all.length++; return [all.toSorted(b), all.toSorted((all.push(0), b)), all];',
    array,
    compare,
  ),
  use(
    members('toReversed', 'Array'),
    'const all = Array.from(B()); all.length++; return [A().toReversed(), a, all.toReversed(), all];',
    list('toReversed'),
    array,
  ),
  use(
    members('toSpliced', 'Array'),
    'return [A().toSpliced(B()), a.toSpliced(b, C()), a.toSpliced(b, c, 8, 9), a];',
    fc.oneof(array, array, stranger('toSpliced')),
    index,
    index,
  ),
  use(members('with', 'Array'), 'const i = B(); return [A().with(i, C()), a];', list('with'), index, oneOf('4')),
  use(
    ['toSorted', 'toReversed', 'with'].flatMap((name) => members(name, 'TypedArray')),
    'const all = new Float64Array(A()); return [all.toSorted(), all.toReversed(), all.with(B(), 4), all];',
    array,
    index,
  ),
  ...['union', 'intersection', 'difference', 'symmetricDifference', 'isSubsetOf', 'isSupersetOf', 'isDisjointFrom'].map(
    (name) => use(members(name, 'Set'), `const own = new Set(A()); return [own.${name}(B()), own];`, set, setLike),
  ),
  use('Object.groupBy', 'return Object.groupBy(A(), B());', fc.oneof(array, text, oneOf('null')), keyOf),
  use('Map.groupBy', 'return Map.groupBy(A(), B());', fc.oneof(array, set), keyOf),
  use(
    'Promise.withResolvers',
    'const { promise, resolve, reject } = Promise.withResolvers(); (a ? resolve : reject)(b); return promise;',
    nullable,
    item,
  ),
  use('URL.canParse', 'return [URL.canParse(A()), URL.canParse(a, B())];', url, url),
  use('URL.parse', 'return [URL.parse(A()), URL.parse(a, B())].map(String);', url, url),
  use(
    'os.availableParallelism',
    "const count = require('os').availableParallelism(); return Number.isInteger(count) && count > 0;",
  ),
  use('cluster.isPrimary', "return String(require('cluster').isPrimary);"),
  use('modules.requirePrefix', "return require('node:path').basename(A());", text),
  use(
    'fs/promises',
    "return require('node:fs/promises').stat(A()).then((stats) => stats.isDirectory());",
    oneOf("'.'", "'none'"),
  ),
  use('dns/promises', "return typeof require('dns/promises').Resolver;"),
  use('assert/strict', "return require('assert/strict').equal(A(), B());", item, item),
  use('util/types', "return require('util/types').isDate(A());", anything),
  use(
    ['path/posix', 'path/win32'],
    "return [require('path/posix').join(A(), b), require('path/win32').join(a, B())];",
    text,
    text,
  ),
  use('performance', 'return typeof performance.now();'),
  use('MessageChannel', 'const { port1 } = new MessageChannel(); port1.close(); return typeof port1.postMessage;'),
  use('syntax.nullishCoalescing', 'return [A() ?? B() ?? C(), (a ?? B()) || 5, a ?? b];', nullable, nullable, nullable),
  use('syntax.nullishCoalescing', 'const deep = (n) => log(n > 0 ? null : n) ?? [deep(n - 1), n]; return deep(2);'),
  use(
    'syntax.optionalChaining',
    'return [A()?.k, a?.k?.[B()], a?.f?.(C()), a?.k?.f?.(), !a?.k?.k];',
    holder,
    key,
    item,
  ),
  use('syntax.optionalChaining', 'A()?.f?.(B()); return [a?.k.k, delete a?.k, A().f?.(1)];', holder, item),
  use(
    'syntax.nullishCoalescing',
    'return first(A()); function first(o, k = o?.k?.k ?? B()) { return k; }',
    holder,
    item,
  ),
  ...['??=', '||=', '&&='].flatMap((operator) => [
    use('syntax.logicalAssignment', `a ${operator} B(); return [a, (c ${operator} B()), c];`, nullable, item, nullable),
    use(
      'syntax.logicalAssignment',
      `const first = (A()[B()] ${operator} C()); A().other ${operator} C(); a.k ${operator} C(); return [first, a];`,
      holder,
      oneOf("'k'"),
      item,
    ),
  ]),
];

const TYPE_TESTS =
  'isBoolean isBuffer isDate isError isFunction isNull isNullOrUndefined isNumber isObject isPrimitive isRegExp isString isSymbol isUndefined'.split(
    ' ',
  );

/** What later releases removed. The original runs on an old release, and the rewritten code on a new one. */
export const removed = [
  ...TYPE_TESTS.flatMap((name) => [
    use(
      `util.${name}`,
      `const util = require('util'); return [util.${name}(A()), !util.${name}(a || b), [a].map(util.${name})];`,
      anything,
      anything,
    ),
    use(`util.${name}`, `const { ${name}, format } = require('util'); return format(${name}(A()));`, anything),
  ]),
  use(
    ['fs.R_OK', 'fs.W_OK', 'fs.X_OK'],
    "const fs = require('fs'); const { X_OK } = fs; return [fs.R_OK | fs.W_OK, X_OK + 1];",
  ),
  use(
    'buffer.SlowBuffer',
    "const { SlowBuffer } = require('buffer'); return [new SlowBuffer(A()).length, require('buffer').SlowBuffer(a).buffer.byteLength];",
    oneOf('0', '5', '-1', "'5'"),
  ),
];

/** The same, imported by name. */
export const removedImports = {
  top: "import { F_OK, R_OK as readable, constants } from 'node:fs';\nimport { isString, isDate } from 'node:util';\n",
  cases: [use(['fs.F_OK', 'fs.R_OK'], 'return [F_OK, readable, constants.W_OK, isString(A()), isDate(a)];', anything)],
};

/** For `>=8.17.0`. */
export const beforeTen = [
  use(
    'Object.fromEntries',
    'return Object.fromEntries(A());',
    fc.oneof(
      fc
        .array(fc.tuple(oneOf("'a'", "'__proto__'", '1'), item))
        .map((pairs) => `[${pairs.map((pair) => `[${pair}]`)}]`),
      oneOf("['ab']", 'null', 'new Map([[1, 2]])'),
    ),
  ),
  use(['TextEncoder', 'TextDecoder'], 'return new TextDecoder().decode(new TextEncoder().encode(A()));', text),
  use('syntax.numericSeparator', 'return [1_000.5_5, 0xff_ff, 1e1_0];'),
  use(
    ['URL', 'URLSearchParams'],
    "return [new URL('https://example.com/a').pathname, String(new URLSearchParams({ q: A() }))];",
    oneOf("'a b'", "'&'"),
  ),
  use(
    'syntax.optionalCatchBinding',
    'const _error = 1; try { return JSON.parse(A()); } catch { return _error; }',
    text,
  ),
];

/** ES modules, for `>=16.20.2`. `top` stands above the functions. */
export const modules = {
  top: "import data from './data.json' with { type: 'json' };\nimport { availableParallelism, EOL } from 'node:os';\n",
  cases: [
    use(['syntax.importAttributes', 'os.availableParallelism'], 'return [data, availableParallelism() > 0, EOL];'),
    use(
      ['import.meta.dirname', 'import.meta.filename'],
      'const dirname = 1; const { filename } = import.meta; return [dirname, import.meta.dirname.length, filename.length];',
    ),
    use(
      'globalThis.crypto',
      'return [crypto.getRandomValues(new Uint8Array(A())).length, globalThis.crypto.randomUUID().length];',
      oneOf('0', '3'),
    ),
    use('Blob', 'return new Blob([A()]).text();', text),
    use(
      ['ReadableStream', 'TransformStream', 'WritableStream'],
      'await new ReadableStream({ start(to) { to.enqueue(a); to.close(); } }).pipeThrough(new TransformStream()).pipeTo(new WritableStream({ write: (chunk) => void log(chunk) }));',
      text,
    ),
  ],
};

/** ES modules, for `^12.17.0 || >=14`. */
export const earlyModules = {
  top: "import { basename } from 'node:path';\nimport { stat as status } from 'node:fs/promises';\nimport assert from 'assert/strict';\n",
  cases: [
    use(
      ['modules.importPrefix', 'fs/promises', 'assert/strict'],
      "assert.equal(A(), '.'); return [basename(a), (await status(a)).isDirectory()];",
      oneOf("'.'", '1'),
    ),
  ],
};

/** For `>=14.0.0`, which has `??` and `?.`. */
export const withNullish = [
  use('syntax.logicalAssignment', 'return [(A()[B()] ??= C()), (c ??= A()), a];', holder, oneOf("'k'"), nullable),
];

/** For `>=16.20.2`. Node.js 22 dropped the syntax. */
export const assertions = {
  top: "import data from './data.json' assert { type: 'json' };\n",
  cases: [use('syntax.importAssertions', 'return data;')],
};

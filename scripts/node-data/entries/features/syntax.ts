import type { Entries, Entry } from '../entry.ts';

/** Apart from the feature itself, `code` is ES5, or no newer than that feature. It ends by giving `test` its values. */
function script(title: string, code: string, test: string, file = 'main.js'): Entry {
  return { kind: 'language', title, probe: { [file]: `${code}\nconsole.log(${test});` } };
}

const expression = (title: string, test: string): Entry => script(title, '', test);
const esm = (title: string, code: string, test: string): Entry => script(title, code, test, 'main.mjs');

export const syntax: Entries = {
  'syntax.arrowFunction': expression('An arrow function', '(x => x)(true)'),
  'syntax.class': script('A class outside strict mode', 'class A {}', 'new A() instanceof A'),
  'syntax.strictClass': script('A class', '"use strict"; class A {}', 'new A() instanceof A'),
  'syntax.letConst': script(
    'Block scope (let, const) outside strict mode',
    'let a = 1; const b = 1; { let a = 2; const b = 2; }',
    'a + b === 2',
  ),
  'syntax.strictLetConst': script(
    'Block scope (let, const)',
    '"use strict"; let a = 1; const b = 1; { let a = 2; const b = 2; }',
    'a + b === 2',
  ),
  'syntax.templateLiteral': expression('A template literal', '`a${1}` === "a1"'),
  'syntax.destructuring': script('Destructuring', 'var { a } = { a: 1 }, [b] = [1];', 'a === b'),
  'syntax.defaultParameter': script('A default parameter', 'function f(a = true) { return a; }', 'f()'),
  'syntax.restParameter': script('A rest parameter (...args)', 'function f(...a) { return a[0]; }', 'f(true)'),
  'syntax.spread': expression('Spread in a call or an array (...)', 'Math.max(...[1, ...[2]]) === 2'),
  'syntax.forOf': script('A for...of loop', 'for (var a of [true]);', 'a'),
  'syntax.generator': script('A generator function', 'function* f() { yield true; }', 'f().next().value'),
  'syntax.computedProperty': expression('A computed property name', '{ ["a"]: true }.a'),
  'syntax.shorthandProperty': script('A shorthand property or method', 'var a = true;', '{ a, f() {} }.a'),
  'syntax.binaryOctalLiteral': expression('A binary or octal literal (0b, 0o)', '0b1000 === 0o10'),
  'syntax.codePointEscape': expression('A code point escape (\\u{...})', '"\\u{61}" === "a"'),
  'syntax.newTarget': script('new.target', 'function F() { this.a = new.target; }', 'new F().a === F'),
  'syntax.exponentiation': expression('The exponentiation operator (**)', '2 ** 3 === 8'),
  'syntax.asyncFunction': script('An async function', 'async function f() { await 1; }', 'f() instanceof Promise'),
  'syntax.trailingFunctionComma': script(
    'A trailing comma after parameters or arguments',
    'function f(a,) { return a; }',
    'f(true,)',
  ),
  'syntax.asyncGenerator': script('An async generator', 'async function* f() {}', 'f().next() instanceof Promise'),
  'syntax.forAwait': script('A for await...of loop', 'async function f() { for await (var a of []); }', '!!f()'),
  'syntax.objectSpread': expression('Object spread ({ ...a })', '{ ...{ a: true } }.a'),
  'syntax.objectRest': script('Object rest ({ ...rest })', 'var { ...rest } = { a: true };', 'rest.a'),
  'syntax.templateRevision': script(
    'An invalid escape in a tagged template',
    'function tag(parts) { return parts[0] === undefined; }',
    'tag`\\unicode`',
  ),
  'syntax.optionalCatchBinding': script('A catch with no binding', 'try { throw 1; } catch { var a = true; }', 'a'),
  'syntax.jsonSuperset': expression('A raw U+2028 or U+2029 in a string', '"\u2028\u2029".length === 2'),
  'syntax.bigint': expression('A BigInt literal (1n)', 'typeof 1n === "bigint"'),
  'syntax.dynamicImport': script('The syntax of import()', 'function f() { return import("fs"); }', 'true'),
  'syntax.optionalChaining': expression('Optional chaining (?.)', 'null?.a === undefined'),
  'syntax.privateOptionalChaining': script(
    'Optional chaining to a private member (?.#a)',
    'class A { #a = true; static f(o) { return o?.#a && o?.self.#a; } get self() { return this; } }',
    'A.f(new A()) && A.f(null) === undefined',
  ),
  'syntax.nullishCoalescing': expression('Nullish coalescing (??)', 'null ?? true'),
  'syntax.exportNamespace': {
    ...esm('A namespace re-export (export * as)', 'export * as fs from "fs";', 'true'),
    documented: ['13.2.0'],
  },
  'syntax.logicalAssignment': script('Logical assignment (??=, ||=, &&=)', 'var a; a ??= 0; a ||= 1; a &&= true;', 'a'),
  'syntax.numericSeparator': expression('A numeric separator (1_000)', '1_000 === 1000'),
  'syntax.classField': script('A class field', 'class A { a = true; }', 'new A().a'),
  'syntax.staticClassField': script('A static class field', 'class A { static a = true; }', 'A.a'),
  'syntax.privateField': script(
    'A private field (#a)',
    'class A { #a = true; f() { return this.#a; } }',
    'new A().f()',
  ),
  'syntax.privateMethod': script(
    'A private method or accessor (#f())',
    'class A { get #a() { return true; } #f() { return this.#a; } f() { return this.#f(); } }',
    'new A().f()',
  ),
  'syntax.privateIn': script(
    'A test for a private member (#a in b)',
    'class A { #a; f() { return #a in this; } }',
    'new A().f()',
  ),
  'syntax.staticBlock': script('A static block', 'class A { static { this.a = true; } }', 'A.a'),
  'syntax.topLevelAwait': esm('Top-level await', 'var a = await Promise.resolve(true);', 'a'),
  'syntax.stringExportName': esm('A string as an import or export name', 'var a; export { a as "b c" };', 'true'),
  'syntax.importAttributes': esm('An import attribute (with { ... })', 'import "fs" with {};', 'true'),
  'syntax.importAssertions': esm('An import assertion (assert { ... })', 'import "fs" assert {};', 'true'),
  'syntax.dynamicImportOptions': script('A second argument of import()', 'function f() { import("fs", {}); }', 'true'),
  'syntax.using': script('A using declaration', 'var a; { using r = { [Symbol.dispose]() { a = true; } }; }', 'a'),
  'syntax.awaitUsing': script('An await using declaration', 'async function f() { await using r = null; }', '!!f()'),
  'syntax.importSource': script('A source phase import', 'function f() { import.source("./a.wasm"); }', 'true'),
  'syntax.importDefer': {
    ...esm('A deferred import (import defer)', 'import defer * as fs from "fs";', 'true'),
    unreleased: true,
  },
  'syntax.decorators': {
    ...script('A decorator', 'var a; function mark() { a = true; }\n@mark class A {}', 'a'),
    unreleased: true,
  },

  'regexp.stickyFlag': expression('The y flag of a regular expression', '/a/y.sticky'),
  'regexp.unicodeFlag': expression('The u flag of a regular expression', '/^.$/u.test("\\ud83d\\ude00")'),
  'regexp.dotAllFlag': expression('The s flag of a regular expression', '/./s.test("\\n")'),
  'regexp.indicesFlag': expression('The d flag of a regular expression', '/a/d.exec("a").indices[0][1] === 1'),
  'regexp.unicodeSetsFlag': expression('The v flag of a regular expression', '/[[ab]--b]/v.test("a")'),
  'regexp.lookbehind': expression('A lookbehind in a regular expression', '/(?<=a)(?<!c)b/.test("ab")'),
  'regexp.namedGroups': expression('A named group in a regular expression', '/(?<n>a)/.exec("a").groups.n === "a"'),
  'regexp.propertyEscapes': expression('A Unicode property escape (\\p{...})', '/\\p{L}/u.test("a")'),
  'regexp.modifiers': expression('A modifier group in a regular expression ((?i:...))', '/(?i:a)/.test("A")'),
  'regexp.duplicateNamedGroups': expression(
    'A group name used twice in a regular expression',
    '/(?<n>a)|(?<n>b)/.exec("b").groups.n === "b"',
  ),
};

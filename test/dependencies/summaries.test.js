import test from 'ava';
import { createSession } from '../../dist/src/index.js';
import { folder } from '../cli/run.js';
import { dependsOn, FAILS, installed, user } from './tree.js';

const session = createSession();
test.after.always(() => session.close());

const ESM = { type: 'module' };
const CLONE = '(value) => structuredClone(value)';

/**
 * Each case is a dependency and a line that uses it, with `kit` for its name. `inner` is a dependency of that one. All
 * cases of a table are checked as one package, which is far quicker than one check each.
 */
function table(title, severity, cases) {
  test.serial(title, async (t) => {
    const entries = Object.entries(cases);
    const files = {};
    for (const [index, [, { code, use = "require('kit')", fields, inner, innerFields }]] of entries.entries()) {
      const name = `kit${index}`;
      files[`case${index}.${use.startsWith('import ') ? 'mjs' : 'js'}`] = use.replaceAll("'kit", `'${name}`);
      Object.assign(files, installed(name, code, { ...(inner && dependsOn('inner')), ...fields }));
      if (inner)
        Object.assign(files, installed('inner', inner, innerFields, `node_modules/${name}/node_modules/inner`));
    }
    const names = entries.map((_, index) => `kit${index}`);
    const result = await session.check({
      path: folder(t, { ...user('', dependsOn(...names)), ...files }),
      cache: false,
    });
    t.deepEqual([...result.notes, ...result.faults], []);
    const found = entries.map(([name], index) => [
      name,
      result.diagnostics
        .filter(({ file, severity: level }) => file.startsWith(`case${index}.`) && level !== 'info')
        .map((each) => each.severity)
        .join(),
    ]);
    t.deepEqual(
      found.filter(([, level]) => level !== severity),
      [],
    );
  });
}

table('what surely fails on loading is an error', 'error', {
  'an API at the top level': { code: FAILS },
  'syntax in a function that nothing calls': { code: 'exports.f = () => class { static {} };' },
  'an ES module that no manifest marks as one': { code: 'export const a = 1;', use: "import 'kit';" },
  'require of such a module': { code: 'export const a = 1;' },
  'its require of an ES module': { code: "require('inner');", inner: 'export {};', innerFields: ESM },
  'a loop over a table': { code: `const table = { a: 1 }; for (const key of Object.keys(table)) ${FAILS};` },
  'a callback for each item of one': { code: `['a'].forEach(() => ${FAILS});` },
  'its own version check': { code: "if (parseInt(process.versions.node) < 18) throw new Error('too old');" },
  'a version check that exits': {
    code: 'function check() { if (parseInt(process.version.slice(1)) < 18) process.exit(1); } check();',
  },
  'a removed algorithm': { code: "require('crypto').createHash('md4');" },
  'the branch for an unset variable': { code: `if (process.env.KIT_MODE === 'off') exports.a = 1; else ${FAILS}` },
  'a loop over an imported table': {
    code: { 'index.js': `for (const key in require('./a.json')) ${FAILS}`, 'a.json': { a: 1 } },
  },
  'a missing module': { code: "require('readline/promises');" },
  'a name that does not link': { code: "import { cpSync } from 'fs';", fields: ESM, use: "import 'kit';" },
  'a member of a missing export': { code: "const { MIMEType } = require('util'); exports.p = MIMEType.prototype;" },
  'a missing base class': { code: "exports.A = class extends require('util').MIMEType {};" },
  'promisifying a missing function': { code: "exports.cp = require('util').promisify(require('fs').cp);" },
  'another file': { code: { 'index.js': "require('./lib/a');", 'lib/a.js': FAILS } },
  'files in a cycle': {
    code: { 'index.js': "require('./a');", 'a.js': "require('./b');", 'b.js': `require('./a'); ${FAILS}` },
  },
  'a subpath': { code: { 'index.js': '', 'more.js': FAILS }, use: "require('kit/more')" },
  'a function that is called on the spot': { code: `(function () { ${FAILS} }).call(this);` },
  'a chain of calls': { code: `function a() { ${FAILS} } const b = () => a(); b();` },
  'a constructor': { code: `class A { constructor() { this.set(); } set() { ${FAILS} } } exports.a = new A();` },
  'a UMD factory': {
    code: `(function (root, factory) {
      typeof exports === 'object' && typeof module !== 'undefined' ? factory(exports) :
      typeof define === 'function' && define.amd ? define(['exports'], factory) : factory(root.kit = {});
    })(this, function (exports) { ${FAILS} });`,
  },
  'a module in a bundle': {
    code: `var __commonJS = (cb, mod) => () => (mod || cb((mod = { exports: {} }).exports, mod), mod.exports);
      var require_a = __commonJS((exports, module) => { ${FAILS} }); require_a();`,
  },
  'a guard with a hole': { code: `if (parseInt(process.versions.node) >= 16) ${FAILS}` },
  'a handler that rethrows': { code: `try { ${FAILS} } catch (error) { throw error; }` },
  'the development build': { code: `if (process.env.NODE_ENV !== 'production') ${FAILS}` },
  'a dependency of the dependency': { code: "require('inner');", inner: FAILS },
  'a call of one on loading': { code: "require('inner').copy(1);", inner: `exports.copy = ${CLONE};` },
  'a polyfill that comes too late': { code: FAILS, use: "require('kit'); globalThis.structuredClone = (v) => v;" },
  'import()': { code: FAILS, use: "exports.load = () => import('kit');" },
});

table('a call of an export that surely fails is an error', 'error', {
  'a member': { code: `exports.copy = ${CLONE};`, use: "require('kit').copy(1)" },
  'the module itself': { code: `module.exports = ${CLONE};`, use: "const copy = require('kit'); copy(1);" },
  'a method of an object': {
    code: `module.exports = { copy() { ${FAILS} } };`,
    use: "const { copy: c } = require('kit'); c();",
  },
  'a named import': { code: `export const copy = ${CLONE};`, fields: ESM, use: "import { copy } from 'kit'; copy(1);" },
  'a default import': { code: `export default ${CLONE};`, fields: ESM, use: "import copy from 'kit'; copy(1);" },
  'CommonJS from an ES module': { code: `exports.copy = ${CLONE};`, use: "import kit from 'kit'; kit.copy(1);" },
  'compiled CommonJS': {
    code: `exports.copy = void 0; function copy() { ${FAILS} } exports.copy = copy;`,
    use: "const kit_1 = require('kit'); (0, kit_1.copy)();",
  },
  'a barrel file': {
    code: { 'index.js': "export * from './a.js';", 'a.js': `export function copy() { ${FAILS} }` },
    fields: ESM,
    use: "import * as kit from 'kit'; kit.copy();",
  },
  'a constructor': { code: `exports.A = class { a = ${FAILS}; };`, use: "const { A } = require('kit'); new A();" },
  'a method of an instance': {
    code: `exports.A = class { copy() { ${FAILS} } };`,
    use: "const { A } = require('kit'); const a = new A(); a.copy();",
  },
  'the constructor of a base class': {
    code: `exports.A = class { constructor() { ${FAILS} } };`,
    use: "class B extends require('kit').A {} new B();",
  },
  'a static method': { code: `exports.A = class { static copy() { ${FAILS} } };`, use: "require('kit').A.copy();" },
  'a prototype': {
    code: `function A() {} A.prototype.copy = function () { ${FAILS} }; module.exports = A;`,
    use: "const A = require('kit'); new A().copy();",
  },
  'the result of a factory': { code: `module.exports = () => ({ copy: ${CLONE} });`, use: "require('kit')().copy(1);" },
  'after a check of the arguments': {
    code: `exports.copy = (value) => { if (!value) throw new TypeError(); ${FAILS} };`,
    use: "require('kit').copy(1)",
  },
  'an async function, whose failure no try around the call sees': {
    code: `exports.copy = async () => ${FAILS};`,
    use: "const kit = require('kit'); try { kit.copy(); } catch {}",
  },
  'a file that it loads lazily': {
    code: { 'index.js': "exports.f = () => require('./a');", 'a.js': FAILS },
    use: "require('kit').f()",
  },
  'a package that it loads lazily': {
    code: "exports.f = () => require('inner');",
    inner: FAILS,
    use: "require('kit').f()",
  },
  'a function of its own dependency': {
    code: "const inner = require('inner'); exports.save = (v) => inner.copy(v);",
    inner: `exports.copy = ${CLONE};`,
    use: "require('kit').save(1)",
  },
  'a re-export of one': {
    code: "export { copy as save } from 'inner';",
    fields: ESM,
    inner: `exports.copy = ${CLONE};`,
    use: "import { save } from 'kit'; save(1);",
  },
});

table('what is on the main path but may be skipped is a warning', 'warning', {
  'an early return': { code: `exports.f = (a) => { if (!a) return; ${FAILS} };`, use: "require('kit').f(1)" },
  'a loop': { code: `exports.f = (list) => { for (const a of list) ${FAILS} };`, use: "require('kit').f([1])" },
  'a continue': { code: `for (const a of [1]) { if (globalThis.skip) continue; ${FAILS} }` },
  'a method known by its name': { code: 'exports.f = (list) => list.toSorted();', use: "require('kit').f([1])" },
});

table('what works, or only may fail, is not reported', '', {
  'an export that is not called': { code: `exports.copy = ${CLONE}; exports.f = () => 1;`, use: "require('kit').f()" },
  'a method that is not called': {
    code: `exports.A = class { copy() { ${FAILS} } };`,
    use: "new (require('kit').A)();",
  },
  'a file that is not loaded': { code: { 'index.js': '', 'more.js': FAILS } },
  'a lazy require': { code: { 'index.js': "exports.f = () => require('./a');", 'a.js': FAILS } },
  'a getter': { code: `module.exports = { get copy() { return ${FAILS} } };` },
  'a generator': { code: `function* a() { ${FAILS} } a();` },
  'a callback': { code: `process.on('SIGUSR2', () => ${FAILS});` },
  'the second of two ways': {
    code: `exports.f = (done) => { if (done) return done(); ${FAILS} };`,
    use: "require('kit').f(() => {})",
  },
  'a default algorithm': {
    code: "exports.f = (name) => require('crypto').createHash(name || 'md4');",
    use: "require('kit').f('sha1')",
  },
  'a parameter that old releases ignore': { code: "new AbortController().abort('reason');" },
  'a version check that passes': { code: "if (parseInt(process.versions.node) < 14) throw new Error('too old');" },
  'an option': { code: `exports.f = (deep) => { if (deep) ${FAILS} };`, use: "require('kit').f()" },
  'a variable of the environment': { code: `if (process.env.KIT_DEBUG) ${FAILS}` },
  'a missing export that is only stored': { code: "exports.cp = require('fs').cp;" },
  'a guard in the dependency': { code: `if (typeof structuredClone === 'function') ${FAILS}` },
  'a guard in another of its files': {
    code: {
      'index.js': `if (require('./has').clone) ${FAILS}`,
      'has.js': "exports.clone = 'structuredClone' in globalThis;",
    },
  },
  'a guard that cannot be followed': { code: "const cp = features.has('cp') ? require('fs').cpSync : () => {}; cp();" },
  'an export that is replaced': {
    code: `exports.copy = ${CLONE}; if (!globalThis.structuredClone) exports.copy = (v) => v;`,
    use: "require('kit').copy(1)",
  },
  'a try in the dependency': { code: `function probe() { ${FAILS} } try { probe(); } catch {} exports.probe = probe;` },
  'a try around its import': { code: "try { require('inner'); } catch {}", inner: FAILS },
  'a polyfill in the dependency': { code: `globalThis.structuredClone ??= (v) => v; ${FAILS}` },
  'a polyfill before its import': { code: "globalThis.structuredClone ??= (v) => v; require('inner');", inner: FAILS },
  'a polyfill that it imports': {
    code: `exports.inner = require('inner'); ${FAILS}`,
    inner: { 'index.js': "require('./a');", 'a.js': 'globalThis.structuredClone ??= (v) => v;' },
  },
  'a guard in the package': { code: FAILS, use: "if (parseInt(process.versions.node) >= 17) require('kit');" },
  'a try in the package': { code: FAILS, use: "try { require('kit'); } catch {}" },
  'a handled import()': { code: FAILS, use: "import('kit').catch(() => {});" },
  'an awaited call in a try': {
    code: `exports.copy = async () => ${FAILS};`,
    use: "exports.f = async () => { try { await require('kit').copy(); } catch {} };",
  },
  'a polyfill in the package': { code: FAILS, use: "globalThis.structuredClone ??= (v) => v; require('kit');" },
  "the package's use of its polyfill": {
    code: { 'index.js': "require('./a');", 'a.js': 'Object.hasOwn ??= (a, b) => b in a;' },
    use: "const kit = require('kit'); Object.hasOwn(kit, 'a');",
  },
  'a condition for browsers': {
    code: { 'index.js': '', 'web.js': FAILS },
    fields: { exports: { browser: './web.js', default: './index.js' } },
  },
  'a condition that only new releases take': {
    code: { 'index.js': '', 'new.mjs': FAILS },
    fields: { exports: { 'module-sync': './new.mjs', default: './index.js' } },
  },
});

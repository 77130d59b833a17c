import type { Entries, Entry } from '../entry.ts';

const COMMONJS = 'exports.a = true;';
const ESM = 'export var a = true;';
const TYPE_MODULE = JSON.stringify({ type: 'module' });
/** ES modules lost their flag in 13.2.0, which has no binary. */
const WITH_ESM = ['13.2.0'];

function files(title: string, probe: Record<string, string>, documented?: string[]): Entry {
  return { kind: 'language', title, probe, documented };
}

/** `specifier` leads, by way of `manifest`, to lib/a.js of the dependency `p`. */
function dependency(title: string, manifest: object, specifier = 'p', documented?: string[]): Entry {
  const probe = {
    'main.js': `console.log(require("${specifier}").a);`,
    'node_modules/p/package.json': JSON.stringify(manifest),
    'node_modules/p/lib/a.js': COMMONJS,
  };
  return files(title, probe, documented);
}

function meta(test: string, documented?: string[]): Entry {
  return { kind: 'property', probe: { 'main.mjs': `import "fs"; console.log(${test});` }, documented };
}

export const moduleSystem: Entries = {
  'modules.esm': files(
    'An ES module',
    { 'main.mjs': 'import { a } from "./a.mjs"; console.log(a);', 'a.mjs': ESM },
    WITH_ESM,
  ),
  'modules.dynamicImport': files(
    'import()',
    { 'main.js': 'import("./a.mjs").then(function (m) { console.log(m.a); });', 'a.mjs': ESM },
    WITH_ESM,
  ),
  'modules.requirePrefix': files('The node: prefix in require()', {
    'main.js': 'console.log(require("node:fs") === require("fs"));',
  }),
  'modules.importPrefix': files('The node: prefix in an import', {
    'main.mjs': 'import a from "node:fs"; import b from "fs"; console.log(a === b);',
  }),
  'modules.requireEsm': files('require() of an ES module', {
    'main.js': 'console.log(require("./a.mjs").a);',
    'a.mjs': ESM,
  }),
  'modules.json': files('Importing JSON', {
    'main.mjs': 'import("./with.mjs").catch(() => import("./assert.mjs"));',
    'with.mjs': 'import a from "./a.json" with { type: "json" }; console.log(a);',
    'assert.mjs': 'import a from "./a.json" assert { type: "json" }; console.log(a);',
    'a.json': 'true',
  }),
  'modules.commonjsNamedExports': files('A named import from a CommonJS module', {
    'main.mjs': 'import { a } from "./a.cjs"; console.log(a);',
    'a.cjs': COMMONJS,
  }),
  'modules.detectSyntax': files('ES module syntax without "type": "module"', {
    'main.js': 'import "fs"; console.log(true);',
    'package.json': '{}',
  }),
  'modules.typescript': files('Running a TypeScript file', { 'main.ts': 'var a: boolean = true; console.log(a);' }),
  'modules.extensionlessEsm': files('An ES module with no file extension', {
    main: 'import "fs"; console.log(true);',
    'package.json': TYPE_MODULE,
  }),
  'modules.extensionlessCommonjs': files('require() of a CommonJS file with no extension under "type": "module"', {
    'main.cjs': 'console.log(require("./a").a);',
    a: COMMONJS,
    'package.json': TYPE_MODULE,
  }),
  'modules.importExtensionless': files('Importing a CommonJS file with no extension', {
    'main.mjs': 'import a from "./a"; console.log(a.a);',
    a: COMMONJS,
    'package.json': '{}',
  }),
  'modules.requireExtensionlessEsm': files('require() of an ES module with no file extension', {
    'main.cjs': 'console.log(require("./a").a);',
    a: ESM,
    'package.json': TYPE_MODULE,
  }),
  'modules.requireTypelessEsm': files('require() of a file with ES module syntax and no "type": "module"', {
    'main.js': 'console.log(require("./a.js").a);',
    'a.js': ESM,
    'package.json': '{}',
  }),
  'modules.requireAsyncEsm': {
    ...files('require() of an ES module that has or imports top-level await', {
      'main.js': 'console.log(require("./a.mjs").a);',
      'a.mjs': `await 0; ${ESM}`,
    }),
    unreleased: true,
  },
  'modules.typescriptInDependency': {
    ...files('a TypeScript file under node_modules', {
      'main.js': 'console.log(require("p/a.ts").a);',
      'node_modules/p/a.ts': 'var a: boolean = true; exports.a = a;',
    }),
    unreleased: true,
  },
  'modules.selfReference': files('Importing a package by its own name', {
    'main.js': 'console.log(require("p").a);',
    'package.json': JSON.stringify({ name: 'p', exports: './a.js' }),
    'a.js': COMMONJS,
  }),

  'import.meta.url': meta('typeof import.meta.url === "string"', WITH_ESM),
  'import.meta.dirname': meta('typeof import.meta.dirname === "string"'),
  'import.meta.filename': meta('typeof import.meta.filename === "string"'),
  'import.meta.resolve': { ...meta('import.meta.resolve("./main.mjs") === import.meta.url'), kind: 'function' },
  'import.meta.main': meta('import.meta.main'),

  'manifest.exports': dependency('The "exports" field', { exports: { '.': './lib/a.js' } }, 'p', WITH_ESM),
  'manifest.conditionalExports': dependency('A condition in "exports"', {
    exports: { '.': { import: './none.js', require: './lib/a.js' } },
  }),
  'manifest.exportsPatterns': dependency('A * pattern in "exports"', { exports: { './*': './lib/*.js' } }, 'p/a'),
  'manifest.exportsPatternTrailers': dependency(
    'Text after the * of a key in "exports"',
    { exports: { './*.js': './lib/*.js' } },
    'p/a.js',
  ),
  'manifest.imports': files('The "imports" field', {
    'main.js': 'console.log(require("#a").a);',
    'package.json': JSON.stringify({ imports: { '#a': './a.js' } }),
    'a.js': COMMONJS,
  }),
  'manifest.importsSlash': files('A key that starts with #/ in "imports"', {
    'main.js': 'console.log(require("#/a").a);',
    'package.json': JSON.stringify({ imports: { '#/a': './a.js' } }),
    'a.js': COMMONJS,
  }),
  'manifest.folderMappings': dependency(
    'A folder mapping in "exports"',
    { exports: { './a/': './lib/' } },
    'p/a/a.js',
    WITH_ESM,
  ),
  'manifest.moduleSync': dependency('The "module-sync" condition', { exports: { 'module-sync': './lib/a.js' } }),
};

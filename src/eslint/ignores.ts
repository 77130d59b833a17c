import type { Diagnostic } from '../findings/result.ts';

/** eslint-plugin-n's names for what is called otherwise here. The rest differ only in their spelling. */
export const NAMES: Readonly<Record<string, readonly string[]>> = {
  'arbitrary-module-namespace-names': ['syntax.stringExportName'],
  'array-prototype-findlast-findlastindex': ['Array.prototype.findLast', 'Array.prototype.findLastIndex'],
  'array-prototype-flat': ['Array.prototype.flatMap'],
  'array-string-prototype-at': ['Array.prototype.at', 'String.prototype.at'],
  'arrow-functions': ['syntax.arrowFunction'],
  'async-functions': ['syntax.asyncFunction'],
  'async-iteration': ['syntax.asyncGenerator', 'syntax.forAwait'],
  bigint: ['BigInt64Array', 'BigUint64Array'],
  'binary-numeric-literals': ['syntax.binaryOctalLiteral'],
  'block-scoped-variables': ['syntax.letConst', 'syntax.strictLetConst'],
  'class-fields': ['syntax.classField', 'syntax.staticClassField', 'syntax.privateField', 'syntax.privateMethod'],
  'class-static-block': ['syntax.staticBlock'],
  classes: ['syntax.class', 'syntax.strictClass'],
  'computed-properties': ['syntax.computedProperty'],
  'default-parameters': ['syntax.defaultParameter'],
  'dynamic-import': ['modules.dynamicImport'],
  'exponential-operators': ['syntax.exponentiation'],
  'export-ns-from': ['syntax.exportNamespace'],
  'for-of-loops': ['syntax.forOf'],
  generators: ['syntax.generator'],
  'logical-assignment-operators': ['syntax.logicalAssignment'],
  'malformed-template-literals': ['syntax.templateRevision'],
  modules: ['modules.esm'],
  'nullish-coalescing-operators': ['syntax.nullishCoalescing'],
  'numeric-separators': ['syntax.numericSeparator'],
  'object-map-groupby': ['Object.groupBy', 'Map.groupBy'],
  'octal-numeric-literals': ['syntax.binaryOctalLiteral'],
  'optional-chaining': ['syntax.privateOptionalChaining'],
  'promise-any': ['AggregateError'],
  'property-shorthands': ['syntax.shorthandProperty'],
  'regexp-d-flag': ['regexp.indicesFlag'],
  'regexp-lookbehind-assertions': ['regexp.lookbehind'],
  'regexp-named-capture-groups': ['regexp.namedGroups'],
  'regexp-s-flag': ['regexp.dotAllFlag'],
  'regexp-u-flag': ['regexp.unicodeFlag'],
  'regexp-unicode-property-escapes': ['regexp.propertyEscapes'],
  'regexp-v-flag': ['regexp.unicodeSetsFlag'],
  'regexp-y-flag': ['regexp.stickyFlag'],
  regexpS: ['regexp.dotAllFlag'],
  regexpU: ['regexp.unicodeFlag'],
  regexpUnicodeProperties: ['regexp.propertyEscapes'],
  regexpY: ['regexp.stickyFlag'],
  'resizable-and-growable-arraybuffers': [
    ...['resize', 'resizable', 'maxByteLength'].map((name) => `ArrayBuffer.prototype.${name}`),
    ...['grow', 'growable', 'maxByteLength'].map((name) => `SharedArrayBuffer.prototype.${name}`),
  ],
  'rest-parameters': ['syntax.restParameter'],
  'rest-spread-properties': ['syntax.objectSpread', 'syntax.objectRest'],
  'spread-elements': ['syntax.spread'],
  'string-prototype-iswellformed-towellformed': ['String.prototype.isWellFormed', 'String.prototype.toWellFormed'],
  'string-prototype-padstart-padend': ['String.prototype.padStart', 'String.prototype.padEnd'],
  'string-prototype-trimstart-trimend': ['String.prototype.trimStart', 'String.prototype.trimEnd'],
  'template-literals': ['syntax.templateLiteral'],
  'trailing-function-commas': ['syntax.trailingFunctionComma'],
  trailingCommasInFunctions: ['syntax.trailingFunctionComma'],
  'unicode-codepoint-escapes': ['syntax.codePointEscape'],
  weakrefs: ['WeakRef', 'FinalizationRegistry'],
};

const FEATURES = new Map(Object.entries(NAMES).map(([name, ids]) => [keyOf(name), ids.map(keyOf)]));

/** Matches the findings that `ignores` lists: by code, by feature, or by eslint-plugin-n's name for the feature. */
export function ignoreTest(ignores: readonly string[]): (diagnostic: Pick<Diagnostic, 'code' | 'feature'>) => boolean {
  const keys = new Set(ignores.map(keyOf).flatMap((key) => [key, ...(FEATURES.get(key) ?? [])]));
  return ({ code, feature }) => ignores.includes(code) || (feature !== undefined && keys.has(keyOf(feature)));
}

/** The same for `no-optional-chaining`, `optionalChaining` and `syntax.optionalChaining`, or `fs/promises.cp` and `fs.promises.cp`. */
function keyOf(name: string): string {
  return name
    .replace(/^(?:no-|node:|syntax\.|globalThis\.)/, '')
    .replace(/^TypedArray\./, 'Array.')
    .replace(/[.-]prototype[.-]/, '.')
    .replaceAll(/[-./_#]/g, '')
    .toLowerCase();
}

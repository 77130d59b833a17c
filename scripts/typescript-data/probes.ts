/** A small package that uses one feature, and that a release of TypeScript either accepts or does not. */
export interface Probe {
  title: string;
  /** By path. The entry is `index.d.ts`, unless the manifest says otherwise. */
  files: Readonly<Record<string, string>>;
  manifest?: Readonly<Record<string, unknown>>;
  replacement?: string;
}

const OTHER = 'export interface Other {}\nexport declare const value: number;\n';

/** A declaration file, beside an `other.d.ts` that it may import. */
function declaring(title: string, text: string, replacement?: string): Probe {
  return {
    title,
    files: { 'index.d.ts': `${text}\nexport declare const entry: 1;\n`, 'other.d.ts': OTHER },
    replacement,
  };
}

function importing(title: string, specifier: string, file: string, replacement?: string): Probe {
  const index = `import type { Other } from '${specifier}';\nexport declare const entry: Other;\n`;
  return { title, files: { 'index.d.ts': index, [file]: OTHER }, replacement };
}

/** A source file that is published in place of declarations. */
function shipping(title: string, text: string): Probe {
  return { title, files: { 'index.ts': `${text}\nexport const entry = 1;\n` }, manifest: { types: 'index.ts' } };
}

/** By the key of the feature in the changelog. */
export const PROBES: Readonly<Record<string, Probe>> = {
  'syntax.labeledTuple': declaring('A labeled tuple element', 'export type A = [first: 1];', 'a tuple without labels'),
  'syntax.partlyLabeledTuple': declaring(
    'A tuple with labels on only some elements',
    'export type A = [first: 1, 2];',
    'a label on every element',
  ),
  'syntax.variadicTuple': declaring('A spread of a tuple type', 'export type A<T extends unknown[]> = [...T, 1];'),
  'syntax.leadingRest': declaring('A rest element before the end of a tuple', 'export type A = [...string[], 1];'),
  'syntax.templateLiteralType': declaring('A template literal type', 'export type A = `a${string}`;', 'string'),
  'syntax.keyRemapping': declaring('An `as` clause in a mapped type', 'export type A<T> = { [K in keyof T as K]: 1 };'),
  'syntax.abstractConstructor': declaring('An abstract constructor type', 'export type A = abstract new () => object;'),
  'syntax.importTypeEquals': {
    ...declaring('`import type` with `require`', "import type A = require('./other.js');\nexport type B = A.Other;"),
    manifest: { type: 'commonjs' },
  },
  'syntax.override': declaring(
    'The `override` modifier',
    'declare class A { a(): void }\nexport declare class B extends A { override a(): void }',
    'the member without it',
  ),
  'syntax.staticIndexSignature': declaring(
    'A static index signature',
    'export declare class A { static [key: string]: unknown }',
  ),
  'syntax.accessorSignature': declaring(
    'A getter or setter in an interface or object type',
    'export interface A { get a(): 1 }',
    'a property',
  ),
  'syntax.privateMethod': declaring('A `#private` method or accessor', 'export declare class A { #a(): void }'),
  'syntax.typeofThis': declaring('`typeof this`', 'export declare class A { a: 1; b: typeof this.a }', "this['name']"),
  'syntax.inlineTypeImport': declaring(
    'A `type` modifier on an imported name',
    "import { type Other } from './other.js';\nexport type A = Other;",
    'import type { … }',
  ),
  'syntax.inlineTypeExport': declaring(
    'A `type` modifier on an exported name',
    "export { type Other } from './other.js';",
    'export type { … }',
  ),
  'syntax.importAssertion': declaring('An import assertion', "export { value } from './other.js' assert { a: 'b' };"),
  'syntax.importAttribute': declaring('An import attribute', "export { value } from './other.js' with { a: 'b' };"),
  'syntax.resolutionModeAssertion': declaring(
    '`resolution-mode` in an import assertion',
    "export type { Other } from './other.js' assert { 'resolution-mode': 'import' };",
  ),
  'syntax.resolutionModeAttribute': declaring(
    '`resolution-mode` in an import attribute',
    "export type { Other } from './other.js' with { 'resolution-mode': 'import' };",
  ),
  'syntax.importTypeAssertion': declaring(
    'An assertion in an `import()` type',
    "export type A = import('./other.js', { assert: { 'resolution-mode': 'import' } }).Other;",
  ),
  'syntax.importTypeAttribute': declaring(
    'An attribute in an `import()` type',
    "export type A = import('./other.js', { with: { 'resolution-mode': 'import' } }).Other;",
  ),
  'syntax.inferConstraint': declaring(
    'A constraint on `infer`',
    'export type A<T> = T extends [infer U extends string] ? U : never;',
    'a nested conditional type',
  ),
  'syntax.varianceAnnotation': declaring(
    'A variance annotation',
    'export interface A<out T> { a: T }',
    'the type parameter without it',
  ),
  'syntax.instantiationExpression': declaring(
    '`typeof` with type arguments',
    'declare function a<T>(value: T): T;\nexport type A = typeof a<1>;',
  ),
  'syntax.autoAccessor': declaring('The `accessor` modifier', 'export declare class A { accessor a: 1 }', 'a property'),
  'syntax.constTypeParameter': declaring(
    'A `const` type parameter',
    'export declare function a<const T>(value: T): T;',
    'the type parameter without it',
  ),
  'syntax.exportTypeStar': declaring(
    '`export type *`',
    "export type * from './other.js';",
    '`export *`, or `export type { … }`',
  ),
  'syntax.stringExportName': declaring(
    'A string as the name of an import or export',
    "export { value as 'a-b' } from './other.js';",
  ),
  'syntax.moduleKeyword': declaring(
    'A namespace declared with `module`',
    'export declare module A { const a: 1 }',
    '`namespace`',
  ),

  'syntax.logicalAssignment': shipping('Logical assignment', 'export let a: number | undefined;\na ??= 1;'),
  'syntax.staticBlock': shipping('A static block', 'export class A { static {} }'),
  'syntax.satisfies': shipping('`satisfies`', 'export const a = 1 satisfies number;'),
  'syntax.using': shipping('A `using` declaration', 'export function a() { using b = null; }'),

  'checks.recursiveConditionalType': declaring(
    'A conditional type that refers to itself',
    'export type A<T> = T extends (infer U)[] ? A<U> : T;',
  ),
  'checks.widerSetter': declaring(
    'A setter whose type is wider than that of its getter',
    'export declare class A { get a(): string; set a(value: string | number) }',
    'one type for both',
  ),
  'checks.unrelatedAccessors': declaring(
    'A setter that does not accept the type of its getter',
    'export declare class A { get a(): string; set a(value: number) }',
    "a setter type that includes the getter's",
  ),
  'checks.accessorVisibility': declaring(
    'A setter that is less visible than its getter',
    'export declare class A { get a(): 1; protected set a(value: 1) }',
  ),
  'checks.indexSignatureKey': declaring(
    'An index signature whose key is not plain `string` or `number`',
    'export interface A { [key: symbol]: 1 }',
  ),
  'checks.symbolWeakKey': declaring('A symbol as the key of a weak collection', 'export type A = WeakMap<symbol, 1>;'),
  'checks.enumFromConstant': declaring(
    'An enum member that is set from a constant',
    'declare const a = 1;\nexport declare enum A { B = a }',
    'a literal',
  ),
  'checks.computedClassMember': declaring(
    'A class member whose computed name is no literal or unique symbol',
    'declare const a: symbol;\nexport declare class A { [a]: 1 }',
    'a key that is declared as `unique symbol`',
  ),

  'modules.formatExtension': importing('A `.d.mts` or `.d.cts` file', './other.mjs', 'other.d.mts', 'a `.d.ts` file'),
  'modules.tsExtension': importing('An import that ends in `.ts`', './other.ts', 'other.d.ts', 'the ending `.js`'),
  'modules.declarationExtension': importing(
    'An import that ends in `.d.ts`',
    './other.d.ts',
    'other.d.ts',
    'the ending `.js`',
  ),
  'modules.arbitraryExtension': importing('A declaration file such as `.d.css.ts`', './other.css', 'other.d.css.ts'),
  'modules.imports': {
    ...importing('An import through `imports`', '#other', 'other.d.ts', 'a relative path'),
    manifest: { imports: { '#other': './other.js' } },
  },
  'modules.slashImports': {
    ...importing('An import that starts with `#/`', '#/other', 'other.d.ts', 'a relative path'),
    manifest: { imports: { '#/other': './other.js' } },
  },
  'manifest.exports': {
    title: 'Finding the typings through `exports`',
    files: { 'main.d.ts': 'export declare const entry: 1;\n' },
    manifest: { types: undefined, exports: { types: './main.d.ts' } },
    replacement: 'a top-level "types" as well',
  },
  'manifest.versionedTypes': {
    title: 'A `types@` condition',
    files: { 'main.d.ts': 'export declare const entry: 1;\n' },
    manifest: { types: undefined, exports: { 'types@>=1': './main.d.ts' } },
  },
};

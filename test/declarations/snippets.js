/**
 * Declaration files, by the first minor of TypeScript that accepts them; `any` is 3.9 or older. Each was compiled with
 * the real releases.
 */
export const snippets = {
  any: {
    'a local type with the name of a global': 'type NoInfer<T> = T;\nexport type A = NoInfer<1>;',
    'a type parameter with the name of a global': 'export type A<Disposable> = Disposable[];',
    'an inferred type with the name of a global': 'export type A<T> = T extends (infer Awaited)[] ? Awaited : never;',
    'a mapped key with the name of a global': "export type A = { [WeakKey in 'a']: WeakKey };",
    'a name from another block of the namespace':
      'export declare namespace A { interface Disposable {} }\nexport declare namespace A { type B = Disposable }',
    'a name from an outer part of a dotted namespace':
      'export declare namespace A { interface Disposable {} }\nexport declare namespace A.B { type C = Disposable }',
    'a local namespace called Intl':
      'declare namespace Intl { interface Segmenter {} }\nexport type A = Intl.Segmenter;',
    'a parameter with the name of a global': 'export declare function a(reportError: 1): typeof reportError;',
    'a test of globalThis': 'export type A = typeof globalThis extends { structuredClone: infer T } ? T : never;',
    'a test of a member': 'export type A = RequestInit extends { priority?: infer T } ? T : never;',
    'a key that is only omitted': "export type A = Omit<RequestInit, 'priority'>;",
    'a type in a comment': '/** @type {NoInfer<Uint8Array<ArrayBuffer>>} {@link MapIterator} */\nexport type A = 1;',
    'an ignored line': '// @ts-ignore\n\n// Only newer compilers have it.\nexport type A = NoInfer<1>;',
    'an ignored line after a block comment': '/**\n * Text.\n * @ts-ignore */\nexport type A = NoInfer<1>;',
    'an unchecked file': '// @ts-nocheck\nexport type A = NoInfer<1>;',
    'accessors of one type': 'export declare class A { get a(): 1 | 2; set a(value: 2 | 1) }',
    'accessors whose types are one under two names':
      'type B = string;\nexport declare class A { get a(): string; set a(value: B) }',
    'a rest element at the end': 'type B = string[];\nexport type A = [1, ...B];',
    'recursion through an object': 'export type A<T> = T extends object ? { a: A<T> } : T;',
    'a unique symbol as a key': 'declare const a: unique symbol;\nexport declare class A { [a]: 1 }',
    'the private brand of a class': 'export declare class A { #private; }',
    'a const enum': 'export declare const enum A { B = 1, C = B }',
  },
  '4.0': { 'a labeled rest element': 'export type A = [...rest: string[]];' },
  4.1: { 'an intrinsic type': "export type A = Uppercase<'a'>;" },
  4.3: {
    'a setter that takes more': 'type B = string | 1;\nexport declare class A { get a(): string; set a(value: B) }',
    'a setter that takes anything': 'export declare class A { get a(): string; set a(value: any) }',
  },
  4.4: { 'an alias as the key of an index signature': 'type B = string;\nexport interface A { [key: B]: 1 }' },
  4.5: { 'a global type': 'export type A = Awaited<1>;' },
  4.6: { 'a member of a prototype': 'export type A = typeof Error.prototype.cause;' },
  4.7: {
    'a global value': 'export type A = typeof structuredClone;',
    'a global value by its key': "export type A = (typeof globalThis)['structuredClone'];",
    'a type in a global namespace': 'export type A = Intl.Segmenter;',
  },
  '5.0': {
    'syntax under an ignored line': '// @ts-ignore\nexport declare function a<const T>(value: T): T;',
    'a library in capitals': '/// <reference lib="ES2023" />\nexport {};',
  },
  5.1: {
    'a setter that takes less': 'export declare class A { get a(): string | undefined; set a(value: string) }',
    'a getter of a DOM type': 'export declare class A { get a(): CSSStyleDeclaration; set a(value: string) }',
  },
  5.2: {
    'a base interface': 'export interface A extends AsyncDisposable {}',
    'an implemented interface': 'export declare class A implements Partial<Disposable> {}',
    'a symbol in a type': 'export type A = typeof Symbol.asyncDispose;',
    'an inherited member': "export type A = HTMLDivElement['popover'];",
  },
  5.4: {
    'a type beside a value of its name': 'declare const NoInfer: 1;\nexport type A = NoInfer<1>;',
    'a type outside the namespace that has its name':
      'export declare namespace A { type NoInfer<T> = T }\nexport type B = NoInfer<1>;',
    'a type through globalThis': 'type NoInfer<T> = T;\nexport type A = globalThis.NoInfer<1>;',
    'a line after an ignored one': '// @ts-ignore\nexport type A = 1;\nexport type B = NoInfer<1>;',
    'a directive in the middle of a comment': '/**\n * @ts-ignore\n */\nexport type A = NoInfer<1>;',
    'a picked key': "export type A = Pick<RequestInit, 'body' | 'priority'>;",
    'a type in the branch of a test': 'export type A = typeof globalThis extends { a: 1 } ? NoInfer<1> : never;',
  },
  5.6: {
    'more type arguments': 'export type A = IterableIterator<1, void, undefined>;',
    'a value that was only a type': 'export declare class A extends Iterator<1> { next(): IteratorResult<1> }',
  },
  5.7: {
    'a type argument of a base class': 'export declare class A extends Uint8Array<ArrayBuffer> {}',
    'a type argument of a view': 'export type A = ArrayBufferView<ArrayBuffer>;',
  },
};

import test from 'ava';
import { bounds, deriveKit } from './miniature.js';

const NEW = '>=1.1.0';
const twoReleases = (before, after) =>
  deriveKit([
    ['1.0.0', before],
    ['1.1.0', after],
  ]);
const changes = test.macro(async (t, before, after, expected) => {
  t.deepEqual(bounds(await twoReleases(before, after)), expected);
});

test('gives each declaration its kind and links', async (t) => {
  const typings = `
    interface Thenable<T> { then(done: (value: T) => void): void }
    declare module 'kit' {
      export interface Editor { selection: Range | undefined }
      export type Name = string;
      export class Range { static of(): Range; private secret; get start(): number }
      export class Selection extends Range {}
      export enum Side { Left }
      export const enum Inlined { A }
      export interface Both { a: 1 }
      export const Both: number;
      export namespace window {
        export const active: Editor | undefined;
        export const either: Editor | Range;
        export const Maker: typeof Range;
        export function show(): Thenable<Editor | undefined>;
      }
      export { Range as Span };
    }`;
  const features = await deriveKit([['1.0.0', typings]]);
  const lines = Object.entries(features).map(([id, { kind, ...links }]) =>
    [id, kind, ...Object.entries(links).flatMap((link) => (link[0] === 'evidence' ? [] : link))].join(' '),
  );
  t.deepEqual(lines, [
    'kit module',
    'kit.Both property',
    'kit.Both.prototype.a property',
    'kit.Editor interface',
    'kit.Editor.prototype.selection property type kit.Range',
    'kit.Inlined interface',
    'kit.Name interface',
    'kit.Range class',
    'kit.Range.of function type kit.Range',
    'kit.Range.prototype.start property',
    'kit.Selection class extends kit.Range',
    'kit.Side namespace',
    'kit.Side.Left property',
    'kit.Span class alias kit.Range',
    'kit.window namespace',
    'kit.window.Maker class',
    'kit.window.Maker.of function type kit.Range',
    'kit.window.Maker.prototype.start property',
    'kit.window.active property type kit.Editor',
    'kit.window.either property',
    'kit.window.show function awaited kit.Editor',
  ]);
});

test(
  'dates additions and removals',
  changes,
  'export function old(): void; export class A { kept(): void } export enum E { X }',
  'export function fresh(): void; export class A { kept(): void; added: 1; static make(): A } export enum E { X, Y }',
  { 'kit.old': '<1.1.0', 'kit.fresh': NEW, 'kit.A.prototype.added': NEW, 'kit.A.make': NEW, 'kit.E.Y': NEW },
);

test(
  'a member that moves to a base is neither removed nor new',
  changes,
  'export class Base {} export class A extends Base { run(): void } export interface B { stop(): void }',
  `export class Base { run(): void } export class A extends Base {}
   export interface Stoppable { stop(): void } export interface B extends Stoppable {}`,
  { 'kit.Stoppable': NEW },
);

test(
  'naming or renaming a type does not date its members',
  changes,
  'export interface Old { a: 1 } export function f(): Old; export class C { inner: { b: 1 } }',
  'export interface Named { a: 1 } export interface Inner { b: 1 } export function f(): Named; export class C { inner: Inner }',
  { 'kit.Old': '<1.1.0', 'kit.Named': NEW, 'kit.Inner': NEW },
);

test(
  'a type that only new API hands out is as new as that',
  changes,
  'export {}',
  'export interface Vault { get(): void } export const vault: Vault;',
  { 'kit.Vault': NEW, 'kit.Vault.prototype.get': NEW, 'kit.vault': NEW },
);

test(
  'a member left to a standard or unresolved base is not removed',
  changes,
  'export class Oops extends Error { message: string } export class Bus { on(): void }',
  'import { Emitter } from "absent"; export class Oops extends Error {} export class Bus extends Emitter {}',
  {},
);

test(
  'exports that move to a package not at hand are not removed',
  changes,
  'export const a: 1;',
  'export * from "absent";',
  {},
);

test('an interface that becomes a class is new at run time', changes, 'export interface A {}', 'export class A {}', {
  'kit.A': NEW,
});

test(
  '`export =` and `export default` describe the same object',
  changes,
  'declare const kit: { get(): void }; export = kit;',
  'declare const kit: { get(): void; put(): void }; export default kit;',
  { 'kit.default.put': NEW },
);

test(
  'a re-export is new only by its new route',
  changes,
  { 'index.d.ts': 'export {}', 'client.d.ts': 'export class Root { render(): void }' },
  { 'index.d.ts': 'export { Root } from "./client";', 'client.d.ts': 'export class Root { render(): void }' },
  { 'kit.Root': NEW, 'kit.Root.prototype.render': NEW },
);

test(
  'takes subpaths from `exports`, without unreleased channels',
  changes,
  { 'index.d.ts': 'export {}', 'old.js': '', 'canary.d.ts': 'export const soon: 1;' },
  {
    'package.json': {
      exports: { '.': './a.js', './old': './b.js', './new': { types: './c.d.ts' }, './canary': './b.js' },
    },
    'a.d.ts': 'export {}',
    'b.d.ts': 'export const b: 1;',
    'c.d.ts': 'export {}',
  },
  { 'kit/new': NEW },
);

test(
  'a class is the same whether declared as one or as a constructor and an interface',
  changes,
  `declare namespace kit { interface Box { open(): void } }
   declare const kit: { Box: new () => kit.Box; Bag: new () => { fill(): void } }; export = kit;`,
  'export class Box { open(): void; shut(): void } export class Bag { fill(): void }',
  { 'kit.Box.prototype.shut': NEW },
);

test(
  'a class that becomes an interface is not removed',
  changes,
  'export class A { a: 1 }',
  'export interface A { a: 1 }',
  {},
);

test(
  'what a class defined before its own typings said so is not new',
  changes,
  {
    'index.d.ts': 'export class Box {} export class Bag {}',
    'index.js':
      'export class Box { constructor() { this.size = 1 } open() {} } export function Bag() {} Bag.prototype.fill = f;',
  },
  'export class Box { size: 1; open(): void; fill(): void } export class Bag { fill(): void }',
  { 'kit.Box.prototype.fill': NEW },
);

test(
  'an export that only the typings dropped is not removed',
  changes,
  'export const kept: 1, gone: 1;',
  { 'index.d.ts': 'export {}', 'index.js': 'module.exports = make({ kept: 1 });' },
  { 'kit.gone': '<1.1.0' },
);

test(
  'a property keeps the members of its type when it gains one of its own',
  changes,
  'export interface Store { get(): 1 } export class C { state: Store }',
  'export interface Store { get(): 1; keys(): 1 } export class C { state: Store & { sync(): 1 } }',
  { 'kit.Store.prototype.keys': NEW, 'kit.C.prototype.state.sync': NEW },
);

test('finds new parameters, options and values', async (t) => {
  const features = await twoReleases(
    `export function ask(options?: { prompt?: string; mode?: 'a'; items?: { label?: string }[] }): void;
     export class Box { constructor(a: 1) }`,
    `export function ask(options?: { prompt?: string; title?: string; mode?: 'a' | 'b'; items?: { label?: string; icon?: 1 }[] },
       token?: { born?: 1 }): void;
     export class Box { constructor(a: 1, size?: number) }`,
  );
  const on = ['kit.ask'];
  t.deepEqual(Object.fromEntries(Object.keys(bounds(features)).map((id) => [id, features[id].when])), {
    'kit.Box(size)': { on: ['kit.Box'], argument: [1] },
    'kit.ask(token)': { on, argument: [1] },
    'kit.ask({title})': { on, argument: [0], key: 'title' },
    'kit.ask({items.*.icon})': { on, argument: [0], key: 'items.*.icon' },
    "kit.ask({mode: 'b'})": { on, argument: [0], key: 'mode', values: ['b'] },
  });
  t.like(features['kit.ask(token)'], { kind: 'parameter', available: NEW, title: 'the token parameter of kit.ask' });
  t.like(features['kit.ask({title})'], { kind: 'option', available: NEW });
});

test(
  'dates dropped parameters, options and values',
  changes,
  `export function ask(options?: { prompt?: string; legacy?: 1; mode?: 'a' | 'b' }, done?: () => void): void;`,
  `export function ask(options?: { prompt?: string; mode?: 'a' }): void;`,
  { 'kit.ask(done)': '<1.1.0', 'kit.ask({legacy})': '<1.1.0', "kit.ask({mode: 'b'})": '<1.1.0' },
);

test('an option that the code still reads is not dropped', async (t) => {
  const release = (options) => ({
    'index.d.ts': `export function ask(options: { prompt?: 1; ${options} }): void;`,
    'index.js': 'exports.ask = (options) => options.legacy;',
  });
  t.deepEqual(bounds(await twoReleases(release('legacy?: 1; gone?: 1'), release(''))), { 'kit.ask({gone})': '<1.1.0' });
});

test('a call is too short where a required parameter was taken out or put in', async (t) => {
  const features = await twoReleases(
    `export function make(decorators: 1, modifiers: 2, name: 3): void;
     export function save(data: 1): void;
     export function open(path: 1, mode: 2): void;`,
    `export function make(modifiers: 2, name: 3): void;
     export function save(data: 1, format: 2): void;
     export function open(path: 1, mode?: 2): void;`,
  );
  t.deepEqual(bounds(features), {
    'kit.make(fewer than 3)': NEW,
    'kit.make(name)': '<1.1.0',
    'kit.save(fewer than 2)': '<1.1.0',
    'kit.save(format)': NEW,
  });
  t.deepEqual(features['kit.make(fewer than 3)'].when, { on: ['kit.make'], argument: [2], shape: 'absent' });
});

test('lists a recursive declaration once, however many paths lead to it', async (t) => {
  const each = (count, text) => Array.from({ length: count }, (_, i) => text(i));
  const typings = (extra) => `
    export type Tree = ${each(70, (i) => `N${i}`).join(' | ')};
    ${each(70, (i) => `export interface N${i} { k${i}?: Tree; body?: Tree[]; up?: N0 & N1; down?: N1 & N0 }`).join('\n')}
    export interface Options { ${each(30, (i) => `o${i}?: Options;`).join(' ')} ${extra} }
    ${each(8, (i) => `export namespace m${i} { ${each(8, (j) => `export import r${j} = m${j};`).join(' ')} export const a: 1 }`).join('\n')}
    export function walk(tree: Tree, options?: Options): void;`;
  const features = await twoReleases(typings(''), typings('fresh?: 1'));
  t.like(bounds(features), { 'kit.Options.prototype.fresh': NEW, 'kit.walk({fresh})': NEW });
  t.true(Object.keys(features).length < 2000);
});

test(
  'a signature that only gets more precise adds nothing',
  changes,
  `export function a(x: 1): void; export function a(x: 2, y: 2): void;
   export function b(...all: string[]): void; export function c(options: object, mode: string): void;`,
  `export function a(x: 1, renamed?: 2): void;
   export function b(x: string, y: 'z'): void; export function c(options: { key?: 1 }, mode: 'fast'): void;`,
  {},
);

test('fills a hole of one release, and keeps a longer one', async (t) => {
  const texts = ['export const a: 1, b: 1;', 'export {}', 'export const a: 1;', 'export const a: 1, b: 1;'];
  const features = await deriveKit(texts.map((text, minor) => [`1.${minor}.0`, text]));
  t.deepEqual(bounds(features), { 'kit.b': '<1.1.0 || >=1.3.0' });
});

test('a function is deprecated once all its overloads are', async (t) => {
  const features = await twoReleases(
    '/** @deprecated */ export function a(): void; export function a(x: 1): void;',
    '/** @deprecated */ export function a(x?: 1): void;',
  );
  t.is(features['kit.a'].deprecated, NEW);
});

test('the code overrules typings that are written apart from it', async (t) => {
  const features = await deriveKit([
    ['1.0.9', 'export function early(): void; export function f(o: { a?: 1 }): void; export interface Props {}'],
    [
      '1.0.0',
      {
        'index.js': 'module.exports = require("./main");',
        'main.js': 'function f(o, lag) { o.late } exports.f = f; exports.late = 1;',
      },
    ],
    [
      '1.1.9',
      `export function early(): void; export const late: 1; export interface Props { inert: 1 }
       export function f(o: { a?: 1; late?: 1; real?: 1 }, lag?: 1, third?: 1): void;`,
    ],
    ['1.1.0', { 'index.js': 'export function f(o, lag, third) { o.late + o.real } export const late = 1, early = 1;' }],
  ]);
  t.deepEqual(bounds(features), { 'kit.early': NEW, 'kit.f(third)': NEW, 'kit.f({real})': NEW });
});

test('an export counts under any condition, but not when it relays nothing', async (t) => {
  const typings = 'export const web: 1, relayed: 1;';
  const code = (inner) => ({
    'package.json': { exports: { browser: './web.js', default: './node.js' } },
    'web.js': 'exports.web = 1;',
    'node.js': 'const inner = require("./inner.js"); exports.relayed = inner.relayed;',
    'inner.js': inner,
  });
  const features = await deriveKit([
    ['1.0.0', typings],
    ['1.0.0', code('exports.other = 1;')],
    ['1.1.0', typings],
    ['1.1.0', code('exports.relayed = exports.web = 1;')],
  ]);
  t.deepEqual(bounds(features), { 'kit.relayed': NEW });
});

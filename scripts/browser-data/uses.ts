import { instanceOwner, type Changelog, type Feature } from '../../src/sdk/changelog.ts';

/** One line of code that uses an API, and an expression by which a page tells whether it has it. */
export interface SweepUse {
  feature: Feature;
  code: string;
  test: string;
}

/** How code gets an instance. Members of other classes are reached through `prototype`. */
const SAMPLES: Readonly<Record<string, string>> = {
  AbortSignal: 'new AbortController().signal',
  Array: '[1, 2]',
  CanvasRenderingContext2D: "document.createElement('canvas').getContext('2d')",
  Crypto: 'crypto',
  Document: 'document',
  Element: 'document.documentElement',
  Error: "new Error('message')",
  Event: "new Event('type')",
  HTMLAnchorElement: "document.createElement('a')",
  HTMLDialogElement: "document.createElement('dialog')",
  HTMLElement: 'document.body',
  HTMLFormElement: "document.createElement('form')",
  HTMLImageElement: "document.createElement('img')",
  HTMLInputElement: "document.createElement('input')",
  HTMLSelectElement: "document.createElement('select')",
  HTMLVideoElement: "document.createElement('video')",
  Iterator: '[1, 2].values()',
  Location: 'location',
  Map: 'new Map()',
  Navigator: 'navigator',
  Performance: 'performance',
  ReadableStream: 'new ReadableStream()',
  RegExp: '/a/',
  Response: "new Response('')",
  Set: 'new Set()',
  ShadowRoot: "document.createElement('div').attachShadow({ mode: 'open' })",
  String: "new String('text')",
  TypedArray: 'new Uint8Array(1)',
  URL: "new URL('file:///')",
  Window: 'document.defaultView',
};

/** A use of each global, static and member of the changelog that can be reached by name. */
export function sweepUses(changelog: Changelog): SweepUse[] {
  return [...changelog.features()].flatMap((feature): SweepUse[] => {
    const { id, name, data } = feature;
    if (data.when || data.kind === 'language' || data.kind === 'interface' || id.startsWith('import.meta')) return [];
    const ownerClass = instanceOwner(feature);
    const parent = ownerClass ?? (id === name ? undefined : id.slice(0, -name.length - 1));
    const sample = ownerClass === undefined ? undefined : SAMPLES[ownerClass];
    if (!sample && parent !== undefined && changelog.get(parent)?.data.kind === 'interface') return [];

    const holder = sample ?? (ownerClass === undefined ? parent : `${ownerClass}.prototype`);
    const isSymbol = name.startsWith('[');
    const target = holder === undefined ? name : holder + (isSymbol ? name : `.${name}`);
    const key = isSymbol ? name.slice(1, -1) : JSON.stringify(name);
    // A class is only named, as the page is only asked for its name: many cannot be constructed.
    const use = { function: `${target}(...args)`, class: `return args[0] instanceof ${target}` }[data.kind as string];
    return [{ feature, code: use ?? `console.log(${target})`, test: `${key} in ${holder ?? 'window'}` }];
  });
}

/** An expression that gives whether each API is there. */
export function presenceExpression(uses: readonly SweepUse[]): string {
  const tests = uses.map(({ test }) => `() => ${test}`).join(',\n');
  return `[${tests}].map((test) => { try { return test(); } catch (error) { return false; } })`;
}

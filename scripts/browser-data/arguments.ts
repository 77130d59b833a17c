import type { Trigger } from '../../src/sdk/changelog-schema.ts';
import type { DomTypings } from './dom-typings.ts';
import { childrenOf, supportAt, type Drafts } from './support.ts';
import type { Callable } from './web-apis.ts';

/** Keys that only tune speed or looks, or that are passed for the browsers that demand them. To ignore one breaks nothing. */
const HINTS = new Set(
  `alpha behavior block desynchronized duplex focusVisible inline name navigationUI passive powerPreference preventScroll
  priority unused willReadFrequently`.split(/\s+/),
);

const ERRORS = ['Error', 'TypeError', 'RangeError', 'SyntaxError', 'ReferenceError', 'EvalError', 'URIError'];
const TO_LOCALE: Readonly<Record<string, readonly string[]>> = {
  DateTimeFormat: ['String', 'DateString', 'TimeString'].map((kind) => `Date.prototype.toLocale${kind}`),
  NumberFormat: ['Number.prototype.toLocaleString', 'BigInt.prototype.toLocaleString'],
};
/** Options of `Intl` whose other values always worked, or ask for what happens without the option. */
const NEW_VALUES: Readonly<Record<string, string[]>> = {
  currencyDisplay: ['narrowSymbol'],
  currencySign: ['accounting'],
  notation: ['compact', 'scientific', 'engineering'],
};
const COMPRESSION = ['CompressionStream', 'DecompressionStream'];
const KEY_MAKERS = ['generateKey', 'importKey'].map((name) => `SubtleCrypto.prototype.${name}`);

/** What the names in MDN's data do not give away. */
const LISTED: readonly [path: string, when: Trigger][] = [
  ['javascript.builtins.Error.Error.options_cause_parameter', { on: ERRORS, argument: [1], key: 'cause' }],
  ['javascript.builtins.Error.Error.options_cause_parameter', { on: ['AggregateError'], argument: [2], key: 'cause' }],
  [
    'javascript.builtins.ArrayBuffer.ArrayBuffer.maxByteLength_option',
    { on: ['ArrayBuffer'], argument: [1], key: 'maxByteLength' },
  ],
  ['api.CompressionStream.CompressionStream.deflate-raw', { on: COMPRESSION, argument: [0], values: ['deflate-raw'] }],
  ['api.CompressionStream.CompressionStream.brotli', { on: COMPRESSION, argument: [0], values: ['brotli'] }],
  ['api.SubtleCrypto.generateKey.ed25519', { on: KEY_MAKERS, key: 'name', values: ['Ed25519'] }],
  ['api.SubtleCrypto.generateKey.x25519', { on: KEY_MAKERS, key: 'name', values: ['X25519'] }],
  ['api.Worker.Worker.ecmascript_modules', { on: ['Worker'], argument: [1], key: 'type', values: ['module'] }],
];

/** The constructors, parameters and option keys that came later than the class or the function that has them. */
export function addArguments(drafts: Drafts, callables: readonly Callable[], typings: DomTypings): void {
  const add = (path: string, when: Trigger, parameter?: string): void => {
    const [first = ''] = when.on;
    const releases = supportAt(path);
    const taker = drafts.get(first);
    if (!taker || taker.releases.isSubsetOf(releases) || releases.isEmpty) return;
    // A member of the window is also a global.
    const on = when.on.flatMap((id) => [id, id.replace(/^(Window|EventTarget)\.prototype\./, '')]);
    const { id, title } = nameOf(first.replace('Window.prototype.', ''), when, parameter);
    const kind = when.constructs ? 'parameter' : 'option';
    if (!drafts.has(id))
      drafts.set(id, {
        kind,
        title,
        releases,
        when: { ...when, on: [...new Set(on)].filter((each) => drafts.has(each)) },
      });
  };

  for (const [path, when] of LISTED) add(path, when);
  for (const name of ['Collator', 'DateTimeFormat', 'NumberFormat', 'PluralRules', 'RelativeTimeFormat']) {
    for (const { path, word } of subfeatures(`javascript.builtins.Intl.${name}.${name}`)) {
      if (/options_\w+_parameter$/.test(path))
        add(path, {
          on: [`Intl.${name}`, ...(TO_LOCALE[name] ?? [])],
          argument: [1],
          key: word,
          values: NEW_VALUES[word],
        });
    }
  }
  for (const { id, path: own, overloads } of callables) {
    if (drafts.get(id)?.kind === 'class') add(own, { on: [id], constructs: true });
    const parameters = overloads.flatMap((each) => [...(each.parameters ?? []).entries()]);
    for (const { path, word } of subfeatures(own)) {
      if (HINTS.has(word) || (id === 'Worker' && word === 'type')) continue;
      const keyed = parameters.find(([, each]) => typings.takesKey(each, word));
      const named = parameters.find(([, each]) => each.name.getText() === word && each.questionToken);
      if (keyed) add(path, { on: [id], argument: [keyed[0]], key: word });
      else if (named && word !== 'options') add(path, { on: [id], argument: [named[0]] }, word);
    }
  }
}

/** The entries below a function that may be about one argument or key, each with the word that would name it. */
function subfeatures(parent: string): { path: string; word: string }[] {
  return childrenOf(parent).flatMap((key) => {
    const path = `${parent}.${key}`;
    const word = /^(?:(?:options?|init|settings|params|data)_)?([a-zA-Z]+)(?:_parameter|_option)?$/.exec(key)?.[1];
    const holdsKeys = /^(options|init|settings|object)_parameter$|_context$/.test(key);
    return [...(word ? [{ path, word }] : []), ...(holdsKeys ? subfeatures(path) : [])];
  });
}

function nameOf(
  taker: string,
  { key, values, constructs }: Trigger,
  parameter?: string,
): { id: string; title: string } {
  const value = values && `'${values[0]}'`;
  if (constructs) return { id: `${taker}()`, title: `The constructor of ${taker}` };
  if (parameter) return { id: `${taker}(${parameter})`, title: `The \`${parameter}\` argument of ${taker}` };
  if (key && value) return { id: `${taker}({${key}:${value}})`, title: `The \`${key}\` value ${value} of ${taker}` };
  if (key) return { id: `${taker}({${key}})`, title: `The \`${key}\` option of ${taker}` };
  return { id: `${taker}(${value})`, title: `The value ${value} of ${taker}` };
}

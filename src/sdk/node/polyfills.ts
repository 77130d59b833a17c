import type { Feature } from '../changelog.ts';

const FETCH = /^(fetch|Headers|Request|Response|FormData)\b/;
const LANGUAGE =
  /^(Object|Array\w*|String|Number|Math|Date|RegExp|Symbol|Promise|Map|Set|Weak(Map|Set)|Reflect|JSON|Function|\w*Error|\w+Array|DataView|\w*Iterator|\w*DisposableStack|globalThis)(\.|$)/;
const WEB_IN_CORE_JS = /^(structuredClone|atob|btoa|queueMicrotask|DOMException|URL|URLSearchParams)\b/;

/** Packages whose name does not say what they install. */
const SHIMS: readonly [specifier: RegExp, ...features: RegExp[]][] = [
  [/^core-js(\/(stable|actual|full|features|shim))?(\/index(\.js)?)?$/, LANGUAGE, WEB_IN_CORE_JS],
  [/^(core-js\/es(\/index(\.js)?)?|@babel\/polyfill|babel-polyfill|es[567]-shim|airbnb-js-shims)$/, LANGUAGE],
  [/^core-js\/web(\/index(\.js)?)?$/, WEB_IN_CORE_JS],
  [/^(isomorphic-fetch|isomorphic-unfetch|whatwg-fetch|(cross-fetch|unfetch|node-fetch-native)\/.*polyfill.*)$/, FETCH],
  [/^(abort-?controller|yet-another-abortcontroller).*polyfill/, /^Abort(Controller|Signal)$/],
  [/^web-streams-polyfill(\/(polyfill|es\d+).*)?$/, /^(\w+Stream\w*|\w+QueuingStrategy)$/],
  [/^(fast-text-encoding|text-encoding-polyfill|fastestsmallesttextencoderdecoder)$/, /^Text(En|De)coder$/],
  [/^disposablestack\/auto/, /^(\w*DisposableStack|SuppressedError|Symbol\.(asyncD|d)ispose)/],
  [/^es-iterator-helpers\/auto/, /^Iterator\b/],
  [/^(temporal-polyfill\/global|@js-temporal\/polyfill\/auto)/, /^Temporal\b/],
];

/** Whether importing the package for its effect installs the feature. */
export function installedByShim(specifier: string, { id }: Feature): boolean {
  const path = id.replace(/^globalThis\./, '');
  if (SHIMS.some(([shim, ...features]) => shim.test(specifier) && features.some((each) => each.test(path))))
    return true;

  const wanted = letters(path.replace('.prototype.', '.'));
  const part =
    /^core-js\/(?:modules\/(?:es\w*|web)\.|(?:es|stable|actual|full|features|web|fn)\/)(.+?)(?:\/index)?(?:\.js)?$/.exec(
      specifier,
    );
  if (part?.[1]) {
    const named = letters(part[1].replace(/\.(v\d|constructor)$|-alternative$|virtual\//, ''));
    const [owner = '', ...rest] = path.split('.');
    return named === wanted || named === letters(owner) || named === `instance${letters(rest.at(-1) ?? '')}`;
  }
  // `array.prototype.at/auto`, `object.hasown`, `structured-clone-polyfill`
  const words = specifier.replace(/^@[^/]+\/|\.js$/g, '').split(/[^a-z\d]+/i);
  return (
    letters(
      words.filter((word) => !/^(es|prototype|auto|shim|polyfill|implement|register|global|node)$/.test(word)).join(''),
    ) === wanted
  );
}

function letters(text: string): string {
  return text.toLowerCase().replace(/[^a-z\d]/g, '');
}

import type { Feature } from '../changelog.ts';
import { installedByShim } from '../node/polyfills.ts';

/** Packages for browsers whose name does not spell the feature that they install. */
const SHIMS: readonly [specifier: RegExp, features: RegExp][] = [
  [
    /^(react-app-polyfill\/stable|core-js-bundle)/,
    /^(Object|Array|String|Number|Math|Symbol|Promise|Map|Set|Reflect)\b/,
  ],
  [/^react-app-polyfill\/ie/, /^(Promise|fetch|Object\.assign|Symbol|Array\.from)$/],
  [/^(es6-promise\/auto|promise-polyfill\/.*polyfill)/, /^Promise$/],
  [/^@webcomponents\//, /^(customElements|CustomElementRegistry|ShadowRoot|Element\.prototype\.attachShadow)\b/],
  [/^element-internals-polyfill/, /^ElementInternals\b|\.attachInternals$/],
  [/^@oddbird\/popover-polyfill/, /Popover$|\.popover/],
  [/^(construct-style-sheets-polyfill)/, /^CSSStyleSheet(\(|\.prototype\.replace)|\.adoptedStyleSheets$/],
  [/^dialog-polyfill/, /^HTMLDialogElement\b/],
  [/^form-request-submit-polyfill/, /\.requestSubmit$/],
  [/^(requestidlecallback|requestidlecallback-polyfill|ric-shim)$/, /IdleCallback$/],
  [/^(url-polyfill|url-search-params-polyfill)/, /^URL(SearchParams)?\b/],
  [/^web-animations-js/, /^(Animation|KeyframeEffect)\b|\.(animate|getAnimations)\b/],
  [/^(wicg-inert|inert-polyfill)/, /\.inert$/],
  [/^(scheduler-polyfill)/, /^(scheduler|Scheduler|Task(Controller|Signal))\b/],
  [/^(custom-event-polyfill)/, /^CustomEvent\b/],
  [/^(intl|intl\/.*)$/, /^Intl(\.(NumberFormat|DateTimeFormat))?$/],
];

/** Whether importing the package for its effect installs the feature. */
export function installedInBrowsers(specifier: string, feature: Feature): boolean {
  if (SHIMS.some(([shim, features]) => shim.test(specifier) && features.test(feature.id))) return true;
  const intl = /^@formatjs\/intl-(\w+)\/polyfill/.exec(specifier)?.[1];
  return intl === undefined ? installedByShim(specifier, feature) : feature.id.toLowerCase().startsWith(`intl.${intl}`);
}

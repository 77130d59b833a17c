// What is particular to browsers: their bands of the version line, browserslist queries, and how a page loads a package.
// It reads no project and no syntax tree.
import type { Changelog } from '../changelog.ts';
import type { Sdk } from '../sdk.ts';
import { BROWSER_FLAGS } from './flags.ts';
import { installedInBrowsers } from './polyfills.ts';

/** What code tests for to tell Node.js or another runtime from a page. */
const ABSENT = `Deno Bun EdgeRuntime WebSocketPair HermesInternal
  process.versions.node process.versions.bun process.versions.deno process.versions.electron process.release.name
  process.server import.meta.env.SSR`;
/** A bundler may supply these or replace their members, so only a test of the whole says where the code runs. */
const OF_NODE = ['process', 'Buffer'];

/** Classes whose instances come from the platform, to code that need not name them, and what the text of such code has. */
const SIGNS: readonly [base: string, sign: RegExp][] = [
  ['Node', /document|Element|querySelector|ShadowRoot|Node\b/],
  ['Event', /Event|\.on[a-z]+ ?=/],
  ['CanvasRenderingContext2D', /getContext|RenderingContext/],
  ['WebGLRenderingContext', /webgl/i],
  ['WebGL2RenderingContext', /webgl/i],
  ['ResizeObserverEntry', /ResizeObserver/],
  ['IntersectionObserverEntry', /IntersectionObserver/],
  ['PerformanceEntry', /Performance|getEntries/],
  ['Iterator', /\.(values|keys|entries)\(\)|matchAll|terator|Generator|function ?\*|\*[\w[]+\(/],
];

export function browsersSdk(changelog: Changelog): Sdk {
  return {
    name: 'browsers',
    title: 'Browsers',
    changelog,
    listsEveryRelease: false,
    versionValues: {},
    versionPredicates: new Set(),
    featureValues: {
      "CSS.supports('selector(:popover-open)')": 'HTMLElement.prototype.showPopover',
      "CSS.supports('selector(:modal)')": 'HTMLDialogElement',
    },
    fixedValues: new Map([
      ...ABSENT.split(/\s+/).map((path): [string, undefined] => [path, undefined]),
      ...OF_NODE.map((name): [string, string] => [`typeof ${name}`, 'undefined']),
    ]),
    sometimesAbsent: new Set(['ontouchstart']),
    harmlessWhenAbsent: new Set(),
    typeFeatures: new Map([
      ['symbol', 'Symbol'],
      ['bigint', 'BigInt'],
    ]),
    wrappers: new Map(),
    platformFlags: [
      [/^i[sn]_?(browser|client)(_?env)?$|^can_?use_?dom$/i, true],
      [/^is_?(node(_?js)?|server|ssr|deno|bun|react_?native)(_?env)?$/i, false],
    ],
    releaseFlags: BROWSER_FLAGS,
    foreignGlobals: [],
    commonClasses: ['Object', 'Function', 'Array', 'String', 'Number', 'RegExp', 'Promise', 'Map', 'Set'],
    classSigns: classSignsIn(changelog),
    hasStandIns: true,
    withoutStandIns: /^(HTML\w+Element|SubmitEvent)$/,
    declares: (path) => /\/lib\.[\w.]+\.d\.ts$/.test(path),
    installs: installedInBrowsers,
  };
}

function classSignsIn(changelog: Changelog): Map<string, RegExp> {
  const signs = new Map<string, RegExp>();
  const bases = new Map(SIGNS);
  for (const feature of changelog.features()) {
    if (feature.data.kind !== 'class') continue;
    const sign = changelog.lineage(feature).flatMap(({ id }) => bases.get(id) ?? [])[0];
    if (sign) signs.set(feature.id, sign);
  }
  return signs;
}

// What is particular to Node.js, beyond its changelog. Analysis sees it only as an `Sdk` and a `Target`.
import type { Changelog } from '../changelog.ts';
import { formatVersion } from '../../versions/index.ts';
import { engineOf } from './engine.ts';
import { installedByShim } from './polyfills.ts';
import type { Sdk } from '../sdk.ts';

/** What code tests for to tell a browser, a worker, another runtime or another loader. */
const ABSENT = `
  window self document location history screen frames importScripts XMLHttpRequest XDomainRequest ActiveXObject
  HTMLElement Element Window WorkerGlobalScope DedicatedWorkerGlobalScope ServiceWorkerGlobalScope DOMParser
  MutationObserver requestAnimationFrame FileReader indexedDB caches chrome
  Deno Bun EdgeRuntime WebSocketPair HermesInternal Netlify fastly define
  process.browser process.type process.isBun process.__nwjs
  process.versions.bun process.versions.deno process.versions.electron process.versions.nw process.versions.webcontainer
  import.meta.hot import.meta.webpack navigator.product navigator.serviceWorker`;

const SOMETIMES_ABSENT = `
  process.send process.disconnect process.getuid process.getgid process.geteuid process.getegid process.getgroups
  process.setuid process.setgid process.seteuid process.setegid process.setgroups process.initgroups
  fs.lchmod fs.lchmodSync gc`;

const signs = (ids: string, sign: RegExp): [string, RegExp][] => ids.split(' ').map((id) => [id, sign]);
const CLASS_SIGNS = new Map([
  ...signs('Iterator', /\.(values|keys|entries)\(\)|matchAll|terator|Generator|function ?\*|\*[\w[]+\(/),
  ...signs('fs.Dirent', /withFileTypes|opendir|Dirent/),
  ...signs('fs.Stats', /[sS]tat(Sync|s?\b)/),
  ...signs('http.IncomingMessage http.ServerResponse http.ClientRequest', /https?['"]|IncomingMessage|ServerResponse/),
  ...signs('net.Socket tls.TLSSocket', /(net|tls|https?)['"]|Socket/),
  ...signs('http2.Http2ServerRequest http2.Http2ServerResponse http2.Http2Stream http2.Http2Session', /http2/i),
  ...signs('test.TestContext', /node:test/),
  ...signs('PerformanceEntry', /PerformanceObserver|PerformanceEntry|getEntries/),
]);

export function nodeSdk(changelog: Changelog): Sdk {
  return {
    name: 'node',
    title: 'Node.js',
    changelog,
    prefix: 'node:',
    listsEveryRelease: true,
    versionValues: {
      'process.version': (release) => `v${formatVersion(release)}`,
      'process.versions.node': formatVersion,
      'process.versions.v8': (release) => engineOf(release).v8,
      'process.versions.modules': (release) => engineOf(release).modules,
    },
    versionPredicates: new Set(),
    featureValues: {
      'process.features.require_module': 'modules.requireEsm',
      'process.features.typescript': 'modules.typescript',
      "Buffer.isEncoding('base64url')": "Buffer('base64url')",
    },
    fixedValues: new Map([
      ...ABSENT.trim()
        .split(/\s+/)
        .map((path): [string, undefined] => [path, undefined]),
      ['process.release.name', 'node'],
      ['process.[Symbol.toStringTag]', 'process'],
    ]),
    sometimesAbsent: new Set(SOMETIMES_ABSENT.trim().split(/\s+/)),
    roleFlags: new Set(['import.meta.main', 'cluster.isPrimary']),
    // `F_OK` is 0 and the default, and the others are sniffed at by code that is looking for a browser.
    harmlessWhenAbsent: new Set([
      'fs.F_OK',
      ...['userAgent', 'platform', 'language'].map((name) => `Navigator.prototype.${name}`),
    ]),
    typeFeatures: new Map([
      ['symbol', 'Symbol'],
      ['bigint', 'BigInt'],
    ]),
    wrappers: new Map([
      ['graceful-fs', 'fs'],
      ['fs-extra', 'fs'],
    ]),
    platformFlags: [
      [/^i[sn]_?(browser|deno|bun|web_?worker|react_?native)(_?env)?$/i, false],
      [/^is_?node(_?js)?(_?env)?$/i, true],
    ],
    foreignGlobals: ['window', 'document', 'Deno', 'Bun', 'importScripts', '__resourceQuery', '__webpack_hash__'],
    borrowedGlobals: ['navigator', 'localStorage', 'sessionStorage', 'Storage', 'WebSocket'],
    flagTests: new Map([
      ['allowedNodeEnvironmentFlags.has', 'accepted'],
      ['execArgv.includes', 'given'],
    ]),
    commonClasses: ['Object', 'Function', 'Array', 'String', 'Number', 'RegExp', 'Promise', 'Map', 'Set'],
    classSigns: CLASS_SIGNS,
    hasStandIns: true,
    declares: (path) => /\/(@types\/node\/|undici-types\/|lib\.[\w.]+\.d\.ts$)/.test(path),
    installs: installedByShim,
  };
}

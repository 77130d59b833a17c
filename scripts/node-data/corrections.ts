// What no source says, or says wrongly.

/** Public once, or in wide use, though neither today's typings nor the docs list them. */
export const UNDOCUMENTED_TODAY: ReadonlySet<string> = new Set(
  `Array.observe Array.unobserve Atomics.wake GLOBAL Intl.Locale.prototype.calendars Intl.Locale.prototype.collations
  Intl.Locale.prototype.hourCycles Intl.Locale.prototype.numberingSystems Intl.Locale.prototype.textInfo
  Intl.Locale.prototype.timeZones Intl.Locale.prototype.weekInfo Object.observe Object.unobserve Promise.defer
  assert.snapshot assert.strict.CallTracker domain.createDomain fs.F_OK fs.R_OK fs.W_OK fs.X_OK
  http.Agent.defaultMaxSockets http.OutgoingMessage.prototype.flush http.ServerResponse.prototype.writeHeader
  http.createClient module.createRequireFromPath net.Stream path.exists path.existsSync process.EventEmitter
  process.binding process.report.excludeNetwork stream.isDisturbed tls.Server.prototype.setOptions tty.setRawMode
  util.getCallSite util.pump vm.runInDebugContext`.split(/\s+/),
);

/** Reflection on Linux, in a plain run, shows nothing about these. */
export const UNOBSERVABLE: ReadonlySet<string> = new Set(
  `Error.prepareStackTrace Error.prototype.cause child_process.ChildProcess.prototype.disconnect
  child_process.ChildProcess.prototype.send cluster.worker console.Console.prototype.profile
  console.Console.prototype.profileEnd console.Console.prototype.timeStamp fs.lchmod fs.lchmodSync
  http.Server.prototype.maxHeadersCount https.Server.prototype.maxHeadersCount module.prototype.parent`.split(/\s+/),
);

/** Changes of status that are newer than the docs that were read, each from the notes of that release. */
export const STABLE_SINCE: Readonly<Record<string, string>> = {
  'crypto.hash': '25.4.0',
  'module.constants.compileCacheStatus': '25.4.0',
  'module.enableCompileCache': '25.4.0',
  'module.flushCompileCache': '25.4.0',
  'module.getCompileCacheDir': '25.4.0',
  'stream.compose': '26.2.0',
  'v8.queryObjects': '25.4.0',
};

export const DEPRECATED_SINCE: Readonly<Record<string, string>> = {
  'module.register': '25.9.0',
};

/** The engine reads these; code that names them works without them. */
export const UNLISTED_NAMES: ReadonlySet<string> = new Set(['constructor', '[Symbol.species]', '[Symbol.toStringTag]']);

/** Classes that had instances before they had a name, and have no sample. */
export const NAMED_LATE: ReadonlySet<string> = new Set(['CryptoKey']);

/** Names in scope in a CommonJS module, which the typings declare as globals. */
export const MODULE_SCOPE: ReadonlySet<string> = new Set(['require', 'module', 'exports']);

/** The interface that declares the members of a class, where it has another name. */
export const DECLARED_AS: Readonly<Record<string, string>> = {
  Iterator: 'IteratorObject',
  TypedArray: 'Int8Array',
  events: 'events.EventEmitter',
  stream: 'stream.Stream',
  module: 'module.Module',
};

/** Types that describe instances of a class without extending its interface. */
export const ALSO_DECLARED_AS: Readonly<Record<string, readonly string[]>> = {
  Array: ['ReadonlyArray'],
  Map: ['ReadonlyMap'],
  Set: ['ReadonlySet'],
  Iterator: ['IterableIterator'],
  Buffer: ['NonSharedBuffer', 'AllowSharedBuffer'],
  process: ['Process'],
  cluster: ['Cluster'],
  'fs.Stats': ['StatsBase', 'BigIntStats'],
  'fs.StatsFs': ['StatsFsBase', 'BigIntStatsFs'],
};

/** What these hold is declared as a type parameter, which names no class. */
export const HOLDS: Readonly<Record<string, string>> = {
  'DataView.prototype.buffer': 'ArrayBuffer',
  'TypedArray.prototype.buffer': 'ArrayBuffer',
};

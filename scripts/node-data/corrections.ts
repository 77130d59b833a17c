// What no source says, or says wrongly.

/** Public once, or in wide use, though neither today's typings nor the docs list them. */
export const UNDOCUMENTED_TODAY: ReadonlySet<string> = new Set(
  `Array.observe Array.unobserve Atomics.wake Object.observe Object.unobserve Promise.defer assert.snapshot
  assert.strict.CallTracker domain.createDomain fs.F_OK fs.R_OK fs.W_OK fs.X_OK http.Agent.defaultMaxSockets
  http.createClient module.createRequireFromPath net.Stream path.exists path.existsSync process.EventEmitter
  process.assert process.report.excludeNetwork stream.isDisturbed timers.active timers.enroll timers.unenroll
  tty.setRawMode util.getCallSite util.pump vm.runInDebugContext`.split(/\s+/),
);

/** Reflection on Linux, in a plain run, shows nothing about these. */
export const UNOBSERVABLE: ReadonlySet<string> = new Set(['fs.lchmod', 'fs.lchmodSync', 'Error.prepareStackTrace']);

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
  'fs.Stats': ['StatsBase', 'BigIntStats'],
  'fs.StatsFs': ['StatsFsBase', 'BigIntStatsFs'],
};

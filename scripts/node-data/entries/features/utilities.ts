import { option, parameter, value } from '../describe.ts';
import type { Entries } from '../entry.ts';

const EMITTER = 'events';
const PERFORMANCE = 'Performance.prototype';
const performance = 'perf_hooks.performance';

const inspectOption = (key: string, setting: string, subject: string): Entries =>
  option(
    { on: ['util.inspect', 'console.dir'], argument: [1], key, ...(setting === 'true' && { values: [true] }) },
    `util.inspect(${subject}, { ${key}: ${setting} }) !== util.inspect(${subject})`,
  );

/** Runs one test of node:test, with the report kept off the probe's own output. */
const testFile = (code: string): string =>
  `fs.writeFileSync('a.js', ${JSON.stringify(`const test = require('node:test'); const pass = () => process.exit(42); ${code}`)});
  child_process.spawnSync(process.execPath, ['a.js']).status === 42`;

export const utilities: Entries[] = [
  option(
    { on: ['util.parseArgs'], argument: [0], key: 'options.*.default' },
    `util.parseArgs({ args: [], options: { a: { type: 'boolean', default: true } } }).values.a === true`,
    { replacement: 'a default in destructuring: `const { name = fallback } = values`' },
  ),
  option(
    { on: ['util.parseArgs'], argument: [0], key: 'tokens', values: [true] },
    `Array.isArray(util.parseArgs({ args: [], tokens: true }).tokens)`,
  ),
  option(
    { on: ['util.parseArgs'], argument: [0], key: 'allowNegative', values: [true] },
    `util.parseArgs({ args: ['--no-a'], options: { a: { type: 'boolean' } }, allowNegative: true }).values.a === false`,
  ),
  parameter(
    '[]',
    'An array of formats for',
    { on: ['util.styleText'], argument: [0], shape: 'array' },
    `util.styleText(['red', 'bold'], 'a', { validateStream: false }).includes('[1m')`,
    { replacement: "nested calls: `styleText('red', styleText('bold', text))`" },
  ),
  option(
    { on: ['util.styleText'], argument: [2], key: 'stream' },
    `util.styleText('red', 'a', { stream: new stream.PassThrough() }) === 'a'`,
  ),
  value({ on: ['util.styleText'], argument: [0], values: ['none'] }, `util.styleText('none', 'a') === 'a'`),
  inspectOption('numericSeparator', 'true', '1000000'),
  inspectOption('maxStringLength', '1', `'abc'`),
  inspectOption('sorted', 'true', '{ b: 1, a: 1 }'),
  inspectOption('getters', 'true', '{ get a() { return 1; } }'),
  option(
    { on: ['util.getCallSites'], argument: [0, 1], key: 'sourceMap', values: [true] },
    `reads('sourceMap', false, (options) => util.getCallSites(1, options))`,
  ),
  option(
    { on: ['util.deprecate'], argument: [3], key: 'modifyPrototype', values: [false] },
    `function f() {} Object.getPrototypeOf(util.deprecate(f, 'a', 'A', { modifyPrototype: false })) !== f`,
  ),
  parameter(
    'a,b,skipPrototype',
    'The third argument of',
    { on: ['util.isDeepStrictEqual'], argument: [2] },
    `util.isDeepStrictEqual(new (class A {})(), {}, { skipPrototype: true })`,
  ),
  option(
    { on: ['console.Console'], argument: [0], key: 'groupIndentation' },
    `const out = new console.Console({ stdout: new stream.Writable({ write: (text) => done(String(text) === ' a\\n') }), groupIndentation: 1 });
    out.group(); out.log('a')`,
  ),
  parameter(
    'actual,expected',
    'More than one argument for',
    { on: ['assert.fail'], argument: [1] },
    `try { assert.fail(1, 2, 'told'); } catch (error) { done(error.message === 'told'); }`,
    { kind: 'option', replacement: '`assert.fail(message)`' },
  ),

  option(
    { on: [EMITTER], argument: [0], key: 'captureRejections', values: [true] },
    `void new events({ captureRejections: true }).on('error', () => done(true)).on('a', () => Promise.reject(1)).emit('a')`,
    { title: 'The `captureRejections` option of EventEmitter' },
  ),
  parameter(
    'name,listener',
    'The `listener` argument of',
    { on: [`${EMITTER}.prototype.listenerCount`], argument: [1] },
    `new events().on('a', done).listenerCount('a', throws) === 0`,
    { title: 'The `listener` argument of EventEmitter.prototype.listenerCount' },
  ),
  option(
    { on: ['events.once'], argument: [2], key: 'signal' },
    `events.once(new events(), 'a', { signal: abortSoon() }).catch(doneIfAborted)`,
  ),
  option(
    { on: ['events.on'], argument: [2], key: 'signal' },
    `events.on(new events(), 'a', { signal: abortSoon() }).next().catch(doneIfAborted)`,
  ),
  option(
    { on: ['events.on'], argument: [2], key: 'close' },
    `const source = new events(), next = events.on(source, 'a', { close: ['b'] }).next();
    source.emit('b'); next.then((step) => step.done)`,
  ),
  option(
    { on: ['events.on'], argument: [2], key: 'highWaterMark' },
    `const source = new events(); source.pause = () => done(true);
    events.on(source, 'a', { highWaterMark: 1 }); source.emit('a'); source.emit('a'); false`,
  ),
  option(
    { on: ['EventTarget.prototype.addEventListener'], argument: [2], key: 'signal' },
    `const target = new EventTarget();
    target.addEventListener('a', done, { signal: aborted() }); target.dispatchEvent(new Event('a')); true`,
    { documented: ['15.5.0'] },
  ),
  parameter(
    'reason',
    'The `reason` argument of',
    { on: ['AbortController.prototype.abort', 'AbortSignal.abort'], argument: [0] },
    `const controller = new AbortController(); controller.abort(1); controller.signal.reason === 1`,
    // Older releases still abort; they only drop the reason.
    { kind: 'option' },
  ),

  parameter(
    'name,value',
    'The `value` argument of',
    { on: ['URLSearchParams.prototype.has'], argument: [1] },
    `!new url.URLSearchParams('a=1').has('a', '2')`,
    { replacement: '`params.getAll(name).includes(value)`' },
  ),
  parameter(
    'name,value',
    'The `value` argument of',
    { on: ['URLSearchParams.prototype.delete'], argument: [1] },
    `const params = new url.URLSearchParams('a=1&a=2'); params.delete('a', '2'); params.has('a')`,
  ),
  option(
    { on: ['url.fileURLToPath', 'url.pathToFileURL'], argument: [1], key: 'windows' },
    `url.fileURLToPath('file:///C:/a', { windows: true }).startsWith('C:')`,
  ),

  ...['detail', 'startTime'].map((key) =>
    option({ on: [`${PERFORMANCE}.mark`], argument: [1], key }, `${performance}.mark('a', { ${key}: 1 }).${key} === 1`),
  ),
  parameter(
    'name,options',
    'An options object for',
    { on: [`${PERFORMANCE}.measure`], argument: [1], shape: 'object' },
    `${performance}.measure('a', { start: 1, end: 3 }).duration === 2`,
  ),
  parameter(
    'name,start',
    'Leaving out the end mark of',
    { on: [`${PERFORMANCE}.measure`], argument: [2], shape: 'absent' },
    `${performance}.mark('b'); ${performance}.measure('a', 'b'); true`,
  ),
  option(
    { on: [`${PERFORMANCE}.timerify`], argument: [1], key: 'histogram' },
    `const histogram = perf_hooks.createHistogram(); ${performance}.timerify(() => {}, { histogram })(); histogram.max > 0`,
  ),
  option(
    { on: ['PerformanceObserver.prototype.observe'], argument: [0], key: 'type' },
    `new perf_hooks.PerformanceObserver(() => {}).observe({ type: 'mark' }); true`,
    { replacement: '`{ entryTypes: [type] }`' },
  ),
  option({ on: ['v8.getHeapSnapshot', 'v8.writeHeapSnapshot'], key: 'exposeInternals', values: [true] }, ['>=19.1.0']),

  option(
    { on: ['test'], argument: [0, 1], key: 'timeout' },
    testFile(
      `test('a', { timeout: 1 }, (t) => new Promise((end) => { t.signal.onabort = pass; setTimeout(process.exit, 200); }));`,
    ),
  ),
  option(
    { on: ['test'], argument: [0, 1], key: 'plan' },
    testFile(`test('a', { plan: 1 }, () => {}); process.on('exit', () => process.exitCode && pass());`),
  ),
];

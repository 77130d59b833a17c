import { event, option, parameter, value } from '../describe.ts';
import type { Entries } from '../entry.ts';

const SPAWN = ['child_process.spawn', 'child_process.fork'];
const SPAWNERS = ['spawn', 'exec', 'execFile'].flatMap((name) => [
  `child_process.${name}`,
  `child_process.${name}Sync`,
]);
const WORKER = ['worker_threads.Worker'];

const worker = (code: string, options: string): string =>
  `new worker_threads.Worker("const t = require('worker_threads'); t.parentPort.postMessage(${code})", { eval: true, ${options} })
    .on('message', done)`;

export const processes: Entries[] = [
  event(['child_process.ChildProcess'], 'spawn', `child_process.spawn('true').on('spawn', () => done(true))`, {
    replacement: 'a test of `child.pid !== undefined`',
  }),
  option(
    { on: SPAWN, argument: [1, 2], key: 'signal' },
    `child_process.spawn('sleep', ['0.3'], { signal: abortSoon() }).on('error', doneIfAborted)`,
    { documented: ['15.5.0'], replacement: "`signal.addEventListener('abort', () => child.kill())`" },
  ),
  option(
    { on: ['child_process.execFile', 'child_process.exec'], argument: [1, 2], key: 'signal' },
    `child_process.execFile('sleep', ['0.3'], { signal: abortSoon() }, doneIfAborted)`,
  ),
  option(
    { on: SPAWN, argument: [1, 2], key: 'timeout' },
    `child_process.spawn('sleep', ['0.5'], { timeout: 1 }).on('exit', (_, signal) => done(signal === 'SIGTERM'))`,
    { documented: ['15.13.0'], replacement: '`setTimeout(() => child.kill(), ms)`' },
  ),
  option(
    { on: SPAWN, argument: [1, 2], key: 'killSignal' },
    `child_process.spawn('sleep', ['0.5'], { signal: abortSoon(), killSignal: 'SIGKILL' })
      .on('error', () => {}).on('exit', (_, signal) => done(signal === 'SIGKILL'))`,
    { documented: ['15.11.0'] },
  ),
  value(
    { on: SPAWN, argument: [1, 2], key: 'serialization', values: ['advanced'] },
    `fs.writeFileSync('a.js', 'process.send(new Map())');
    child_process.fork('a.js', [], { serialization: 'advanced' }).on('message', (message) => done(message instanceof Map))`,
    { documented: ['13.2.0'] },
  ),
  value(
    { on: [...SPAWN, 'child_process.spawnSync'], argument: [1, 2], key: 'stdio', values: ['overlapped'] },
    `child_process.spawn('true', [], { stdio: 'overlapped' }).pid > 0`,
    { documented: ['15.6.0'] },
  ),
  parameter(
    '{cwd:URL}',
    'A URL as the `cwd` of',
    { on: [...SPAWNERS, 'child_process.fork'], argument: [1, 2], key: 'cwd', shape: 'URL' },
    `String(child_process.spawnSync('ls', [], { cwd: url.pathToFileURL('dir') }).stdout).trim() === 'inner'`,
    { replacement: '`fileURLToPath(url)`' },
  ),
  parameter(
    'URL',
    'A URL as the module of',
    { on: ['child_process.fork'], argument: [0], shape: 'URL' },
    `fs.writeFileSync('a.js', 'process.send(true)'); child_process.fork(url.pathToFileURL('a.js')).on('message', done)`,
    { replacement: '`fileURLToPath(url)`' },
  ),

  event(
    ['process'],
    'uncaughtExceptionMonitor',
    `process.on('uncaughtExceptionMonitor', () => done(true)); throw new Error()`,
  ),
  event(
    ['process'],
    'worker',
    `process.on('worker', () => done(true)); new worker_threads.Worker('', { eval: true })`,
    {
      documented: ['16.2.0'],
    },
  ),
  event(
    ['process'],
    'multipleResolves',
    `process.on('multipleResolves', () => done(true)); void new Promise((resolve) => { resolve(); resolve(); })`,
  ),
  event(
    ['process'],
    'workerMessage',
    `process.on('workerMessage', done);
    new worker_threads.Worker("require('worker_threads').postMessageToThread(0, true)", { eval: true })`,
  ),

  parameter(
    'URL',
    'A URL as the file of',
    { on: WORKER, argument: [0], shape: 'URL' },
    `fs.writeFileSync('a.js', ''); new worker_threads.Worker(url.pathToFileURL('a.js')).on('exit', (code) => done(!code))`,
    { replacement: '`fileURLToPath(url)`' },
  ),
  option({ on: WORKER, argument: [1], key: 'argv' }, worker(`process.argv.includes('a')`, `argv: ['a']`)),
  option({ on: WORKER, argument: [1], key: 'env' }, worker(`process.env.A === 'a'`, `env: { A: 'a' }`)),
  option(
    { on: WORKER, argument: [1], key: 'resourceLimits' },
    worker('t.resourceLimits.maxOldGenerationSizeMb === 99', 'resourceLimits: { maxOldGenerationSizeMb: 99 }'),
    { documented: ['13.2.0'] },
  ),
  option(
    { on: WORKER, argument: [1], key: 'transferList' },
    `const port = new worker_threads.MessageChannel().port1;
    !!new worker_threads.Worker('', { eval: true, workerData: port, transferList: [port] })`,
  ),

  value(
    {
      on: ['vm.createContext', 'vm.runInNewContext'],
      argument: [1, 2],
      key: 'microtaskMode',
      values: ['afterEvaluate'],
    },
    `const scope = {};
    vm.runInNewContext('Promise.resolve().then(() => { a = true; })', scope, { microtaskMode: 'afterEvaluate' });
    scope.a === true`,
  ),
  parameter(
    'specifier,URL',
    'A URL as an argument of',
    { on: ['module.register'], argument: [0, 1], shape: 'URL' },
    `fs.writeFileSync('a.mjs', ''); require('module').register(url.pathToFileURL('a.mjs'), url.pathToFileURL('.')); true`,
  ),
  parameter(
    'options',
    'An options object for',
    { on: ['module.enableCompileCache'], argument: [0], shape: 'object' },
    `require('module').enableCompileCache({ directory: 'dir' }).directory.includes('dir')`,
  ),
  value(
    { on: ['module.stripTypeScriptTypes'], argument: [1], key: 'mode', values: ['transform'] },
    `require('module').stripTypeScriptTypes('enum A {}', { mode: 'transform' }).includes('var A')`,
  ),
  option(
    { on: ['async_hooks.AsyncLocalStorage'], argument: [0], key: 'defaultValue' },
    `new async_hooks.AsyncLocalStorage({ defaultValue: true }).getStore() === true`,
    { replacement: '`storage.getStore() ?? fallback`' },
  ),
  parameter(
    'fn,type,thisArg',
    'The `thisArg` argument of',
    { on: ['async_hooks.AsyncResource.bind'], argument: [2] },
    `async_hooks.AsyncResource.bind(function () { return this === fs; }, 'a', fs)()`,
  ),
  parameter(
    'fn,thisArg',
    'The `thisArg` argument of',
    { on: ['async_hooks.AsyncResource.prototype.bind'], argument: [1] },
    `new async_hooks.AsyncResource('a').bind(function () { return this === fs; }, fs)()`,
  ),
];

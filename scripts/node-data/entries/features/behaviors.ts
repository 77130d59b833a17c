import { option, parameter, value } from '../describe.ts';
import type { Entries, Entry, Probe } from '../entry.ts';

const PROMISE_METHODS = ['then', 'catch', 'finally'];
const IP_FAMILIES = ['IPv4', 'IPv6'];

/** What the functions `on` return, where code goes on to read a member of it. */
function result(what: string, on: string[], probe: Probe, more: Entry = {}): Entries {
  const [name] = on;
  return { [`${name}()`]: { kind: 'behavior', title: `${what} from ${name}`, result: { on }, probe, ...more } };
}

function promise(on: string[], probe: Probe, more: Entry = {}): Entries {
  const replacement = '`await`, or `Promise.resolve(result)`';
  return result('A promise', on, probe, { result: { on, members: PROMISE_METHODS }, replacement, ...more });
}

const chaining = (on: string, probe: Probe, documented?: string[]): Entries =>
  result('The object itself as a result', [on], probe, {
    title: `Chaining a call onto ${on}`,
    replacement: 'two statements',
    documented,
  });

const testFile = (body: string): Probe => ({
  'main.js': `const { status } = require('child_process').spawnSync(process.execPath, ['test.js']);
    console.log(status === 0 && require('fs').existsSync('passed'));`,
  'test.js': `const test = require('node:test');
    const check = (result) => result && result.then && require('fs').writeFileSync('passed', '');
    ${body}`,
});

/** Results and arguments that changed while the name stayed. From the semver-major notes of Node.js 12 to 26. */
export const behaviors: Entries[] = [
  // It was asynchronous only while it was behind a flag.
  promise(
    ['import.meta.resolve'],
    { 'main.mjs': `console.log(import.meta.resolve('./main.mjs') instanceof Promise)` },
    { unreleased: true },
  ),
  promise(['test', 'test.test', 'test.it'], testFile(`check(test.test('a', () => {}));`), {
    documented: ['24.0.0'],
  }),
  promise(['test.TestContext.prototype.test'], testFile(`test('a', (t) => { check(t.test('b', () => {})); });`), {
    documented: ['24.0.0'],
  }),
  promise(
    ['worker_threads.Worker.prototype.terminate'],
    `new worker_threads.Worker('', { eval: true }).terminate() instanceof Promise`,
  ),
  result('An entry', ['Performance.prototype.mark'], `perf_hooks.performance.mark('a').name === 'a'`, {
    replacement: '`performance.now()`',
  }),
  result(
    'An entry',
    ['Performance.prototype.measure'],
    `var p = perf_hooks.performance; p.mark('a'); p.measure('b', 'a', 'a').name === 'b'`,
    { replacement: 'a difference of `performance.now()`' },
  ),
  chaining(
    'http.OutgoingMessage.prototype.setHeader',
    `var message = new http.OutgoingMessage(); message.setHeader('a', 'b') === message`,
    ['14.17.0', '15.5.0'],
  ),
  chaining(
    'http.ServerResponse.prototype.writeHead',
    `var response = new http.ServerResponse({}); response.writeHead(200) === response`,
  ),

  {
    'os.networkInterfaces().family': {
      kind: 'behavior',
      title: "A `family` of 'IPv4' or 'IPv6'",
      field: {
        keys: ['family'],
        values: IP_FAMILIES,
        otherwise: [4, 6],
        near: ['networkInterfaces'],
      },
      probe: `var cards = os.networkInterfaces(); typeof cards[Object.keys(cards)[0]][0].family === 'string'`,
      replacement: 'a test for the number too, such as `family === 4`',
    },
    'Error().errno': {
      kind: 'behavior',
      title: "A name such as 'ECONNREFUSED' as the `errno` of an error",
      field: {
        keys: ['errno'],
        values: `EACCES EADDRINUSE EADDRNOTAVAIL EAI_AGAIN ECONNABORTED ECONNREFUSED ECONNRESET EHOSTUNREACH ENETUNREACH
          ENOENT ENOTFOUND EPIPE ETIMEDOUT`.split(/\s+/),
        otherwise: ['code'],
      },
      probe: `net.connect('none').on('error', function (error) { done(error.errno === 'ENOENT'); })`,
      replacement: '`error.code`',
    },
  },

  parameter(
    'boolean',
    'A boolean as the code of',
    { on: ['process.exit'], argument: [0], shape: 'boolean' },
    `child_process.spawnSync(process.execPath, ['-e', 'process.exit(false)']).status === 0`,
    { replacement: '`Number(code)`' },
  ),
  value(
    { on: ['process.exit'], argument: [0], values: ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGKILL'] },
    `child_process.spawnSync(process.execPath, ['-e', 'process.exit("SIGINT")']).status === 0`,
    { replacement: 'a number, or `process.kill(process.pid, signal)`' },
  ),
  parameter(
    'path,array',
    'An array as the data of',
    {
      on: ['writeFile', 'writeFileSync', 'appendFile', 'appendFileSync'].map((name) => `fs.${name}`),
      argument: [1],
      shape: 'array',
    },
    `fs.writeFileSync('file', ['a', 'b']); fs.readFileSync('file', 'utf8') === 'a,b'`,
    { replacement: '`list.join()`' },
  ),
  parameter(
    'callback',
    'A callback for',
    { on: ['worker_threads.Worker.prototype.terminate'], argument: [0], shape: 'function' },
    `var worker = new worker_threads.Worker('setInterval(() => {}, 100)', { eval: true });
    worker.on('online', () => worker.terminate(() => done(true)))`,
    { replacement: 'the promise that it returns' },
  ),
  parameter(
    'null',
    '`null` as the digest of',
    { on: ['crypto.pbkdf2', 'crypto.pbkdf2Sync'], argument: [4], shape: 'null' },
    `crypto.pbkdf2Sync('a', 'b', 1, 8, null).length === 8`,
    { replacement: "`'sha1'`, which was the default" },
  ),
  value(
    { on: ['dns.lookup', 'dns.promises.lookup'], argument: [1], key: 'family', values: ['4', '6'] },
    `dns.lookup('127.0.0.1', { family: '4' }, function (error) { done(!error); })`,
    { replacement: 'a number' },
  ),
  ...['hash', 'mgf1Hash'].map((key) =>
    option(
      { on: ['crypto.generateKeyPair', 'crypto.generateKeyPairSync'], argument: [1], key },
      `throws(() => crypto.generateKeyPairSync('rsa-pss', { modulusLength: 512, ${key}: 'none' })) &&
      crypto.generateKeyPairSync('rsa-pss', { modulusLength: 512, ${key}: 'sha256' }).publicKey.type === 'public'`,
      { replacement: `\`${key}Algorithm\`` },
    ),
  ),
];

// Instances to reflect on: they show the fields that a constructor sets, and the classes that have no name.
// ES5, as it runs on every release. A sample that throws is one that the release cannot make.
/* oxlint-disable no-unused-vars -- ES5 has no `catch` without a binding */
'use strict';
var fs = require('fs');
var PATIENCE_MS = 20000;

/** Expressions by class. Each module that one names is in scope. */
var IMMEDIATE = {
  Array: '[]',
  String: 'Object("")',
  RegExp: '/x/',
  Function: '(function () {})',
  Error: 'new Error("x")',
  AggregateError: 'new AggregateError([])',
  SuppressedError: 'new SuppressedError(1, 2)',
  ArrayBuffer: 'new ArrayBuffer(1)',
  DataView: 'new DataView(new ArrayBuffer(1))',
  TypedArray: 'new Int8Array(1)',
  Int8Array: 'new Int8Array(1)',
  Uint8Array: 'new Uint8Array(1)',
  Uint8ClampedArray: 'new Uint8ClampedArray(1)',
  Int16Array: 'new Int16Array(1)',
  Uint16Array: 'new Uint16Array(1)',
  Int32Array: 'new Int32Array(1)',
  Uint32Array: 'new Uint32Array(1)',
  Float32Array: 'new Float32Array(1)',
  Float64Array: 'new Float64Array(1)',
  Iterator: '[][Symbol.iterator]()',
  AsyncGenerator: '(async function* () {})()',
  'Intl.Segments': 'new Intl.Segmenter().segment("")',
  Buffer: 'Buffer.alloc ? Buffer.alloc(1) : new Buffer(1)',
  URL: 'new url.URL("file:///")',
  URLSearchParams: 'new url.URLSearchParams()',
  Navigator: 'navigator',
  Request: 'new Request("http://localhost/")',
  Response: 'new Response()',
  Blob: 'new buffer.Blob([])',
  AbortSignal: 'new AbortController().signal',
  Event: 'new Event("x")',
  DOMException: 'new DOMException("x")',
  MessageChannel: 'new worker_threads.MessageChannel()',
  MessagePort: 'new worker_threads.MessageChannel().port1',
  Performance: 'perf_hooks.performance',
  PerformanceMark: 'perf_hooks.performance.mark("x")',
  Crypto: 'crypto.webcrypto',
  SubtleCrypto: 'crypto.webcrypto.subtle',
  TextDecoder: 'new util.TextDecoder()',
  'assert.AssertionError': 'new assert.AssertionError({ actual: 1, expected: 2, operator: "==" })',
  'async_hooks.AsyncLocalStorage': 'new async_hooks.AsyncLocalStorage()',
  'async_hooks.AsyncHook': 'async_hooks.createHook({})',
  'child_process.ChildProcess': 'child_process.spawn("true")',
  'console.Console': 'new console.Console(process.stdout)',
  'crypto.Hash': 'crypto.createHash("sha256")',
  'crypto.Hmac': 'crypto.createHmac("sha256", "key")',
  'crypto.Cipheriv': 'crypto.createCipheriv("aes-128-cbc", "0123456789abcdef", "0123456789abcdef")',
  'crypto.Decipheriv': 'crypto.createDecipheriv("aes-128-cbc", "0123456789abcdef", "0123456789abcdef")',
  'crypto.ECDH': 'crypto.createECDH("prime256v1")',
  'crypto.DiffieHellmanGroup': 'crypto.getDiffieHellman("modp14")',
  'crypto.KeyObject': 'crypto.createSecretKey(Buffer.alloc(16))',
  'crypto.X509Certificate': 'new crypto.X509Certificate(tls.rootCertificates[0])',
  'dgram.Socket': 'dgram.createSocket("udp4")',
  'diagnostics_channel.Channel': 'diagnostics_channel.channel("x")',
  'diagnostics_channel.TracingChannel': 'diagnostics_channel.tracingChannel("x")',
  events: 'new events.EventEmitter()',
  'fs.Stats': 'fs.statSync(file)',
  'fs.StatsFs': 'fs.statfsSync(file)',
  'fs.Dir': 'fs.opendirSync(folder)',
  'fs.Dirent': 'fs.readdirSync(folder, { withFileTypes: true })[0]',
  'fs.ReadStream': 'fs.createReadStream(file)',
  'fs.WriteStream': 'fs.createWriteStream("/dev/null")',
  'fs.FSWatcher': 'fs.watch(file)',
  'fs.StatWatcher': 'fs.watchFile(file, function () {})',
  'http.Agent': 'new http.Agent()',
  'http.Server': 'http.createServer()',
  'http.OutgoingMessage': 'new http.OutgoingMessage()',
  'http2.Http2Server': 'http2.createServer()',
  'http2.Http2SecureServer': 'http2.createSecureServer({})',
  'https.Agent': 'new https.Agent()',
  'https.Server': 'https.createServer({})',

  'net.Server': 'net.createServer()',
  'net.Socket': 'new net.Socket()',
  'perf_hooks.RecordableHistogram': 'perf_hooks.createHistogram()',
  'perf_hooks.ELDHistogram': 'perf_hooks.monitorEventLoopDelay()',
  'readline.Interface':
    'readline.createInterface({ input: new stream.PassThrough(), output: new stream.PassThrough(), terminal: true })',
  'sqlite.DatabaseSync': 'new sqlite.DatabaseSync(":memory:")',
  'sqlite.StatementSync': 'new sqlite.DatabaseSync(":memory:").prepare("select 1")',
  'sqlite.Session': 'new sqlite.DatabaseSync(":memory:").createSession()',
  'stream.Readable': 'new stream.Readable()',
  'stream.Writable': 'new stream.Writable()',
  'stream.Duplex': 'new stream.Duplex()',
  'stream.Transform': 'new stream.Transform()',
  'stream.PassThrough': 'new stream.PassThrough()',
  'string_decoder.StringDecoder': 'new string_decoder.StringDecoder()',
  'test.MockTracker': 'test.mock',
  'test.MockTimers': 'test.mock.timers',
  'test.MockFunctionContext': 'test.mock.fn().mock',
  'timers.Timeout': 'setTimeout(function () {}, 1e6)',
  'timers.Immediate': 'setImmediate(function () {})',
  'tls.Server': 'tls.createServer({})',
  'tls.TLSSocket': 'new tls.TLSSocket(new net.Socket())',
  'trace_events.Tracing': 'trace_events.createTracing({ categories: ["node"] })',
  'vm.Script': 'new vm.Script("1")',
  'wasi.WASI': 'new wasi.WASI({ version: "preview1" })',
  'worker_threads.Worker': 'new worker_threads.Worker("setTimeout(function () {}, 1e6)", { eval: true })',
  'zlib.Gzip': 'zlib.createGzip()',
  'zlib.Gunzip': 'zlib.createGunzip()',
  'zlib.Deflate': 'zlib.createDeflate()',
  'zlib.DeflateRaw': 'zlib.createDeflateRaw()',
  'zlib.Inflate': 'zlib.createInflate()',
  'zlib.InflateRaw': 'zlib.createInflateRaw()',
  'zlib.Unzip': 'zlib.createUnzip()',
  'zlib.BrotliCompress': 'zlib.createBrotliCompress()',
  'zlib.BrotliDecompress': 'zlib.createBrotliDecompress()',
};
var IN_SCOPE = /\b([a-z][a-z_\d]+)\.(?=[a-zA-Z])/g;

function builtin(name) {
  if (name === 'test' || name === 'sqlite') return require('node:' + name);
  return require.resolve(name) === name ? require(name) : undefined;
}

function evaluate(expression) {
  var scope = { file: __filename, folder: __dirname };
  expression.replace(IN_SCOPE, function (_, name) {
    try {
      scope[name] = builtin(name);
    } catch (_error) {
      // No module, or not in this release.
    }
  });
  var names = Object.keys(scope);
  return Function(names.join(), 'return ' + expression).apply(
    undefined,
    names.map(function (name) {
      return scope[name];
    })
  );
}

/** Each calls `next` when it has recorded what it can. The servers are on loopback. */
var DEFERRED = [
  function fileHandle(record, next) {
    (fs.promises || require('fs/promises')).open(__filename, 'r').then(function (handle) {
      record('fs.promises.FileHandle', handle);
      handle.close().then(next);
    });
  },
  function performanceEntry(record, next) {
    var hooks = builtin('perf_hooks');
    var observer = new hooks.PerformanceObserver(function (list) {
      record('PerformanceObserverEntryList', list);
      record('PerformanceEntry', list.getEntries()[0]);
      observer.disconnect();
      next();
    });
    observer.observe({ entryTypes: ['mark'] });
    hooks.performance.mark('sample');
  },
  function httpExchange(record, next) {
    var http = builtin('http');
    var server = http.createServer(function (request, response) {
      record('http.IncomingMessage', request);
      record('http.ServerResponse', response);
      response.end();
    });
    server.listen(0, '127.0.0.1', function () {
      var request = http.get({ host: '127.0.0.1', port: server.address().port }, function () {
        record('http.ClientRequest', request);
        next();
      });
    });
  },
  function http2Exchange(record, next) {
    var http2 = builtin('http2');
    var server = http2.createServer(function (request, response) {
      record('http2.Http2ServerRequest', request);
      record('http2.Http2ServerResponse', response);
      record('http2.Http2Stream', request.stream);
      record('http2.ServerHttp2Stream', request.stream);
      record('http2.Http2Session', request.stream.session);
      record('http2.ServerHttp2Session', request.stream.session);
      next();
      response.end();
    });
    server.listen(0, '127.0.0.1', function () {
      var session = http2.connect('http://127.0.0.1:' + server.address().port);
      record('http2.ClientHttp2Session', session);
      record('http2.ClientHttp2Stream', session.request({ ':path': '/' }));
    });
  },
  function testContext(record, next) {
    builtin('test')('sample', function (context) {
      record('test.TestContext', context);
      record('test.TestContextAssert', context.assert);
      next();
    });
  },
];

module.exports = function collectSamples(record, done) {
  Object.keys(IMMEDIATE).forEach(function (id) {
    var instance;
    try {
      instance = evaluate(IMMEDIATE[id]);
    } catch (_error) {
      return;
    }
    record(id, instance);
  });
  var pending = DEFERRED.slice();
  // Silence would read as absence, so a sample that never comes fails the run.
  setTimeout(function () {
    console.error('Gave up on the sample before the last ' + pending.length);
    process.exit(1);
  }, PATIENCE_MS);
  (function next() {
    var sample = pending.shift();
    if (!sample) return done();
    try {
      sample(record, function () {
        setImmediate(next);
      });
    } catch (_error) {
      next();
    }
  })();
};
module.exports.expressions = IMMEDIATE;

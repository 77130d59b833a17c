import { event, option, parameter, value } from '../describe.ts';
import type { Entries } from '../entry.ts';

const REQUESTS = ['http.request', 'http.get', 'https.request', 'https.get'];
const SERVERS = ['http.createServer', 'http.Server', 'https.createServer', 'https.Server'];
const AGENTS = ['http.Agent', 'https.Agent'];
const CONNECT = ['net.connect', 'net.createConnection'];
const LOOKUP = ['dns.lookup', 'dns.promises.lookup'];

/** A TCP server on loopback. `use` sees it as `server`, and the options of a connection to it as `to`. */
const listening = (options: string, use: string): string =>
  `const server = net.createServer(${options}).listen(0, '127.0.0.1', () => {
    const to = { host: '127.0.0.1', port: server.address().port };
    ${use};
  })`;

/** Sends `headers` as they are, and lets `respond` end the probe. A refused request fails it. */
const rawRequest = (options: string, headers: string, respond: string): string =>
  `serve(${options}, (req, res) => ${respond}, (to) =>
    net.connect(to).on('data', done).on('close', done).write('GET / HTTP/1.1\\r\\n' + ${headers} + '\\r\\n'))`;

const serverSetting = (key: string, setting: number): Entries =>
  option({ on: SERVERS, argument: [0], key }, `http.createServer({ ${key}: ${setting} }).${key} === ${setting}`);

export const network: Entries[] = [
  option(
    { on: REQUESTS, argument: [0, 1], key: 'signal' },
    // Either kind of abort will do: some releases miss one that came before the request, and 16.x a later one.
    `let answered = 0;
    serve({}, (req, res) => res.end(), (to) => [aborted(), abortSoon()].forEach((signal) =>
      http.get({ ...to, signal }, () => ++answered === 2 && done(false)).on('error', doneIfAborted)))`,
    { documented: ['15.3.0'], replacement: "`signal.addEventListener('abort', () => request.destroy())`" },
  ),
  parameter(
    'url,options',
    'Options after the URL of',
    { on: REQUESTS, argument: [1], shape: 'object' },
    `serve(undefined, (req) => done(req.method === 'PUT'), (to) => http.get('http://127.0.0.1:' + to.port, { method: 'PUT' }))`,
  ),
  option(
    { on: [...SERVERS, ...REQUESTS], argument: [0, 1], key: 'maxHeaderSize' },
    rawRequest('{ maxHeaderSize: 200000 }', `'Host: a\\r\\nA: ' + 'a'.repeat(100000) + '\\r\\n'`, 'done(true)'),
  ),
  option(
    { on: [...SERVERS, ...REQUESTS], argument: [0, 1], key: 'joinDuplicateHeaders', values: [true] },
    rawRequest(
      '{ joinDuplicateHeaders: true }',
      `'Host: a\\r\\nFrom: a\\r\\nFrom: b\\r\\n'`,
      `done(req.headers.from === 'a, b')`,
    ),
  ),
  option(
    { on: [...REQUESTS, ...SERVERS], argument: [0, 1], key: 'uniqueHeaders' },
    `serve({}, (req) => done(req.headers.a === '1; 2'), (to) => http.get({ ...to, headers: { a: [1, 2] }, uniqueHeaders: ['a'] }))`,
  ),
  option(
    { on: REQUESTS, argument: [0, 1], key: 'setDefaultHeaders', values: [false] },
    `serve({}, (req) => done(!req.headers.connection), (to) => http.get({ ...to, headers: { host: 'a' }, setDefaultHeaders: false }))`,
  ),
  serverSetting('requestTimeout', 99000),
  serverSetting('headersTimeout', 9000),
  serverSetting('keepAliveTimeout', 9000),
  serverSetting('keepAliveTimeoutBuffer', 9),
  option(
    { on: SERVERS, argument: [0], key: 'rejectNonStandardBodyWrites', values: [true] },
    rawRequest(
      '{ rejectNonStandardBodyWrites: true }',
      `'Host: a\\r\\n'`,
      `done(throws(() => { res.statusCode = 204; res.write('a'); }))`,
    ),
  ),
  option(
    { on: SERVERS, argument: [0], key: 'requireHostHeader', values: [true] },
    `serve({ requireHostHeader: true }, done, (to) => http.get({ ...to, setHost: false }, (res) => done(res.statusCode === 400)))`,
  ),
  option(
    { on: SERVERS, argument: [0], key: 'shouldUpgradeCallback' },
    rawRequest(
      '{ shouldUpgradeCallback: () => done(true) }',
      `'Host: a\\r\\nConnection: upgrade\\r\\nUpgrade: a\\r\\n'`,
      'done(false)',
    ),
  ),
  option(
    { on: [...SERVERS, ...REQUESTS], argument: [0, 1], key: 'httpValidation' },
    `throws(() => http.createServer({ httpValidation: 'invalid' }))`,
  ),
  event(
    ['http.Server', 'https.Server'],
    'dropRequest',
    `serve({}, (req, res) => res.end(), (to, server) => {
      server.maxRequestsPerSocket = 1;
      server.on('dropRequest', () => done(true));
      net.connect(to).on('data', done).write('GET / HTTP/1.1\\r\\nHost: a\\r\\n\\r\\n'.repeat(2));
    })`,
  ),
  option(
    { on: AGENTS, argument: [0], key: 'maxTotalSockets' },
    `new http.Agent({ maxTotalSockets: 3 }).maxTotalSockets === 3`,
  ),
  option(
    { on: AGENTS, argument: [0], key: 'proxyEnv' },
    `serve({}, done, (target) => serve({}, () => done(true), (proxy) =>
      http.get({ ...target, agent: new http.Agent({ proxyEnv: { HTTP_PROXY: 'http://127.0.0.1:' + proxy.port } }) })))`,
  ),
  parameter(
    '',
    'Leaving out the options of',
    { on: ['http.Agent.prototype.getName'], argument: [0], shape: 'absent' },
    `typeof new http.Agent().getName() === 'string'`,
  ),
  option(
    { on: ['http2.ClientHttp2Session.prototype.request'], argument: [1], key: 'signal' },
    `const server = http2.createServer(() => setTimeout(done, 50)).listen(0, '127.0.0.1', () =>
      http2.connect('http://127.0.0.1:' + server.address().port).request({}, { signal: abortSoon() }).on('error', doneIfAborted))`,
  ),

  option(
    { on: [...CONNECT, 'net.Socket', 'tls.connect'], key: 'signal' },
    `new net.Socket({ signal: abortSoon() }).on('error', doneIfAborted)`,
    { documented: ['15.5.0'] },
  ),
  option(
    { on: ['net.Server.prototype.listen'], argument: [0], key: 'signal' },
    `net.createServer().listen({ port: 0, host: '127.0.0.1', signal: aborted() }).on('close', () => done(true)).unref();
    setTimeout(done, 50)`,
    { documented: ['15.6.0'] },
  ),
  option(
    { on: ['net.Server.prototype.listen'], argument: [0], key: 'reusePort', values: [true] },
    `const listen = (port, then) => net.createServer().on('error', done).listen({ port, host: '127.0.0.1', reusePort: true }, then);
    const first = listen(0, () => listen(first.address().port, () => done(true)))`,
  ),
  option(
    { on: CONNECT, argument: [0], key: 'noDelay', values: [true] },
    listening(
      '',
      `net.connect({ ...to, noDelay: true }, () => setImmediate(done))._handle.setNoDelay = () => done(true)`,
    ),
    { replacement: '`socket.setNoDelay(true)`' },
  ),
  option(
    { on: CONNECT, argument: [0], key: 'keepAlive', values: [true] },
    listening(
      '',
      `net.connect({ ...to, keepAlive: true }, () => setImmediate(done))._handle.setKeepAlive = () => done(true)`,
    ),
    { replacement: '`socket.setKeepAlive(true)`' },
  ),
  ...['noDelay', 'keepAlive'].map((key) =>
    option(
      { on: ['net.createServer', 'net.Server', 'http.createServer'], argument: [0], key, values: [true] },
      `net.createServer({ ${key}: true }).${key} === true`,
    ),
  ),
  option(
    { on: [...CONNECT, 'net.Socket.prototype.connect'], argument: [0], key: 'autoSelectFamily', values: [true] },
    `net.connect({ host: 'localhost', port: 1, autoSelectFamily: true, lookup: (_, options) => done(options.all === true) })`,
  ),
  option(
    { on: CONNECT, argument: [0], key: 'onread' },
    listening(
      `(socket) => socket.end('a')`,
      `net.connect({ ...to, onread: { buffer: Buffer.alloc(9), callback: () => done(true) } }).on('data', done)`,
    ),
  ),
  option(
    { on: CONNECT, argument: [0], key: 'blockList' },
    listening(
      '',
      `const blockList = new net.BlockList();
      blockList.addAddress(to.host);
      net.connect({ ...to, blockList }, done).on('error', (error) => done(error.code === 'ERR_IP_BLOCKED'))`,
    ),
  ),
  option(
    { on: ['net.createServer', 'net.Server'], argument: [0], key: 'blockList' },
    `const blockList = new net.BlockList();
    blockList.addAddress('127.0.0.1');
    ${listening('{ blockList }, done', `net.connect(to).on('error', () => {}).on('close', () => done(true)).resume()`)}`,
  ),
  parameter(
    'options',
    'An options object for',
    { on: ['net.Socket.prototype.setKeepAlive'], argument: [0], shape: 'object' },
    `reads('initialDelay', 1000, (options) => new net.Socket().setKeepAlive(options))`,
  ),
  event(
    ['net.Server'],
    'drop',
    listening(
      '',
      `server.maxConnections = 1;
      server.on('drop', () => done(true));
      [1, 2].forEach(() => net.connect(to).on('close', done).resume())`,
    ),
  ),
  event(
    ['net.Socket'],
    'connectionAttempt',
    listening('', `net.connect(to, done).on('connectionAttempt', () => done(true))`),
  ),
  event(['net.Socket'], 'connectionAttemptFailed', ['^20.12.0 || >=21.6.0']),
  event(['net.Socket'], 'connectionAttemptTimeout', ['^20.12.0 || >=21.6.0']),

  option(
    { on: ['dgram.createSocket'], argument: [0], key: 'signal' },
    `dgram.createSocket({ type: 'udp4', signal: abortSoon() }).on('close', () => done(true))`,
  ),
  option(
    { on: ['dgram.createSocket'], argument: [0], key: 'reusePort', values: [true] },
    `const bind = (port, then) => dgram.createSocket({ type: 'udp4', reusePort: true }).on('error', done).bind(port, '127.0.0.1', then);
    const first = bind(0, () => bind(first.address().port, () => done(true)))`,
  ),
  ...['receiveBlockList', 'sendBlockList'].map((key) =>
    option(
      { on: ['dgram.createSocket'], argument: [0], key },
      `throws(() => dgram.createSocket({ type: 'udp4', ${key}: 'invalid' }))`,
    ),
  ),

  option(
    { on: LOOKUP, argument: [1], key: 'order' },
    `throws(() => dns.lookup('127.0.0.1', { order: 'invalid' }, () => {}))`,
  ),
  value(
    { on: ['dns.setDefaultResultOrder', 'dns.promises.setDefaultResultOrder'], argument: [0], values: ['ipv6first'] },
    `dns.setDefaultResultOrder('ipv6first'); true`,
  ),
  ...['timeout', 'tries', 'maxTimeout'].map((key) =>
    option(
      { on: ['dns.Resolver', 'dns.promises.Resolver'], argument: [0], key },
      `throws(() => new dns.Resolver({ ${key}: 'invalid' }))`,
    ),
  ),
  value({ on: ['dns.resolve', 'dns.promises.resolve'], argument: [1], values: ['CAA'] }, ['^14.17.0 || >=15.0.0']),
  value({ on: ['dns.resolve', 'dns.promises.resolve'], argument: [1], values: ['TLSA'] }, ['^22.15.0 || >=23.9.0']),

  option(
    { on: ['tls.createServer', 'https.createServer'], argument: [0], key: 'ALPNCallback' },
    `throws(() => tls.createServer({ ALPNCallback() {}, ALPNProtocols: ['a'] }))`,
  ),
  option({ on: ['tls.createSecureContext', 'tls.connect'], key: 'allowPartialTrustChain', values: [true] }, [
    '^20.18.0 || >=22.9.0',
  ]),
  option(
    { on: ['tls.createServer', 'tls.connect'], key: 'pskCallback' },
    `throws(() => tls.createServer({ pskCallback: 'invalid' }))`,
  ),
  option(
    { on: ['tls.createSecureContext', 'tls.createServer', 'tls.connect'], key: 'sigalgs' },
    `throws(() => tls.createSecureContext({ sigalgs: '' }))`,
  ),
  ...['minVersion', 'maxVersion'].map((key) =>
    value(
      {
        on: ['tls.createSecureContext', 'tls.createServer', 'tls.connect', 'https.createServer'],
        key,
        values: ['TLSv1.3'],
      },
      `!!tls.createSecureContext({ ${key}: 'TLSv1.3' }) && throws(() => tls.createSecureContext({ ${key}: 'invalid' }))`,
    ),
  ),
];

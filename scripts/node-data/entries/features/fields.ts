import type { Entries, Entry } from '../entry.ts';

/** Members that `instance` has, which reflection cannot tell from a field that some constructor sets. */
function fieldsOf(owner: string, instance: string, names: string[], documented?: string[]): Entries {
  const field = (name: string): Entry => ({ kind: 'property', probe: `'${name}' in ${instance}`, documented });
  return Object.fromEntries(names.map((name) => [`${owner}.prototype.${name}`, field(name)]));
}

export const fields: Entries[] = [
  fieldsOf('fs.Dirent', `fs.readdirSync('dir', { withFileTypes: true })[0]`, ['parentPath', 'path']),
  fieldsOf('URLSearchParams', 'new url.URLSearchParams()', ['size']),
  fieldsOf('Navigator', 'navigator', ['language', 'languages', 'locks', 'platform', 'userAgent']),
  fieldsOf('Request', `new Request('http://127.0.0.1')`, ['duplex']),
  fieldsOf('async_hooks.AsyncLocalStorage', 'new async_hooks.AsyncLocalStorage()', ['name']),
  fieldsOf('crypto.KeyObject', `crypto.generateKeyPairSync('ed25519').publicKey`, ['asymmetricKeyDetails']),
  fieldsOf('crypto.X509Certificate', 'crypto.X509Certificate.prototype', ['validFromDate', 'validToDate']),
  fieldsOf('https.Server', 'https.createServer({})', ['keepAliveTimeoutBuffer', 'requestTimeout']),
  fieldsOf('module', 'require.main', ['isPreloading', 'path']),
  {
    'http2.Http2ServerResponse.prototype.req': {
      kind: 'property',
      probe: `const server = http2.createServer((req, res) => done(res.req === req)).listen(0, '127.0.0.1', () =>
        http2.connect('http://127.0.0.1:' + server.address().port).request({}))`,
    },
    'net.Socket.prototype.autoSelectFamilyAttemptedAddresses': {
      kind: 'property',
      probe: `const addresses = [{ address: '127.0.0.1', family: 4 }, { address: '::1', family: 6 }];
      const server = net.createServer().listen(0, '127.0.0.1', () => {
        const lookup = (_, options, give) => setImmediate(() => (options.all ? give(null, addresses) : done(false)));
        const socket = net.connect({ host: 'localhost', port: server.address().port, autoSelectFamily: true, lookup }, () =>
          done(Array.isArray(socket.autoSelectFamilyAttemptedAddresses)));
      })`,
    },
    // The name is defined from 25.0.0 on, but there is no storage behind it without --localstorage-file.
    localStorage: {
      kind: 'property',
      stub: 'localStorage (stub)',
      probe: `localStorage.setItem('a', 'b'); localStorage.getItem('a') === 'b'`,
      unreleased: true,
    },
    'localStorage (stub)': {
      kind: 'behavior',
      title: 'A `localStorage` with no methods',
      probe: `'localStorage' in global && (throws(() => localStorage) || localStorage !== undefined && !localStorage.getItem)`,
    },
  },
];

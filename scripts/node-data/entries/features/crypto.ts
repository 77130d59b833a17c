import { option, parameter, value } from '../describe.ts';
import type { Entries } from '../entry.ts';

const KEY_PAIR = ['crypto.generateKeyPair', 'crypto.generateKeyPairSync'];
const CIPHERS = ['crypto.createCipheriv', 'crypto.createDecipheriv'];
const HASHES = ['crypto.createHash', 'crypto.createHmac'];
const EC = `const { privateKey, publicKey } = crypto.generateKeyPairSync('ec', { namedCurve: 'P-256' }), data = Buffer.from('a');`;
const SUBTLE = 'crypto.webcrypto.subtle';

const keyType = (...values: string[]): Entries =>
  value({ on: KEY_PAIR, argument: [0], values }, `!!crypto.generateKeyPairSync('${values[0]}', { group: 'modp2' })`);

const hash = (...values: string[]): Entries =>
  value({ on: HASHES, argument: [0], values }, `!!crypto.createHash('${values[0]}').digest()`);

const cipher = (keyBytes: number, ivBytes: number, ...values: string[]): Entries =>
  value(
    { on: CIPHERS, argument: [0], values },
    `!!crypto.createCipheriv('${values[0]}', crypto.randomBytes(${keyBytes}), crypto.randomBytes(${ivBytes}), { authTagLength: 16 })`,
  );

const webAlgorithm = (name: string, usage: string): Entries =>
  value(
    { on: ['SubtleCrypto.prototype.generateKey', 'SubtleCrypto.prototype.importKey'], key: 'name', values: [name] },
    `${SUBTLE}.generateKey({ name: '${name}' }, true, ['${usage}']).then(Boolean)`,
  );

export const cryptography: Entries[] = [
  hash('md4'),
  hash('whirlpool'),
  hash('ripemd160', 'rmd160'),
  hash('sha3-256', 'sha3-224', 'sha3-384', 'sha3-512'),
  cipher(16, 0, 'rc4'),
  cipher(16, 8, 'bf-cbc', 'bf-ecb', 'blowfish', 'cast5-cbc', 'rc2-cbc'),
  cipher(8, 8, 'des-cbc', 'des-ecb', 'des'),
  cipher(32, 12, 'chacha20-poly1305'),
  keyType('ed25519', 'ed448', 'x25519', 'x448'),
  keyType('dh'),
  keyType('ml-dsa-44', 'ml-dsa-65', 'ml-dsa-87'),
  keyType('ml-kem-512', 'ml-kem-768', 'ml-kem-1024'),
  option(
    { on: ['crypto.createHash'], argument: [1], key: 'outputLength' },
    `crypto.createHash('shake128', { outputLength: 3 }).digest().length === 3`,
  ),
  parameter(
    'algorithm,data,options',
    'An options object for',
    { on: ['crypto.hash'], argument: [2], shape: 'object' },
    `crypto.hash('sha1', 'a', { outputEncoding: 'base64' }).endsWith('=')`,
  ),
  value(
    { on: ['crypto.KeyObject.prototype.export'], argument: [0], key: 'format', values: ['jwk'] },
    `${EC} publicKey.export({ format: 'jwk' }).kty === 'EC'`,
    { documented: ['15.9.0'] },
  ),
  value(
    { on: ['crypto.createPublicKey', 'crypto.createPrivateKey'], argument: [0], key: 'format', values: ['jwk'] },
    `${EC} !!crypto.createPublicKey({ key: publicKey.export({ format: 'jwk' }), format: 'jwk' })`,
  ),
  value(
    { on: KEY_PAIR, argument: [1], key: '*.format', values: ['jwk'] },
    `crypto.generateKeyPairSync('ed25519', { publicKeyEncoding: { format: 'jwk' } }).publicKey.kty === 'OKP'`,
    { title: "The key encoding format 'jwk' of crypto.generateKeyPair" },
  ),
  value(
    {
      on: ['crypto.sign', 'crypto.verify', 'crypto.Sign.prototype.sign', 'crypto.Verify.prototype.verify'],
      key: 'dsaEncoding',
      values: ['ieee-p1363'],
    },
    `${EC} crypto.sign('sha256', data, { key: privateKey, dsaEncoding: 'ieee-p1363' }).length === 64`,
    { documented: ['13.2.0'] },
  ),
  parameter(
    'algorithm,data,key,callback',
    'The callback of',
    { on: ['crypto.sign'], argument: [3] },
    `${EC} crypto.sign('sha256', data, privateKey, (error) => done(!error))`,
  ),
  parameter(
    'algorithm,data,key,signature,callback',
    'The callback of',
    { on: ['crypto.verify'], argument: [4] },
    `${EC} void crypto.verify('sha256', data, publicKey, crypto.sign('sha256', data, privateKey), (_, valid) => done(valid))`,
  ),
  parameter(
    'options,callback',
    'The callback of',
    { on: ['crypto.diffieHellman'], argument: [1] },
    `${EC} crypto.diffieHellman({ privateKey, publicKey }, (error) => done(!error))`,
  ),
  ...['oaepHash', 'oaepLabel'].map((key) =>
    option(
      { on: ['crypto.publicEncrypt', 'crypto.privateDecrypt'], argument: [0], key },
      `const key = crypto.generateKeyPairSync('rsa', { modulusLength: 512 }).publicKey;
      throws(() => crypto.publicEncrypt({ key, ${key}: 1 }, Buffer.from('a')))`,
    ),
  ),
  parameter(
    'string',
    'A string as the key of',
    { on: ['crypto.createSecretKey'], argument: [0], shape: 'string' },
    `crypto.createSecretKey('ab', 'hex').symmetricKeySize === 1`,
    { replacement: '`Buffer.from(key)`' },
  ),
  parameter(
    'ArrayBuffer',
    'An ArrayBuffer as an argument of',
    {
      on: ['timingSafeEqual', 'createHmac', 'createSecretKey', 'pbkdf2', 'pbkdf2Sync'].map((name) => `crypto.${name}`),
      shape: 'ArrayBuffer',
    },
    `crypto.timingSafeEqual(new ArrayBuffer(1), new ArrayBuffer(1))`,
    { title: 'An ArrayBuffer as an argument of this crypto function', replacement: '`Buffer.from(arrayBuffer)`' },
  ),
  webAlgorithm('Ed25519', 'sign'),
  webAlgorithm('X25519', 'deriveBits'),
  webAlgorithm('ML-DSA-65', 'sign'),
  webAlgorithm('ChaCha20-Poly1305', 'encrypt'),
  value(
    { on: ['SubtleCrypto.prototype.digest'], argument: [0], values: ['SHA3-256', 'SHA3-384', 'SHA3-512'] },
    `${SUBTLE}.digest('SHA3-256', Buffer.from('a')).then(Boolean)`,
  ),
  parameter(
    'algorithm,key',
    'Leaving out the length of',
    { on: ['SubtleCrypto.prototype.deriveBits'], argument: [2], shape: 'absent' },
    `${SUBTLE}.generateKey({ name: 'ECDH', namedCurve: 'P-256' }, true, ['deriveBits'])
      .then((keys) => ${SUBTLE}.deriveBits({ name: 'ECDH', public: keys.publicKey }, keys.privateKey)).then(Boolean)`,
  ),
];

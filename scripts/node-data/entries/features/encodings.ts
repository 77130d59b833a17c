import type { Trigger } from '../../../../src/sdk/changelog-schema.ts';
import type { Entries, Entry } from '../entry.ts';

const methods = (owner: string, ...names: string[]): string[] => names.map((name) => `${owner}.prototype.${name}`);
const twins = (name: string): string[] => [`fs.${name}`, `fs.${name}Sync`, `fs.promises.${name}`];

const FILES = [
  ...['readFile', 'writeFile', 'appendFile'].flatMap(twins),
  'fs.createReadStream',
  'fs.createWriteStream',
];

function base64url(when: Trigger, probe: string): Entry {
  return {
    kind: 'option',
    title: "The 'base64url' encoding",
    when: { ...when, values: ['base64url'] },
    probe,
    replacement: "`'base64'`, and on output `.replace(/\\+/g, '-').replace(/\\//g, '_').replace(/=/g, '')`",
  };
}

export const encodings: Entries = {
  "Buffer('base64url')": base64url(
    {
      on: [
        'Buffer.prototype.toString',
        'string_decoder.StringDecoder',
        'stream.Readable.prototype.setEncoding',
        'stream.Writable.prototype.setDefaultEncoding',
      ],
      argument: [0],
    },
    `Buffer.from([255]).toString('base64url') === '_w'`,
  ),
  "Buffer.from('base64url')": base64url(
    {
      on: [
        'Buffer.from',
        'Buffer.alloc',
        'Buffer.byteLength',
        ...methods('Buffer', 'write', 'fill', 'includes', 'indexOf', 'lastIndexOf'),
      ],
      argument: [1, 2, 3],
    },
    `Buffer.from('_w', 'base64url')[0] === 255`,
  ),
  "crypto.Hash('base64url')": base64url(
    {
      on: [
        ...['Hash', 'Hmac'].flatMap((name) => methods(`crypto.${name}`, 'digest', 'update')),
        ...['Cipheriv', 'Decipheriv'].flatMap((name) => methods(`crypto.${name}`, 'update', 'final')),
        ...methods('crypto.Sign', 'sign', 'update'),
        ...methods('crypto.Verify', 'verify', 'update'),
        ...methods('crypto.ECDH', 'generateKeys', 'computeSecret', 'getPublicKey', 'getPrivateKey', 'setPrivateKey'),
        'crypto.createSecretKey',
      ],
    },
    `/^[\\w-]{43}$/.test(crypto.createHash('sha256').digest('base64url'))`,
  ),
  "fs.readFile('base64url')": base64url(
    { on: FILES, argument: [1, 2] },
    `fs.readFileSync('file', 'base64url') === 'dGV4dA'`,
  ),
  "fs.readFile({encoding:'base64url'})": base64url(
    { on: FILES, argument: [1, 2], key: 'encoding' },
    `fs.readFileSync('file', { encoding: 'base64url' }) === 'dGV4dA'`,
  ),
};

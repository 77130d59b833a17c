import type { Entries, Entry } from '../entry.ts';

function methods(owner: string, names: string[], distinctive: NonNullable<Entry['distinctive']>): Entries {
  return Object.fromEntries(names.map((name) => [`${owner}.prototype.${name}`, { distinctive }]));
}

const BIG_INTEGERS = ['Int', 'UInt', 'Uint'].flatMap((sign) => [`Big${sign}64BE`, `Big${sign}64LE`]);
const UNSIGNED = ['8', '16BE', '16LE', '32BE', '32LE'].map((size) => `Uint${size}`);
const SET_METHODS = [
  'union',
  'intersection',
  'difference',
  'symmetricDifference',
  'isSubsetOf',
  'isSupersetOf',
  'isDisjointFrom',
];

/** Methods whose name is rare outside the built-in. A name has one owner: Array before String before TypedArray. */
export const distinctive: Entries[] = [
  methods('Array', ['at'], { arguments: [1, 1], first: 'number' }),
  methods('Array', ['findLast', 'findLastIndex', 'flatMap'], { arguments: [1, 2], first: 'function' }),
  methods('Array', ['flat'], { arguments: [0, 1], first: 'number' }),
  methods('Array', ['toSorted'], { arguments: [0, 1], first: 'function' }),
  methods('Array', ['toReversed'], { arguments: [0, 0] }),
  methods('Array', ['toSpliced'], { arguments: [1, 99], first: 'number' }),
  methods('Array', ['with'], { arguments: [2, 2], first: 'index' }),
  methods('String', ['replaceAll'], { arguments: [2, 2] }),
  methods('String', ['matchAll'], { arguments: [1, 1] }),
  methods('String', ['padStart', 'padEnd'], { arguments: [1, 2], first: 'number' }),
  methods('String', ['trimStart', 'trimEnd', 'isWellFormed', 'toWellFormed'], { arguments: [0, 0] }),
  methods('Set', SET_METHODS, { arguments: [1, 1], first: 'object' }),
  methods('Map', ['getOrInsert', 'getOrInsertComputed'], { arguments: [2, 2] }),
  methods('ArrayBuffer', ['transferToFixedLength'], { arguments: [0, 1] }),
  methods('DataView', ['getFloat16', 'getBigInt64', 'getBigUint64'], { arguments: [1, 2], first: 'number' }),
  methods('DataView', ['setFloat16', 'setBigInt64', 'setBigUint64'], { arguments: [2, 3], first: 'number' }),
  methods(
    'Buffer',
    [...BIG_INTEGERS, ...UNSIGNED].map((type) => `read${type}`),
    { arguments: [0, 1], first: 'number' },
  ),
  methods(
    'Buffer',
    [...BIG_INTEGERS, ...UNSIGNED].map((type) => `write${type}`),
    { arguments: [1, 2] },
  ),
  methods('AbortSignal', ['throwIfAborted'], { arguments: [0, 0] }),
  methods('Headers', ['getSetCookie'], { arguments: [0, 0] }),
  methods('http.Server', ['closeAllConnections', 'closeIdleConnections'], { arguments: [0, 0] }),
  methods('http.ServerResponse', ['writeEarlyHints'], { arguments: [1, 2], first: 'object' }),
  methods('http.OutgoingMessage', ['appendHeader'], { arguments: [2, 2], first: 'string', near: ['res', 'response'] }),
  methods('http.IncomingMessage', ['headersDistinct', 'trailersDistinct'], { arguments: [0, 0] }),
  methods('fs.Dirent', ['parentPath'], {
    arguments: [0, 0],
    near: ['withFileTypes', 'isDirectory', 'isFile', 'dirent'],
  }),
  methods('net.Socket', ['resetAndDestroy'], { arguments: [0, 0] }),
];

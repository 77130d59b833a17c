import { event, option, parameter, value } from '../describe.ts';
import type { Entries } from '../entry.ts';

const CLASSES = ['stream.Readable', 'stream.Writable', 'stream.Duplex', 'stream.Transform'];
const PIPELINES = ['stream.pipeline', 'stream.promises.pipeline'];
const FINISHED = ['stream.finished', 'stream.promises.finished'];
const SINK = 'new stream.PassThrough().resume()';
const WEB = `require('stream/web')`;
const inflaters = (names: string[]): string[] => names.flatMap((name) => [`zlib.${name}`, `zlib.${name}Sync`]);
const lineReader = (options: string): string =>
  `const input = new stream.PassThrough();
  const lines = readline.createInterface({ input, output: ${SINK}, terminal: true, ${options} });`;

export const streams: Entries[] = [
  option(
    { on: CLASSES, argument: [0], key: 'signal' },
    `new stream.Readable({ read() {}, signal: abortSoon() }).on('error', doneIfAborted)`,
    { documented: ['15.5.0'] },
  ),
  option({ on: CLASSES, argument: [0], key: 'construct' }, `new stream.Readable({ construct: () => done(true) })`),
  option(
    { on: CLASSES, argument: [0], key: 'autoDestroy', values: [true] },
    `new stream.Readable({ autoDestroy: true, read() { this.push(null); }, destroy: () => done(true) }).resume()`,
  ),
  option(
    { on: FINISHED, argument: [1], key: 'signal' },
    `stream.finished(new stream.PassThrough(), { signal: abortSoon() }, doneIfAborted)`,
    { documented: ['15.11.0'] },
  ),
  option(
    { on: ['stream.promises.finished'], argument: [1], key: 'cleanup', values: [true] },
    `const s = ${SINK}.end(); stream.promises.finished(s, { cleanup: true }).then(() => s.listenerCount('error') === 0)`,
  ),
  option(
    { on: ['stream.promises.pipeline'], key: 'signal' },
    `stream.promises.pipeline(new stream.PassThrough(), ${SINK}, { signal: abortSoon() }).catch(doneIfAborted)`,
  ),
  option(
    { on: ['stream.promises.pipeline'], key: 'end', values: [false] },
    `const sink = ${SINK}; stream.promises.pipeline(stream.Readable.from(['a']), sink, { end: false }).then(() => !sink.writableEnded)`,
  ),
  parameter(
    'function',
    'A generator function as a stage of',
    { on: ['stream.pipeline'], argument: [0], shape: 'function' },
    `stream.pipeline(async function* () { yield 'a'; }, ${SINK}, (error) => done(!error))`,
    { replacement: '`Readable.from(generator())`' },
  ),
  parameter(
    'ReadableStream',
    'A web stream as the source of',
    { on: PIPELINES, argument: [0], shape: 'ReadableStream' },
    `stream.pipeline(new (${WEB}.ReadableStream)({ start: (c) => c.close() }), ${SINK}, (error) => done(!error))`,
  ),
  parameter(
    'WritableStream',
    'A web stream as the destination of',
    { on: PIPELINES, shape: 'WritableStream' },
    `stream.pipeline(stream.Readable.from(['a']), new (${WEB}.WritableStream)(), (error) => done(!error))`,
  ),
  parameter(
    'TransformStream',
    'A web stream as a stage of',
    { on: PIPELINES, shape: 'TransformStream' },
    `stream.pipeline(stream.Readable.from(['a']), new (${WEB}.TransformStream)(), ${SINK}, (error) => done(!error))`,
  ),
  parameter(
    'ReadableStream',
    'A web stream as the argument of',
    { on: FINISHED, argument: [0], shape: 'ReadableStream' },
    `stream.finished(new (${WEB}.ReadableStream)({ start: (c) => c.close() }), (error) => done(!error))`,
  ),
  parameter(
    'signal,ReadableStream',
    'A web stream as the argument of',
    { on: ['stream.addAbortSignal'], argument: [1], shape: 'ReadableStream' },
    `!!stream.addAbortSignal(new AbortController().signal, new (${WEB}.ReadableStream)())`,
  ),
  value(
    { on: ['stream.Readable.toWeb'], argument: [1], key: 'type', values: ['bytes'] },
    `!!stream.Readable.toWeb(new stream.PassThrough(), { type: 'bytes' }).getReader({ mode: 'byob' })`,
  ),
  option(
    { on: ['ReadableStreamBYOBReader.prototype.read'], argument: [1], key: 'min' },
    `new (${WEB}.ReadableStream)({ type: 'bytes', pull: (c) => c.enqueue(new Uint8Array(1)) })
      .getReader({ mode: 'byob' }).read(new Uint8Array(4), { min: 3 }).then((read) => read.value.length >= 3)`,
  ),
  option(
    { on: ['TransformStream'], argument: [0], key: 'cancel' },
    `new (${WEB}.TransformStream)({ cancel: () => done(true) }).readable.cancel()`,
  ),
  ...['deflate-raw', 'brotli'].map((format) =>
    value(
      { on: ['CompressionStream', 'DecompressionStream'], argument: [0], values: [format] },
      `!!new (${WEB}.CompressionStream)('${format}')`,
    ),
  ),

  option(
    {
      on: inflaters(['gunzip', 'unzip', 'inflate', 'inflateRaw', 'brotliDecompress']),
      argument: [1],
      key: 'maxOutputLength',
    },
    `throws(() => zlib.gunzipSync(zlib.gzipSync(Buffer.alloc(99)), { maxOutputLength: 1 }))`,
  ),
  option(
    { on: inflaters(['gunzip', 'unzip', 'inflate']), argument: [1], key: 'rejectGarbageAfterEnd', values: [true] },
    `throws(() => zlib.inflateSync(Buffer.concat([zlib.deflateSync('a'), Buffer.from('b')]), { rejectGarbageAfterEnd: true }))`,
  ),
  option(
    { on: inflaters(['zstdCompress', 'zstdDecompress']), argument: [1], key: 'dictionary' },
    `const dictionary = Buffer.from('a text that is long enough to be worth a reference');
    zlib.zstdCompressSync(dictionary, { dictionary }).length < zlib.zstdCompressSync(dictionary).length`,
  ),
  option(
    { on: inflaters(['brotliCompress', 'brotliDecompress']), argument: [1], key: 'dictionary' },
    `const dictionary = crypto.randomBytes(200); zlib.brotliCompressSync(dictionary, { dictionary }).length < 100`,
  ),

  option(
    { on: ['readline.createInterface'], argument: [0], key: 'signal' },
    `${lineReader('signal: abortSoon()')} lines.on('close', () => done(true))`,
  ),
  option(
    { on: ['readline.createInterface'], argument: [0], key: 'history' },
    `${lineReader(`history: ['a']`)} lines.history[0] === 'a'`,
  ),
  option(
    { on: ['readline.createInterface'], argument: [0], key: 'tabSize' },
    `${lineReader('tabSize: 3')} lines.tabSize === 3`,
  ),
  event(
    ['readline.Interface'],
    'history',
    `${lineReader('')} lines.on('history', () => done(true)); void input.write('a\\n')`,
  ),
  parameter(
    'query,options',
    'An options object for',
    { on: ['readline.Interface.prototype.question'], argument: [1], shape: 'object' },
    `${lineReader('')} lines.question('', {}, () => done(true)); void input.write('a\\n')`,
  ),
  parameter(
    'stream,direction,callback',
    'The callback of',
    { on: ['readline.clearLine'], argument: [2] },
    `void readline.clearLine(${SINK}, 0, () => done(true))`,
  ),
  parameter(
    'stream,x,y,callback',
    'The callback of',
    { on: ['readline.cursorTo', 'readline.moveCursor'], argument: [3] },
    `void readline.cursorTo(${SINK}, 0, 0, () => done(true))`,
  ),
];

import { parameter } from '../describe.ts';
import type { Entries } from '../entry.ts';

/** The names that `process.binding` once took and no longer does, with the public module that does the job. */
const BINDINGS = {
  async_wrap: 'async_hooks',
  crypto: 'crypto',
  http2: 'http2',
  http_parser: 'http',
  performance: 'perf_hooks',
  serdes: 'v8',
  signal_wrap: 'process',
  timer_wrap: 'timers',
  trace_events: 'trace_events',
  url: 'url',
  v8: 'v8',
};

const STREAM_CLASSES = ['Readable', 'Writable', 'Duplex', 'Transform', 'PassThrough'];

const binding = ([name, module]: [string, string]): Entries =>
  parameter(
    `'${name}'`,
    `The name '${name}' for`,
    { on: ['process.binding'], argument: [0], values: [name] },
    `typeof process.binding('${name}') === 'object'`,
    { replacement: `the public API of \`${module}\`` },
  );

const privateModule = (id: string, replacement: string): Entries => ({
  [id]: { kind: 'module', probe: `Boolean(require('${id}'))`, replacement },
});

const responseField = (name: string, replacement: string): Entries => ({
  [`http.OutgoingMessage.prototype.${name}`]: {
    kind: 'property',
    probe: `'${name}' in new http.OutgoingMessage()`,
    replacement,
  },
});

/** Private names that packages used all the same, and that later releases took away. */
export const internals: Entries[] = [
  ...Object.entries(BINDINGS).map(binding),
  ...STREAM_CLASSES.map((name) => privateModule(`_stream_${name.toLowerCase()}`, `\`require('stream').${name}\``)),
  privateModule('_stream_wrap', '`stream.Duplex`'),
  responseField('_headers', '`getHeaders()`'),
  responseField('_headerNames', '`getRawHeaderNames()`'),
  {
    'module._debug': { kind: 'function', probe: `typeof require('module')._debug === 'function'` },
    'timers._unrefActive': {
      kind: 'function',
      probe: `typeof timers._unrefActive === 'function'`,
      replacement: '`timeout.refresh()`',
    },
  },
];

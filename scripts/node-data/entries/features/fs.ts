import { option, parameter } from '../describe.ts';
import type { Entries } from '../entry.ts';

const twins = (name: string): string[] => [`fs.${name}`, `fs.${name}Sync`, `fs.promises.${name}`];
const STREAMS = ['fs.createReadStream', 'fs.createWriteStream'];
const FILE_HANDLE = 'fs.promises.FileHandle.prototype';
const STATS = ['fs.stat', 'fs.lstat', 'fs.fstat'].flatMap((name) => [name, `${name}Sync`]);

export const fileSystem: Entries[] = [
  option(
    { on: twins('mkdir'), argument: [1], key: 'recursive', values: [true] },
    `fs.mkdirSync('a/b', { recursive: true }); fs.existsSync('a/b')`,
  ),
  option(
    { on: twins('readdir'), argument: [1], key: 'withFileTypes', values: [true] },
    `fs.readdirSync('dir', { withFileTypes: true })[0].isFile()`,
  ),
  option(
    { on: twins('readdir'), argument: [1], key: 'recursive', values: [true] },
    `fs.readdirSync('.', { recursive: true }).includes('dir/inner')`,
    { replacement: 'a function that calls itself on each directory of `fs.readdir(dir, { withFileTypes: true })`' },
  ),
  option(
    { on: twins('opendir'), argument: [1], key: 'recursive', values: [true] },
    `const dir = fs.opendirSync('.', { recursive: true }); let n = 0; while (dir.readSync()) n++; n === 3`,
  ),
  option(
    { on: twins('rmdir'), argument: [1], key: 'recursive', values: [true] },
    `fs.rmdirSync('dir', { recursive: true }); !fs.existsSync('dir')`,
    { replacement: '`(fs.rmSync || fs.rmdirSync)(dir, { recursive: true })`' },
  ),
  option(
    { on: [...STATS, 'fs.promises.stat', 'fs.promises.lstat'], argument: [1], key: 'bigint', values: [true] },
    `typeof fs.statSync('file', { bigint: true }).size === 'bigint'`,
  ),
  option(
    { on: ['fs.statSync', 'fs.lstatSync'], argument: [1], key: 'throwIfNoEntry', values: [false] },
    `[fs.statSync, fs.lstatSync].every((stat) => stat('none', { throwIfNoEntry: false }) === undefined)`,
    { replacement: '`fs.existsSync(path) ? fs.statSync(path) : undefined`' },
  ),
  option(
    { on: ['fs.stat', 'fs.promises.stat'], argument: [1], key: 'throwIfNoEntry', values: [false] },
    `fs.promises.stat('none', { throwIfNoEntry: false }).then((stats) => stats === undefined)`,
  ),
  option(
    { on: ['fs.readFile', 'fs.promises.readFile'], argument: [1], key: 'signal' },
    `fs.readFile('file', { signal: aborted() }, doneIfAborted)`,
  ),
  option(
    { on: ['fs.writeFile', 'fs.promises.writeFile'], argument: [2], key: 'signal' },
    `fs.writeFile('file', 'a', { signal: aborted() }, doneIfAborted)`,
  ),
  option(
    { on: [...twins('writeFile'), ...twins('appendFile')], argument: [2], key: 'flush', values: [true] },
    `throws(() => fs.writeFileSync('file', 'a', { flush: 'invalid' }))`,
  ),
  option(
    { on: ['fs.createWriteStream'], argument: [1], key: 'flush', values: [true] },
    `throws(() => fs.createWriteStream('file', { flush: 'invalid' }))`,
  ),
  option(
    { on: STREAMS, argument: [1], key: 'signal' },
    `fs.createReadStream('file', { signal: aborted() }).on('error', doneIfAborted)`,
    { documented: ['15.5.0'] },
  ),
  option(
    { on: STREAMS, argument: [1], key: 'fs' },
    `fs.createReadStream('file', { fs: { open: () => done(true), read() {}, close() {} } })`,
  ),
  parameter(
    '{fd:FileHandle}',
    'A FileHandle as the `fd` of',
    { on: STREAMS, argument: [1], key: 'fd', shape: 'fs.promises.FileHandle' },
    `fs.promises.open('file', 'r').then((fd) => { fs.createReadStream(null, { fd }).on('data', () => done(true)); })`,
  ),
  option(
    { on: ['fs.watch'], argument: [1], key: 'signal' },
    `fs.watch('dir', { signal: aborted(), persistent: false }).on('close', () => done(true)); setTimeout(done, 50)`,
    { documented: ['15.9.0'] },
  ),
  option(
    { on: ['fs.watch', 'fs.promises.watch'], argument: [1], key: 'recursive', values: [true] },
    // Before 20.12.0 and 21.7.0 it polls, every five seconds.
    `fs.mkdirSync('dir/deep');
    fs.watch('dir', { recursive: true }, () => done(true));
    setTimeout(() => fs.writeFileSync('dir/deep/a', 'a'), 300);
    setTimeout(done, 8000)`,
    { title: 'On Linux, the `recursive` option of fs.watch', documented: ['19.1.0'] },
  ),
  option(
    { on: ['fs.watch', 'fs.promises.watch'], argument: [1], key: 'ignore' },
    `throws(() => fs.watch('dir', { ignore: 1 }))`,
  ),
  option(
    { on: twins('cp'), argument: [2], key: 'verbatimSymlinks', values: [true] },
    `fs.symlinkSync('inner', 'dir/link');
    fs.cpSync('dir', 'copy', { recursive: true, verbatimSymlinks: true });
    fs.readlinkSync('copy/link') === 'inner'`,
  ),
  option(
    { on: twins('cp'), argument: [2], key: 'mode' },
    `!!fs.cpSync && throws(() => fs.cpSync('file', 'b', { mode: -1 }))`,
  ),
  option(
    { on: twins('glob'), argument: [1], key: 'withFileTypes', values: [true] },
    `fs.globSync('file', { withFileTypes: true })[0].isFile()`,
  ),
  option(
    { on: twins('glob'), argument: [1], key: 'followSymlinks', values: [true] },
    `fs.symlinkSync('dir', 'link'); fs.globSync('**', { followSymlinks: true }).includes('link/inner')`,
  ),
  parameter(
    '{exclude:[]}',
    'An array as the `exclude` of',
    { on: twins('glob'), argument: [1], key: 'exclude', shape: 'array' },
    `fs.globSync('*', { exclude: ['dir'] }).join() === 'file'`,
  ),
  parameter(
    '{cwd:URL}',
    'A URL as the `cwd` of',
    { on: twins('glob'), argument: [1], key: 'cwd', shape: 'URL' },
    `fs.globSync('*', { cwd: url.pathToFileURL('dir') }).join() === 'inner'`,
  ),
  parameter(
    'URL',
    'A URL as the path of',
    { on: ['fs.rm', 'fs.promises.rm'], argument: [0], shape: 'URL' },
    `fs.rm(url.pathToFileURL('dir'), { recursive: true }, (error) => done(!error && !fs.existsSync('dir')))`,
  ),
  parameter(
    'URL',
    'A URL as the prefix of',
    { on: twins('mkdtemp'), argument: [0], shape: 'URL' },
    `fs.existsSync(fs.mkdtempSync(url.pathToFileURL('a')))`,
  ),
  parameter(
    'Buffer',
    'A Buffer as the prefix of',
    { on: twins('mkdtemp'), argument: [0], shape: 'Buffer' },
    `fs.existsSync(fs.mkdtempSync(Buffer.from('a')))`,
  ),
  parameter(
    'fd',
    'Leaving out the callback of',
    { on: ['fs.close'], argument: [1], shape: 'absent' },
    `var fd = fs.openSync('file', 'r'); !throws(function () { fs.close(fd); })`,
    { documented: ['15.9.0', '9.0.0'], replacement: '`fs.close(fd, () => {})`' },
  ),
  parameter(
    'path',
    'Leaving out the flags of',
    { on: ['fs.openSync', 'fs.promises.open'], argument: [1], shape: 'absent' },
    `fs.openSync('file') > 0`,
    { replacement: "the flags `'r'`" },
  ),
  parameter(
    'fd,callback',
    'Leaving out the buffer of',
    { on: ['fs.read'], argument: [1], shape: 'function' },
    `fs.read(fs.openSync('file', 'r'), (_, bytes) => done(bytes === 4))`,
  ),
  parameter(
    'fd,buffer,options',
    'Options after the buffer of',
    { on: ['fs.read'], argument: [2], shape: 'object' },
    `fs.read(fs.openSync('file', 'r'), Buffer.alloc(9), { length: 2 }, (_, bytes) => done(bytes === 2))`,
  ),
  parameter(
    'fd,buffer',
    'Leaving out the offset and length of',
    { on: ['fs.readSync'], argument: [2], shape: 'absent' },
    `fs.readSync(fs.openSync('file', 'r'), Buffer.alloc(9)) === 4`,
    { replacement: '`fs.readSync(fd, buffer, 0, buffer.length, null)`' },
  ),
  parameter(
    'fd,buffer,options',
    'An options object for',
    { on: ['fs.readSync'], argument: [2], shape: 'object' },
    `fs.readSync(fs.openSync('file', 'r'), Buffer.alloc(9), { length: 2 }) === 2`,
  ),
  parameter(
    'fd,buffer,options',
    'An options object for',
    { on: ['fs.writeSync', 'fs.write'], argument: [2], shape: 'object' },
    `fs.writeSync(fs.openSync('file', 'w'), Buffer.alloc(9), { length: 2 }) === 2`,
  ),
  parameter(
    'buffer,options',
    'Options after the buffer of',
    { on: [`${FILE_HANDLE}.read`], argument: [1], shape: 'object' },
    `fs.promises.open('file', 'r').then((file) => file.read(Buffer.alloc(9), { length: 2 })).then((r) => r.bytesRead === 2)`,
  ),
  parameter(
    'buffer,options',
    'Options after the buffer of',
    { on: [`${FILE_HANDLE}.write`], argument: [1], shape: 'object' },
    `fs.promises.open('file', 'w').then((file) => file.write(Buffer.alloc(9), { length: 2 })).then((r) => r.bytesWritten === 2)`,
  ),
  parameter(
    'path,Readable',
    'A stream as the data of',
    { on: ['fs.promises.writeFile', 'fs.promises.appendFile'], argument: [1], shape: 'stream.Readable' },
    `fs.promises.writeFile('b', fs.createReadStream('file')).then(() => fs.readFileSync('b', 'utf8') === 'text')`,
  ),
  parameter(
    'path,number',
    'A number as the data of',
    { on: [...twins('writeFile'), ...twins('appendFile')], argument: [1], shape: 'number' },
    `fs.writeFileSync('file', 1); fs.readFileSync('file', 'utf8') === '1'`,
    { replacement: '`String(data)`' },
  ),
  parameter(
    'fd',
    'A file descriptor as the path of',
    { on: ['fs.truncate', 'fs.truncateSync'], argument: [0], shape: 'number' },
    `fs.truncateSync(fs.openSync('file', 'r+'), 1); fs.statSync('file').size === 1`,
    { replacement: '`fs.ftruncate`' },
  ),
];

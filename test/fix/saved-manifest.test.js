import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { openFile } from '../../dist/src/fix/saved-file.js';
import { execute, folder, read, sdkcheck, write } from '../cli/run.js';

const text = (node, hook) => `{
  "name": "example",
  "author": "René",
  "engines": { "node": "${node}" },
  "scripts": {
    "prepack": "echo déjà \\u4e2d \\u00fc${hook}"
  }
}
`;
const utf16 = (json) => Buffer.from(`\uFEFF${json}`, 'utf16le');

const FORMS = {
  'a byte-order mark': (json) => Buffer.from(`\uFEFF${json}`),
  'UTF-16': utf16,
  'UTF-16, big-endian': (json) => utf16(json).swap16(),
  'Latin-1': (json) => Buffer.from(json, 'latin1'),
  'UTF-8 with one byte of Latin-1': (json) =>
    Buffer.from(Buffer.from(json).toString('latin1').replace('Ã©', 'é'), 'latin1'),
  'CRLF and tabs': (json) => Buffer.from(json.replaceAll('\n', '\r\n').replaceAll('  ', '\t')),
};

for (const [title, save] of Object.entries(FORMS)) {
  test.serial(`init and --fix change only their value in a manifest saved with ${title}`, async (t) => {
    const root = folder(t, { 'package.json': save(text('>=14', '')), 'index.js': 'Object.hasOwn(a, b);' });
    t.is((await sdkcheck(root, 'init')).status, 0);
    t.is((await sdkcheck(root, '--fix')).status, 0);
    t.deepEqual(readFileSync(join(root, 'package.json')), save(text('>=16.9.0', ' && sdkcheck --strict')));
  });
}

test('any bytes come back as they were around an edit', (t) => {
  const root = folder(t);
  const byte = fc.constantFrom(0x41, 0x80, 0x9f, 0xbd, 0xbf, 0xc3, 0xe2, 0xe9, 0xed, 0xef, 0xf0, 0xf4);
  const roundTrip = fc.property(fc.array(byte, { maxLength: 12 }), (bytes) => {
    write(root, { file: Buffer.from([0x20, ...bytes]) });
    const saved = openFile(join(root, 'file'));
    return saved.encode(`é${saved.text}`).equals(Buffer.from([0xc3, 0xa9, 0x20, ...bytes]));
  });
  t.notThrows(() => fc.assert(roundTrip, { seed: 1, numRuns: 500 }));
});

test('an edit that would change more than its value is refused', async (t) => {
  const twice = '{"name":"a","scripts":{"prepublishOnly":"x","prepublishOnly":"sdkcheck --strict","prepare":"tsc"}}';
  const root = folder(t, { 'package.json': twice });
  const { status, stderr } = await sdkcheck(root, 'init');
  t.deepEqual([status, read(root, 'package.json')], [2, twice]);
  t.regex(stderr, /^sdkcheck: package\.json: "scripts\.prepublishOnly" cannot be changed/);
});

test('the diff of a dry run is a patch that gives what --fix writes', async (t) => {
  const before = FORMS['CRLF and tabs'](text('>=14', '').trimEnd());
  const root = folder(t, { 'package.json': before, 'index.js': 'Object.hasOwn(a, b);' });
  const { stdout } = await sdkcheck(root, '--fix', '--dry-run');
  write(root, { 'fix.patch': /^--- [^]*?\n(?=\n)/m.exec(stdout)[0] });
  t.like(await execute('git', ['apply', '-p0', 'fix.patch'], { cwd: root }), { status: 0 });
  t.deepEqual(readFileSync(join(root, 'package.json')), FORMS['CRLF and tabs'](text('>=16.9.0', '').trimEnd()));
});

import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { Header } from 'tar';
import { unpackTarball } from '../../dist/src/project/packing/tarball.js';
import { folder, load, refusal } from './project.js';

function archive(...entries) {
  const blocks = entries.flatMap(({ text = '', ...fields }) => {
    const header = new Header({ type: 'File', size: text.length, mode: 0o644, ...fields });
    header.encode();
    return [header.block, Buffer.from(text.padEnd(Math.ceil(text.length / 512) * 512, '\0'))];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]));
}

const manifest = (fields) => ({ path: 'package/package.json', text: JSON.stringify({ name: 'a', ...fields }) });
const loadArchive = (t, bytes) => load(folder(t, { 'a.tgz': bytes }), { path: 'a.tgz' });

test('an archive is checked as it is, and nothing in it is run', async (t) => {
  const fields = { files: ['lib'], sdkcheck: { rules: ['./a.js'], severity: { custom: 'off' } } };
  const project = await loadArchive(t, archive(manifest(fields), { path: 'package/a.js', text: '1' }));
  const [{ layout, config }] = project.packages;
  t.deepEqual([...layout.files.keys()], [`${project.root}/a.js`]);
  t.deepEqual([config.rules, config.severity], [[], {}]);
  t.true(existsSync(project.root));
  project.dispose();
  t.false(existsSync(project.root));
});

for (const [title, bytes, expected] of [
  ['an escape', archive({ path: 'package/../a.js' }), /leads out/],
  ['an absolute path', archive({ path: '/package/a.js' }), /leads out/],
  ['a Windows escape', archive({ path: 'package/..\\a.js' }), /leads out/],
  ['a symbolic link', archive({ path: 'package/a', type: 'SymbolicLink', linkpath: 'b' }), /is a link/],
  ['a hard link', archive({ path: 'package/a', type: 'Link', linkpath: 'package/b' }), /is a link/],
  ['a pipe', archive({ path: 'package/a', type: 'FIFO' }), /neither a file nor a folder/],
  ['a huge file', archive({ path: 'package/a', size: 2 ** 31 }), /more than 1024 MiB/],
  ['a cut-off archive', archive(manifest()).subarray(0, 60), /^a.tgz: Cannot be unpacked/],
  ['what is no archive', Buffer.from('hello'), /^a.tgz: Cannot be unpacked/],
  ['an empty file', Buffer.alloc(0), /^a.tgz: Cannot be unpacked/],
  ['an archive with no manifest', archive({ path: 'package/a.js' }), /no package.json/],
  ['a bad range', archive(manifest({ engines: { node: 'lts' } })), /^a.tgz\/package.json:1:31: /],
]) {
  test(`refuses ${title}`, async (t) => {
    t.regex(await refusal(t, loadArchive(t, bytes)), expected);
  });
}

test('refuses too many entries', async (t) => {
  const root = folder(t, { 'a.tgz': archive(manifest(), { path: 'package/a.js' }) });
  t.regex(await refusal(t, unpackTarball(`${root}/a.tgz`, { bytes: 1000, entries: 1 })), /more than 1 entries/);
});

const withSignals = process.platform === 'win32' ? test.skip : test;

withSignals('nothing is left when the process exits or is interrupted', (t) => {
  const root = folder(t, { 'a.tgz': archive(manifest()) });
  const module = new URL('../../dist/src/project/packing/tarball.js', import.meta.url);
  const run = (ending) => {
    const script = `await (await import(${JSON.stringify(module)})).unpackTarball('a.tgz'); ${ending}`;
    return spawnSync(process.execPath, ['--input-type=module', '-e', script], {
      cwd: root,
      env: { ...process.env, TMPDIR: root },
    });
  };
  t.is(run('process.exit(3)').status, 3);
  t.is(run('setTimeout(() => {}, 60_000); process.kill(process.pid, "SIGINT")').signal, 'SIGINT');
  t.deepEqual(readdirSync(root), ['a.tgz']);
});

import { join } from 'node:path';
import test from 'ava';
import { check, createSession, InputError } from '../../dist/src/index.js';
import { read, write } from '../cli/run.js';
import { places, project } from './project.js';

const USE = 'Object.hasOwn(a, b);\n';

test.serial('check gives plain data, with paths from the root', async (t) => {
  const root = project(t, { 'index.js': USE });
  const result = await check({ cwd: root });
  t.deepEqual(places(result), ['index.js:1:8 Object.hasOwn']);
  t.deepEqual(structuredClone(result), result);
  t.is(result.sources['index.js'], USE);
  t.like(result.packages[0], { name: 'example', directory: '.', files: 1, sdks: [{ passing: '>=16.9.0' }] });
  t.deepEqual(places(await check({ path: root, sdk: { node: '>=18' } })), []);
});

test.serial('what cannot be checked rejects with an InputError', async (t) => {
  const root = project(t, { 'package.json': '{\n"name": }' });
  const { fault } = await t.throwsAsync(check({ path: root }), { instanceOf: InputError });
  t.like(fault, { line: 2, column: 9 });
});

test.serial('an overlay hides and adds files, and writes nothing', async (t) => {
  const root = project(t, { 'index.js': USE });
  const overlay = { 'index.js': "require('./lib/new');", [join(root, 'lib/new.js')]: `\uFEFF\n${USE}` };
  t.deepEqual(places(await check({ cwd: root, overlay })), ['lib/new.js:2:8 Object.hasOwn']);
  t.is(read(root, 'index.js'), USE);
});

test.serial('a signal stops a check before it starts, and between files', async (t) => {
  const path = project(t, { 'index.js': USE, 'b.js': USE, 'c.js': USE });
  await t.throwsAsync(check({ path, signal: AbortSignal.abort(new Error('early')) }), { message: 'early' });
  const controller = new AbortController();
  const seen = [];
  const onProgress = ({ done }) => seen.push(done) === 2 && controller.abort(new Error('late'));
  await t.throwsAsync(check({ path, signal: controller.signal, onProgress }), { message: 'late' });
  t.deepEqual(seen, [0, 1]);
});

test.serial('a session follows edits, takes checks in turn, and outlasts one that fails', async (t) => {
  const cwd = project(t, { 'index.js': USE });
  const session = createSession();
  t.teardown(() => session.close());
  const [saved, cancelled, edited] = await Promise.allSettled([
    session.check({ cwd }),
    session.check({ cwd, signal: AbortSignal.abort() }),
    session.check({ cwd, overlay: { 'index.js': `\n${USE}` } }),
  ]);
  t.deepEqual(places(saved.value), ['index.js:1:8 Object.hasOwn']);
  t.is(cancelled.reason.name, 'AbortError');
  t.deepEqual(places(edited.value), ['index.js:2:8 Object.hasOwn']);
  write(cwd, { 'index.js': 'exports.a = 1;' });
  t.deepEqual(places(await session.check({ cwd })), []);
});

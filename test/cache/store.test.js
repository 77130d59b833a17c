import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { DiskStore } from '../../dist/src/cache/index.js';
import { execute, folder } from '../cli/run.js';

const filesIn = (root) =>
  readdirSync(root, { recursive: true })
    .map((name) => join(root, name))
    .filter((path) => statSync(path).isFile());

test('another run finds what was stored, by its key alone', (t) => {
  const root = folder(t);
  new DiskStore(root).set('a', 'first\nsecond ☃');
  t.is(new DiskStore(root).get('a'), 'first\nsecond ☃');
  t.is(new DiskStore(root).get('b'), undefined);
});

test('a damaged or misplaced entry is a miss, and can be stored again', (t) => {
  const root = folder(t);
  const store = new DiskStore(root);
  store.set('other', 'text');
  const [other] = filesIn(root);
  store.set('a', 'text');
  const path = filesIn(root).find((each) => each !== other);
  const whole = readFileSync(path, 'utf8');
  for (const damaged of ['', whole.slice(0, -1), whole.replace('text', 'test'), readFileSync(other)]) {
    writeFileSync(path, damaged);
    t.is(store.get('a'), undefined);
  }
  store.set('a', 'text');
  t.is(store.get('a'), 'text');
});

test('a folder that cannot be made stores nothing', (t) => {
  const store = new DiskStore(join(folder(t, { file: '' }), 'file', 'cache'));
  store.set('a', 'text');
  t.is(store.get('a'), undefined);
});

test('it stays within its limit over many runs, and keeps the newest entry', (t) => {
  const [root, limit] = [folder(t), 2 ** 19];
  for (let run = 0; run < 3; run++) {
    const store = new DiskStore(root, limit);
    for (let i = 0; i < 150; i++) store.set(`${run} ${i}`, 'x'.repeat(4000));
    t.is(store.get(`${run} 149`)?.length, 4000);
    store.set('huge', 'x'.repeat(limit));
  }
  t.true(filesIn(root).reduce((sum, path) => sum + statSync(path).size, 0) <= limit);
});

test('concurrent runs never see half an entry', async (t) => {
  const script = `
    import { DiskStore } from ${JSON.stringify(import.meta.resolve('../../dist/src/cache/index.js'))};
    const store = new DiskStore(process.argv[1]);
    for (let i = 0; i < 50; i++) {
      store.set('key', process.argv[2].repeat(100_000));
      if (!/^(a+|b+)$/.test(store.get('key')) || store.get('key').length !== 100_000) process.exit(1);
    }`;
  const root = folder(t);
  const run = (letter) => execute(process.execPath, ['--input-type=module', '-e', script, root, letter]);
  const results = await Promise.all([run('a'), run('b')]);
  t.deepEqual(
    results.map(({ status }) => status),
    [0, 0],
  );
});

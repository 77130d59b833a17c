import test from 'ava';
import { bin, execute, folder, read, sdkcheck } from '../cli/run.js';

const project = (t, fields, files) =>
  folder(t, {
    'package.json': { name: 'a', version: '1.0.0', type: 'module', ...fields },
    'index.js': 'export const has = (object, key) => Object.hasOwn(object, key);\n',
    ...files,
  });

test('--fix raises plain minimums where they stand', async (t) => {
  const list = '# ours\n[production]\nChrome >= 90\nff >= 102\n\n[docs]\nchrome >= 80\n';
  const rc = project(t, {}, { '.browserslistrc': list });
  t.is((await sdkcheck(rc, '--fix')).status, 0);
  t.is(read(rc, '.browserslistrc'), list.replace('Chrome >= 90', 'Chrome >= 93'));

  const manifest = project(t, { browserslist: ['safari >= 15', 'not dead'] });
  t.is((await sdkcheck(manifest, '--fix')).status, 0);
  t.deepEqual(JSON.parse(read(manifest, 'package.json')).browserslist, ['safari >= 15.4', 'not dead']);
});

test('--fix leaves any other query, and says what to write', async (t) => {
  const root = project(t, { browserslist: 'baseline 2020' });
  const before = read(root, 'package.json');
  const { status, stdout } = await sdkcheck(root, '--fix');
  t.is(status, 1);
  t.regex(stdout, /the code needs baseline 2022/);
  t.is(read(root, 'package.json'), before);
});

test('min gives the lowest version of each browser, and the year of Baseline', async (t) => {
  const { stdout } = await sdkcheck(project(t, { browserslist: 'chrome >= 100' }), 'min');
  t.regex(stdout, /chrome >= 93, edge >= 93, firefox >= 92, safari >= 15\.4/);
  t.regex(stdout, /It runs on Baseline 2022/);
});

test('explain shows a feature on every runtime', async (t) => {
  const { stdout } = await sdkcheck(project(t), 'explain', 'Object.hasOwn');
  t.regex(stdout, /chrome >= 93/);
  t.regex(stdout, />=16\.9\.0/);
});

test('only a package with a promise to browsers loads their library and their data', async (t) => {
  const spy = `const fs = require('fs');
    const { readFileSync } = fs;
    fs.readFileSync = (path, ...rest) => (console.error(String(path)), readFileSync(path, ...rest));
    require('module').syncBuiltinESMExports();
    process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));`;
  const loaded = async (fields) => {
    const cwd = project(t, fields, { '.spy.cjs': spy });
    const { stderr } = await execute(process.execPath, ['--require', './.spy.cjs', bin], { cwd });
    return [/node_modules.browserslist/, /api-changelog.browsers\.json/].map((path) => path.test(stderr));
  };
  t.deepEqual(await loaded({ engines: { node: '>=18' } }), [false, false]);
  t.deepEqual(await loaded({ browserslist: 'chrome >= 100' }), [true, true]);
});

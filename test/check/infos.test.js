import test from 'ava';
import { createSession } from '../../dist/src/index.js';
import { folder, manifest } from '../cli/run.js';

const session = createSession();
test.after.always(() => session.close());

async function infos(t, files, fields) {
  const { diagnostics } = await session.check({
    path: folder(t, { 'package.json': manifest('>=18', fields), ...files }),
  });
  return diagnostics.filter(({ severity }) => severity === 'info').map(({ code, line }) => `${line} ${code}`);
}

const GUARD = "typeof Symbol === 'function' ? 1 : 2";
const BOTH = `require('fs').exists(a, b);\nexports.a = ${GUARD};\n`;

test.serial('what no engine will remove is not called deprecated', async (t) => {
  t.deepEqual(await infos(t, { 'index.js': "exports.a = [escape('a'), 'a'.substr(1), RegExp.$1];" }), []);
});

test.serial("a guard in a compiler's helper is not reported", async (t) => {
  const code = `var __values = function () { return ${GUARD}; };\nfunction _typeof() { return ${GUARD}; }\nfunction _own() { return ${GUARD}; }`;
  t.deepEqual(await infos(t, { 'index.js': code }), ['3 unnecessary_guard']);
});

test.serial('a large file has the infos of a small one, and a bundle has none', async (t) => {
  const expected = ['1 deprecated_member_use', '2 unnecessary_guard'];
  t.deepEqual(await infos(t, { 'index.js': BOTH }), expected);
  t.deepEqual(await infos(t, { 'index.js': `${BOTH}/*${' '.repeat(300_000)}*/` }), expected);
  t.deepEqual(await infos(t, { 'index.js': `${BOTH}function __webpack_require__() {}` }), []);
});

test.serial('typings count only if the package installs them for development', async (t) => {
  const files = { 'index.js': '', 'node_modules/@types/node/package.json': { name: '@types/node', version: '22.0.0' } };
  const found = async (fields) => (await infos(t, files, fields)).length;
  t.is(await found({ devDependencies: { '@types/node': '^22' } }), 1);
  t.is(await found({ dependencies: { '@types/node': '*' } }), 0);
  t.is(await found({ devDependencies: { '@types/node': '^18' } }), 0);
});

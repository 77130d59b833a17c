import { readFileSync } from 'node:fs';
import test from 'ava';
import { hashName } from '../../dist/src/analysis/syntax/node-table.js';
import { Tree } from '../../dist/src/analysis/syntax/tree.js';
import { Compiler } from '../../dist/src/compiler/compiler.js';
import { checked, places } from '../check/project.js';

const SAMPLES = {
  '/typed.ts': readFileSync(new URL('../../src/analysis/reach/flow.ts', import.meta.url), 'utf8'),
  '/marked.tsx': 'export default <T,>({ a = 1n, ...b }: T) => <i.j k="é" {...b}>text {a?.[0]}</i.j>;',
  '/documented.js': `/** Does {@link g}.
 * @param {{ a: string }} first the one
 * @param second {number[]} the other
 * @typedef {object} T
 * @property {T} inner
 */
async function* f(first, second,) { for await (const é of /x/u) yield \`\\n\${é}b\${'\\ud800😀'}\`; }
class A extends B { static #a = [, 1.5, -\\u0061]; static {} }`,
};

/** All that a node tells through the client's getters and methods, with other nodes as their rows. */
function describe(node, getters) {
  const plain = (value) => {
    if (!Array.isArray(value)) return value instanceof Object ? `row ${value.index}` : value;
    return [value.pos, value.end, value.hasTrailingComma, ...value.map(plain)];
  };
  const visited = [];
  node.forEachChild(
    (child) => void visited.push(plain(child)),
    (list) => void visited.push(plain(list)),
  );
  const children = [...node.childrenIter()];
  return {
    ...Object.fromEntries([...getters, 'parent'].map((name) => [name, plain(node[name])])),
    visited,
    text: [node.text, node.getText(), node.getStart()],
    below: [...(node.jsDoc ?? []), ...children].map((child) => describe(child, getters)),
  };
}

for (const [path, text] of Object.entries(SAMPLES)) {
  test(`the nodes of ${path} answer as the client's own do`, (t) => {
    const compiler = new Compiler();
    t.teardown(() => compiler.close());
    const theirs = compiler.api.createSourceFile(path, text).sourceFile;
    const [{ root }] = compiler.parse([{ path, text, onDisk: false }]);
    const { root: ours } = new Tree(root, text);
    const own = Object.getPrototypeOf(theirs.statements[0]);
    const getters = [own, Object.getPrototypeOf(own)]
      .flatMap((each) => Object.entries(Object.getOwnPropertyDescriptors(each)))
      .flatMap(([name, { get }]) => (get ? [name] : []));
    t.not(Object.getPrototypeOf(ours.statements[0]), own);
    t.deepEqual(describe(ours, getters), describe(theirs, getters));
  });
}

test('two names with one hash are told apart, as are long ones and those beyond ASCII', async (t) => {
  const seen = new Map();
  let pair;
  for (let i = 0; !pair; i++) {
    const name = `n${(i * 2654435761).toString(36)}`;
    if (seen.has(hashName(name))) pair = [seen.get(hashName(name)), name];
    seen.set(hashName(name), name);
  }
  const pairs = [pair, ['a', 'b'].map((end) => 'long'.repeat(30) + end), ['é', 'è']];
  const lines = pairs.map(([a, b]) => `const ${a} = Object, ${b} = {};\n${b}.hasOwn();\n${a}.hasOwn();\n`);
  const found = places(await checked(t, { 'index.js': lines.join('') }));
  t.deepEqual(
    found.map((place) => place.split(':')[1]),
    ['3', '6', '9'],
  );
});

// Nests guards at random around a use, and holds the analysis against running that very code as each release would.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import semver from 'semver';
import { bundledChangelog } from '../../dist/src/sdk/changelog.js';
import { check } from '../../dist/src/index.js';

const { data } = bundledChangelog('node');
const RANGE = '>=14';
const releases = data.releases.filter((release) => semver.satisfies(release, RANGE));
const GLOBALS = ['structuredClone', 'fetch', 'WeakRef', 'Blob', 'navigator'];
const MEMBERS = ['os.availableParallelism', 'os.machine', 'util.isDate', 'util.styleText'];
// Late enough that most releases lack it, so that nearly all of its reach shows in the finding.
const USED = 'Float16Array';

const name = fc.constantFrom(...GLOBALS);
const member = fc.constantFrom(...MEMBERS);
const operator = fc.constantFrom('<', '<=', '>', '>=', '===', '!==');
const leaf = fc.oneof(
  name.map((it) => `typeof ${it} !== 'undefined'`),
  name.map((it) => `typeof ${it} > 'u'`),
  name.map((it) => `'${it}' in globalThis`),
  name.map((it) => `globalThis.${it}`),
  member,
  member.map((it) => `${it} === undefined`),
  member.map((it) => `typeof ${it} == 'function'`),
  fc.tuple(operator, fc.integer({ min: 14, max: 24 })).map(([op, n]) => `major ${op} ${n}`),
  fc.tuple(operator, fc.integer({ min: 0, max: 20 })).map(([op, n]) => `minor ${op} ${n}`),
  fc.tuple(fc.integer({ min: 14, max: 24 }), fc.nat(20)).map(([a, b]) => `atLeast(${a}, ${b})`),
);

const { statement } = fc.letrec((tie) => ({
  condition: fc.oneof(
    { maxDepth: 3, depthIdentifier: 'condition' },
    leaf,
    tie('condition').map((a) => `!(${a})`),
    fc
      .tuple(tie('condition'), fc.constantFrom('&&', '||'), tie('condition'))
      .map(([a, op, b]) => `(${a}) ${op} (${b})`),
    fc.tuple(tie('condition'), tie('condition'), tie('condition')).map(([a, b, c]) => `((${a}) ? (${b}) : (${c}))`),
  ),
  statement: fc.oneof(
    { maxDepth: 4, depthIdentifier: 'statement' },
    fc.constant(`new ${USED}();`),
    ...[
      (c, s) => `if (${c}) { ${s} }`,
      (c, s) => `if (${c}) {} else { ${s} }`,
      (c, s) => `if (${c}) return; { ${s} }`,
      (c, s) => `if (${c}) throw stop; { ${s} }`,
      (c, s) => `const flag = ${c}; if (flag) { ${s} }`,
      (c, s) => `let flag = true; if (${c}) flag = false; if (flag) { ${s} }`,
      (c, s) => `const flags = { on: ${c} }; if (flags.on) { ${s} }`,
      (c, s) => `function holds() { if (${c}) return true; return false; } if (holds()) { ${s} }`,
      (c, s) => `function run() { ${s} } (${c}) && run();`,
      (c, s) => `const run = (${c}) ? () => {} : () => { ${s} }; run();`,
      (c, s) => `switch (Boolean(${c})) { case true: break; default: { ${s} } }`,
      (c, s) => `for (const once of [1]) { if (${c}) continue; { ${s} } }`,
    ].map((wrap) => fc.tuple(tie('condition'), tie('statement')).map(([c, s]) => wrap(c, s))),
  ),
}));

const PRELUDE = `const os = require('os'), util = require('util');
const [major, minor] = process.versions.node.split('.').map(Number);
const atLeast = (a, b) => major > a || (major === a && minor >= b);`;

const has = (id, release) => semver.satisfies(release, data.features[id].available);
const worlds = releases.map((release) => {
  const globals = Object.fromEntries(
    [...GLOBALS, USED].filter((id) => has(id, release)).map((id) => [id, function () {}]),
  );
  const modules = { os: {}, util: {} };
  for (const id of MEMBERS.filter((each) => has(each, release))) modules[id.split('.')[0]][id.split('.')[1]] = () => {};
  return { release, globals, modules };
});

/** The releases on which running the code throws for want of the used class. */
function reallyFailing(body) {
  const stop = {};
  const names = ['require', 'process', 'globalThis', 'stop', ...GLOBALS, USED];
  const run = new Function(...names, `${PRELUDE} ${body}`);
  const fails = ({ release, globals, modules }) => {
    try {
      run(
        (id) => modules[id],
        { versions: { node: release } },
        globals,
        stop,
        ...names.slice(4).map((id) => globals[id]),
      );
      return false;
    } catch (error) {
      return error !== stop;
    }
  };
  return worlds.filter(fails).map(({ release }) => release);
}

test('the reach of a use under nested guards is what running them gives', async (t) => {
  const bodies = fc.sample(statement, { seed: 20_261_220, numRuns: 400 });
  const folder = mkdtempSync(join(tmpdir(), 'sdkcheck-guards-'));
  t.teardown(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ name: 'guards', engines: { node: RANGE } }));
  const lines = bodies.map((body, index) => `exports.f${index} = (stop) => { ${body} };`);
  writeFileSync(join(folder, 'index.js'), [PRELUDE.replaceAll('\n', ' '), ...lines].join('\n'));

  const { obstacles } = (await check({ path: folder })).packages[0].sdks[0];
  const sizes = new Set();
  for (const [index, body] of bodies.entries()) {
    const ranges = obstacles.filter(({ line }) => line === index + 2).map(({ failing }) => new semver.Range(failing));
    const expected = reallyFailing(body);
    sizes.add(expected.length);
    const found = releases.filter((release) => ranges.some((range) => range.test(release)));
    t.deepEqual(found, expected, body);
  }
  t.true(sizes.has(0) && sizes.size > 30, 'the guards come out in many different ways');
});

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import fc from 'fast-check';
import { binaryFor } from '../../dist/scripts/node-data/binaries.js';
import { recipes } from '../../dist/src/rewrite/recipes/index.js';
import { folder, manifest, read, sdkcheck, write } from '../cli/run.js';
import * as cases from './cases.js';

const withBinaries = process.platform === 'linux' && process.arch === 'x64' ? test.serial : test.skip;
const RUNNER = fileURLToPath(new URL('run-cases.cjs', import.meta.url));
const SAMPLES = 150;

/** The original runs on `has`, which has each feature, and the rewritten code on `lacks`. */
const SUITES = [
  { cases: cases.commonJs, has: '22.24.0', lacks: '12.22.12' },
  { cases: cases.withNullish, has: '22.24.0', lacks: '14.0.0' },
  { cases: cases.beforeTen, has: '22.24.0', lacks: '8.17.0' },
  { cases: cases.removed, has: '22.24.0', lacks: '25.0.0', range: '>=18' },
  { ...cases.removedImports, has: '22.24.0', lacks: '25.0.0', range: '>=20' },
  { ...cases.modules, has: '22.24.0', lacks: '16.20.2' },
  { ...cases.earlyModules, has: '22.24.0', lacks: '14.0.0', range: '^12.17.0 || >=14' },
  { ...cases.assertions, has: '16.20.2', lacks: '22.24.0', range: '>=16.20.2' },
];

function sourceOf({ top, cases: all }) {
  const functions = all.map(({ code }) => `  async function (A, B, C, a, b, c) {\n    ${code}\n  },\n`).join('');
  return `${top === undefined ? "'use strict';\nexports.cases" : `${top}export const cases`} = [\n${functions}];\n`;
}

function outcomesOn(release, root, file) {
  execFileSync(binaryFor(release), ['--no-warnings', RUNNER, join(root, file), join(root, 'calls.json')], {
    cwd: root,
  });
  return JSON.parse(read(root, 'calls.json.out'));
}

for (const suite of SUITES) {
  const { has, lacks, range = `>=${lacks}` } = suite;
  withBinaries(`rewritten for ${range}, code does on ${lacks} what it did on ${has}`, async (t) => {
    const file = suite.top === undefined ? 'index.js' : 'index.mjs';
    const root = folder(t, {
      'package.json': manifest(range, { main: file, files: [file, 'data.json'] }),
      'data.json': { answer: 42 },
      [file]: sourceOf(suite),
    });
    const calls = suite.cases.flatMap(({ args }, index) =>
      fc
        .sample(fc.tuple(...args), { seed: index, numRuns: args.length > 0 ? SAMPLES : 1 })
        .map((each) => [index, each]),
    );
    write(root, { 'calls.json': calls });
    const expected = outcomesOn(has, root, file);

    const { rewrite } = JSON.parse((await sdkcheck(root, '--rewrite', '--format', 'json')).stdout).summary;
    t.deepEqual(rewrite.left, []);
    const rewritten = rewrite.changes.map(({ feature }) => feature);
    t.deepEqual(
      suite.cases.flatMap(({ features }) => features).filter((id) => !rewritten.includes(id)),
      [],
    );

    const actual = outcomesOn(lacks, root, file);
    const differing = new Map();
    for (const [i, [index, args]] of calls.entries()) {
      if (JSON.stringify(actual[i]) !== JSON.stringify(expected[i]))
        differing.set(
          suite.cases[index].code,
          `(${args}): ${JSON.stringify(expected[i])} became ${JSON.stringify(actual[i])}`,
        );
    }
    t.deepEqual(differing, new Map());
    const returning = new Set(calls.flatMap(([index], i) => ('result' in expected[i] ? [index] : [])));
    t.deepEqual(
      suite.cases.filter((_, index) => !returning.has(index)).map(({ code }) => code),
      [],
      'these only throw',
    );
  });
}

test('every recipe has a case', (t) => {
  const tested = new Set(SUITES.flatMap((suite) => suite.cases.flatMap(({ features }) => features)));
  t.deepEqual(
    [...recipes.keys()].filter((id) => !tested.has(id)),
    [],
  );
});

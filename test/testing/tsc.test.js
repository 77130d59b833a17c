import test from 'ava';
import { tscFrontEnd } from '../../dist/src/testing/front-ends/tsc-front-end.js';
import { folderWith } from './folder.js';
import { run, text } from './words.js';

const compile = (lines, options) => run(text(...lines), { name: 'case.ts', frontEnds: [tscFrontEnd], ...options });

test('with no tsconfig.json, code is strict and has the Node.js typings', async (t) => {
  const lines = [
    `import { EOL } from 'node:os';`,
    `/* 😀 */ const size: number = EOL;`,
    `//             ^^^^`,
    `// [tsc] TS2322: Type 'string' is not assignable to type 'number'.`,
    `// expect-error: TS7006`,
    `export const same = (value) => value;`,
  ];
  t.is((await compile(lines, { directory: folderWith(t, {}) })).report, '');
});

test('the tsconfig.json of a fixture holds, and a related location may be in another file', async (t) => {
  const { report } = await compile([
    '// @filename: tsconfig.json',
    '{ "compilerOptions": { "noImplicitAny": false } }',
    '// @filename: a.ts',
    `import type { Point } from './b.js';`,
    'export const point: Point = {}, same = (value) => value;',
    '//           ^^^^^',
    '// [tsc 1] TS2741',
    '// @filename: b.ts',
    'export interface Point { x: number }',
    '//                       ^',
    `// [context 1] 'x' is declared here.`,
  ]);
  t.is(report, '');
});

test('a file in place gets the paths and ambient declarations of the project, but not its errors', async (t) => {
  const folder = folderWith(t, {
    'tsconfig.json':
      '{ "compilerOptions": { "composite": true, "rootDir": "src", "paths": { "~/*": ["./src/*"] } }, "include": ["src"] }',
    'src/size.ts': 'export const size: number = "wrong";',
    'src/globals.d.ts': 'declare const unit: string;',
    'test/other.ts': '',
  });
  const lines = [`import { size } from '~/size';`, '// expect-error: TS2367', 'size === unit;'];
  t.is((await compile(lines, { directory: `${folder}/test` })).report, '');
});

test('a broken tsconfig.json is a fault', async (t) => {
  const { report } = await compile([
    '// @filename: tsconfig.json',
    '{ "extends": "./gone.json" }',
    '// @filename: a.ts',
  ]);
  t.regex(report, /could not check: tsconfig\.json: TS\d+: .*gone\.json/);
});

test('an update marks a syntax error at the end of a file, in JavaScript too', async (t) => {
  const { corrected } = await compile(['// @engines: node >=20', 'if (true) {'], { name: 'case.js' });
  t.regex(corrected, /\[tsc\] TS1005/);
  t.true((await compile([corrected.trimEnd()], { name: 'case.js' })).passed);
});

import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { check } from '../../dist/src/index.js';
import { places, project } from '../check/project.js';
import { folder, manifest, sdkcheck } from '../cli/run.js';

const CODE = `// cafe
// sdkcheck-ignore
structuredClone(a);
if (a) {
 f('ab', Object.hasOwn(a, b), new Set([1]).union(c));
}
`;
const found = (file) => [`${file}:5:17 Object.hasOwn`, `${file}:5:44 Set.prototype.union`];
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');

const FORMS = {
  clean: CODE,
  marked: `\uFEFF${CODE}`,
  crlf: CODE.replaceAll('\n', '\r\n'),
  cr: CODE.replaceAll('\n', '\r'),
  utf16: utf16(CODE),
  latin1: Buffer.from(CODE.replace('cafe', 'café àéîõü'), 'latin1'),
  emoji: CODE.replace('ab', '😀').replace('cafe', '👩‍👩‍👧'),
  separator: CODE.replace('ab', '\u2028\u2029'),
  tab: CODE.replace(' f(', '\tf('),
  hashbang: CODE.replace('// cafe', '#!/usr/bin/env node'),
  'with späce': CODE,
};

for (const extension of ['js', 'ts']) {
  test.serial(`a .${extension} file gives the same places however it is saved`, async (t) => {
    const files = Object.entries(FORMS).map(([name, text]) => [`${name}.${extension}`, text]);
    const index = files.map(([name]) => `import './${name}';`).join('\n');
    const root = project(
      t,
      { ...Object.fromEntries(files), [`index.${extension}`]: index },
      { type: 'module', main: `index.${extension}` },
    );
    const result = await check({ path: root });
    t.deepEqual(result.faults, []);
    t.deepEqual(
      places(result)
        .filter((place) => !place.startsWith('index'))
        .sort(),
      files.flatMap(([name]) => found(name)).sort(),
    );
  });
}

test.serial('the carets stand under the span after tabs and emoji', async (t) => {
  const { stdout } = await sdkcheck(project(t, { 'index.js': "\uFEFF\tf('😀', Object.hasOwn(a, b));\r\n" }));
  t.true(stdout.includes("  1 | f('😀', Object.hasOwn(a, b));\n    |                ^^^^^^\n"), stdout);
});

test.serial('JSON may be saved by PowerShell, and a tsconfig may have comments', async (t) => {
  const root = folder(t, {
    'package.json': utf16(JSON.stringify(manifest('>=16.0.0', { main: 'lib/index.js' }))),
    'sdkcheck.config.json': utf16('{\r\n"polyfills": ["Object.hasOwn"]\r\n}'),
    'tsconfig.json': utf16('// Build\r\n{ "compilerOptions": { "outDir": "lib", "rootDir": "code", }, }'),
    'code/index.ts': CODE,
  });
  const result = await check({ path: root });
  t.deepEqual(places(result), found('code/index.ts').slice(1));
  t.regex(result.notes.join(), /UTF-16, which npm/);
});

test.serial("a package is found through pnpm's links, from another folder", async (t) => {
  const store = 'node_modules/.pnpm/example@1.0.0/node_modules/example';
  const root = folder(t, { [`${store}/package.json`]: manifest('>=16.0.0'), [`${store}/index.js`]: CODE });
  symlinkSync(join(root, store), join(root, 'node_modules/example'), 'junction');
  mkdirSync(join(root, 'é lsewhere'));
  const result = await check({ path: '../node_modules/example', cwd: join(root, 'é lsewhere') });
  t.deepEqual(places(result), found('index.js'));
});

import test from 'ava';
import { areTooManyToHold } from '../../dist/src/compiler/batches.js';
import { check, createSession } from '../../dist/src/index.js';
import { places, project } from './project.js';

const PADDING = `// ${'-'.repeat(50_000)}\n`;

/** Only types tell which of the calls of `at` is that of an array. */
function largePackage(last) {
  const files = {
    'src/index.ts': [...Array(180).keys()].map((index) => `export * from './m${index}';`).join('\n'),
    'src/own.ts': 'export class Own {\n  at(index: number) {}\n}\nexport declare const list: string[];',
    'src/globals.ts': 'export {};\ndeclare global {\n  var shared: { own: import("./own").Own; list: string[] };\n}',
    'tsconfig.json': { compilerOptions: { target: 'es2020', module: 'commonjs', outDir: 'dist' }, include: ['src'] },
  };
  for (let index = 0; index < 180; index++) files[`src/m${index}.ts`] = `export {};\n${PADDING}`;
  const uses = "import { list } from './own';\nimport './globals';\nshared.own.at(k());\nlist.at(k());\n";
  files['src/m0.ts'] = uses + PADDING;
  files['src/m100.ts'] = `export {};\nshared.own.at(k());\nshared.list.at(k());\n${PADDING}`;
  files['src/m60.ts'] = `export const early = (): unknown => shared.list.at(k());\n${PADDING}`;
  files['src/m179.ts'] = `${last}\n${PADDING}`;
  return files;
}

const CASES = {
  'in order': 'export {};\nshared.list.at(k());',
  'when a late file asks about an early one':
    "import { list } from './own';\nconst { at } = list;\nshared.list.at(k());",
};

for (const [title, last] of Object.entries(CASES)) {
  test.serial(
    `a package that is held a batch at a time has the findings of one that is held whole, ${title}`,
    async (t) => {
      const files = largePackage(last);
      t.true(areTooManyToHold(Object.values(files).map((text) => ({ text: String(text) }))));
      const path = project(t, files, { main: 'dist/index.js' });
      const session = createSession();
      t.teardown(() => session.close());
      const batched = await check({ path, cache: false });
      t.deepEqual(batched, await session.check({ path }));
      t.deepEqual(
        places(batched).map((place) => place.replace(/:\d+ .*/, '')),
        ['src/m0.ts:4', 'src/m100.ts:3', `src/m179.ts:${last.split('\n').length}`, 'src/m60.ts:1'],
      );
    },
  );
}

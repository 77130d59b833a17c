import { readFileSync } from 'node:fs';
import test from 'ava';
import { PROBES } from '../../dist/scripts/typescript-data/probes.js';
import { packageOf } from '../../dist/scripts/typescript-data/run-probes.js';
import { changelogSchema } from '../../dist/src/sdk/changelog-schema.js';
import { declarationsChangelog } from '../../dist/src/sdk/typescript/index.js';
import { formatRange, parseRange, ReleaseSet } from '../../dist/src/versions/index.js';
import { checkTypings } from './package.js';
import { snippets } from './snippets.js';

const changelog = declarationsChangelog();

test('the changelog fits the schema, and has the probes as they are', (t) => {
  const text = readFileSync(new URL('../../api-changelog/typescript-declarations.json', import.meta.url), 'utf8');
  const { features } = changelogSchema.parse(JSON.parse(text));
  const probed = Object.entries(features).filter(([, { title }]) => title);
  const words = ([id, { title, replacement }]) => [id, [title, replacement]];
  t.deepEqual(Object.fromEntries(probed.map(words)), Object.fromEntries(Object.entries(PROBES).map(words)));
});

for (const [id, probe] of Object.entries(PROBES)) {
  test.serial(`the probe of ${id} passes on the releases that accepted it`, async (t) => {
    const { summary } = await checkTypings(t, packageOf(probe, 'probe'), {}, { sdk: { typescript: '*' } });
    t.is(summary.passing, formatRange(changelog.get(id).available));
  });
}

test.serial('each snippet rules out the releases that reject it', async (t) => {
  const all = Object.entries(snippets).flatMap(([floor, texts]) =>
    Object.entries(texts).map(([title, text]) => ({ floor, title, text })),
  );
  const files = Object.fromEntries(all.map(({ text }, index) => [`types/${index}.d.ts`, text]));
  const imports = all.map((_, index) => `import './types/${index}.js';\n`).join('');
  const { summary } = await checkTypings(t, { ...files, 'index.d.ts': imports });
  t.is(summary.typings.files, all.length + 1);
  for (const [index, { floor, title }] of all.entries()) {
    const works = summary.obstacles
      .filter(({ file }) => file === `types/${index}.d.ts`)
      .reduce((set, { failing }) => set.minus(parseRange(failing)), ReleaseSet.all);
    t.is(formatRange(works), floor === 'any' ? '*' : `>=${floor}.0`, title);
  }
});

test.serial('a finding says whether skipLibCheck hides it', async (t) => {
  const text = 'export declare function a<const T>(\n  value: NoInfer<T>): T;';
  const { diagnostics } = await checkTypings(t, { 'index.d.ts': text }, { typeScriptVersion: '4.9' });
  t.deepEqual(
    diagnostics.map(({ message }) => message),
    [
      'A `const` type parameter needs TypeScript >=5.0.0, but the declared range 4.9 admits 4.9.3. It fails with skipLibCheck too. Declare 5.0, or use the type parameter without it.',
      'The type NoInfer needs TypeScript >=5.4.0, but the declared range 4.9 admits 4.9.3. Users with skipLibCheck get no error. Declare 5.4.',
    ],
  );
});

test.serial('skipLibCheck does not hide what is in a source that stands for the typings', async (t) => {
  const files = { 'types.ts': 'export type A = NoInfer<1>;' };
  const { diagnostics } = await checkTypings(t, files, { types: 'types.ts', typeScriptVersion: '5.3' });
  t.regex(diagnostics[0].message, /It fails with skipLibCheck too\./);
});

test.serial('a member is not reported where its own test has found it', async (t) => {
  const text = [
    "export type A = RequestInit extends { priority: any } ? RequestInit['priority'] : never;",
    "export type B = 'priority' extends keyof RequestInit ? RequestInit['priority'] : never;",
  ].join('\n');
  const { places } = await checkTypings(t, { 'index.d.ts': text }, { typeScriptVersion: '5.0' });
  t.deepEqual(places, ['index.d.ts:2 RequestInit.prototype.priority']);
});

const DISPOSABLE = 'export interface A extends Disposable { [Symbol.dispose](): void }\n';
const SHIM =
  'declare global { interface Disposable {} interface SymbolConstructor { readonly dispose: unique symbol } }\n';
const FOR_5_0 = { typeScriptVersion: '5.0' };

test.serial('a global that the typings declare is silent, for the entries that bring it in', async (t) => {
  const files = {
    'a.d.ts': "import './shim.js';\nexport * from './use.js';",
    'b.d.ts': "export * from './use.js';",
    'use.d.ts': DISPOSABLE,
    'shim.d.ts': `${SHIM}export {};`,
  };
  const alone = await checkTypings(t, files, { ...FOR_5_0, exports: { './a': { types: './a.d.ts' } } });
  t.deepEqual(alone.places, []);
  const exports = { './a': { types: './a.d.ts' }, './b': { types: './b.d.ts' } };
  const both = await checkTypings(t, files, { ...FOR_5_0, exports });
  t.deepEqual(both.places, ['use.d.ts:1 Disposable', 'use.d.ts:1 SymbolConstructor.prototype.dispose']);
});

test.serial('typings that need @types/node have the globals that it declares, and no others', async (t) => {
  const text = `import type { Stream } from 'node:stream';\n${DISPOSABLE}export type B = NoInfer<Stream>;`;
  const { places } = await checkTypings(t, { 'index.d.ts': text }, FOR_5_0);
  t.deepEqual(places, ['index.d.ts:3 NoInfer']);
});

test.serial('so do those of a package that depends on @types/node', async (t) => {
  const fields = { ...FOR_5_0, peerDependencies: { '@types/node': '*' } };
  t.deepEqual((await checkTypings(t, { 'index.d.ts': DISPOSABLE }, fields)).places, []);
});

test.serial('a global that an imported package declares is silent', async (t) => {
  const files = {
    'index.d.ts': `/// <reference types="shims" />\n${DISPOSABLE}`,
    'node_modules/shims/package.json': '{ "name": "shims", "version": "1.0.0" }',
    'node_modules/shims/index.d.ts': `${SHIM}export {};`,
  };
  t.deepEqual((await checkTypings(t, files, FOR_5_0)).places, []);
});

test.serial('a comment silences a finding in a declaration file', async (t) => {
  const text = '// sdkcheck-ignore NoInfer\nexport type A = NoInfer<1>;\n// sdkcheck-ignore\nexport type B = 1;';
  t.deepEqual((await checkTypings(t, { 'index.d.ts': text }, FOR_5_0)).places, ['index.d.ts:3 unused_suppression']);
});

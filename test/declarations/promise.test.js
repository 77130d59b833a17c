import test from 'ava';
import { read, sdkcheck, write } from '../cli/run.js';
import { checkTypings, typedPackage } from './package.js';

const NEEDS_5_4 = { 'index.d.ts': 'export type A = NoInfer<1>;\n' };

test.serial('with no floor nothing fails, --fix declares it, and the next rise is caught', async (t) => {
  const root = typedPackage(t, NEEDS_5_4);
  const first = await sdkcheck(root, '--strict');
  t.is(first.status, 0);
  t.regex(
    first.stdout,
    /The typings need TypeScript >=5\.4: the type NoInfer at index\.d\.ts:1\. sdkcheck --fix declares that as typeScriptVersion/,
  );

  t.is((await sdkcheck(root, '--fix')).status, 0);
  t.is(JSON.parse(read(root, 'package.json')).typeScriptVersion, '5.4');

  write(root, { 'index.d.ts': 'export type A = Uint8Array<ArrayBuffer>;\n' });
  const risen = await sdkcheck(root);
  t.is(risen.status, 1);
  t.regex(risen.stdout, /TypeScript 5\.4: the typings need >=5\.7\. sdkcheck --fix declares it\./);
});

test.serial('typings that need nothing, or that have an upper bound, are offered no floor', async (t) => {
  for (const text of ['export type A = 1;', 'export declare module A { type B = NoInfer<1> }']) {
    const { summary, places } = await checkTypings(t, { 'index.d.ts': text });
    t.deepEqual([summary.constraint, places], [undefined, []]);
  }
});

test.serial('old releases that enter another way do not lower the floor', async (t) => {
  const files = { 'index.d.ts': 'export {};', 'a.d.ts': NEEDS_5_4['index.d.ts'] };
  const { stdout } = await sdkcheck(typedPackage(t, files, { exports: { types: './a.d.ts' } }));
  t.regex(stdout, /The typings need TypeScript >=5\.4: .* sdkcheck --fix declares/);
});

test.serial('--fix writes down a floor that typesVersions only implies', async (t) => {
  const root = typedPackage(t, NEEDS_5_4, { typesVersions: { '<5.0': { '*': ['none'] } } });
  t.is((await sdkcheck(root, '--fix')).status, 0);
  t.is(JSON.parse(read(root, 'package.json')).typeScriptVersion, '5.4');
});

test.serial('min says what the typings need', async (t) => {
  const { stdout } = await sdkcheck(typedPackage(t, NEEDS_5_4), 'min');
  t.regex(stdout, /The typings need TypeScript >=5\.4\.[^]*typeScriptVersion[^]*TypeScript 5\.3:\s+The type NoInfer/);
});

test.serial('a declaration file can be checked by its name', async (t) => {
  const { status, stdout } = await sdkcheck(typedPackage(t, NEEDS_5_4, { typeScriptVersion: '5.0' }), 'index.d.ts');
  t.is(status, 1);
  t.regex(stdout, /The type NoInfer needs/);
});

test.serial('a package without typings has no such promise', async (t) => {
  t.is((await checkTypings(t, {})).summary, undefined);
  const { summary } = await checkTypings(t, {}, { typeScriptVersion: '5.0' });
  t.is(summary.unchecked, 'the package publishes no typings');
});

const raises = {
  'a peer': [
    { peerDependencies: { typescript: '^4.9.5 || ^5' }, typeScriptVersion: '5.9' },
    'Set peerDependencies.typescript to ^5.4.0',
  ],
  'an engine': [{ engines: { node: '>=20', typescript: '>=5' } }, 'Set engines.typescript to >=5.4.0'],
  'typeScriptVersion beside a peer with no floor': [
    { peerDependencies: { typescript: '*' }, typeScriptVersion: '5.0' },
    'Set typeScriptVersion to 5.4',
  ],
  typesVersions: [{ typesVersions: { '<5.0': { '*': ['none'] } } }, 'Set typeScriptVersion to 5.4'],
};
for (const [title, [fields, fix]] of Object.entries(raises)) {
  test.serial(`the one fix for ${title}`, async (t) => {
    const { diagnostics } = await checkTypings(t, NEEDS_5_4, fields);
    t.deepEqual(
      diagnostics.flatMap(({ fixes }) => fixes.filter(({ kind }) => kind === 'raise').map((each) => each.title)),
      [fix],
    );
  });
}

test.serial('--sdk sets the floor of the typings', async (t) => {
  const { places } = await checkTypings(t, NEEDS_5_4, { typeScriptVersion: '5.4' }, { sdk: { typescript: '>=5.3' } });
  t.deepEqual(places, ['index.d.ts:1 NoInfer']);
});

test.serial('a floor that is no version is refused', async (t) => {
  await t.throwsAsync(checkTypings(t, NEEDS_5_4, { typeScriptVersion: 'new' }), {
    message: /"new" in "typeScriptVersion"/,
  });
});

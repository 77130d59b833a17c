import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import test from 'ava';
import { configJsonSchema, configSchema } from '../../dist/src/project/config/schema.js';
import { empty, loadPackage, refusal } from './project.js';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const published = JSON.parse(read('schemas/config.schema.json'));

test('the published schema is current (npm run schema:config)', (t) => {
  t.deepEqual(published, configJsonSchema());
});

test('the manual has every key, and its examples are valid', (t) => {
  const manual = read('docs/configuration.md');
  for (const key of Object.keys(configSchema.shape)) t.true(manual.includes(`\`${key}\``), key);
  const validate = new Ajv().compile(published);
  for (const [, example] of manual.matchAll(/```json\n(.*?)```/gs)) {
    t.true(configSchema.safeParse(JSON.parse(example)).success, example);
    t.true(validate(JSON.parse(example)), example);
  }
  t.false(validate({ ignores: [] }));
});

test('configuration is resolved', async (t) => {
  const written = {
    severity: { custom: 'off' },
    ignore: ['vendor', '!vendor/own.js', '**/*.gen.js'],
    floors: { 'lib/**': { node: '>=18' }, 'lib/new.js': { node: '>=22' } },
    guards: { isModern: 'node ^18.19 || >=20', atLeast: { sdk: 'node', argument: 0 } },
    rules: ['./rule.mjs', 'shared-rules'],
  };
  const { config, root, names } = await loadPackage(
    t,
    {},
    {
      ...empty('vendor/a.js vendor/own.js lib/a.gen.js rule.mjs node_modules/shared-rules/index.js'),
      'sdkcheck.config.json': Buffer.from(`\uFEFF${JSON.stringify(written)}`, 'utf16le'),
    },
  );
  t.deepEqual(names(), ['rule.mjs', 'vendor/own.js']);
  t.deepEqual(
    ['lib/a.js', 'lib/new.js', 'a.js'].map((name) => config.floorFor(`${root}/${name}`, 'node')),
    ['>=18', '>=22', undefined],
  );
  t.is(config.floorFor(`${root}/lib/a.js`, 'react'), undefined);
  t.deepEqual(config.guards, {
    isModern: { sdk: 'node', range: '^18.19 || >=20' },
    atLeast: { sdk: 'node', argument: 0 },
  });
  t.deepEqual(config.rules, [`${root}/rule.mjs`, `${root}/node_modules/shared-rules/index.js`]);
});

test('two configurations are refused', async (t) => {
  t.regex(
    await refusal(t, loadPackage(t, { sdkcheck: {} }, { 'sdkcheck.config.json': {} })),
    /^package.json:4:3: .*Keep one/,
  );
});

for (const [sdkcheck, expected] of [
  [{ ignores: [] }, /^package.json:5:5: Unknown configuration key "ignores". Did you mean "ignore"\?$/],
  [{ severity: { sdk_version_sinse: 'off' } }, /^package.json:6:7: Unknown diagnostic code .* "sdk_version_since"\?$/],
  [{ severity: { sdk_version_gap: 'warn' } }, /^package.json:6:26: .* Did you mean "warning"\?$/],
  [{ sdks: [{ name: 'a', flor: {} }] }, /^package.json:8:9: .* Did you mean "floor"\?$/],
  [{ sdks: [{ name: 'a' }] }, /^package.json:6:7: "sdks.0.floor" is missing/],
  [{ floors: { lib: { node: 'new' } } }, /^package.json:7:17: .* expected a range/],
  [{ guards: { isNew: '>=18' } }, /^package.json:6:16: .* "node >=18"/],
  [{ rules: ['./gone.js'] }, /^package.json:6:7: Cannot find the rule module/],
  [true, /^package.json:4:15: "sdkcheck" is not valid: expected object/],
]) {
  test(`refuses ${JSON.stringify(sdkcheck)}`, async (t) => {
    t.regex(await refusal(t, loadPackage(t, { sdkcheck })), expected);
  });
}

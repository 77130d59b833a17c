import { readFileSync } from 'node:fs';
import test from 'ava';
import { parse, stringify } from 'yaml';
import { renderCatalogue } from '../../dist/scripts/catalogue-render.js';
import { parseCatalogue } from '../../dist/scripts/catalogue-schema.js';
import { explainCode } from '../../dist/src/catalogue/documentation.js';
import { codes, formatMessage } from '../../dist/src/catalogue/index.js';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');
const yaml = read('rules/messages.yaml');
const catalogue = parseCatalogue(yaml);

for (const [path, text] of Object.entries(renderCatalogue(catalogue))) {
  test(`${path} is up to date`, (t) => {
    t.is(read(path), text, 'Run `npm run catalogue`.');
  });
}

test('a message offers the ways out that exist', (t) => {
  const use = { feature: 'Object.hasOwn', sdk: 'Node.js', available: '>=16.9.0', declared: '>=14', witness: '14.0.0' };
  const problem = 'Object.hasOwn needs Node.js >=16.9.0, but the declared range >=14 admits 14.0.0.';
  const format = (more) => formatMessage('apiTooNew', { ...use, ...more });
  t.is(
    format({ raise: '^16.9 || >=18', replacement: 'o[{sdk}]' }),
    `${problem} Declare ^16.9 || >=18, or use o[{sdk}].`,
  );
  t.is(format({ raise: '>=16.9.0' }), `${problem} Declare >=16.9.0.`);
  t.is(format({ replacement: 'in' }), `${problem} Guard the use, or use in.`);
  t.is(format({}), `${problem} Guard the use.`);
});

test('every message is whole sentences, whichever optional parameters it has', (t) => {
  for (const [name, { parameters }] of Object.entries(catalogue)) {
    const choices = Object.entries(parameters).reduce(
      (all, [key, type]) => [...(type === 'string?' ? all : []), ...all.map((values) => ({ ...values, [key]: 'X' }))],
      [{}],
    );
    for (const values of choices) {
      const message = formatMessage(name, values.detail ? { ...values, detail: 'X.' } : values);
      t.regex(message, /^[A-Z].*\. [A-Z].*\.$/);
      t.notRegex(message, /[[\]{}|]| [ ,.]|,\./);
    }
  }
});

test('explain has every wording of each code, and nothing else', (t) => {
  for (const { code, title } of Object.values(catalogue))
    t.true(codes.includes(code) && explainCode(code).includes(title));
  for (const code of ['apiTooNew', 'constructor', '']) t.is(explainCode(code), undefined);
});

const mistakes = {
  'is not a declared parameter': { problem: '{feature} {sdk} {other}' },
  'is not used': { problem: '{feature}' },
  'is optional': { parameters: { feature: 'string?', sdk: 'string' } },
  'differs in severity': { severity: 'info' },
  'Unrecognized key': { sevrity: 'info' },
};
for (const [said, change] of Object.entries(mistakes)) {
  test(`the generator refuses an entry: ${said}`, (t) => {
    const entries = parse(yaml);
    Object.assign(entries.syntaxNowhere, change);
    t.throws(() => parseCatalogue(stringify(entries)), { message: new RegExp(said) });
  });
}

import { readFileSync } from 'node:fs';
import test from 'ava';
import { parseCatalogue } from '../../dist/scripts/catalogue-schema.js';
import { createSession } from '../../dist/src/index.js';
import { parseFixture } from '../../dist/src/testing/fixture.js';
import { withProject } from '../../dist/src/testing/lay-out.js';
import { sourcesOf } from '../../dist/src/testing/sources.js';
import { Lines } from '../../dist/src/text/lines.js';

const catalogue = parseCatalogue(readFileSync(new URL('../../rules/messages.yaml', import.meta.url), 'utf8'));
const session = createSession();
test.after.always(() => session.close());

const unmarked = (code) => code.replace('[!', '').replace('!]', '');

async function diagnosticsOf(t, { engines, file, code, files }) {
  const sections = Object.entries({ [file]: unmarked(code), ...files }).map(
    ([path, text]) => `// @filename: ${path}\n${text}`,
  );
  const fixture = parseFixture((engines ? `// @engines: ${engines}\n` : '') + sections.join(''), file);
  const result = await withProject(sourcesOf(fixture).files, ({ root }) => session.check({ path: root }));
  t.deepEqual(result.faults, []);
  return result.diagnostics;
}

/** Matches whatever a template can give, which tells apart the wordings of one code. */
function patternOf(template) {
  const fixedParts = template.split(/\[[^\]]*\]|\{\w+\}/);
  return new RegExp(`^${fixedParts.map((part) => part.replace(/[^\w ]/g, '\\$&')).join('.*')}`);
}

for (const [name, { code = name, severity, fix, problem, documentation }] of Object.entries(catalogue)) {
  for (const [index, example] of documentation.examples.entries()) {
    test.serial(`${name}: example ${index + 1} gives its one diagnostic`, async (t) => {
      const diagnostics = await diagnosticsOf(t, example);
      const lines = new Lines(unmarked(example.code));
      const start = lines.positionAt(example.code.indexOf('[!'));
      const end = lines.positionAt(example.code.indexOf('!]') - '[!'.length);
      t.deepEqual(
        diagnostics.map((found) => found.code),
        [code],
      );
      const [{ message, fixes = [] }] = diagnostics;
      t.like(diagnostics[0], { severity, file: example.file, ...start, endLine: end.line, endColumn: end.column });
      t.regex(message, patternOf(problem));
      t.is(
        fixes.some(({ kind }) => kind !== 'suppress'),
        fix === 'hasFix',
        `The fix status is ${fix}.`,
      );
    });
  }
  for (const [index, sample] of documentation.fixes.entries()) {
    test.serial(`${name}: common fix ${index + 1} gives no diagnostic`, async (t) => {
      t.deepEqual(
        (await diagnosticsOf(t, sample)).map((found) => `${found.code}: ${found.message}`),
        [],
      );
    });
  }
}

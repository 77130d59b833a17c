import { createRequire } from 'node:module';
import Ajv from 'ajv';
import test from 'ava';
import * as github from '../../dist/src/report/formats/github.js';
import * as json from '../../dist/src/report/formats/json.js';
import * as pretty from '../../dist/src/report/formats/pretty.js';
import * as sarif from '../../dist/src/report/formats/sarif.js';
import { diagnostic, obstacle, plain, result, sdk } from './results.js';

const render = (format, fields, folder = '') =>
  format.render({ result: result(fields), strict: false }, { ...plain, folder });

const place = { file: 'package.json', line: 4, column: 13, endLine: 4, endColumn: 19 };
const full = {
  diagnostics: [
    diagnostic({
      file: 'src/é a.js',
      related: [{ ...place, message: 'Declared here.' }],
      fixes: [{ kind: 'raise', title: 'Raise it', edits: [{ ...place, newText: '">=16.6.0"' }] }],
      trace: [
        { ...place, message: 'Starts here.' },
        { ...place, message: 'Used here.' },
      ],
      generated: { file: 'dist/a.js', line: 1, column: 1 },
    }),
    diagnostic({ code: 'own_rule', severity: 'info', message: '100% [a](b)', endLine: 2 }),
  ],
  faults: [{ message: 'Does not parse.', file: 'bad.js', line: 2, column: 3 }, { message: 'No place.' }],
  notes: ['A source map was ignored.'],
  sdks: [sdk({ passing: '>=16.6.0', obstacles: [obstacle('at', '<16.6')] })],
};

test('JSON has the diagnostics and a summary, and nothing of this machine', (t) => {
  const text = render(json, full);
  const { version, diagnostics, summary, ...rest } = JSON.parse(text);
  t.deepEqual([version, diagnostics, rest], [1, full.diagnostics, {}]);
  t.like(summary, { status: 'incomplete', errors: 1, warnings: 0, infos: 1, faults: full.faults, notes: full.notes });
  t.is(summary.packages[0].sdks[0].passing, '>=16.6.0');
  t.notRegex(text, /somewhere|obstacles|const last/);
});

test('GitHub annotations have paths from the repository', (t) => {
  t.deepEqual(render(github, full, 'a,b').split('\n').slice(0, 4), [
    '::error file=a%2Cb/bad.js,line=2,col=3,title=sdkcheck could not check::Does not parse.',
    '::error title=sdkcheck could not check::No place.',
    '::error file=a%2Cb/src/é a.js,line=1,endLine=1,col=21,endColumn=23,title=sdk_version_since::Array.prototype.at is too new.',
    '::notice file=a%2Cb/index.js,line=1,endLine=2,title=own_rule::100%25 [a](b)',
  ]);
});

test('SARIF is valid against the schema of 2.1.0', (t) => {
  const schema = createRequire(import.meta.url)('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json');
  // It is of draft 4, but beyond `id` uses nothing that later drafts changed.
  const { $schema: _draft, id: _id, ...rules } = schema;
  const validate = new Ajv({ unicodeRegExp: false, validateFormats: false, strictTypes: false }).compile(rules);
  const log = JSON.parse(render(sarif, full));
  t.true(validate(log), JSON.stringify(validate.errors));
  t.true(validate(JSON.parse(render(sarif))));
  t.false(validate({ ...log, runs: [{ ...log.runs[0], results: [{ level: 'info' }] }] }));

  const [{ results, tool, invocations }] = log.runs;
  t.deepEqual(
    results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id),
    ['sdk_version_since', 'own_rule'],
  );
  t.is(results[0].locations[0].physicalLocation.artifactLocation.uri, 'src/%C3%A9%20a.js');
  t.deepEqual(
    results[0].codeFlows[0].threadFlows[0].locations.map(({ location }) => location.message.text),
    ['Starts here.', 'Used here.'],
  );
  t.false(invocations[0].executionSuccessful);
});

const active = '::stop-commands::x\n::warning::y\r##[error]z\x1b[2J\x9b1m\u202e';
const withActiveText = {
  diagnostics: [diagnostic({ file: active, message: active, code: active, related: [{ ...place, message: active }] })],
  sources: { [active]: active.replace(/[\r\n]/g, ' ') },
  notes: [active],
  packages: ['a', 'b'].map((directory) => ({ name: active, directory, files: 1, sdks: [sdk({ unchecked: active })] })),
};

for (const [name, format] of Object.entries({ pretty, json, github, sarif })) {
  test(`text from the checked code stays text in ${name}`, (t) => {
    const output = render(format, withActiveText);
    for (const sequence of ['\x1b', '\x9b', '\r', '\u202e', '##[']) t.false(output.includes(sequence));
    const commands = output.match(/^\s*::\S*/gm) ?? [];
    t.deepEqual(commands, name === 'github' ? ['::error'] : []);
  });
}

test('escaped JSON reads back unchanged', (t) => {
  t.deepEqual(JSON.parse(render(json, withActiveText)).diagnostics, withActiveText.diagnostics);
});

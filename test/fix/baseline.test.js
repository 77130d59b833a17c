import { join } from 'node:path';
import test from 'ava';
import { baselineJsonSchema } from '../../dist/src/fix/baseline-schema.js';
import { applyBaseline, baselineOf, readBaseline } from '../../dist/src/fix/baseline.js';
import { folder, read } from '../cli/run.js';
import { diagnostic, result } from '../report/results.js';

/** A finding for each line that calls `at`. */
const resultOf = (...lines) =>
  result({
    sources: { 'index.js': lines.join('\n') },
    diagnostics: lines.flatMap((text, i) =>
      text.includes('.at') ? diagnostic({ line: i + 1, column: text.indexOf('.at') + 2 }) : [],
    ),
  });

const baseline = baselineOf(resultOf('a.at(0)', 'b.at(1)'));
const left = (...lines) => applyBaseline(resultOf(...lines), baseline).result.diagnostics.map(({ line }) => line);

test('it survives moved, indented and edited lines', (t) => {
  t.deepEqual(left('', '  b.at(1)', '', 'renamed.at(0)'), []);
  t.deepEqual(baselineOf(resultOf('', '  b.at(1)', 'a.at(0)')), baseline);
});

test('of several uses of a feature, the new one is reported', (t) => {
  t.deepEqual(left('c.at(2)', 'a.at(0)', 'b.at(1)'), [1]);
  t.deepEqual(left('a.at(0)', 'a.at(0)', 'b.at(1)'), [2]);
});

test('an entry hides nothing in another file or of another feature', (t) => {
  const diagnostics = [diagnostic({ file: 'other.js' }), diagnostic({ feature: 'fetch' })];
  t.like(applyBaseline(result({ diagnostics }), baseline), { known: 0, gone: 2 });
});

for (const [content, message] of [
  [undefined, /No such baseline/],
  ['{\n  "version": 1,\n}', /b\.json:2:15: Not valid JSON/],
  ['{ "version": 2, "findings": [] }', /b\.json:1:14: .*"version"/],
  ['{ "version": 1, "findings": [\n{ "file": 3 }] }', /b\.json:2:11: .*"findings\.0\.file"/],
]) {
  test(`a bad baseline is refused: ${message.source}`, (t) => {
    const root = folder(t, content && { 'b.json': content });
    t.throws(() => readBaseline(join(root, 'b.json')), { name: 'InputError', message });
  });
}

test('the published schema is up to date', (t) => {
  t.is(read('schemas', 'baseline.schema.json'), baselineJsonSchema(), 'Run: node dist/scripts/baseline-schema.js');
});

import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { chooseFrontEnds } from '../dist/src/testing/choose-front-ends.js';
import { findFiles } from '../dist/src/testing/find-files.js';
import { runFixture } from '../dist/src/testing/run-fixture.js';
import { relativePath } from '../dist/src/text/paths.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const choice = chooseFrontEnds();
test.after.always(() => choice.close());

const run = (text, path) => runFixture(text, { ...choice, name: relativePath(root, path), directory: dirname(path) });
const paths = await findFiles(['test/fixtures/rules/**'], root);

for (const path of paths) {
  test.serial(relativePath(root, path), async (t) => {
    const { passed, report } = await run(readFileSync(path, 'utf8'), path);
    t.true(passed, report);
  });
}

const mutations = {
  'moving a span': [/^(\s*\/\/ *)\^/m, '$1 ^', 'wrong place'],
  'lengthening a span': [/^(\s*\/\/ *)\^/m, '$1^^', 'wrong place'],
  'changing a code': [/^(\s*\/\/ \[sdkcheck\]) sdk_\w+/m, '$1 other_code', 'missing: [sdkcheck] other_code'],
};
for (const [title, [pattern, replacement, said]] of Object.entries(mutations)) {
  test.serial(`${title} makes a fixture fail`, async (t) => {
    const path = paths.find((other) => pattern.test(readFileSync(other, 'utf8')));
    const { passed, report } = await run(readFileSync(path, 'utf8').replace(pattern, replacement), path);
    t.false(passed);
    t.true(report.includes(said), report);
  });
}

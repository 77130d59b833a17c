import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { chooseFrontEnds } from '../dist/src/testing/front-ends/choose-front-ends.js';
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

const mutated = paths.find((path) => path.endsWith('related-constraint.js'));
const mutations = {
  'moving a span': ['^^^^^^\n// [sdkcheck', ' ^^^^^^\n// [sdkcheck', 'wrong place'],
  'lengthening a span': ['^\n// [sdkcheck', '^^\n// [sdkcheck', 'wrong place'],
  'shortening a related span': ['^\n// [context', '\n// [context', 'wrong context'],
  'changing a code': ['sdk_version_since', 'sdk_version_gap', 'missing: [sdkcheck] sdk_version_gap'],
};
for (const [title, [before, after, said]] of Object.entries(mutations)) {
  test.serial(`${title} makes a fixture fail`, async (t) => {
    const { passed, report } = await run(readFileSync(mutated, 'utf8').replace(before, after), mutated);
    t.false(passed);
    t.true(report.includes(said), report);
  });
}

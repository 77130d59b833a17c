import test from 'ava';
import { createSession } from '../../dist/src/index.js';
import { folder, manifest } from '../cli/run.js';

const session = createSession();
test.after.always(() => session.close());

/** A package with one script and these files. `fields` go into its manifest. */
export const typedPackage = (t, files, fields) =>
  folder(t, { 'package.json': manifest('>=20.0.0', fields), 'index.js': '', ...files });

/** The result of a check, with the summary of its TypeScript promise and each finding as `file:line feature`. */
export async function checkTypings(t, files, fields, options) {
  const result = await session.check({ path: typedPackage(t, files, fields), ...options });
  const summaries = result.packages[0].sdks.filter(({ sdk }) => sdk === 'typescript');
  t.true(summaries.length <= 1);
  const places = result.diagnostics.map(({ file, line, feature, code }) => `${file}:${line} ${feature ?? code}`);
  return { ...result, summary: summaries[0], places };
}

import test from 'ava';
import { ESLint } from 'eslint';
import plugin from '../../dist/src/eslint/index.js';
import { folder, manifest, read, sdkcheck } from '../cli/run.js';
import { startEditor } from './editor.js';

// Its rewrite has two edits: the call, and a helper at the end of the file.
const CODE = 'function last(make) {\n  return make().split(",").at(-1);\n}\nmodule.exports = last(() => "a,b");\n';
const project = (t) =>
  folder(t, { 'package.json': manifest('>=14'), 'index.js': "require('./last.js');\n", 'last.js': CODE });

async function editing(t, root) {
  const editor = await startEditor(root);
  t.teardown(() => editor.quit());
  await editor.open('last.js');
  return { editor, found: (await editor.count('last.js', 1))[0] };
}

test.serial('the way from the entry point is among the related locations, also after an edit', async (t) => {
  const { editor, found } = await editing(t, project(t));
  const steps = ({ relatedInformation }) =>
    relatedInformation.map(
      ({ location: { uri, range }, message }) => `${uri.split('/').at(-1)}:${range.start.line + 1} ${message}`,
    );
  t.regex(
    steps(found).join('\n'),
    /^package\.json:.*\n(.*\n)?index\.js:1 \d\. .*\nlast\.js:4 \d\. .*\nlast\.js:2 If so: [Ii]mporting .* fails/,
  );
  await editor.edit('last.js', `${CODE}// More.\n`);
  t.deepEqual(steps((await editor.count('last.js', 1))[0]), steps(found));
});

test.serial('the preferred action and the first suggestion make the change that --rewrite makes', async (t) => {
  const root = project(t);
  const { editor, found } = await editing(t, root);
  const preferred = (await editor.actions('last.js', found)).filter(({ isPreferred }) => isPreferred);
  const byServer = preferred.map((action) => editor.applied('last.js', action));

  const eslint = new ESLint({ cwd: root, overrideConfigFile: true, overrideConfig: [plugin.configs.recommended] });
  const { range, text } = (await eslint.lintFiles('last.js'))[0].messages[0].suggestions[0].fix;
  const byPlugin = CODE.slice(0, range[0]) + text + CODE.slice(range[1]);

  t.is((await sdkcheck(root, '--rewrite')).status, 0);
  t.notRegex(read(root, 'last.js'), /\.at\(-1\)/);
  t.deepEqual([...byServer, byPlugin], [read(root, 'last.js'), read(root, 'last.js')]);
});

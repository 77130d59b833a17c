import { rmSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import test from 'ava';
import { folder, manifest, write } from '../cli/run.js';
import { startEditor } from './editor.js';

const REMOVE = "require('fs').rmSync('a');\n";
const json = (value) => JSON.stringify(value, undefined, 2);
const raising = (actions) => actions.find(({ title }) => title.startsWith('Set engines.node'));

// One server for all, as in a window with many packages.
let editor;
test.before(async () => {
  editor = await startEditor('.', {
    capabilities: { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } },
  });
});
test.after.always(async (t) => {
  await editor.quit();
  t.deepEqual(editor.logged, []);
});

function project(t, files) {
  const root = folder(t, { 'package.json': manifest('>=14'), ...files });
  const opened = [];
  t.teardown(() => Promise.all(opened.map((path) => editor.close(path))));
  return {
    root,
    at: (name) => join(root, name),
    async open(name, text) {
      opened.push(join(root, name));
      await editor.open(join(root, name), text);
      return join(root, name);
    },
    changed: () => editor.connection.sendNotification('workspace/didChangeWatchedFiles', { changes: [] }),
  };
}

test.serial('unsaved text gets diagnostics, which lead to the constraint', async (t) => {
  const { open, at } = project(t, { 'index.js': '' });
  const file = await open('index.js');
  t.deepEqual(await editor.diagnostics(file), []);
  await editor.edit(file, REMOVE);
  const [{ code, severity, source, range, relatedInformation }] = await editor.diagnostics(file);
  t.deepEqual([code, severity, source, editor.textAt(file, range)], ['sdk_version_since', 1, 'sdkcheck', 'rmSync']);
  const { location } = relatedInformation[0];
  t.is(location.uri, editor.uri(at('package.json')));
  t.is(editor.textAt(at('package.json'), location.range), '">=14"');
});

test.serial('positions count UTF-16 units, and a byte-order mark where the editor has one', async (t) => {
  const { open } = project(t, {});
  const text = `\uFEFF/* 😀 é */ ${REMOVE.trim()}\r\n'😀\u2028'; structuredClone(1);`;
  const file = await open('index.js', text);
  const settings = await open('package.json', `\uFEFF${JSON.stringify(manifest('>=14'))}`);
  const found = await editor.count(file, 2);
  t.deepEqual(
    found.map(({ range }) => editor.textAt(file, range)),
    ['rmSync', 'structuredClone'],
  );
  t.is(editor.textAt(file, (await editor.hover(file, 'rmSync')).range), 'rmSync');
  t.is(
    editor.applied(settings, raising(await editor.actions(file, found[0]))),
    `\uFEFF${JSON.stringify(manifest('>=14.14.0'))}`,
  );
});

test.serial('the raise action edits the nearest manifest, as the editor has it', async (t) => {
  const { open, at } = project(t, {
    'package.json': manifest('>=12', { workspaces: ['packages/*'] }),
    'packages/a/package.json': manifest('>=14'),
    'packages/a/index.js': REMOVE,
    'packages/b/package.json': manifest('>=18'),
    'packages/b/index.js': REMOVE,
  });
  const file = await open('packages/a/index.js');
  t.deepEqual(await editor.diagnostics(await open('packages/b/index.js')), []);
  const [found] = await editor.count(file, 1);
  const saved = raising(await editor.actions(file, found));
  t.deepEqual(JSON.parse(editor.applied(at('packages/a/package.json'), saved)), manifest('>=14.14.0'));

  const settings = await open('packages/a/package.json', json({ description: 'unsaved', ...manifest('>=14.2') }));
  const raised = editor.applied(settings, raising(await editor.actions(file, found)));
  t.is(raised, json({ description: 'unsaved', ...manifest('>=14.14.0') }));
  await editor.edit(settings, raised);
  t.deepEqual(await editor.diagnostics(file, (all) => all.every(({ severity }) => severity !== 1)).then(errors), []);
});

const errors = (diagnostics) => diagnostics.filter(({ severity }) => severity === 1);

test.serial('the other actions keep the floor', async (t) => {
  const { open } = project(t, {});
  const text = "require('node:path');\n";
  const file = await open('index.js', text);
  const actions = await editor.actions(file, (await editor.count(file, 1))[0]);
  const mended = actions
    .filter(({ edit }) => editor.uri(file) in edit.changes)
    .map((each) => editor.applied(file, each));
  t.deepEqual(mended, ["require('path');\n", `// sdkcheck-ignore modules.requirePrefix\n${text}`]);
  for (const each of mended) {
    await editor.edit(file, each);
    t.deepEqual(await editor.diagnostics(file), []);
  }
});

test.serial('hover gives the versions of an API, also of one that the floor has', async (t) => {
  const { open } = project(t, {});
  const file = await open(
    'index.js',
    "const { rmSync: remove } = require('fs');\nremove('a');\n[1].flatMap(String);\nlet own;",
  );
  t.regex(
    (await editor.hover(file, 'rmSync')).contents.value,
    /^`fs.rmSync`: Node.js `>=14.14.0`\n\n- Promised by `>=14`/,
  );
  t.regex((await editor.hover(file, 'remove')).contents.value, /^`fs.rmSync`/);
  t.is((await editor.hover(file, 'flatMap')).contents.value, '`Array.prototype.flatMap`: Node.js `>=11.0.0`');
  t.is(await editor.hover(file, 'own'), null);
});

test.serial('only what ships is checked, also before it is saved', async (t) => {
  const { open } = project(t, {
    'package.json': manifest('>=14', { files: ['lib', 'dist'], main: 'dist/unbuilt.js' }),
    'test/a.js': REMOVE,
  });
  t.deepEqual(await editor.diagnostics(await open('test/a.js')), []);
  t.deepEqual(await editor.diagnostics(await open('package.json')), []);
  t.is((await editor.diagnostics(await open('lib/new/file.js', REMOVE))).length, 1);
});

test.serial('half-typed code keeps the last diagnostics, there and in the files that it guards', async (t) => {
  const guard = "if (require('fs').rmSync) require('./remove.js');\nstructuredClone(1);\n";
  const { open } = project(t, { 'index.js': guard, 'remove.js': REMOVE });
  const [file, guarded] = [await open('index.js'), await open('remove.js')];
  await editor.count(file, 1);
  await editor.count(guarded, 0);
  const before = editor.published.length;
  for (const tail of ['if (', 'if (a) {', '`${', 'x.']) {
    await editor.edit(file, guard + tail);
    await editor.hover(file, 'structuredClone');
  }
  await new Promise((resolve) => setTimeout(resolve, 700));
  t.deepEqual(editor.published.slice(before), []);
  await editor.edit(file, `${guard}fetch('a');`);
  t.is((await editor.diagnostics(file)).length, 2);
});

test.serial('an edit changes the findings of other open files', async (t) => {
  const { open } = project(t, {
    'index.js': `if (require('./flag.js').canRemove) ${REMOVE}`,
    'flag.js': "exports.canRemove = 'rmSync' in require('fs');",
  });
  const [file, flag] = [await open('index.js'), await open('flag.js')];
  t.deepEqual(await editor.diagnostics(file), []);
  await editor.edit(flag, 'exports.canRemove = true;');
  t.is((await editor.count(file, 1))[0].code, 'sdk_version_since');
});

test.serial('types follow edits, in the file and in declarations on disk', async (t) => {
  const use = "import { list } from './list.js';\nlist.at(0);\n";
  const { open, root, changed } = project(t, {
    'package.json': manifest('>=14', { main: 'dist/index.js', files: ['dist'] }),
    'tsconfig.json': { compilerOptions: { outDir: 'dist', rootDir: 'src', module: 'commonjs', target: 'es2019' } },
    'src/index.ts': use,
    'src/list.ts': 'export declare const list: number[];',
    'src/shape.d.ts': 'export type Shape = string[];',
  });
  const [file, list] = [await open('src/index.ts'), await open('src/list.ts')];
  await editor.count(file, 1);
  await editor.edit(list, 'export declare const list: { at(i: number): void };');
  await editor.count(file, 0);
  await editor.edit(list, "export declare const list: import('./shape.js').Shape;");
  await editor.count(file, 1);
  write(root, { 'src/shape.d.ts': 'export type Shape = { at(i: number): void };' });
  await changed();
  t.deepEqual(await editor.count(file, 0), []);
});

test.serial('an unsaved tsconfig, its base and a new source are seen', async (t) => {
  const base = (target) => json({ compilerOptions: { outDir: 'dist', rootDir: 'src', module: 'commonjs', target } });
  const { open } = project(t, {
    'package.json': manifest('>=12', { main: 'dist/index.js', files: ['dist'] }),
    'base.json': base('es2019'),
    'tsconfig.json': { extends: './base.json' },
    'src/index.ts': 'export {};',
  });
  const file = await open('src/new.ts', 'export const f = (a?: { b: 1 }) => a?.b;');
  t.deepEqual(await editor.diagnostics(file), []);
  await open('base.json', base('es2022'));
  t.is((await editor.count(file, 1))[0].code, 'sdk_version_syntax');
});

test.serial('changes on disk refresh open files', async (t) => {
  const { open, root, at, changed } = project(t, { 'index.js': '', 'remove.js': REMOVE });
  const file = await open('remove.js');
  const after = async (change, count) => {
    change();
    await changed();
    return editor.count(file, count);
  };
  await editor.count(file, 1);
  await after(() => write(root, { 'package.json': manifest('>=24') }), 0);
  await after(() => write(root, { 'package.json': manifest('>=14') }), 1);
  await after(() => write(root, { '.npmignore': 'remove.js' }), 0);
  await after(() => rmSync(at('.npmignore')), 1);
  await after(() => write(root, { 'sdkcheck.config.json': { severity: { sdk_version_since: 'off' } } }), 0);
  t.is(editor.registered[0].method, 'workspace/didChangeWatchedFiles');
});

test.serial('a manifest shows its findings, and broken settings show where they break', async (t) => {
  const { open, root, at, changed } = project(t, { 'index.js': REMOVE });
  const file = await open('index.js');
  await editor.count(file, 1);
  const settings = await open('package.json', json({ name: 'example', version: '1.0.0' }));
  t.is((await editor.count(settings, 1))[0].code, 'sdk_constraint');
  await editor.edit(settings, json(manifest('>=14')));
  await editor.count(file, 1);
  await editor.edit(settings, '{\n  "name": "example",\n  oops\n}');
  t.like((await editor.diagnostics(settings))[0], { severity: 1, range: { start: { line: 2, character: 2 } } });
  t.is((await editor.diagnostics(file)).length, 1);
  await editor.edit(settings, json(manifest('>=14')));
  t.deepEqual(await editor.diagnostics(settings), []);

  write(root, { 'sdkcheck.config.json': { ignor: [] } });
  await changed();
  t.regex((await editor.count(at('sdkcheck.config.json'), 1))[0].message, /ignor/);
  rmSync(at('sdkcheck.config.json'));
  await changed();
  await editor.count(at('sdkcheck.config.json'), 0);
});

test.serial('a burst of edits is answered for the last, and closing clears', async (t) => {
  const { at } = project(t, { 'index.js': '' });
  const file = at('index.js');
  await editor.open(file);
  await Promise.all(Array.from({ length: 50 }, (_, count) => editor.edit(file, REMOVE.repeat(count + 1))));
  t.is((await editor.diagnostics(file)).length, 50);
  t.true(editor.published.filter(({ uri }) => uri === editor.uri(file)).length < 50);
  await editor.close(file);
  await editor.count(file, 0);
});

test.serial('a package that is opened through a link keeps the names that the editor uses', async (t) => {
  const { root } = project(t, { 'index.js': REMOVE });
  const link = join(folder(t), basename(root));
  symlinkSync(root, link, 'junction');
  const file = join(link, 'index.js');
  await editor.open(file);
  const action = raising(await editor.actions(file, (await editor.count(file, 1))[0]));
  t.deepEqual(Object.keys(action.edit.changes), [editor.uri(join(link, 'package.json'))]);
  await editor.close(file);
});

import { resolve } from 'node:path';
import test from 'ava';
import { planRewrites } from '../../dist/src/fix/rewriting.js';
import { createSession } from '../../dist/src/index.js';
import { folder, manifest } from '../cli/run.js';

const session = createSession();
test.after.always(() => session.close());

/** The text of the first file after `--rewrite`, and why each remaining finding was left. */
async function rewrite(t, range, files, { probable = false, ...fields } = {}) {
  const [main] = Object.keys(files);
  const root = folder(t, { 'package.json': manifest(range, { main, ...fields }), ...files });
  const { revisions, left } = await planRewrites((overlay) => session.check({ path: root, overlay }), probable);
  const text = revisions.find(({ saved }) => saved.path === resolve(root, main))?.text ?? files[main];
  return { text, reasons: left.map(({ reason }) => reason), revisions };
}

/** Each is a title, a range, a file, its text, and its text afterwards with the body of each helper left out. */
const REWRITES = [
  [
    'an index that is written out needs no helper',
    '>=14',
    'a.js',
    "x = process.argv.slice().at(-1) + 'ab'.at(0) + [1].at(-2);",
    "x = process.argv.slice().slice(-1)[0] + 'ab'[0] + [1].slice(-2, -1)[0];",
  ],
  [
    'nested uses are all rewritten',
    '>=14',
    'a.js',
    "x = Object.hasOwn([[1]].toSorted().toReversed(), 'a-b'.replaceAll('-', '$&'));",
    "x = Object.prototype.hasOwnProperty.call([...[...[[1]]].sort()].reverse(), 'a-b'.replace(/-/g, '$&'));",
  ],
  [
    'a helper takes a name that the file does not use',
    '>=14',
    'a.js',
    'exports.f = (list, at) => list.at(-1) + list.at(at);\n',
    'exports.f = (list, at) => at2(list, -1) + at2(list, at);\n\nfunction at2(list, index) {…}\n',
  ],
  [
    'a line that now starts with a bracket gets a semicolon',
    '>=18',
    'a.js',
    'const all = [2, 1]\nall.toSorted().forEach(f)\n',
    'const all = [2, 1]\n;[...all].sort().forEach(f)\n',
  ],
  [
    'an import follows the style of the file',
    '>=18',
    'a.mjs',
    'import {join} from "path"\r\n\r\nexport const p = join(import.meta.dirname, "x")\r\n',
    'import {join, dirname} from "path"\r\nimport {fileURLToPath} from "url"\r\n\r\nexport const p = join(dirname(fileURLToPath(import.meta.url)), "x")\r\n',
  ],
  [
    'an import that is there is used, unless a variable hides it',
    '>=18',
    'a.mjs',
    "import path from 'node:path';\nimport url from 'node:url';\nexport const f = (url) => path.join(import.meta.dirname, url);",
    "import path from 'node:path';\nimport url from 'node:url';\nimport { fileURLToPath } from 'node:url';\nexport const f = (url) => path.join(path.dirname(fileURLToPath(import.meta.url)), url);",
  ],
  [
    'the use is rewritten, not the place where its value does harm',
    '>=18',
    'a.mjs',
    'const here = import.meta.filename;\nexport const size = here.length;',
    "import { fileURLToPath } from 'node:url';\nconst here = fileURLToPath(import.meta.url);\nexport const size = here.length;",
  ],
  [
    'a require goes below the hashbang and the directives',
    '>=16',
    'a.js',
    "#!/usr/bin/env node\n'use strict';\n// Why.\ncrypto.getRandomValues(a);",
    "#!/usr/bin/env node\n'use strict';\nconst { webcrypto: crypto } = require('node:crypto');\n// Why.\ncrypto.getRandomValues(a);",
  ],
  [
    'a first import goes below the licence and above a doc comment',
    '>=16',
    'a.mjs',
    '// Licence\n\n/** Doc. */\nexport const f = () => crypto.subtle;',
    "// Licence\n\nimport { webcrypto as crypto } from 'node:crypto';\n/** Doc. */\nexport const f = () => crypto.subtle;",
  ],
  [
    'an import that nothing uses any more goes',
    '>=18',
    'a.js',
    "const util = require('util');\nexports.f = (a) => util.isString(a) || !util.isNumber(a);",
    "exports.f = (a) => typeof a === 'string' || !(typeof a === 'number');",
  ],
  [
    'an import that is still used stays',
    '>=18',
    'a.js',
    "const util = require('util');\nexports.f = (a) => util.isString(a) || util.isDate(a);",
    "const util = require('util');\nexports.f = (a) => typeof a === 'string' || util.types.isDate(a);",
  ],
  [
    'a name that was imported becomes a function',
    '>=18',
    'a.mjs',
    "import { format, isString } from 'util';\nexport const f = (a) => format(isString(a));\n",
    "import { format } from 'util';\nexport const f = (a) => format(isString(a));\n\nfunction isString(value) {…}\n",
  ],
  [
    'a temporary belongs to the function that uses it',
    '>=14',
    'a.js',
    'exports.f = (o) => (o.a.b ??= 1);',
    'exports.f = (o) => { let ref; return ((ref = o.a).b ?? (ref.b = 1)); };',
  ],
  [
    'an assignment under an if keeps its else',
    '>=14',
    'a.js',
    'let a;\nif (x) a ||= 1; else f();',
    'let a;\nif (x) a || (a = 1); else f();',
  ],
  [
    'a hole in the range is mended in every file',
    '>=14.18',
    'a.js',
    "require('node:fs');\nrequire('node:os');",
    "require('fs');\nrequire('os');",
  ],
];

for (const [title, range, file, before, after] of REWRITES) {
  test.serial(title, async (t) => {
    const { text, reasons } = await rewrite(t, range, { [file]: before });
    t.is(text.replace(/\/\/ Does what.*\n(.*\{)[^]*?\n\}/g, '$1…}'), after);
    t.deepEqual(reasons, []);
  });
}

/** Each is a title, a range, files that stay as they are, the reason, and fields of the manifest. */
const REFUSALS = [
  ['built output', '>=14', { 'dist/a.js': 'Object.hasOwn(a, b);' }, /built output/],
  [
    'a file with a source map',
    '>=14',
    { 'a.js': 'Object.hasOwn(a, b);\n//# sourceMappingURL=a.js.map' },
    /built output/,
  ],
  [
    'a folder that git ignores',
    '>=14',
    { 'lib/a.js': 'Object.hasOwn(a, b);', '.gitignore': '/lib/\n' },
    /built output/,
    { files: ['lib'] },
  ],
  ['a copy of a dependency', '>=14', { 'vendor/a.js': 'Object.hasOwn(a, b);' }, /copy of a dependency/],
  [
    'a replacement that the range lacks too',
    '>=14',
    { 'a.js': 'crypto.getRandomValues(a);' },
    /needs crypto.webcrypto/,
  ],
  [
    'an import in code for browsers',
    '>=16',
    { 'a.js': 'crypto.getRandomValues(a);' },
    /also for browsers/,
    { browser: {} },
  ],
  [
    'a module that has only the prefixed name',
    '>=14',
    { 'a.js': "require('node:test');" },
    /no exact equivalent|no name without/,
  ],
  [
    'a call on super',
    '>=14',
    { 'a.js': 'exports.A = class extends Array { f() { return super.at(-1); } };' },
    /`super`/,
  ],
  ['a comment that would be lost', '>=14', { 'a.js': 'exports.f = (list) => list /* why */.at(-1);' }, /comment/],
  [
    'a class that is more than called',
    '>=18',
    { 'a.js': "const { SlowBuffer } = require('buffer');\nSlowBuffer.prototype.equal.call(a);" },
    /as a class/,
  ],
  [
    'a temporary in a parameter list',
    '>=12',
    { 'a.js': 'exports.f = function (a, b = (a.b.c ??= 1)) {};' },
    /temporary/,
  ],
  ['a with statement', '>=14', { 'a.js': 'with (x) Object.hasOwn(a, b);' }, /`with`/],
  [
    'a line that expects a type error',
    '>=14',
    { 'a.js': '// @ts-check\n// @ts-expect-error\nObject.hasOwn(a, b);' },
    /ts-expect-error/,
  ],
  ['a feature with no recipe', '>=14', { 'a.js': 'structuredClone(a);' }, /no exact equivalent/],
];

for (const [title, range, files, reason, fields] of REFUSALS) {
  test.serial(`not rewritten: ${title}`, async (t) => {
    const { revisions, reasons } = await rewrite(t, range, files, fields);
    t.deepEqual(revisions, []);
    t.regex(reasons.join(), reason);
  });
}

test.serial('a global that a variable hides is reached through globalThis', async (t) => {
  const { text } = await rewrite(t, '>=18', { 'a.js': "exports.f = (Buffer) => require('buffer').SlowBuffer(1);" });
  t.is(text, 'exports.f = (Buffer) => globalThis.Buffer.allocUnsafeSlow(1);');
});

test.serial('a probable use gets the short form only on request', async (t) => {
  const files = { 'a.js': "exports.slug = (title) => title.replaceAll(' ', '-');" };
  t.regex((await rewrite(t, '>=14', files)).text, /=> replaceAll\(title, ' ', '-'\);/);
  t.is(
    (await rewrite(t, '>=14', files, { probable: true })).text,
    "exports.slug = (title) => title.replace(/ /g, '-');",
  );
});

test.serial('a helper from an earlier run is used again, however it has been formatted', async (t) => {
  const first = await rewrite(t, '>=14', { 'a.js': 'exports.f = (list) => list.at(-1);\n' });
  const formatted = first.text.replaceAll("'", '"').replace(/^ {2}/gm, '\t');
  const { text } = await rewrite(t, '>=14', { 'a.js': `exports.g = (list) => list.at(-2);\n${formatted}` });
  t.is(text, `exports.g = (list) => at(list, -2);\n${formatted}`);
});

// The shared fixtures, through the command line, the server and the plugin. Each must meet the markers, and all agree.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { ESLint } from 'eslint';
import plugin from '../dist/src/eslint/index.js';
import { findFiles } from '../dist/src/testing/find-files.js';
import { parseFixture } from '../dist/src/testing/fixture.js';
import { runFixture } from '../dist/src/testing/run-fixture.js';
import { sourcesOf } from '../dist/src/testing/sources.js';
import { Lines } from '../dist/src/text/lines.js';
import { normalizePath, relativePath } from '../dist/src/text/paths.js';
import { sdkcheck, write } from './cli/run.js';
import { startEditor } from './lsp/editor.js';

const repository = normalizePath(fileURLToPath(new URL('..', import.meta.url)));
const root = normalizePath(mkdtempSync(join(tmpdir(), 'sdkcheck-agreement-')));

// One with no directive is a file of this package that does not ship, which an editor leaves alone.
const fixtures = (await findFiles(['test/fixtures/rules/**'], repository))
  .map((path, index) => {
    const [name, text] = [relativePath(repository, path), readFileSync(path, 'utf8')];
    const { files, inPlace } = sourcesOf(parseFixture(text, name, ['sdkcheck']));
    const { workspaces, private: isPrivate, ...fields } = JSON.parse(files.get('package.json') ?? '{}');
    const isMember = !workspaces && !isPrivate && ('name' in fields || 'engines' in fields);
    return { path, name, text, files, inPlace, isMember, folder: `${isMember ? 'all' : 'apart'}/${index}` };
  })
  .filter(({ inPlace }) => !inPlace);

let editor;
let workspaceRun;
const eslint = new ESLint({
  cwd: root,
  overrideConfigFile: true,
  overrideConfig: [
    plugin.configs.recommended,
    // Fixtures have TypeScript, files with no extension, and syntax that ESLint's own parser does not know.
    { files: [() => true], languageOptions: { parser: plugin.parser } },
  ],
});

test.before(async () => {
  for (const { folder, files } of fixtures) write(`${root}/${folder}`, Object.fromEntries(files));
  // As the packages of one workspace, most fixtures need only one process between them.
  write(root, { 'all/package.json': { private: true, workspaces: ['*'] } });
  workspaceRun = runCommandLine('all');
  editor = await startEditor(root);
});

test.after.always(async () => {
  await Promise.all([workspaceRun, editor.quit()]);
  rmSync(root, { recursive: true, force: true });
});

async function runCommandLine(folder) {
  const { stdout, stderr } = await sdkcheck(root, folder, '--format', 'json');
  if (!stdout) throw new Error(stderr);
  const placed = (item) => ({ ...item, file: `${folder}/${item.file}` });
  return JSON.parse(stdout).diagnostics.map((each) => ({
    ...placed(each),
    related: each.related?.map(placed),
    trace: each.trace?.map(placed),
  }));
}

async function fromCommandLine({ folder, isMember }) {
  const all = await (isMember ? workspaceRun : runCommandLine(folder));
  return all.filter(({ file }) => file.startsWith(`${folder}/`));
}

async function fromServer(fixture) {
  const names = namesIn(fixture);
  const placeAt = (uri, { start, end }) => ({
    file: relativePath(root, normalizePath(fileURLToPath(uri))),
    line: start.line + 1,
    column: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
  });
  await Promise.all(names.map((name) => editor.open(name)));
  const found = [];
  for (const name of names) {
    for (const { range, code, severity, message, relatedInformation } of await editor.diagnostics(name)) {
      const related = relatedInformation?.map((each) => ({
        ...placeAt(each.location.uri, each.location.range),
        message: each.message,
      }));
      const level = ['error', 'warning', 'info'][severity - 1];
      found.push({ ...placeAt(editor.uri(name), range), code, severity: level, message, related });
    }
  }
  await Promise.all(names.map((name) => editor.close(name)));
  return found;
}

async function fromPlugin(fixture) {
  const results = await eslint.lintFiles(namesIn(fixture));
  return results.flatMap(({ filePath, messages, source = '' }) => {
    // ESLint also ends a line at U+2028 and U+2029.
    const lines = new Lines(source);
    const its = new Lines(source.replaceAll(/[\u2028\u2029]/g, '\n'));
    const at = (line, column) => lines.positionAt(its.offsetAt({ line, column }));
    return messages.map(({ ruleId, message: text, line, column, endLine, endColumn }) => {
      const [, message = text, code] = /^([^]*) \((\w+)\)$/.exec(text) ?? [];
      const end = at(endLine, endColumn);
      const place = { ...at(line, column), endLine: end.line, endColumn: end.column };
      return {
        file: relativePath(root, normalizePath(filePath)),
        ...place,
        code,
        severity: ruleId?.split('/')[1],
        message,
      };
    });
  });
}

function namesIn({ folder, files }) {
  return [...files.keys()].filter((name) => !name.includes('node_modules/')).map((name) => `${folder}/${name}`);
}

const placeOf = ({ file, line, column, endLine, endColumn }) => `${file}:${line}:${column}-${endLine}:${endColumn}`;
const summary = (found) => found.map((each) => `${placeOf(each)} ${each.severity} ${each.code} ${each.message}`).sort();
const relations = (found) => found.flatMap(({ related = [] }) => related.map(placeOf)).sort();
/** The server lists the trace and the effect among the related locations. */
const withTrace = ({ related = [], trace = [], effect, ...use }) => ({
  related: [...related, ...trace.slice(0, -1), ...(effect ? [use] : [])],
});

for (const fixture of fixtures) {
  test.serial(fixture.name, async (t) => {
    const { name, path, text, folder } = fixture;
    const [server, eslintFound, commandLine] = [
      await fromServer(fixture),
      await fromPlugin(fixture),
      await fromCommandLine(fixture),
    ];
    t.deepEqual(summary(server), summary(commandLine));
    t.deepEqual(summary(eslintFound), summary(commandLine));
    t.deepEqual(relations(server), relations(commandLine.map(withTrace)));

    const inside = (item) => ({ ...item, file: item.file.slice(folder.length + 1) });
    const diagnostics = commandLine.map((each) => ({ ...inside(each), related: each.related?.map(inside) }));
    const frontEnds = [{ name: 'sdkcheck', run: async () => ({ diagnostics, faults: [] }) }];
    const { passed, report } = await runFixture(text, { frontEnds, name, directory: dirname(path) });
    t.true(passed, report);
  });
}

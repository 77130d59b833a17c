import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { changelogSchema } from '../../dist/src/sdk/changelog-schema.js';
import { deriveChangelog } from '../../dist/src/derive/index.js';

const root = mkdtempSync(join(tmpdir(), 'sdkcheck-derive-'));
process.on('exit', () => rmSync(root, { recursive: true, force: true }));

export function scratchFolder() {
  return mkdtempSync(join(root, 'case-'));
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return folder;
}

export function readChangelog(file) {
  return changelogSchema.parse(JSON.parse(readFileSync(file, 'utf8')));
}

/** The features of the SDK `kit`, from `[version, files]` pairs. A string stands for index.d.ts alone. */
export async function deriveKit(releases) {
  const cwd = scratchFolder();
  const folders = releases.map(([version, content], i) => {
    const files = typeof content === 'string' ? { 'index.d.ts': content } : content;
    return writeFiles(join(cwd, String(i)), { ...files, 'package.json': { version, ...files['package.json'] } });
  });
  return readChangelog((await deriveChangelog({ name: 'kit', cwd, folders })).file).features;
}

/** The range of each feature that some release lacks. */
export function bounds(features) {
  const bounded = Object.entries(features).filter(([, { available }]) => available);
  return Object.fromEntries(bounded.map(([id, { available }]) => [id, available]));
}

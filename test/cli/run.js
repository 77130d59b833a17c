import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const bin = fileURLToPath(new URL('../../bin/sdkcheck.js', import.meta.url));

/** A temporary folder with `files` in it. An object is written as JSON. */
export function folder(t, files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'sdkcheck-cli-')));
  t.teardown(() => rmSync(root, { recursive: true, force: true }));
  write(root, files);
  return root;
}

export function write(root, files) {
  for (const [name, content] of Object.entries(files)) {
    const raw = typeof content === 'string' || Buffer.isBuffer(content);
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), raw ? content : `${JSON.stringify(content, undefined, 2)}\n`);
  }
}

export const read = (root, name) => readFileSync(join(root, name), 'utf8');

export const manifest = (node, fields) => ({ name: 'example', version: '1.0.0', engines: { node }, ...fields });

export const neutralEnv = {
  ...process.env,
  FORCE_COLOR: undefined,
  NO_COLOR: undefined,
  GITHUB_WORKSPACE: undefined,
  GITHUB_STEP_SUMMARY: undefined,
};

export function execute(command, args, options) {
  return new Promise((resolve) => {
    execFile(command, args, { env: neutralEnv, maxBuffer: 2 ** 28, ...options }, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    );
  });
}

export const sdkcheck = (cwd, ...args) => execute(process.execPath, [bin, ...args], { cwd });

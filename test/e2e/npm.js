import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bin, execute, write } from '../cli/run.js';

export const checkout = fileURLToPath(new URL('../..', import.meta.url));

export async function succeed(command, cwd, ...args) {
  const { status, stdout, stderr } = await execute(command, args, { cwd });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout;
}

export const npm = (cwd, ...args) => succeed('npm', cwd, ...args);
export const install = (root, ...specs) =>
  npm(root, 'install', '-D', '--prefer-offline', '--no-audit', '--no-fund', ...specs);
export const npx = (cwd, ...args) => execute('npm', ['exec', '--no', '--offline', '--', ...args], { cwd });

/** Makes the command of this checkout available to the scripts of a project. */
export function linkSdkcheck(root) {
  mkdirSync(join(root, 'node_modules/.bin'), { recursive: true });
  symlinkSync(bin, join(root, 'node_modules/.bin/sdkcheck'));
}

/** A temporary folder that lasts as long as the process. */
function lastingFolder() {
  const path = mkdtempSync(join(tmpdir(), 'sdkcheck-e2e-'));
  process.on('exit', () => rmSync(path, { recursive: true, force: true }));
  return path;
}

/** A folder with these packages installed. Their install scripts, which may download binaries, are not run. */
export async function installTools(...specs) {
  const path = lastingFolder();
  write(path, { 'package.json': {} });
  await install(path, '--ignore-scripts', '--omit=optional', ...specs);
  return path;
}

/** The path of a tarball of this checkout. */
export async function packCheckout() {
  const scratch = lastingFolder();
  // Other tests are running from dist/, so packing must not rebuild it.
  const packed = await npm(checkout, 'pack', '--ignore-scripts', '--silent', '--pack-destination', scratch);
  return join(scratch, packed.trim().split('\n').at(-1));
}

import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from '../../src/project/cache-folder.ts';
import { minorOf } from './releases.ts';

/** pnpm shares dependencies between hundreds of releases, which npm would unpack for each. */
const PNPM = 'pnpm@10.34.10';
const ROOT = join(cacheFolder(), 'installed');

/** A project that has this release, and its dependencies, in `node_modules`. */
export function projectOf(name: string, version: string): string {
  return join(ROOT, `${name.replace('/', '+')}@${version}`);
}

/** Installs the releases that are not in the cache yet, as one workspace. No install script runs. */
export function install(name: string, versions: readonly string[], companions: readonly string[] = []): void {
  const missing = versions.filter((version) => !existsSync(projectOf(name, version)));
  if (missing.length === 0) return;
  console.error(`Installing ${name} ${missing.join(' ')}`);
  mkdirSync(ROOT, { recursive: true });
  const workspace = mkdtempSync(join(ROOT, '.workspace-'));
  writeFileSync(join(workspace, 'pnpm-workspace.yaml'), "packages: ['*']\n");
  for (const version of missing) {
    const dependencies = Object.fromEntries([[name, version], ...companions.map((each) => [each, minorOf(version)])]);
    mkdirSync(join(workspace, version));
    writeFileSync(join(workspace, version, 'package.json'), JSON.stringify({ dependencies }));
  }
  const flags = ['--ignore-scripts', '--prefer-offline', '--reporter=append-only', '--loglevel=error'];
  const store = `--store-dir=${join(ROOT, '.store')}`;
  execFileSync('npx', ['--yes', '--prefer-offline', PNPM, 'install', ...flags, store], {
    cwd: workspace,
    stdio: ['ignore', 2, 2],
  });
  for (const version of missing) symlinkSync(join(workspace, version), projectOf(name, version));
}

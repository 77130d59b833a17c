import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { resolve } from 'node:path';

interface Manager {
  name: string;
  /** The variable that moves its folder. */
  variable: string;
  /** Where that folder is by default, from the home folder. */
  homes: readonly string[];
  /** From there to a release, with `*` for the version. */
  release: string;
}

const MANAGERS: readonly Manager[] = [
  { name: 'nvm', variable: 'NVM_DIR', homes: ['.nvm'], release: 'versions/node/v*' },
  { name: 'nvm', variable: 'NVM_HOME', homes: [], release: 'v*' },
  {
    name: 'fnm',
    variable: 'FNM_DIR',
    homes: ['.local/share/fnm', '.fnm', 'Library/Application Support/fnm'],
    release: 'node-versions/v*/installation',
  },
  { name: 'volta', variable: 'VOLTA_HOME', homes: ['.volta'], release: 'tools/image/node/*' },
  { name: 'mise', variable: 'MISE_DATA_DIR', homes: ['.local/share/mise'], release: 'installs/node/*' },
  { name: 'asdf', variable: 'ASDF_DATA_DIR', homes: ['.asdf'], release: 'installs/nodejs/*' },
  { name: 'nodenv', variable: 'NODENV_ROOT', homes: ['.nodenv'], release: 'versions/*' },
  { name: 'n', variable: 'N_PREFIX', homes: ['/usr/local'], release: 'n/versions/node/*' },
];

/** The executables that version managers have installed for a release. */
export function managedBinaries(version: string): { source: string; path: string }[] {
  const executable = process.platform === 'win32' ? 'node.exe' : 'bin/node';
  return MANAGERS.flatMap(({ name, variable, homes, release }) => {
    const moved = process.env[variable];
    return (moved ? [moved] : homes.map((home) => resolve(homedir(), home)))
      .map((root) => ({ source: name, path: resolve(root, release.replace('*', version), executable) }))
      .filter(({ path }) => existsSync(path));
  });
}

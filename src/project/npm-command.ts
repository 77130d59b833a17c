import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** How to start npm. On Windows `npm` is a batch file, which needs a shell. The script behind it does not. */
export function npmCommand(): [string, ...string[]] {
  if (process.platform !== 'win32') return ['npm'];
  const script = [...(process.env.PATH ?? '').split(';'), dirname(process.execPath)]
    .map((folder) => join(folder, 'node_modules/npm/bin/npm-cli.js'))
    .find((file) => existsSync(file));
  return script ? [process.execPath, script] : ['npm'];
}

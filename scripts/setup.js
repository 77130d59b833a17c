// Makes a fresh clone ready to run. Plain JavaScript, as nothing is installed yet; its output goes to stderr, so that
// `npm start --silent` prints the report alone.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const installed = existsSync(new URL('node_modules/.package-lock.json', root));
// Installing also builds, through `prepare`.
const command = installed ? 'npm run --silent build' : 'npm ci --include=dev';
process.exitCode = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', 2, 2] }).status ?? 1;

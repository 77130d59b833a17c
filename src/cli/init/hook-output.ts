import { createDisk } from '../../project/disk.ts';
import { readJsonFileIfSound, stringsIn } from '../../project/json-file.ts';
import { runsCheck } from './scripts.ts';

/** The scripts that `npm pack` and `npm publish` run, on the stdout where they then print their own result. */
const PACKING_SCRIPTS = ['prepublishOnly', 'prepublish', 'prepack', 'prepare', 'postpack', 'publish', 'postpublish'];

/** Whether this run is a hook whose report on stdout would spoil `npm pack --json` or `$(npm pack --silent)`. */
export function sharesStdoutWithPacking(env: NodeJS.ProcessEnv = process.env): boolean {
  const { npm_lifecycle_event: event = '', npm_lifecycle_script: command = '', npm_package_json: manifest } = env;
  // Any descendant inherits the variables, and a script that redirects the report wants it there.
  if (!/\bsdkcheck\b/.test(command) || /\bsdkcheck\b[^&;|\n]*(?:(?<!2)>|\|(?!\|))/.test(command)) return false;
  if (PACKING_SCRIPTS.includes(event)) return true;

  // A hook that goes through `npm run` or `npx` hides its name. What is left of the outer npm is its flags, and a second
  // copy of npm's own folder in PATH.
  const isNested = (env.PATH?.match(/node-gyp-bin/g)?.length ?? 0) > 1;
  if (!manifest || !isNested || (env.npm_config_json !== 'true' && env.npm_config_loglevel !== 'silent')) return false;
  const scripts = Object.fromEntries(stringsIn(readJsonFileIfSound(manifest, createDisk())?.value.scripts));
  return PACKING_SCRIPTS.some((name) => runsCheck(scripts[name], scripts));
}

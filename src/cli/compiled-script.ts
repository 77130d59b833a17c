// Loading code is much of the time of a small check, so a plain check runs from one script that V8 has compiled before.
// Node.js 20 has no such cache of its own.
import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';

/** V8 takes only code that the same release compiled. */
export const ENGINE: string = `${process.versions.v8}-${process.arch}`;

/** Where the build leaves the code that it compiled for a script. */
export function builtCodePath(script: string): string {
  return `${script}.${ENGINE}.bin`;
}

/** The script as a function of what it takes from its launcher. V8 ignores `cachedData` that does not fit. */
export function compileScript(path: string, cachedData?: Buffer): Script {
  const source = `(function (module, require, moduleUrl, importModule) {${readFileSync(path, 'latin1')}\n})`;
  return new Script(source, { filename: path, cachedData });
}

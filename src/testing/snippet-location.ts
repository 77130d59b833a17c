import { existsSync, readFileSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { decodeText } from '../text/decode.ts';
import { InputError } from '../text/input-error.ts';
import { ancestorsOf, normalizePath } from '../text/paths.ts';

/** Where a snippet pretends to be. That decides its floor, its configuration and what its imports lead to. */
export function siteOf(options: SiteOptions, caller: string | undefined, compiled: boolean): Site {
  const test = options.beside === undefined ? caller : pathOf(options.beside);
  if (test === undefined) {
    throw new InputError({ message: 'Cannot tell which file the test is in. Pass `beside: import.meta.url`.' });
  }
  const name = options.filename ?? (compiled || /\.[cm]?tsx?$/.test(test) ? '__snippet__.ts' : '__snippet__.js');
  if (/[\\/]/.test(name)) throw new InputError({ message: `The filename "${name}" must not have a folder.` });
  const directory = options.package === undefined ? dirname(test) : findPackage(options.package, test);
  return { directory: normalizePath(directory), name };
}

export interface SiteOptions {
  /** The path or URL of the file to stand beside. Default: the file that makes the call. */
  beside?: string | URL;
  /** Stand at the top of this package instead: one that encloses the test, or one that the test could import. */
  package?: string;
  /** The snippet's name. Its extension sets the language. Default: TypeScript if the test is or if `tsc` runs. */
  filename?: string;
}

interface Site {
  directory: string;
  name: string;
}

/** The file that called `callee`, which must still be on the stack. */
export function callerOf(callee: (...parameters: never[]) => unknown): string | undefined {
  const { prepareStackTrace } = Error;
  try {
    Error.prepareStackTrace = (_, frames) => frames.map((frame) => frame.getFileName());
    const holder: { stack?: (string | null | undefined)[] } = {};
    Error.captureStackTrace(holder, callee);
    const file = holder.stack?.find((name) => name && (name.startsWith('file:') || isAbsolute(name)));
    return file ? pathOf(file) : undefined;
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
  }
}

function pathOf(file: string | URL): string {
  return typeof file === 'string' && !file.startsWith('file:') ? resolve(file) : fileURLToPath(file);
}

function findPackage(name: string, test: string): string {
  for (const directory of ancestorsOf(dirname(test))) {
    if (nameOf(directory) === name) return directory;
    const installed = join(directory, 'node_modules', name);
    if (existsSync(join(installed, 'package.json'))) return installed;
  }
  throw new InputError({ file: test, message: `No package "${name}" encloses this file or is installed for it.` });
}

function nameOf(directory: string): unknown {
  try {
    return JSON.parse(decodeText(readFileSync(join(directory, 'package.json')))).name;
  } catch {
    // Most folders have no manifest, and a broken one is reported by the check that needs it.
    return undefined;
  }
}

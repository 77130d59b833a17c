import { accessSync, constants, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, toNamespacedPath } from 'node:path';
import { version } from 'typescript';
import type { FileSystemCallbacks } from 'typescript/fs';
import { API } from 'typescript/sync';
import { InputError } from '../text/input-error.ts';
import { watched } from './watchdog.ts';

/** The native compiler for this platform: the one package that is installed with sdkcheck. */
const PACKAGE = `@typescript/typescript-${process.platform}-${process.arch}`;

/** Go's settings for a process that collects garbage only to stay within a generous limit. */
const WITHOUT_COLLECTION = { GOGC: 'off', GOMEMLIMIT: '2GiB' };

interface ProcessOptions {
  cwd?: string;
  fs?: FileSystemCallbacks;
  collectsGarbage?: boolean;
}

/** Starts a process of the native compiler. */
export function startCompiler({ cwd = process.cwd(), fs, collectsGarbage = true }: ProcessOptions = {}): API {
  // The client takes no environment. What the user has set stands.
  const added = Object.entries(collectsGarbage ? {} : WITHOUT_COLLECTION).filter(([name]) => !(name in process.env));
  try {
    for (const [name, value] of added) process.env[name] = value;
    return watched(new API({ cwd, fs, tsserverPath: findExecutable() }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = error instanceof Error ? error.message.split('\n')[0] : String(error);
    throw new InputError({
      message: `The native TypeScript compiler could not be started (${cause}). Reinstall with optional dependencies.`,
    });
  } finally {
    for (const [name] of added) delete process.env[name];
  }
}

function findExecutable(): string {
  const manifest = findManifest();
  const executable = join(dirname(manifest), process.platform === 'win32' ? 'lib/tsc.exe' : 'lib/tsc');
  // The client would kill a process that failed to start, and with no id that signal goes to the whole process group.
  accessSync(executable, constants.X_OK);
  // The protocol between the client and the compiler is private, and may change with any release.
  const installed = (JSON.parse(readFileSync(manifest, 'utf8')) as { version?: string }).version;
  if (installed === version) return toNamespacedPath(executable);
  throw new InputError({
    message:
      `${PACKAGE} ${installed} is installed where sdkcheck needs exactly ${version}. ` +
      'Exempt sdkcheck from the entry in "overrides" or "resolutions" that replaces it, and reinstall with optional dependencies.',
  });
}

function findManifest(): string {
  try {
    return createRequire(import.meta.url).resolve(`${PACKAGE}/package.json`);
  } catch {
    throw new Error(`Unable to resolve ${PACKAGE}`);
  }
}

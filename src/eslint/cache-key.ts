import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, type Dirent } from 'node:fs';
import { ancestorsOf, resolvePath } from '../text/paths.ts';

/** The files that set floors, configure sdkcheck, or decide what ships and what is installed. */
const SETTINGS =
  /^(?:(?:package|manifest|sdkcheck\.config|[jt]sconfig.*|package-lock)\.json|pnpm-(?:workspace|lock)\.yaml|yarn\.lock|\.(?:git|npm|vscode)ignore|\.browserslistrc|browserslist)$/;

/**
 * A digest of the settings in, above and below `directory`. `eslint --cache` lints a file again only when it or its
 * configuration has changed, and a lowered floor changes neither.
 */
export function settingsDigest(directory: string): string {
  const hash = createHash('sha256');
  const add = (folder: string, isRecursive: boolean): void => {
    for (const entry of orNothing((): Dirent[] => readdirSync(folder, { withFileTypes: true })) ?? []) {
      const path = resolvePath(folder, entry.name);
      if (SETTINGS.test(entry.name)) hash.update(`\0${path}\0`).update(orNothing(() => readFileSync(path)) ?? '');
      else if (isRecursive && entry.isDirectory() && !/^(?:\.|node_modules$)/.test(entry.name)) add(path, true);
    }
  };
  for (const folder of ancestorsOf(directory)) add(folder, folder === directory);
  return hash.digest('hex').slice(0, 16);
}

/** What cannot be read cannot change a finding either. */
function orNothing<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

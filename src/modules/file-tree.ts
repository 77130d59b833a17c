import { cached } from '../collections/cached.ts';
import type { Disk } from '../project/disk.ts';
import { installedPackage } from '../project/installed.ts';
import { readJsonFileIfSound } from '../project/json-file.ts';
import { InputError } from '../text/input-error.ts';
import { ancestorsOf } from '../text/paths.ts';

/** The files that a resolver chooses among. */
export interface FileTree {
  /** The files of code that stand for a path: none for other files, `undefined` if there is no file. */
  filesAt(path: string): readonly string[] | undefined;
  /** The content of the package.json in a folder. */
  manifestIn(directory: string): Readonly<Record<string, unknown>> | undefined;
  /** The folder of the package that a name means to code in `directory`. Absent where dependencies are not followed. */
  packageNamed?(name: string, directory: string): string | undefined;
  /** For a file that is compiled, the paths that its tsconfig maps a specifier to. `undefined` for any other. */
  aliasesIn?(referrer: string): ((specifier: string) => string[]) | undefined;
}

/** All that is on disk, installed packages too. */
export const diskTree: (disk: Disk) => FileTree = cached((disk: Disk): FileTree => {
  const manifests = new Map<string, Record<string, unknown> | undefined>();
  return {
    filesAt: (path) => (disk.isFile(path) ? [path] : undefined),
    manifestIn(directory) {
      if (!manifests.has(directory))
        manifests.set(directory, readJsonFileIfSound(`${directory}/package.json`, disk)?.value);
      return manifests.get(directory);
    },
    packageNamed: (name, directory) =>
      installedPackage(name, directory, disk)?.directory ??
      // Node.js asks for no manifest.
      ancestorsOf(directory)
        .map((folder) => `${folder}/node_modules/${name}`)
        .find((path) => isReadableDirectory(path, disk)),
  };
});

function isReadableDirectory(path: string, disk: Disk): boolean {
  try {
    return disk.isDirectory(path);
  } catch (error) {
    // Such as a link to itself, which leads Node.js to no package either.
    if (error instanceof InputError) return false;
    throw error;
  }
}

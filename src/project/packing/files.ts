import type { PackageFolder } from '../package-root.ts';

/** Version control, macOS resource forks, and bundled dependencies, which make promises of their own. */
export const NEVER_SHIPPED = /^(?:node_modules|\.git|\.svn|\.hg|CVS|\._.*)$/;

/** What publishing a package would upload, bundled dependencies aside. */
export interface Shipped {
  files: ReadonlySet<string>;
  /** Whether a file that does not exist yet will ship once it does. */
  wouldShip(path: string): boolean;
}

/** The package's own files in a folder and below it. */
export function* filesBelow(
  directory: string,
  pkg: PackageFolder,
  enters = (_folder: string): boolean => true,
): Generator<string> {
  const { files, directories } = pkg.disk.list(directory);
  const prefix = directory.endsWith('/') ? directory : `${directory}/`;
  for (const name of files) if (!NEVER_SHIPPED.test(name)) yield prefix + name;
  for (const name of directories) {
    if (NEVER_SHIPPED.test(name) || !enters(prefix + name) || pkg.members.includes(prefix + name)) continue;
    yield* filesBelow(prefix + name, pkg, enters);
  }
}

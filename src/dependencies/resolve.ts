import { diskTree } from '../modules/file-tree.ts';
import type { ResolvedFile } from '../modules/index.ts';
import { Resolver } from '../modules/resolver.ts';
import type { InstalledPackage } from '../project/index.ts';
import { productionNames } from '../project/installed.ts';
import type { Target } from '../sdk/target.ts';
import { isCode } from './layout.ts';
import type { Installation } from './installation.ts';
import type { Request } from './model.ts';

/** Where an import of a package leads. */
export interface Resolution {
  pkg: InstalledPackage;
  /** The files of code. `undefined` if the import leads to no file at all. */
  files: ResolvedFile[] | undefined;
}

/** Resolves an import in `referrer`, a file of `importer`, if it leads to a package that is checked. */
export function resolveImport(
  installation: Installation,
  target: Target,
  importer: InstalledPackage,
  { specifier, how, referrer }: Pick<Request, 'specifier' | 'how'> & { referrer: string },
): Resolution | { absent: string } | undefined {
  let absent: string | undefined;
  let pkg: InstalledPackage | undefined;
  const packageNamed = (name: string, directory: string): string | undefined => {
    const found = installation.find(name, importer, directory);
    if (!found && productionNames(importer.manifest, false).includes(name)) absent = name;
    // A dependency's peer counts where the package installs it too. The package's own peers come from its users.
    const isFollowed =
      found &&
      (productionNames(importer.manifest).includes(name) ||
        (importer.directory !== installation.root.directory && installation.includes(found)));
    pkg = isFollowed ? found : undefined;
    return pkg?.directory;
  };
  const resolver = new Resolver(target, { ...diskTree(installation.disk), packageNamed });
  const files = resolver.resolve(specifier, referrer, how === 'require' ? 'require' : 'import');
  if (absent !== undefined) return { absent };
  return pkg && { pkg, files: files.length > 0 ? files.filter(({ file }) => isCode(file)) : undefined };
}

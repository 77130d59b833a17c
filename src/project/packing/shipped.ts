import { resolvePath, isInside, relativePath } from '../../text/paths.ts';
import type { PackageFolder } from '../package-root.ts';
import { filesBelow, type Shipped } from './files.ts';
import { isPackedByVsce, vsceFilter } from './vscode.ts';

export async function readShipped(pkg: PackageFolder): Promise<Shipped> {
  const { directory, manifest, focus, disk } = pkg;
  if (!manifest && focus) {
    // A loose file may lie in a home folder, which is not worth a walk.
    const siblings = disk.list(directory).files.map((name) => resolvePath(directory, name));
    return { files: new Set(siblings), wouldShip: () => true };
  }
  if (pkg.isArchive) return { files: new Set(filesBelow(directory, pkg)), wouldShip: () => false };
  if (!manifest) return filtered(pkg, () => true);
  if (isPackedByVsce(manifest, disk)) return filtered(pkg, await vsceFilter(manifest, disk));
  const { npmShipped } = await import('./npm.ts');
  return npmShipped(pkg, manifest);
}

function filtered(pkg: PackageFolder, ships: (relative: string) => boolean): Shipped {
  const wouldShip = (path: string): boolean =>
    isInside(pkg.directory, path) && ships(relativePath(pkg.directory, path));
  return { files: new Set([...filesBelow(pkg.directory, pkg)].filter(wouldShip)), wouldShip };
}

import { resolvePath, isInside, relativePath } from '../../text/paths.ts';
import { listMatcher, pathMatcher } from '../globs.ts';
import { stringsIn } from '../json-file.ts';
import { fieldsOf, isVscodeExtension, type PackageFolder } from '../package-root.ts';
import { filesBelow, type Shipped } from './files.ts';

export async function readShipped(pkg: PackageFolder): Promise<Shipped> {
  const { directory, manifest, focus, disk } = pkg;
  if (!manifest && focus) {
    // A loose file may lie in a home folder, which is not worth a walk.
    const siblings = disk.list(directory).files.map((name) => resolvePath(directory, name));
    return { files: new Set(siblings), wouldShip: () => true };
  }
  if (pkg.isArchive) return { files: new Set(filesBelow(directory, pkg)), wouldShip: () => false };
  if (!manifest) return filtered(pkg, () => true);
  if (isVscodeExtension(pkg)) return filtered(pkg, await extensionFilter(pkg));
  const { npmShipped } = await import('./npm.ts');
  return npmShipped(pkg, manifest);
}

function filtered(pkg: PackageFolder, ships: (relative: string) => boolean): Shipped {
  const wouldShip = (path: string): boolean =>
    isInside(pkg.directory, path) && ships(relativePath(pkg.directory, path));
  return { files: new Set([...filesBelow(pkg.directory, pkg)].filter(wouldShip)), wouldShip };
}

/** The rules of vsce: patterns start at the root, and a negation wins wherever it stands. */
async function extensionFilter(pkg: PackageFolder): Promise<(relative: string) => boolean> {
  const text = pkg.disk.read(resolvePath(pkg.directory, '.vscodeignore'));
  const listed = stringsIn(fieldsOf(pkg).files).map(([, glob]) => glob);
  if (text === undefined && listed.length > 0) return listMatcher(listed);
  const lines = (text ?? '').split(/[\r\n]+/).map((line) => line.trim());
  const rules = ['**/.vscode-test', ...lines.filter((line) => line !== '' && !line.startsWith('#'))];
  const ignored = await Promise.all(rules.filter((rule) => !rule.startsWith('!')).map(pathMatcher));
  const kept = await Promise.all(
    rules.filter((rule) => rule.startsWith('!')).map((rule) => pathMatcher(rule.slice(1))),
  );
  return (path) => !ignored.some((matches) => matches(path)) || kept.some((matches) => matches(path));
}

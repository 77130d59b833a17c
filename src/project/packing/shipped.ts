import { resolvePath, isInside, relativePath } from '../../text/paths.ts';
import { listMatcher, pathMatcher } from '../globs.ts';
import { stringsIn } from '../json-file.ts';
import { NEVER_SHIPPED } from '../../modules/layout/conventions.ts';
import { fieldsOf, isVscodeExtension, type Site } from '../package-root.ts';

/** What publishing a package would upload, bundled dependencies aside. */
export interface Shipped {
  files: ReadonlySet<string>;
  /** Whether a file that does not exist yet will ship once it does. */
  wouldShip(path: string): boolean;
}

export async function readShipped(site: Site): Promise<Shipped> {
  const { directory, manifest, focus, disk } = site;
  if (!manifest && focus) {
    // A loose file may lie in a home folder, which is not worth a walk.
    const siblings = disk.list(directory).files.map((name) => resolvePath(directory, name));
    return { files: new Set(siblings), wouldShip: () => true };
  }
  if (site.isArchive) return { files: new Set(filesBelow(directory, site)), wouldShip: () => false };
  if (!manifest) return filtered(site, () => true);
  if (isVscodeExtension(site)) return filtered(site, await extensionFilter(site));
  const { npmShipped } = await import('./npm.ts');
  return npmShipped(site, manifest);
}

/** The package's own files in a folder and below it. */
export function* filesBelow(
  directory: string,
  site: Site,
  enters = (_name: string): boolean => true,
): Generator<string> {
  const { files, directories } = site.disk.list(directory);
  const prefix = directory.endsWith('/') ? directory : `${directory}/`;
  for (const name of files) if (!NEVER_SHIPPED.test(name)) yield prefix + name;
  for (const name of directories) {
    if (NEVER_SHIPPED.test(name) || !enters(name) || site.members.includes(prefix + name)) continue;
    yield* filesBelow(prefix + name, site, enters);
  }
}

function filtered(site: Site, ships: (relative: string) => boolean): Shipped {
  const wouldShip = (path: string): boolean =>
    isInside(site.directory, path) && ships(relativePath(site.directory, path));
  return { files: new Set([...filesBelow(site.directory, site)].filter(wouldShip)), wouldShip };
}

/** The rules of vsce: patterns start at the root, and a negation wins wherever it stands. */
async function extensionFilter(site: Site): Promise<(relative: string) => boolean> {
  const text = site.disk.read(resolvePath(site.directory, '.vscodeignore'));
  const listed = stringsIn(fieldsOf(site).files).map(([, glob]) => glob);
  if (text === undefined && listed.length > 0) return listMatcher(listed);
  const lines = (text ?? '').split(/[\r\n]+/).map((line) => line.trim());
  const rules = ['**/.vscode-test', ...lines.filter((line) => line !== '' && !line.startsWith('#'))];
  const ignored = await Promise.all(rules.filter((rule) => !rule.startsWith('!')).map(pathMatcher));
  const kept = await Promise.all(
    rules.filter((rule) => rule.startsWith('!')).map((rule) => pathMatcher(rule.slice(1))),
  );
  return (path) => !ignored.some((matches) => matches(path)) || kept.some((matches) => matches(path));
}

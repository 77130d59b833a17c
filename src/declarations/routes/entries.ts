import { allPathsOf, fillPattern, isPattern, starOf, subpathsOf } from '../../modules/conditions.ts';
import type { FileTree } from '../../modules/file-tree.ts';
import { isObject } from '../../project/json-file.ts';
import { relativePath, resolvePath } from '../../text/paths.ts';
import { makeVersion, ReleaseSet } from '../../versions/index.ts';
import { candidatesFor, within, type Route, type TypesResolver } from './resolver.ts';

/** The ways into one subpath of a package. */
export interface TypesEntry {
  subpath: string;
  /** For each way to resolve it (without `exports` first), where every release would be led. */
  alternatives: Route[][];
  /** The routes that consumers take. */
  taken: Route[];
}

/** TypeScript 7 removed `moduleResolution: node10`, the last that ignored `exports`. */
const MAY_IGNORE_EXPORTS = ReleaseSet.between(0, makeVersion(7));

/**
 * The entry points of the typings. `files` are those that a pattern in `exports` may stand for, and `readsExports` the
 * releases that know that field.
 */
export function typesEntries(
  directory: string,
  tree: FileTree,
  resolver: TypesResolver,
  files: readonly string[],
  readsExports: ReleaseSet,
): TypesEntry[] {
  const { exports, typesVersions, main } = tree.manifestIn(directory) ?? {};
  const mapped = Object.values(isObject(typesVersions) ? typesVersions : {})
    .flatMap((paths) => (isObject(paths) ? Object.keys(paths) : []))
    .filter((key) => !key.includes('*') && !/^\.|\.[cm]?ts$/.test(key))
    .map((key) => `./${key}`);
  const isMain = (script: string): boolean =>
    [script, script.replace(/\.js$/, '')].some(
      (each) => resolvePath(directory, each) === resolvePath(directory, String(main ?? 'index')),
    );
  const relative = files.map((file) => `./${relativePath(directory, file)}`);
  const exported = Object.entries(subpathsOf(exports)).flatMap(([key, conditions]) =>
    isPattern(key) ? subpathsMatching(key, conditions, relative) : [key],
  );
  // Without `exports` any file can be imported. Those at the top are meant for it, and the others are internals.
  const open = (exports ? [] : relative)
    .filter((file) => /^\.\/[^/]+$/.test(file))
    .map((file) => file.replace(/\.d\.([cm]?)ts$/, '.$1js'))
    .filter((script) => tree.filesAt(resolvePath(directory, script)) && !isMain(script))
    .map((script) => script.replace(/\.js$/, ''));
  return [...new Set(['.', ...exported, ...mapped, ...open])]
    .map((subpath) => entryFor(resolver, subpath, readsExports))
    .filter(({ taken }) => taken.some(({ file }) => file !== undefined));
}

/** A release that knows `exports` goes by it, and so never sees `typesVersions`. */
export function entryFor(resolver: TypesResolver, subpath: string, readsExports: ReleaseSet): TypesEntry {
  const legacy = resolver.withoutExports(subpath);
  const modern = resolver.withExports(subpath).filter((routes) => routes.some(({ file }) => file !== undefined));
  if (modern.length === 0) return { subpath, alternatives: [legacy], taken: legacy };

  // A package that picks files by `typesVersions` also serves those who have turned `exports` off.
  const isVersioned = new Set(legacy.flatMap(({ file }) => file ?? [])).size > 1;
  const alsoLegacy = isVersioned ? legacy.filter(({ file }) => file !== undefined) : [];
  return {
    subpath,
    alternatives: [legacy, ...modern],
    taken: [
      ...within(readsExports, modern.flat()),
      ...within(readsExports.complement(), legacy),
      ...within(readsExports.intersect(MAY_IGNORE_EXPORTS), alsoLegacy),
    ],
  };
}

/** `./a` for the key `./*`, the target `./dist/*.js` and the file `./dist/a.d.ts`. */
function subpathsMatching(key: string, tree: unknown, files: readonly string[]): string[] {
  return [...new Set(allPathsOf(tree))].flatMap((target) => {
    // Where the wildcard stands for the extension too, a consumer writes that of the JavaScript.
    const isOpen = /[*/]$/.test(target);
    const names = isOpen ? files.map((file) => file.replace(/\.d\.([cm]?)ts$/, '.$1js')) : files;
    const patterns = isOpen ? [target] : [target, ...candidatesFor(target)];
    const stars = patterns.flatMap((pattern) => {
      const tail = isOpen ? '' : pattern.slice(pattern.lastIndexOf('*') + 1);
      return names.flatMap((name) => (name.endsWith(tail) && starOf(pattern, name)) || []);
    });
    return stars.map((star) => fillPattern(key, star));
  });
}

import { isBuiltin } from 'node:module';
import { isObject, readJsonFileIfSound } from '../../project/json-file.ts';
import { fieldsOf, type PackageRoot } from '../../project/package-root.ts';
import { resolvePath } from '../../text/paths.ts';
import { matchSubpath } from '../conditions.ts';
import { isNodeScript } from '../file-kinds.ts';
import type { FileTree } from '../file-tree.ts';
import type { BuildFolders } from './build-folders.ts';
import { NOT_CODE } from './conventions.ts';
import { likelySources } from './likely-sources.ts';
import type { CodeFile } from './model.ts';

/** The package as it is published. An output stands for itself, if it is built, and then for its source. */
export function ownTree(
  pkg: PackageRoot,
  files: Map<string, CodeFile>,
  sourceOf: ReadonlyMap<string, string>,
  folders: BuildFolders,
  describe: (path: string) => CodeFile,
): FileTree {
  const { files: shipped } = pkg.shipped;
  const unbuiltSource = (path: string): string | undefined =>
    /\.[cm]?js$/.test(path) && !files.has(path) && folders.unbuiltFolderOf(path) !== undefined
      ? likelySources(pkg, { file: path }, false).find((each) => files.has(each))
      : undefined;
  const manifests = new Map<string, Record<string, unknown> | undefined>([[pkg.directory, fieldsOf(pkg)]]);
  return {
    filesAt(path) {
      // Whatever its extension, a file turns out to be code when code asks for it.
      if (!files.has(path) && shipped.has(path) && isUnmarkedScript(path, pkg))
        files.set(path, { ...describe(path), role: 'foreign' });
      const found = [path, sourceOf.get(path) ?? unbuiltSource(path) ?? ''].filter((file) => files.has(file));
      return found.length > 0 || shipped.has(path) ? found : undefined;
    },
    manifestIn(directory) {
      const path = `${directory}/package.json`;
      if (!manifests.has(directory) && shipped.has(path))
        manifests.set(directory, readJsonFileIfSound(path, pkg.disk)?.value);
      return manifests.get(directory);
    },
    aliasesIn(referrer) {
      const build = files.get(referrer)?.build;
      return build && ((specifier) => aliasesOf(specifier, build.options));
    },
  };
}

function isUnmarkedScript(path: string, { config, disk }: PackageRoot): boolean {
  if (NOT_CODE.test(path) || config.ignores(path)) return false;
  const start = disk.read(path)?.slice(0, 512) ?? '\0';
  return !start.includes('\0') && (!start.startsWith('#!') || isNodeScript(path, disk));
}

/** Where `paths` and `baseUrl` send a specifier. */
function aliasesOf(
  specifier: string,
  options: { paths?: unknown; baseUrl?: unknown; pathsBasePath?: unknown },
): string[] {
  const { paths, baseUrl, pathsBasePath } = options;
  const base = baseUrl ?? pathsBasePath;
  if (typeof base !== 'string') return [];
  const match = isObject(paths) ? matchSubpath(paths, specifier) : undefined;
  const targets: unknown = match && isObject(paths) ? paths[match.key] : undefined;
  const mapped = Array.isArray(targets)
    ? targets.map((target) => String(target).replace('*', () => match?.star ?? ''))
    : [];
  // Under `baseUrl` a file named like a built-in module does not hide it at run time.
  const isBare = baseUrl !== undefined && !isBuiltin(specifier);
  return [...mapped, ...(isBare ? [specifier] : [])].map((path) => resolvePath(base, path));
}

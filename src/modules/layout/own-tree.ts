import { isBuiltin } from 'node:module';
import { isObject, readJsonFileIfSound } from '../../project/json-file.ts';
import { fieldsOf, type PackageRoot } from '../../project/package-root.ts';
import { resolvePath } from '../../text/paths.ts';
import { matchSubpath } from '../conditions.ts';
import type { FileTree } from '../file-tree.ts';
import type { CodeFile } from './model.ts';

/** The package as it is published. An output stands for itself, if it is built, and then for its source. */
export function ownTree(
  pkg: PackageRoot,
  files: ReadonlyMap<string, CodeFile>,
  shipped: ReadonlySet<string>,
  sourceOf: ReadonlyMap<string, string>,
): FileTree {
  const manifests = new Map<string, Record<string, unknown> | undefined>([[pkg.directory, fieldsOf(pkg)]]);
  return {
    filesAt(path) {
      const found = [path, sourceOf.get(path) ?? ''].filter((file) => files.has(file));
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

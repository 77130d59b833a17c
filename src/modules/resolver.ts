import { isBuiltin } from 'node:module';
import { parentOf, resolvePath } from '../text/paths.ts';
import { isObject, readJsonFileIfSound } from '../project/json-file.ts';
import type { CodeFile, Layout, Target } from '../project/model.ts';
import { branchesOf, fillPattern, matchSubpath, subpathsOf, type How } from './conditions.ts';
import { fieldsOf, type Site } from '../project/package-root.ts';

const SOURCE_EXTENSIONS: Readonly<Record<string, readonly string[]>> = {
  '.js': ['.ts', '.tsx'],
  '.jsx': ['.tsx'],
  '.mjs': ['.mts'],
  '.cjs': ['.cts'],
};
const IMPLIED = ['.js'];
const IMPLIED_IN_SOURCES = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.cts', '.mjs', '.cjs'];

/** Resolves specifiers among `files`. An output leads to itself, if it is built, and then to its source. */
export function createResolver(
  site: Site,
  files: ReadonlyMap<string, CodeFile>,
  shipped: ReadonlySet<string>,
  sourceOf: ReadonlyMap<string, string>,
): Layout['resolve'] {
  const { name, exports } = fieldsOf(site);
  const subpaths = subpathsOf(exports);
  const manifests = new Map<string, Record<string, unknown> | undefined>([[site.directory, fieldsOf(site)]]);
  const manifestIn = (directory: string): Record<string, unknown> | undefined => {
    const path = `${directory}/package.json`;
    if (!manifests.has(directory) && shipped.has(path))
      manifests.set(directory, readJsonFileIfSound(path, site.disk)?.value);
    return manifests.get(directory);
  };

  const exactly = (path: string): string[] | undefined => {
    const found = [path, sourceOf.get(path) ?? ''].filter((file) => files.has(file));
    return found.length > 0 ? found : undefined;
  };
  const asFile = (path: string, inSource: boolean): string[] | undefined => {
    const extension = /\.[cm]?jsx?$/.exec(path)?.[0] ?? '';
    const stem = path.slice(0, path.length - extension.length);
    // Loaders let any file say `.js` for `.ts`, but there a real `.js` comes first.
    const renamed = (SOURCE_EXTENSIONS[extension] ?? []).map((end) => stem + end);
    const implied = (inSource ? IMPLIED_IN_SOURCES : IMPLIED).map((end) => path + end);
    for (const candidate of inSource ? [...renamed, path, ...implied] : [path, ...implied, ...renamed]) {
      const found = exactly(candidate);
      if (found) return found;
    }
    return shipped.has(path) || shipped.has(`${path}.json`) ? [] : undefined;
  };
  const asFolder = (path: string, inSource: boolean): string[] | undefined => {
    const main = manifestIn(path)?.main;
    const target = typeof main === 'string' ? resolvePath(path, main) : undefined;
    const named = target ? (asFile(target, inSource) ?? asFile(`${target}/index`, inSource)) : undefined;
    return named ?? asFile(`${path}/index`, inSource);
  };
  const at = (path: string, inSource: boolean): string[] | undefined =>
    asFile(path, inSource) ?? asFolder(path, inSource);

  const through = (
    map: Record<string, unknown>,
    base: string,
    subpath: string,
    how: How,
    inSource: boolean,
  ): Target[] => {
    const match = matchSubpath(map, subpath);
    if (!match) return [];
    return branchesOf(map[match.key], how)
      .filter(({ target }) => target.startsWith('./'))
      .flatMap(({ target, needs, unless }) => {
        const found = asFile(resolvePath(base, fillPattern(target, match.star)), inSource) ?? [];
        return found.map((file) => ({ file, needs, unless }));
      });
  };
  const scopeOf = (directory: string): string =>
    manifestIn(directory) || parentOf(directory) === directory ? directory : scopeOf(parentOf(directory));

  return (specifier, from, how) => {
    const build = files.get(from)?.build;
    const inSource = build !== undefined;
    if (/^\.\.?(?:$|\/)/.test(specifier)) {
      const path = resolvePath(parentOf(from), how === 'import' ? fromUrl(specifier) : specifier);
      return always(/(?:^|\/)\.{0,2}$/.test(specifier) ? asFolder(path, inSource) : at(path, inSource));
    }
    for (const path of build ? aliasesOf(specifier, build.options) : []) {
      const found = at(path, true);
      if (found) return always(found);
    }
    if (specifier.startsWith('#')) {
      const scope = scopeOf(parentOf(from));
      const imports = manifestIn(scope)?.imports;
      return isObject(imports) ? through(imports, scope, specifier, how, inSource) : [];
    }
    if (typeof name !== 'string' || !`${specifier}/`.startsWith(`${name}/`)) return [];
    return through(subpaths, site.directory, `.${specifier.slice(name.length)}`, how, inSource);
  };
}

function always(files: readonly string[] = []): Target[] {
  return files.map((file) => ({ file, needs: [], unless: [] }));
}

/** The specifier of an `import` is a URL. */
function fromUrl(specifier: string): string {
  const path = specifier.replace(/[?#].*/, '');
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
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

import { cached } from '../../collections/cached.ts';
import { branchesOf, fillPattern, matchSubpath, subpathsOf, type LoadMethod } from '../../modules/conditions.ts';
import type { FileTree } from '../../modules/file-tree.ts';
import { Resolver } from '../../modules/resolver.ts';
import { isObject, type JsonKey } from '../../project/json-file.ts';
import {
  conditionRange,
  CONSUMERS,
  typeScriptTarget,
  withVersionedTypes,
  type Consumer,
} from '../../sdk/typescript/index.ts';
import { relativePath, resolvePath } from '../../text/paths.ts';
import { parseRange, ReleaseSet } from '../../versions/index.ts';

/** Where some releases of TypeScript look for a module's types. */
export interface Route {
  releases: ReleaseSet;
  /** Absent if they find nothing. */
  file?: string;
  /** The key of `typesVersions`, or the `types@` condition, that sent them there. */
  selector?: JsonKey;
}

/**
 * Adds to the resolver what only the compiler has: `typesVersions`, `types@` and conditions that fall through. The routes
 * of an answer cover all releases.
 */
export class TypesResolver {
  readonly #directory: string;
  readonly #tree: FileTree;
  readonly #fields: Readonly<Record<string, unknown>>;
  readonly #exports: Record<string, unknown>;
  readonly #resolver: Resolver;

  /** `tree` has the package in `directory` as a consumer installs it. */
  constructor(directory: string, tree: FileTree) {
    this.#directory = directory;
    this.#tree = tree;
    this.#fields = tree.manifestIn(directory) ?? {};
    this.#exports = subpathsOf(this.#fields.exports);
    this.#resolver = new Resolver(typeScriptTarget, tree);
  }

  /** A subpath such as `.` or `./sub`, for a consumer whose `moduleResolution` ignores `exports`. */
  withoutExports(subpath: string): Route[] {
    const directory = this.#directory;
    if (subpath === '.') return this.#folder(directory);
    return this.#throughTypesVersions(directory, subpath.slice(2), () => this.path(resolvePath(directory, subpath)));
  }

  /** The routes of each kind of consumer that reads `exports`. */
  withExports(subpath: string): Route[][] {
    const conditions = this.#conditions('exports', this.#exports, subpath);
    return CONSUMERS.map((consumer) => routesThrough(conditions, consumer));
  }

  /** A specifier that starts with `#`. */
  withImports(specifier: string, method: LoadMethod): Route[] {
    const { imports } = this.#fields;
    const conditions = this.#conditions('imports', isObject(imports) ? imports : {}, specifier);
    return routesThrough(conditions, { target: typeScriptTarget, method });
  }

  /** What a relative import of an absolute path leads to. */
  path(path: string): Route[] {
    const file = this.#file(path);
    return file ? [{ releases: ReleaseSet.all, file }] : this.#folder(path);
  }

  #file(path: string): string | undefined {
    return candidatesFor(path).find((each) => this.#tree.filesAt(each));
  }

  #fileOrFolder(path: string): string | undefined {
    return this.#declared(path) ?? this.#resolver.resolvePath(path, candidatesFor)?.[0];
  }

  #folder(directory: string): Route[] {
    const fields = this.#tree.manifestIn(directory) ?? {};
    const named = typeScriptTarget.mainFields
      .map((field) => fields[field])
      .find((value) => value && typeof value === 'string');
    const main = resolvePath(directory, typeof named === 'string' ? named : 'index');
    return this.#throughTypesVersions(directory, relativePath(directory, main), () => [
      { releases: ReleaseSet.all, file: this.#fileOrFolder(main) ?? this.#file(`${directory}/index`) },
    ]);
  }

  /** A manifest that names a file of types means just that file, even if a source of the same name is beside it. */
  #declared(path: string): string | undefined {
    return /\.(?:[cm]?ts|tsx)$/.test(path) && this.#tree.filesAt(path) ? path : undefined;
  }

  /** A release takes the first range that it is in. Once a pattern matches, there is no falling back. */
  #throughTypesVersions(directory: string, name: string, unmapped: () => Route[]): Route[] {
    const { typesVersions } = this.#tree.manifestIn(directory) ?? {};
    const routes: Route[] = [];
    let left = ReleaseSet.all;
    for (const { range, releases, paths } of isObject(typesVersions) ? rangesIn(typesVersions) : []) {
      left = left.minus(releases);
      const match = isObject(paths) ? matchSubpath(paths, name) : undefined;
      const targets = match && isObject(paths) ? [paths[match.key]].flat() : [];
      const file = targets
        .map((target) =>
          resolvePath(
            directory,
            String(target).replace('*', () => match?.star ?? ''),
          ),
        )
        .map((path) => this.#fileOrFolder(path))
        .find(Boolean);
      const selector = directory === this.#directory ? ['typesVersions', range] : undefined;
      routes.push(...(match ? [{ releases, file, selector }] : within(releases, unmapped())));
    }
    return [...routes, ...(left.isEmpty ? [] : within(left, unmapped()))];
  }

  #conditions(field: string, map: Record<string, unknown>, subpath: string): Conditions {
    const match = matchSubpath(map, subpath);
    if (!match) return { tree: {}, selectors: new Map() };
    const selectors = new Map<string, JsonKey>();
    // Unlike Node.js, the compiler goes on to the next condition when a target has no types.
    const resolved = (node: unknown, key: JsonKey): unknown => {
      if (typeof node === 'string') {
        const path = resolvePath(this.#directory, fillPattern(node, match.star));
        return this.#declared(path) ?? (/\.\w+$/.test(path) ? this.#file(path) : undefined) ?? {};
      }
      if (Array.isArray(node)) return node.map((each, index) => resolved(each, [...key, index]));
      if (!isObject(node)) return node;
      for (const name of Object.keys(node)) if (conditionRange(name)) selectors.set(name, [...key, name]);
      return Object.fromEntries(Object.entries(node).map(([name, each]) => [name, resolved(each, [...key, name])]));
    };
    const isShorthand = map[match.key] === this.#fields[field];
    return { tree: resolved(map[match.key], isShorthand ? [field] : [field, match.key]), selectors };
  }
}

/** A tree of conditions whose leaves are files of types, and where its `types@` conditions stand. */
interface Conditions {
  tree: unknown;
  selectors: ReadonlyMap<string, JsonKey>;
}

function routesThrough({ tree, selectors }: Conditions, { target, method }: Consumer): Route[] {
  const rangeOf = (condition: string): ReleaseSet => conditionRange(condition) ?? ReleaseSet.none;
  const branches = branchesOf(tree, method, selectors.size > 0 ? withVersionedTypes(target, selectors.keys()) : target);
  let left = ReleaseSet.all;
  const routes = branches.map(({ path, needs, unless }) => {
    const taking = needs.reduce((set, each) => set.intersect(rangeOf(each)), left);
    const releases = unless.reduce((set, each) => set.minus(rangeOf(each)), taking);
    left = left.minus(releases);
    return { releases, file: path, selector: selectors.get(needs.at(-1) ?? '') };
  });
  return [...routes, { releases: left }].filter(({ releases }) => !releases.isEmpty);
}

/** The ranges of a `typesVersions`, each without the releases that an earlier one has taken. */
const rangesIn = cached((typesVersions: Record<string, unknown>) => {
  let left = ReleaseSet.all;
  return Object.entries(typesVersions).flatMap(([range, paths]) => {
    const releases = left.intersect(parseRange(range) ?? ReleaseSet.none);
    left = left.minus(releases);
    return releases.isEmpty ? [] : [{ range, releases, paths }];
  });
});

/** The part of each route that some releases take. */
export function within<Item extends Route>(releases: ReleaseSet, routes: readonly Item[]): Item[] {
  return routes
    .map((route) => ({ ...route, releases: route.releases.intersect(releases) }))
    .filter((route) => !route.releases.isEmpty);
}

/** The files that may hold the types of a path, in the compiler's order: `a.mts`, then `a.d.mts`, for `a.mjs`. */
export function candidatesFor(path: string): string[] {
  const ending = /(?:\.d(?=\.[cm]?ts$))?\.([cm]?)[jt]sx?$/.exec(path);
  const typed = (base: string, letter = ''): string[] =>
    letter ? [`${base}.${letter}ts`, `${base}.d.${letter}ts`] : [`${base}.ts`, `${base}.tsx`, `${base}.d.ts`];
  if (ending) return [...typed(path.slice(0, ending.index), ending[1]), ...typed(path)];
  const extension = /\.\w+$/.exec(path)?.[0];
  return [...typed(path), ...(extension ? [`${path.slice(0, -extension.length)}.d${extension}.ts`] : [])];
}

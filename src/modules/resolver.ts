import { isObject } from '../project/json-file.ts';
import type { Requirements, Target } from '../sdk/target.ts';
import { ancestorsOf, parentOf, resolvePath } from '../text/paths.ts';
import {
  exactCandidates,
  requireCandidates,
  scriptCandidates,
  sourceCandidates,
  type Candidates,
} from './candidates.ts';
import { branchesOf, featureOfKey, fillPattern, matchingKeys, subpathsOf, type LoadMethod } from './conditions.ts';
import type { FileTree } from './file-tree.ts';

/** A file, and the releases on which a specifier leads to it. */
export interface ResolvedFile extends Requirements {
  file: string;
}

/** Resolves specifiers as a target does, for all of its releases at once. */
export class Resolver {
  readonly #target: Target;
  readonly #tree: FileTree;

  constructor(target: Target, tree: FileTree) {
    this.#target = target;
    this.#tree = tree;
  }

  /** The files that a specifier in `referrer` leads to. On a release that takes none of them, it fails. */
  resolve(specifier: string, referrer: string, method: LoadMethod): ResolvedFile[] {
    const aliasesOf = this.#tree.aliasesIn?.(referrer);
    const candidates = aliasesOf ? sourceCandidates : scriptCandidates;
    const directory = parentOf(referrer);
    if (/^\.\.?(?:$|\/)/.test(specifier)) {
      const path = resolvePath(directory, method === 'import' ? fromUrl(specifier) : specifier);
      const isFolder = /(?:^|\/)\.{0,2}$/.test(specifier);
      return always(isFolder ? this.#asFolder(path, candidates) : this.resolvePath(path, candidates));
    }
    for (const path of aliasesOf?.(specifier) ?? []) {
      const found = this.resolvePath(path, candidates);
      if (found) return always(found);
    }
    if (specifier.startsWith('#')) {
      const scope = this.#scopeOf(directory, () => true);
      const imports = scope && this.#tree.manifestIn(scope)?.imports;
      const found = scope && isObject(imports) ? this.#throughMap(imports, scope, specifier, method, candidates) : [];
      // A compiler or a bundler may resolve these by itself.
      if (aliasesOf) return found;
      return this.#knowing(found, 'manifest.imports', ...(specifier.startsWith('#/') ? ['manifest.importsSlash'] : []));
    }

    const [, name = '', rest = ''] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier) ?? [];
    const self = this.#scopeOf(directory, (manifest) => manifest.name === name && Boolean(manifest.exports));
    if (self !== undefined) {
      const found = this.#throughMap(
        subpathsOf(this.#tree.manifestIn(self)?.exports),
        self,
        `.${rest}`,
        method,
        candidates,
      );
      return aliasesOf ? found : this.#knowing(found, 'modules.selfReference');
    }
    const home = this.#tree.packageNamed?.(name, directory);
    return home === undefined ? [] : this.resolveSubpath(home, `.${rest}`, method);
  }

  /** The files behind a subpath of the package in `directory`, such as `.` or `./client`. */
  resolveSubpath(directory: string, subpath: string, method: LoadMethod, candidates?: Candidates): ResolvedFile[] {
    const { exports } = this.#tree.manifestIn(directory) ?? {};
    const path = resolvePath(directory, subpath);
    const isExact = method === 'import' && !candidates && !this.#target.isBundled;
    const byPath = (): ResolvedFile[] =>
      always(
        subpath === '.'
          ? this.#asFolder(path, candidates ?? requireCandidates)
          : isExact
            ? this.#tree.filesAt(path)
            : this.resolvePath(path, candidates),
      );
    if (!exports) return byPath();
    const exported = this.#throughMap(subpathsOf(exports), directory, subpath, method, candidates ?? exactCandidates);
    if (!this.#target.datesManifestFields) return exported;
    return [
      ...this.#knowing(exported, 'manifest.exports'),
      ...requiring(byPath(), { needs: [], unless: ['manifest.exports'] }),
    ];
  }

  /** The files at an absolute path, tried as a file and then as a folder. `undefined` if there is none. */
  resolvePath(path: string, candidates: Candidates = requireCandidates): readonly string[] | undefined {
    return this.#asFile(path, candidates) ?? this.#asFolder(path, candidates);
  }

  #asFile(path: string, candidates: Candidates): readonly string[] | undefined {
    for (const candidate of candidates(path)) {
      const found = this.#tree.filesAt(candidate);
      if (found) return found;
    }
    return undefined;
  }

  #asFolder(path: string, candidates: Candidates): readonly string[] | undefined {
    const manifest = this.#tree.manifestIn(path);
    const main = this.#target.mainFields.map((field) => manifest?.[field]).find((value) => typeof value === 'string');
    const named = main === undefined ? undefined : resolvePath(path, main);
    return (
      (named ? (this.#asFile(named, candidates) ?? this.#asFile(`${named}/index`, candidates)) : undefined) ??
      this.#asFile(`${path}/index`, candidates)
    );
  }

  #throughMap(
    map: Record<string, unknown>,
    directory: string,
    subpath: string,
    method: LoadMethod,
    candidates: Candidates,
  ): ResolvedFile[] {
    const resolved: ResolvedFile[] = [];
    const unknownForms: string[] = [];
    for (const { key, star } of matchingKeys(map, subpath)) {
      const form = this.#target.datesManifestFields ? featureOfKey(key) : undefined;
      // Behind a folder mapping, `require` still tries extensions and index files.
      const isGuessed = key.endsWith('/') && method === 'require' && candidates === exactCandidates;
      const atPath = (path: string): readonly string[] | undefined =>
        isGuessed ? this.resolvePath(path) : this.#asFile(path, candidates);
      for (const { path, needs, unless } of branchesOf(map[key], method, this.#target)) {
        const filled = fillPattern(path, star);
        // Only `imports` may lead to another package.
        const isBare = subpath.startsWith('#') && !/^[./#]/.test(path);
        const found = path.startsWith('./')
          ? always(atPath(resolvePath(directory, filled)))
          : isBare
            ? this.resolve(filled, `${directory}/package.json`, method)
            : [];
        resolved.push(
          ...requiring(found, { needs: [...(form ? [form] : []), ...needs], unless: [...unknownForms, ...unless] }),
        );
      }
      if (!form) break;
      unknownForms.push(form);
    }
    return resolved;
  }

  /** Narrows results to the releases that know some fields of a manifest, where the target has any that do not. */
  #knowing(found: ResolvedFile[], ...needs: string[]): ResolvedFile[] {
    return this.#target.datesManifestFields ? requiring(found, { needs, unless: [] }) : found;
  }

  /** The nearest folder, from `directory` up, whose manifest passes a test. As in Node.js, node_modules ends the search. */
  #scopeOf(directory: string, test: (manifest: Readonly<Record<string, unknown>>) => boolean): string | undefined {
    const folders = ancestorsOf(directory);
    const end = folders.findIndex((folder) => folder.endsWith('/node_modules'));
    return folders.slice(0, end < 0 ? undefined : end).find((folder) => {
      const manifest = this.#tree.manifestIn(folder);
      return manifest !== undefined && test(manifest);
    });
  }
}

function requiring(found: readonly ResolvedFile[], { needs, unless }: Requirements): ResolvedFile[] {
  return found.map((each) => ({
    file: each.file,
    needs: [...needs, ...each.needs],
    unless: [...unless, ...each.unless],
  }));
}

function always(files: readonly string[] = []): ResolvedFile[] {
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

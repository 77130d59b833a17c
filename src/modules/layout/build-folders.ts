import { trimGlob } from '../../project/globs.ts';
import { stringsIn } from '../../project/json-file.ts';
import { buildCommands, fieldsOf, type PackageRoot } from '../../project/package-root.ts';
import { filesBelow } from '../../project/packing/files.ts';
import { isInside, relativePath } from '../../text/paths.ts';
import { languageOf } from '../file-kinds.ts';
import { BUILD_FOLDER } from './conventions.ts';
import type { Compilation } from './tsconfigs.ts';

/** Tells which folders of a package its build has still to fill. */
export class BuildFolders {
  readonly #pkg: PackageRoot;
  readonly #outDirs: ReadonlySet<string>;
  readonly #verdicts = new Map<string, boolean>();

  constructor(pkg: PackageRoot, compilations: readonly Compilation[]) {
    this.#pkg = pkg;
    this.#outDirs = new Set(
      compilations.flatMap(({ options }) => (options.outDir ? this.#topOf(`${options.outDir}/`) : [])),
    );
  }

  /** The top folder of a path, if a build makes that folder and it has no JavaScript yet. */
  unbuiltFolderOf = (path: string): string | undefined => {
    // node-gyp puts addons there, at install time.
    if (!isInside(this.#pkg.directory, path) || /\/build\/(?:Release|Debug)\b/.test(path)) return undefined;
    const top = this.#topOf(path);
    if (!this.#verdicts.has(top)) this.#verdicts.set(top, this.#isUnbuilt(top));
    return this.#verdicts.get(top) ? top : undefined;
  };

  /** The unbuilt folders that entry points, patterns of `exports` and `files` name. */
  named(paths: readonly string[]): string[] {
    const listed = stringsIn(fieldsOf(this.#pkg).files).map(([, entry]) => `${this.#pkg.directory}/${trimGlob(entry)}`);
    return [...new Set([...paths, ...listed].flatMap((path) => this.unbuiltFolderOf(path) ?? []))];
  }

  #topOf(path: string): string {
    return relativePath(this.#pkg.directory, path).split('/')[0] ?? '';
  }

  #isUnbuilt(top: string): boolean {
    const pkg = this.#pkg;
    if (pkg.isArchive || !(BUILD_FOLDER.test(top) || this.#outDirs.has(top))) return false;
    if (buildCommands(pkg).length === 0 && !this.#outDirs.has(top)) return false;
    for (const path of filesBelow(`${pkg.directory}/${top}`, pkg)) if (languageOf(path)) return false;
    return true;
  }
}

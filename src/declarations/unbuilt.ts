import { allPathsOf } from '../modules/conditions.ts';
import { isDeclaration, isTypeScript } from '../modules/file-kinds.ts';
import { BUILD_FOLDER, SOURCE_FOLDERS } from '../modules/layout/conventions.ts';
import type { Layout } from '../modules/layout/model.ts';
import type { Disk, Package } from '../project/index.ts';
import { relativePath, resolvePath } from '../text/paths.ts';

/** Folders that a build adds to the path of a declaration file, besides those of any output. */
const TYPES_FOLDER = /^(?:types|typings|dts|declarations|commonjs|mjs|node|src)$/;
const SOURCE_ENDINGS = ['.ts', '.tsx', '.mts', '.cts', '/index.ts', '/index.tsx'];

/** The declaration files that the manifest names, whether or not they exist. */
export function namedDeclarations({ directory, manifest }: Pick<Package, 'directory' | 'manifest'>): string[] {
  const { types, typings, exports } = manifest?.value ?? {};
  return allPathsOf([types, typings, exports])
    .filter((target) => isDeclaration(target) && !target.includes('*'))
    .map((target) => resolvePath(directory, `./${target}`));
}

/** By path, the declaration files that a build has yet to write, each with its source. */
export function plannedDeclarations(pkg: Package, layout: Layout, disk: Disk): Map<string, string> {
  const planned = new Map<string, string>();
  for (const { path, build } of layout.files.values()) {
    const { declaration, composite, declarationDir, outDir } = build?.options ?? {};
    if (!build || !isTypeScript(path) || !(declaration || composite)) continue;
    // An output that is there without its declarations was built by something else.
    for (const output of build.outputs.filter((each) => !disk.isFile(each))) {
      const moved = declarationDir && outDir ? resolvePath(declarationDir, relativePath(outDir, output)) : output;
      planned.set(declarationFor(moved), path);
    }
  }
  for (const path of namedDeclarations(pkg)) {
    const source = planned.has(path) || disk.isFile(path) ? undefined : sourceByName(pkg, layout, path);
    if (source) planned.set(path, source);
  }
  return planned;
}

/** `a.d.mts` for `a.mjs` or `a.mts`. */
export function declarationFor(path: string): string {
  return path.replace(/\.([cm]?)[jt]sx?$/, '.d.$1ts');
}

/** `src/cli.ts` for `dist/types/cli.d.ts`. A folder such as `ts4.9` holds something other than what the source emits. */
function sourceByName({ directory }: Package, layout: Layout, path: string): string | undefined {
  const segments = relativePath(directory, path)
    .replace(/\.d\.[cm]?ts$/, '')
    .split('/');
  for (; ; segments.shift()) {
    const source = [...SOURCE_FOLDERS, 'lib', '.']
      .flatMap((folder) => SOURCE_ENDINGS.map((ending) => resolvePath(directory, folder, segments.join('/') + ending)))
      .find((candidate) => layout.files.has(candidate));
    const [first = ''] = segments;
    if (source || segments.length === 1 || !(BUILD_FOLDER.test(first) || TYPES_FOLDER.test(first))) return source;
  }
}

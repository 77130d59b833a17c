import { basename } from 'node:path';
import { isPackageManifest } from '../../project/workspace.ts';
import { foldersOf, isInside, relativePath, resolvePath } from '../../text/paths.ts';
import { readJsonFileIfSound, stringsIn } from '../../project/json-file.ts';
import { allPathsOf, branchesOf, isPattern, starOf, subpathsOf } from '../conditions.ts';
import * as conventions from './conventions.ts';
import { exportPatterns, type EntryPoint } from './entry-points.ts';
import { isTypeScript, languageOf } from '../file-kinds.ts';
import { fieldsOf, isApplication, type PackageRoot } from '../../project/package-root.ts';
import type { Exclusion, TargetRoot } from './model.ts';

/** Says why a file is taken to be for a browser, a bundler, a test runner or a reader, if it is. */
export type ExclusionTest = (path: string) => Exclusion | undefined;

const FOR_OTHERS: Exclusion = { evidence: 'manifest', reason: 'package.json names it for a browser or a bundler' };
const UNREFERENCED: Exclusion = { evidence: 'manifest', reason: 'no entry point loads it' };
const OTHER_PACKAGE: Exclusion = { evidence: 'tooling', reason: 'part of another package' };
const OTHER_BUILD: Exclusion = { evidence: 'name', reason: 'named like a build for a browser or another loader' };
const NEEDS_COMPILER: Exclusion = { evidence: 'name', reason: 'TypeScript or JSX that no entry point leads to' };

export function exclusionTest(
  pkg: TargetRoot,
  points: readonly EntryPoint[],
  known: ReadonlySet<string>,
): ExclusionTest {
  const named = points.filter(({ rank, file }) => rank !== 'matched' && isInside(pkg.directory, file));
  const entries = new Set(named.map(({ file }) => file));
  if (!pkg.target.checksUnreferencedFiles) {
    const matched = new Set(points.map(({ file }) => file));
    return (path) =>
      entries.has(path) ? undefined : matched.has(path) ? toolingIn(relativePath(pkg.directory, path)) : UNREFERENCED;
  }
  // An install script says nothing of its neighbours, which are mostly the author's tools.
  const loaded = named.filter(({ via }) => via !== 'script').map(({ file }) => relativePath(pkg.directory, file));
  const byManifest = manifestTest(pkg, [...loaded, ...takenPatterns(pkg)], known);
  const byFolder = isApplication(pkg)
    ? applicationFolderTest(pkg)
    : folderTest(pkg, [...loaded, ...takenPatterns(pkg)]);
  const hasLoader = isApplication(pkg) || mayLoadSources(pkg, named);
  const bundleName = `${basename(String(fieldsOf(pkg).name))}.js`;

  const byName = (path: string, name: string): Exclusion | undefined => {
    if (!hasLoader && (languageOf(name) ?? 'js') !== 'js') return NEEDS_COMPILER;
    if (isTypeScript(name) && hasTwin(path, known))
      return { evidence: 'manifest', reason: 'the source of the file beside it' };
    const isOtherBuild =
      conventions.FOREIGN_FILES.some((pattern) => pattern.test(name)) ||
      (conventions.FOREIGN_VARIANT.test(name) && known.has(path.replace(conventions.FOREIGN_VARIANT, ''))) ||
      (name === bundleName && isUniversalBundle(pkg, path));
    return isOtherBuild ? OTHER_BUILD : undefined;
  };
  return (path) => {
    if (entries.has(path)) return undefined;
    const file = relativePath(pkg.directory, path);
    return (
      toolingIn(file) ??
      byManifest(file) ??
      byName(path, basename(file)) ??
      foldersOf(file).map(byFolder).findLast(Boolean)
    );
  };
}

function toolingIn(file: string): Exclusion | undefined {
  if (conventions.TEST_FILE.test(basename(file)) || /(?:^|\/)__(?:tests?|mocks|fixtures|snapshots)__\//.test(file))
    return { evidence: 'tooling', reason: 'a test' };
  const isSetting = /(?:^|\/)\./.test(file) || (!file.includes('/') && conventions.FOREIGN_TOP_FILE.test(file));
  return isSetting ? { evidence: 'tooling', reason: "a tool's configuration or a hidden file" } : undefined;
}

/** The files that the manifest names for another consumer, and the folders that hold only such files. */
function manifestTest(
  pkg: TargetRoot,
  loaded: readonly string[],
  known: ReadonlySet<string>,
): (file: string) => Exclusion | undefined {
  const loadedFolders = new Set(loaded.flatMap(foldersOf));
  const targets = foreignTargets(pkg).filter((target) => !loaded.includes(target));
  const files = new Set([...targets, ...replacements(pkg)].flatMap((target) => [target, `${target}.js`]));
  const patterns = targets.filter(isPattern);
  const trees = new Set(
    targets.filter(standsForItsFolder).map((target) => foldersOf(target).find((each) => !loadedFolders.has(each))),
  );
  const mjsIsForBundlers = targets.some(isMjs) && !loaded.some(isMjs);
  return (file) =>
    files.has(file) ||
    foldersOf(file).some((folder) => trees.has(folder)) ||
    patterns.some((pattern) => starOf(pattern, file) !== undefined && !loaded.some((other) => starOf(other, file))) ||
    (mjsIsForBundlers && isMjs(file) && hasTwin(`${pkg.directory}/${file}`, known))
      ? FOR_OTHERS
      : undefined;
}

function folderTest(pkg: TargetRoot, loaded: readonly string[]): (folder: string) => Exclusion | undefined {
  const loadedFolders = new Set(loaded.flatMap(foldersOf));
  const isBuilt = loaded.some((file) => conventions.BUILD_FOLDER.test(foldersOf(file)[0] ?? ''));
  return (folder) => {
    if (loadedFolders.has(folder)) return undefined;
    const holds =
      (isBuilt && conventions.SOURCE_FOLDERS.includes(folder) && 'the sources of the build') ||
      (conventions.FOREIGN_TOP_FOLDER.test(folder) && "the author's tools") ||
      conventions.FOREIGN_FOLDERS.find(([name]) => name.test(basename(folder)))?.[1];
    return holds
      ? { evidence: 'folder', reason: `in a folder of ${holds}`, folder: `${pkg.directory}/${folder}` }
      : undefined;
  };
}

function applicationFolderTest({ directory, disk, shipped }: TargetRoot): (folder: string) => Exclusion | undefined {
  return (folder) => {
    const path = `${directory}/${folder}`;
    if (conventions.APPLICATION_ASSETS.test(folder))
      return { evidence: 'folder', reason: 'in a folder of tests or static files', folder: path };
    const manifest = shipped.files.has(`${path}/package.json`) && readJsonFileIfSound(`${path}/package.json`, disk);
    return manifest && isPackageManifest(manifest) ? OTHER_PACKAGE : undefined;
  };
}

function hasTwin(path: string, known: ReadonlySet<string>): boolean {
  return ['.js', '.cjs'].some((end) => known.has(path.replace(/\.\w+$/, end)));
}

/** Node.js runs neither JSX nor a dependency's TypeScript, so beside a plain main entry they need a sign of a loader. */
function mayLoadSources(pkg: TargetRoot, named: readonly EntryPoint[]): boolean {
  const needsCompiler = (file: string): boolean => (languageOf(file) ?? 'js') !== 'js';
  if (named.some(({ file }) => needsCompiler(file))) return true;
  if (!named.some(({ via }) => via === 'main' || via === 'exports')) return true;
  // The host of a plugin reads a field of its own.
  const fields = Object.entries(fieldsOf(pkg)).filter(([field]) => !conventions.SOURCE_FIELDS.has(field));
  return allPathsOf(fields).some((text) => needsCompiler(text) && pkg.disk.isFile(resolvePath(pkg.directory, text)));
}

/** A bundle for a script tag often takes the package's name, and nothing in the manifest points to it. */
function isUniversalBundle({ disk }: PackageRoot, path: string): boolean {
  return /\bdefine\.amd\b/.test(disk.read(path)?.slice(0, 2000) ?? '');
}

function isMjs(file: string): boolean {
  return file.endsWith('.mjs');
}

/** `es/index.js` heads a tree of its kind. `lib/browser.js` is the odd one out in its folder. */
function standsForItsFolder(target: string): boolean {
  return !conventions.FOREIGN_FILES.some((pattern) => pattern.test(basename(target)));
}

function takenPatterns(pkg: TargetRoot): string[] {
  return exportPatterns(pkg).map(({ path }) => path.slice(pkg.directory.length + 1));
}

/** Every file of code that the manifest names for anybody. Those that Node.js takes are sorted out later. */
function foreignTargets(pkg: TargetRoot): string[] {
  const fields = fieldsOf(pkg);
  const named = conventions.FOREIGN_FIELDS.map((field) => fields[field]).filter((value) => typeof value === 'string');
  const exported = allPathsOf(fields.exports).filter((target) => languageOf(target) || /[*/]$/.test(target));
  return [...named, ...exported].map((target) => spell(pkg, target.replace(/\/$/, '/*')));
}

/** Stand-ins for single files, which lie among those that they replace. */
function replacements(pkg: TargetRoot): string[] {
  const { browser, imports, 'react-native': native } = fieldsOf(pkg);
  const mapped = [...stringsIn(browser), ...stringsIn(native)].flatMap(([from, to]) => (from === to ? [] : [to]));
  const imported = Object.values(subpathsOf(imports)['.'] ?? {}).flatMap((tree: unknown) => {
    const taken = [...branchesOf(tree, 'require', pkg.target), ...branchesOf(tree, 'import', pkg.target)].map(
      ({ path: target }) => target,
    );
    return allPathsOf(tree).filter((target) => !taken.includes(target));
  });
  return [...mapped, ...imported].map((target) => spell(pkg, target));
}

function spell({ directory }: PackageRoot, target: string): string {
  return relativePath(directory, resolvePath(directory, `./${target}`));
}

import { basename } from 'node:path';
import { foldersOf, isInside, relativePath, resolvePath } from '../../text/paths.ts';
import { stringsIn } from '../../project/json-file.ts';
import { allPathsOf, branchesOf, isPattern, starOf, subpathsOf } from '../conditions.ts';
import * as conventions from './conventions.ts';
import type { EntryPoint } from './entry-points.ts';
import { isTypeScript, languageOf } from '../file-kinds.ts';
import { fieldsOf, type PackageRoot } from '../../project/package-root.ts';
import type { TargetRoot } from './model.ts';

/** Tells the files that only a browser, a bundler, a test runner or a reader uses. */
export function foreignTest(
  pkg: TargetRoot,
  points: readonly EntryPoint[],
  known: ReadonlySet<string>,
): (path: string) => boolean {
  if (!pkg.target.checksUnreferencedFiles) return (path) => !points.some(({ file }) => file === path);
  const relative = (path: string): string => relativePath(pkg.directory, path);
  const named = points.filter(({ rank, file }) => rank !== 'matched' && isInside(pkg.directory, file));
  const entries = new Set(named.map(({ file }) => relative(file)));
  // An install script says nothing of its neighbours, which are mostly the author's tools.
  const loaded = [
    ...named.filter(({ via }) => via !== 'script').map(({ file }) => relative(file)),
    ...takenPatterns(pkg),
  ];
  const loadedFolders = new Set(loaded.flatMap(foldersOf));

  const targets = foreignTargets(pkg).filter((target) => !entries.has(target) && !loaded.includes(target));
  const files = new Set([...targets, ...replacements(pkg)].flatMap((target) => [target, `${target}.js`]));
  const patterns = targets.filter(isPattern);
  const trees = new Set(
    targets.filter(standsForItsFolder).map((target) => foldersOf(target).find((each) => !loadedFolders.has(each))),
  );
  if (loaded.some((file) => conventions.BUILD_FOLDER.test(foldersOf(file)[0] ?? ''))) {
    for (const folder of conventions.SOURCE_FOLDERS) trees.add(folder);
  }
  const mjsIsForBundlers = targets.some(isMjs) && !loaded.some(isMjs);
  const hasLoader = mayLoadSources(pkg, named);
  const bundleName = `${basename(String(fieldsOf(pkg).name))}.js`;

  const verdicts = new Map<string, boolean>();
  const isForeignFolder = (folder: string): boolean => {
    let verdict = verdicts.get(folder);
    if (verdict === undefined) {
      const byName =
        conventions.FOREIGN_TOP_FOLDER.test(folder) ||
        conventions.FOREIGN_FOLDERS.some((name) => name.test(basename(folder)));
      verdict = !loadedFolders.has(folder) && (byName || trees.has(folder));
      verdicts.set(folder, verdict);
    }
    return verdict;
  };
  const hasTwin = (path: string): boolean => ['.js', '.cjs'].some((end) => known.has(path.replace(/\.\w+$/, end)));

  return (path) => {
    const file = relative(path);
    if (entries.has(file)) return false;
    const name = basename(file);
    return (
      files.has(file) ||
      foldersOf(file).some(isForeignFolder) ||
      conventions.FOREIGN_FILES.some((pattern) => pattern.test(name)) ||
      (file === name && conventions.FOREIGN_TOP_FILE.test(name)) ||
      patterns.some((pattern) => starOf(pattern, file) !== undefined && !loaded.some((other) => starOf(other, file))) ||
      ((isTypeScript(file) || (mjsIsForBundlers && isMjs(file))) && hasTwin(path)) ||
      (conventions.FOREIGN_VARIANT.test(name) && known.has(path.replace(conventions.FOREIGN_VARIANT, ''))) ||
      (!hasLoader && (languageOf(name) ?? 'js') !== 'js') ||
      (name === bundleName && isUniversalBundle(pkg, path))
    );
  };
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
  return Object.values(subpathsOf(fieldsOf(pkg).exports))
    .flatMap((tree) => [...branchesOf(tree, 'require', pkg.target), ...branchesOf(tree, 'import', pkg.target)])
    .filter(({ path: target }) => isPattern(target))
    .map(({ path: target }) => target.replace(/^\.\//, ''));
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

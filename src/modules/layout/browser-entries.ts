import { isObject, stringsIn, valueAt } from '../../project/json-file.ts';
import { buildCommands, fieldsOf, type PackageRoot } from '../../project/package-root.ts';
import { relativePath, resolvePath } from '../../text/paths.ts';
import { sourceCandidates } from '../candidates.ts';
import { branchesOf, fillPattern, isPattern, matchSubpath, starOf, subpathsOf } from '../conditions.ts';
import { languageOf } from '../file-kinds.ts';
import type { FileTree } from '../file-tree.ts';
import { FOREIGN_TOP_FILE, FOREIGN_TOP_FOLDER, OTHER_COMPILER, TEST_FILE, TEST_FOLDER } from './conventions.ts';
import type { EntryPoint } from './entry-points.ts';
import type { TargetRoot } from './model.ts';

/** Fields that name a file for a script tag. */
const CDN_FIELDS = ['unpkg', 'jsdelivr'];
/** A subpath that says it is for a server or a build tool, though no condition does. */
const NOT_FOR_BROWSERS =
  /[/.-](?:node|server|ssr|cli|bin|register|deno|bun|workerd|react-native|babel|eslint|vite|webpack|rollup|esbuild|jest)(?:$|[/.-])/;
const NO_PRODUCT = /^(?:\..*|examples?|demos?|docs?|bench(?:marks?)?|coverage)$/;
const APP_BUILDER = /\b(?:react-scripts|craco|next|nuxt|ng|vue-cli-service|ember|gatsby|astro|rsbuild)\b/;

/** The ways into a package for a bundler or a script tag. `known` holds the files that ship, or will once built. */
export function browserEntryPoints(pkg: TargetRoot, known: ReadonlySet<string>): EntryPoint[] {
  const fields = fieldsOf(pkg);
  const subpaths = subpathsOf(fields.exports);
  const replacements = fileReplacements(pkg);
  const point = (path: string, key: string[], rank: EntryPoint['rank']): EntryPoint[] => {
    const absolute = resolvePath(pkg.directory, `./${path}`);
    const named = [absolute, `${absolute}.js`, `${absolute}/index.js`].find((each) => known.has(each)) ?? absolute;
    const replaced = replacements.get(named) ?? named;
    const file = replaced && ([`${replaced}.js`, `${replaced}/index.js`].find((each) => known.has(each)) ?? replaced);
    const [field = ''] = key;
    const via = field === 'exports' || rank === 'matched' ? 'exports' : 'main';
    const isForBrowsers =
      field === 'browser' ||
      CDN_FIELDS.includes(field) ||
      (field === 'exports' && hasBrowserCondition(subpaths[key[1] ?? '']));
    return file ? [{ file, needs: [], unless: [], via, key, rank, isForBrowsers }] : [];
  };
  const inField = (field: string, rank: EntryPoint['rank']): EntryPoint[] => {
    const path = fields[field];
    return typeof path === 'string' && path !== '' ? point(path, [field], rank) : [];
  };
  const exists = ({ file }: EntryPoint): boolean => known.has(file);

  const exportedAt = (subpath: string, target: string): EntryPoint[] => {
    if (!isPattern(target)) return point(target, ['exports', subpath], subpath === '.' ? 'primary' : 'secondary');
    return codeForPages(pkg, known).flatMap((path) => {
      const star = starOf(target, path);
      const isOpen = star !== undefined && matchSubpath(subpaths, fillPattern(subpath, star))?.key === subpath;
      return isOpen ? point(path, ['exports', subpath], 'matched') : [];
    });
  };

  const isForBoth = isForNodeToo(pkg);
  const exported = Object.entries(subpaths).flatMap(([subpath, tree]) => {
    if (NOT_FOR_BROWSERS.test(subpath) && !hasBrowserCondition(tree)) return [];
    const branches = [...branchesOf(tree, 'import', pkg.target), ...branchesOf(tree, 'require', pkg.target)];
    // A separate build for `require` is often the one for Node.js.
    const taken = branches.slice(0, isForBoth && !hasBrowserCondition(tree) ? 1 : undefined).map(({ path }) => path);
    return [...new Set(taken)].filter((path) => path.startsWith('./')).flatMap((path) => exportedAt(subpath, path));
  });

  const mains = pkg.target.mainFields.flatMap((field) => inField(field, 'primary'));
  const index = point('index.js', ['main'], 'primary').filter(exists);
  // A bundler takes the first of these fields that leads to a file.
  const main = mains.find(exists) ?? (buildCommands(pkg).length > 0 ? undefined : index[0]) ?? mains[0] ?? index[0];
  const isSealed = Object.keys(subpaths).length > 0;
  const forScriptTags = [...(isSealed ? ['browser'] : []), ...CDN_FIELDS].flatMap((field) =>
    inField(field, 'secondary'),
  );
  const takesEveryMain = pkg.target.takesEveryMain ?? (!isForBoth && typeof fields.browser !== 'string');
  const otherMains = takesEveryMain && !isSealed ? mains.filter((each) => each !== main) : [];
  const named = [...(isSealed || !main ? exported : [main]), ...otherMains, ...forScriptTags];
  if (named.length > 0 || isSealed || fields.bin) return named;
  // An application names no entry point: a page that is not code loads its files.
  return codeForPages(pkg, known).flatMap((path) => point(path, [], 'matched'));
}

/** Whether the manifest shows that the package also runs on Node.js, so that some of its code may be for that alone. */
export function isForNodeToo(pkg: PackageRoot): boolean {
  const { bin, engines } = fieldsOf(pkg);
  return Boolean(bin ?? valueAt(engines, ['node']) ?? valueAt(engines, ['vscode']));
}

function codeForPages(pkg: TargetRoot, known: ReadonlySet<string>): string[] {
  return [...known]
    .filter((file) => languageOf(file) && mayBeForPages(pkg, file))
    .map((file) => `./${relativePath(pkg.directory, file)}`);
}

/** By its name, whether a file that nothing is seen to load is more than a test, a tool or a server. */
export function mayBeForPages({ directory }: PackageRoot, file: string): boolean {
  const path = relativePath(directory, file);
  const folders = path.split('/');
  const name = folders.pop() ?? '';
  return !(
    NOT_FOR_BROWSERS.test(`/${path}`) ||
    TEST_FILE.test(name) ||
    name.startsWith('.') ||
    FOREIGN_TOP_FOLDER.test(folders[0] ?? '') ||
    (folders.length === 0 && FOREIGN_TOP_FILE.test(name)) ||
    folders.some((folder) => TEST_FOLDER.test(folder) || NO_PRODUCT.test(folder))
  );
}

function hasBrowserCondition(tree: unknown): boolean {
  return (
    tree instanceof Object &&
    Object.entries(tree).some(([key, child]) => key === 'browser' || hasBrowserCondition(child))
  );
}

/** Whether the package is an application, all of whose files go through a bundler before any browser sees them. */
export function isBundledApplication(pkg: TargetRoot, points: readonly EntryPoint[]): boolean {
  const isBundled = buildCommands(pkg).some((command) => OTHER_COMPILER.test(command) || APP_BUILDER.test(command));
  return isBundled && (points.every(({ key }) => key.length === 0) || fieldsOf(pkg).private === true);
}

/** The package's files as a bundler sees them, after the replacements in the `browser` field. */
export function withBrowserMap(tree: FileTree, pkg: TargetRoot): FileTree {
  const { browser } = fieldsOf(pkg);
  const replacements = fileReplacements(pkg);
  const modules = new Map(stringsIn(browser).filter(([from, to]) => !from.startsWith('.') && to.startsWith('.')));
  const firstAt = (paths: readonly string[]): readonly string[] | undefined =>
    paths.map((each) => tree.filesAt(each)).find(Boolean);
  return {
    ...tree,
    filesAt(path) {
      const to = replacements.get(path);
      if (to !== undefined) return (to && firstAt([...sourceCandidates(to), `${to}/index.js`])) || [];
      // A bundler tries more extensions than `require` does.
      return (
        tree.filesAt(path) ?? (path.endsWith('.js') ? firstAt([`${path}x`, path.replace(/js$/, 'mjs')]) : undefined)
      );
    },
    aliasesIn(referrer) {
      const aliasesOf = tree.aliasesIn?.(referrer);
      if (modules.size === 0) return aliasesOf;
      return (specifier) => {
        const to = modules.get(specifier);
        return to === undefined ? (aliasesOf?.(specifier) ?? []) : [resolvePath(pkg.directory, to)];
      };
    },
  };
}

/** By path, what takes the place of a file: another, or nothing. */
function fileReplacements(pkg: TargetRoot): Map<string, string | false> {
  const { browser } = fieldsOf(pkg);
  const replacements = new Map<string, string | false>();
  for (const [from, to] of Object.entries(isObject(browser) ? browser : {})) {
    // A bare name such as `fs` is a module.
    if (!/^\.|\.[cm]?js$/.test(from) || (to !== false && typeof to !== 'string')) continue;
    const path = resolvePath(pkg.directory, from);
    for (const each of languageOf(path) ? [path] : [`${path}.js`, `${path}/index.js`])
      replacements.set(each, to && resolvePath(pkg.directory, to));
  }
  return replacements;
}

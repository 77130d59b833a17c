import { extname } from 'node:path';
import { filesBelow } from '../../project/packing/files.ts';
import type { Target } from '../../sdk/target.ts';
import { normalizePath, parentOf, relativePath, resolvePath } from '../../text/paths.ts';
import { stringsIn, valueAt, type JsonKey } from '../../project/json-file.ts';
import { branchesOf, fillPattern, isPattern, matchSubpath, starOf, subpathsOf, type Branch } from '../conditions.ts';
import { languageOf } from '../file-kinds.ts';
import { buildCommands, fieldsOf, isVscodeExtension } from '../../project/package-root.ts';
import { diskTree } from '../file-tree.ts';
import { Resolver } from '../resolver.ts';
import type { Entry, TargetRoot } from './model.ts';

/** An entry as the manifest names it. Its file may be missing, or no code. */
export interface EntryPoint extends Entry {
  key: JsonKey;
  /** `primary`: what users of the package load. `matched`: one of the files that a pattern or a folder covers. */
  rank: 'primary' | 'secondary' | 'matched';
  /** For a `matched` file, the key and the path of the pattern. */
  pattern?: { key: string; path: string };
}

const INSTALL_SCRIPTS = ['preinstall', 'install', 'postinstall'];

/** The ways into a package. `known` holds the files that ship, or will once they are built. */
export function entryPointsOf(pkg: TargetRoot, known: ReadonlySet<string>): EntryPoint[] {
  const main = mainPoint(pkg, known);
  const exists = ({ file }: EntryPoint): boolean => known.has(file);
  // A `main` that is missing while the exports are there is stale, not unbuilt.
  const hasFallback = main !== undefined && (exists(main) || !exportPoints(pkg, known, false).some(exists));
  const exported = exportPoints(pkg, known, hasFallback);
  if (main && Object.keys(subpathsOf(fieldsOf(pkg).exports)).length > 0) {
    main.unless = ['manifest.exports'];
    main.rank = 'secondary';
  }
  const scripts = pkg.target.runsScripts ? [...binPoints(pkg), ...scriptPoints(pkg, known)] : [];
  return [...(main ? [main] : []), ...exported, ...scripts];
}

/** The file that `require` finds at a path, among those on disk and those still to be built. */
function requiredAt(path: string, pkg: TargetRoot, known: ReadonlySet<string>): string | undefined {
  const onDisk = diskTree(pkg.disk);
  const filesAt = (file: string): readonly string[] | undefined =>
    known.has(file) ? [file] : onDisk.filesAt(file)?.map((each) => normalizePath(each));
  return new Resolver(pkg.target, { ...onDisk, filesAt }).resolvePath(path)?.[0];
}

function mainPoint(pkg: TargetRoot, known: ReadonlySet<string>): EntryPoint | undefined {
  const fields = fieldsOf(pkg);
  // The host of a web extension loads `browser`, and gives it the same API.
  const named = pkg.target.mainFields.find((each) => typeof fields[each] === 'string') ?? 'main';
  const field = isVscodeExtension(pkg) && !fields[named] ? 'browser' : named;
  const main = fields[field];
  const index = resolvePath(pkg.directory, 'index.js');
  const fallback = known.has(index) ? index : undefined;
  const point = (file: string): EntryPoint => ({
    file,
    needs: [],
    unless: [],
    via: 'main',
    key: [field],
    rank: 'primary',
  });
  if (typeof main !== 'string' || main === '') return fallback ? point(fallback) : undefined;
  const path = resolvePath(pkg.directory, `./${main}`);
  const expected =
    path === pkg.directory ? index : /\.(?:[cm]?[jt]sx?|json|node|css)$/.test(path) ? path : `${path}.js`;
  // Node.js falls back on index.js, but where a build is to make the folder of `main`, that is only its source.
  const awaitsBuild = buildCommands(pkg).length > 0 && !pkg.disk.isDirectory(parentOf(expected));
  const found = path === pkg.directory ? undefined : requiredAt(path, pkg, known);
  return point(found ?? (awaitsBuild ? undefined : fallback) ?? expected);
}

function exportPoints(pkg: TargetRoot, known: ReadonlySet<string>, hasFallback: boolean): EntryPoint[] {
  const subpaths = subpathsOf(fieldsOf(pkg).exports);
  let code: string[] | undefined;
  return Object.entries(subpaths).flatMap(([subpath, tree]) => {
    // A subpath is there only for the releases that read `exports`.
    return entryBranches(tree, pkg.target, hasFallback || (subpath !== '.' && !isPattern(subpath))).flatMap(
      ({ path: target, needs, unless }): EntryPoint[] => {
        const point = { needs, unless, via: 'exports', key: ['exports', subpath] } as const;
        if (!isPattern(subpath)) {
          return [
            { ...point, file: resolvePath(pkg.directory, target), rank: subpath === '.' ? 'primary' : 'secondary' },
          ];
        }
        if (!isPattern(target)) return [{ ...point, file: resolvePath(pkg.directory, target), rank: 'secondary' }];
        code ??= [...known].filter(languageOf);
        return code
          .filter((file) => {
            const star = starOf(target, `./${relativePath(pkg.directory, file)}`);
            return star !== undefined && matchSubpath(subpaths, fillPattern(subpath, star))?.key === subpath;
          })
          .map((file) => ({ ...point, file, rank: 'matched', pattern: { key: subpath, path: target } }));
      },
    );
  });
}

/**
 * Where old releases have no `main` to fall back on, the manifest itself is at fault for them. The code is then judged
 * for every release, so that the range which the findings ask for is the whole story.
 */
function entryBranches(tree: unknown, target: Target, hasFallback: boolean): Branch[] {
  const required = branchesOf(tree, 'require', target);
  const seen = new Set(required.map((branch) => JSON.stringify(branch)));
  const imported = branchesOf(tree, 'import', target)
    .filter((branch) => !seen.has(JSON.stringify(branch)))
    .map((branch) =>
      hasFallback || required.length > 0 ? { ...branch, needs: ['modules.esm', ...branch.needs] } : branch,
    );
  return [...required, ...imported]
    .filter(({ path }) => path.startsWith('./'))
    .map((branch) => (hasFallback ? { ...branch, needs: ['manifest.exports', ...branch.needs] } : branch));
}

/** The patterns of `exports` that the target takes, with the key of each. Their paths are absolute. */
export function exportPatterns(pkg: TargetRoot): { key: string; path: string }[] {
  return Object.entries(subpathsOf(fieldsOf(pkg).exports)).flatMap(([key, tree]) =>
    entryBranches(tree, pkg.target, false)
      .filter(({ path }) => isPattern(key) && isPattern(path))
      .map(({ path }) => ({ key, path: `${pkg.directory}/${path.slice(2)}` })),
  );
}

function binPoints(pkg: TargetRoot): EntryPoint[] {
  const { bin, directories } = fieldsOf(pkg);
  const point = { needs: [], unless: [], via: 'bin' } as const;
  const folder = valueAt(directories, ['bin']);
  if (!bin && typeof folder === 'string') {
    const files = [...filesBelow(resolvePath(pkg.directory, `./${folder}`), pkg)].filter(
      (file) => !/\/\.[^/]*$/.test(file),
    );
    return files.map((file) => ({ ...point, file, key: ['directories', 'bin'], rank: 'secondary' }));
  }
  return stringsIn(typeof bin === 'string' ? [bin] : bin)
    .filter(([, path]) => path !== '')
    .map(([name, path]) => ({
      ...point,
      file: resolvePath(pkg.directory, `./${path}`),
      key: ['bin', name],
      rank: 'primary',
    }));
}

function scriptPoints(pkg: TargetRoot, known: ReadonlySet<string>): EntryPoint[] {
  const scripts = new Map(stringsIn(fieldsOf(pkg).scripts));
  const names = new Set(INSTALL_SCRIPTS);
  const points: EntryPoint[] = [];
  for (const name of names) {
    const script = scripts.get(name) ?? '';
    for (const [, called = ''] of script.matchAll(/\b(?:npm|pnpm|yarn) run(?:-script)? ([\w:.-]+)/g)) names.add(called);
    for (const path of pathsRunBy(script)) {
      const file = requiredAt(resolvePath(pkg.directory, path), pkg, known);
      if (!file || (extname(file) !== '' && !languageOf(file))) continue;
      points.push({ file, needs: [], unless: [], via: 'script', key: ['scripts', name], rank: 'secondary' });
    }
  }
  return points;
}

/** The files in `node a.js`, `node --flag "a b.js"` and `node -e "require('./a')"`. */
function pathsRunBy(script: string): string[] {
  const run = script.matchAll(/(?:^|[\s;&|(])node((?:\s+-\S+)*)\s+(?:"([^"]+)"|'([^']+)'|([^\s;&|)]+))/g);
  return [...run].flatMap(([, flags = '', double, single, bare]) => {
    const argument = double ?? single ?? bare ?? '';
    if (!/\s(?:-[ep]|--eval|--print)$/.test(flags)) return [argument];
    return [...argument.matchAll(/(?:require|import)\(\\?['"`](\.[^'"`\\]+)/g)].map(([, path = '']) => path);
  });
}

import { readdirSync } from 'node:fs';
import { extname } from 'node:path';
import { branchesOf, fillPattern, isPattern, matchSubpath, starOf, subpathsOf } from '../modules/conditions.ts';
import { formatReader, isNodeScript, languageOf } from '../modules/file-kinds.ts';
import type { Disk } from '../project/index.ts';
import { stringsIn } from '../project/json-file.ts';
import { resolvePath, toPosix } from '../text/paths.ts';
import type { Consumer } from './consumer.ts';
import type { VerifiedEntry } from './result.ts';

export interface Entry extends Pick<VerifiedEntry, 'kind' | 'name' | 'pattern'> {
  /** The features that a release must have for the package to offer it this entry. */
  needs: readonly string[];
  /** The file that it leads to, from the package's folder, where that is known. */
  file?: string;
}

/** The ways in which a consumer may load the installed package, and its executables. */
export function entriesOf(consumer: Consumer, disk: Disk): Entry[] {
  const { exports } = consumer.installed.manifest.value;
  const bins = binEntries(consumer, disk);
  const loads = exports === undefined || exports === null ? mainEntries(consumer, disk) : exportEntries(consumer, disk);
  // To load an executable is to run it, which a pattern that happens to cover it does not ask for.
  const wanted = loads.filter(({ pattern, file }) => !pattern || !bins.some((bin) => bin.file === file));
  // An old release may do without `import` only if `require` serves it instead.
  const canRequire = wanted.some(({ kind }) => kind === 'require');
  return [
    ...wanted.map((entry) =>
      entry.kind === 'import' && canRequire ? { ...entry, needs: [...entry.needs, 'modules.esm'] } : entry,
    ),
    ...bins,
  ];
}

function mainEntries({ name, installed: { directory, manifest } }: Consumer, disk: Disk): Entry[] {
  const { main } = manifest.value;
  const file = typeof main === 'string' && main !== '' ? main : undefined;
  if (!file && !disk.isFile(`${directory}/index.js`)) return [];
  if (file && /\.(?:css|scss|d\.[cm]?ts)$/.test(file)) return [];
  const path = resolvePath(directory, file ?? 'index.js');
  // A `main` that is a folder may have a manifest of its own.
  const format = formatReader(directory, disk)(disk.isDirectory(path) ? `${path}/index.js` : path);
  const canImport = !/\.(?:json|node)$/.test(path);
  return [
    ...(format === 'module' && canImport ? [] : [{ kind: 'require', name, needs: [] } as const]),
    ...(canImport ? [{ kind: 'import', name, needs: [] } as const] : []),
  ];
}

function exportEntries({ name, installed: { directory, manifest } }: Consumer, disk: Disk): Entry[] {
  const subpaths = subpathsOf(manifest.value.exports);
  const formatOf = formatReader(directory, disk);
  let files: string[] | undefined;
  const starsOf = (key: string, target: string): string[] =>
    (files ??= filesIn(directory))
      .flatMap((file) => starOf(target, file) ?? [])
      .filter((star) => matchSubpath(subpaths, fillPattern(key, star))?.key === key);

  return Object.entries(subpaths).flatMap(([key, tree]) =>
    (['require', 'import'] as const).flatMap((kind): Entry[] => {
      const branches = branchesOf(tree, kind);
      const branch = branches.find(({ needs }) => needs.length === 0) ?? branches[0];
      if (!branch) return [];
      const isAlsoImported = branchesOf(tree, 'import').some(({ target }) => target === branch.target);
      return (isPattern(key) ? starsOf(key, branch.target) : ['']).flatMap((star) => {
        const file = fillPattern(branch.target, star);
        if (!/^(?:js|ts)$/.test(languageOf(file) ?? '') && !(kind === 'require' && file.endsWith('.node'))) return [];
        // `default` leads `require` to an ES module too, but only a `require` condition promises that it works.
        const isModule = formatOf(resolvePath(directory, file)) === 'module';
        if (kind === 'require' && isModule && isAlsoImported && !hasRequireCondition(tree)) return [];
        const subpath = fillPattern(key, star).slice(1);
        // Releases that ignore `exports` take `main`, or a file that has the name of the subpath.
        const isOpen = key === '.' || ['', '.js'].some((end) => disk.isFile(directory + subpath + end));
        const needs = [...branch.needs, ...(isOpen ? [] : ['manifest.exports'])];
        return [{ kind, name: name + subpath, needs, file: file.slice(2), ...(isPattern(key) && { pattern: key }) }];
      });
    }),
  );
}

function hasRequireCondition(tree: unknown): boolean {
  return tree instanceof Object && ('require' in tree || Object.values(tree).some(hasRequireCondition));
}

function binEntries({ name, installed: { directory, manifest } }: Consumer, disk: Disk): Entry[] {
  const { bin, directories } = manifest.value;
  const folder = Object.fromEntries(stringsIn(directories)).bin;
  const inFolder = (path: string): [string, string][] =>
    disk.list(resolvePath(directory, path)).files.map((file) => [file, `${path}/${file}`]);
  const named = typeof bin === 'string' ? { [name.replace(/^@.*\//, '')]: bin } : bin;
  return (!bin && folder ? inFolder(folder) : stringsIn(named)).flatMap(([command, written]): Entry[] => {
    const path = resolvePath(directory, written);
    const isForNode = !disk.isFile(path) || isNodeScript(path, disk) || /^\.[cm]?js$/.test(extname(path));
    return isForNode ? [{ kind: 'bin', name: command, needs: [], file: path.slice(directory.length + 1) }] : [];
  });
}

/** The package's own files, spelt as targets in `exports` are. */
function filesIn(directory: string): string[] {
  return readdirSync(directory, { recursive: true, encoding: 'utf8' })
    .map((file) => `./${toPosix(file)}`)
    .filter((file) => !file.includes('/node_modules/'))
    .sort();
}

/** At most `limit` files of each pattern: first those that `preferred` holds, then others at even distances. */
export function samplePatterns(entries: readonly Entry[], limit: number, preferred: ReadonlySet<string>): Entry[] {
  const kept = new Set<string>();
  for (const pattern of new Set(entries.flatMap((entry) => entry.pattern ?? []))) {
    const matches = entries.filter((entry) => entry.pattern === pattern);
    const names = [...new Set(matches.map(({ name }) => name))];
    const step = Math.max(1, names.length / limit);
    const spread = names.filter((_, i) => i % step < 1);
    const first = matches.filter(({ file }) => preferred.has(file ?? '')).map(({ name }) => name);
    for (const name of [...new Set([...first, ...spread])].slice(0, limit)) kept.add(name);
  }
  return entries.filter(({ pattern, name }) => !pattern || kept.has(name));
}

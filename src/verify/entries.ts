import { readdirSync } from 'node:fs';
import { extname } from 'node:path';
import {
  allPathsOf,
  fillPattern,
  isPattern,
  matchSubpath,
  starOf,
  subpathsOf,
  type LoadMethod,
} from '../modules/conditions.ts';
import { formatReader, isNodeScript, languageOf } from '../modules/file-kinds.ts';
import { diskTree } from '../modules/file-tree.ts';
import { Resolver, type ResolvedFile } from '../modules/resolver.ts';
import type { Disk } from '../project/index.ts';
import { stringsIn } from '../project/json-file.ts';
import { nodeTarget } from '../sdk/node/target.ts';
import { relativePath, resolvePath, toPosix } from '../text/paths.ts';
import type { Consumer } from './consumer.ts';
import type { VerifiedEntry } from './result.ts';

export interface Entry extends Pick<VerifiedEntry, 'kind' | 'name' | 'pattern'> {
  /** The features that a release must have for the package to offer it this entry. */
  needs: readonly string[];
  /** The file that it leads to, from the package's folder, where that is known. */
  file?: string;
  /** Equal for aliases such as `./a` and `./a.js`, which load the same file through the same conditions. */
  route?: string;
}

/** The ways in which a consumer may load the installed package, and its executables. */
export function entriesOf(consumer: Consumer, disk: Disk): Entry[] {
  const bins = binEntries(consumer, disk);
  const loads = loadEntries(consumer, disk);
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

function loadEntries({ name, installed: { directory, manifest } }: Consumer, disk: Disk): Entry[] {
  const { exports, main } = manifest.value;
  const formatOf = formatReader(directory, disk);
  // What the package offers is what `exports` says. Which releases understand that is for the runs to show.
  const target = { ...nodeTarget, datesManifestFields: false };
  const onDisk = new Resolver(target, diskTree(disk));
  // A file that the manifest names is an entry even if it was not packed, so that loading it fails.
  const asWritten = new Resolver(target, { ...diskTree(disk), filesAt: (path) => [path] });
  const resolve = (subpath: string, kind: LoadMethod): ResolvedFile | undefined => {
    const found = onDisk.resolveSubpath(directory, subpath, kind);
    const all = exports || (main && found.length === 0) ? asWritten.resolveSubpath(directory, subpath, kind) : found;
    return all.find(({ needs }) => needs.length === 0) ?? all[0];
  };

  return subpathsIn(directory, exports).flatMap(({ subpath, pattern, tree }) =>
    (['require', 'import'] as const).flatMap((kind): Entry[] => {
      const { file, needs = [] } = resolve(subpath, kind) ?? {};
      if (!file || !isLoadable(file, kind) || (pattern && !(languageOf(file) && disk.isFile(file)))) return [];
      // `default` leads `require` to an ES module too, but only a `require` condition promises that it works.
      if (kind === 'require' && formatOf(file) === 'module' && !hasRequireCondition(tree)) return [];
      // Releases that ignore `exports` take `main`, or a file that has the name of the subpath.
      const isOpen = subpath === '.' || onDisk.resolvePath(resolvePath(directory, subpath)) !== undefined;
      const features = isOpen ? needs : [...needs, 'manifest.exports'];
      const route = JSON.stringify([kind, file, pattern, tree]);
      return [
        { kind, name: name + subpath.slice(1), needs: features, file: relativePath(directory, file), pattern, route },
      ];
    }),
  );
}

/** Each subpath that `exports` offers, with patterns spelt out, and its tree of conditions. */
function subpathsIn(directory: string, exports: unknown): { subpath: string; pattern?: string; tree?: unknown }[] {
  if (!exports) return [{ subpath: '.' }];
  const map = subpathsOf(exports);
  const files = Object.keys(map).some(isPattern) ? filesIn(directory) : [];
  return Object.entries(map).flatMap(([key, tree]) => {
    if (!isPattern(key)) return [{ subpath: key, tree }];
    const stars = allPathsOf(tree).flatMap((path) => files.flatMap((file) => starOf(path, file) ?? []));
    return [...new Set(stars)]
      .map((star) => ({ subpath: fillPattern(key, star), pattern: key, tree }))
      .filter(({ subpath }) => matchSubpath(map, subpath)?.key === key);
  });
}

function isLoadable(file: string, kind: LoadMethod): boolean {
  if (file.endsWith('.node')) return kind === 'require';
  return /^(?:js|ts)$/.test(languageOf(file) ?? '') || extname(file) === '';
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

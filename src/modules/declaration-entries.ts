import { createDisk, type Disk } from '../project/disk.ts';
import { isObject } from '../project/json-file.ts';
import { nodeTarget } from '../sdk/node/target.ts';
import { resolvePath } from '../text/paths.ts';
import { declarationCandidates } from './candidates.ts';
import { subpathsOf } from './conditions.ts';
import { diskTree } from './file-tree.ts';
import { Resolver } from './resolver.ts';

export const TYPINGS = /\.d\.[cm]?ts$/;
/** In order of preference. Bundlers' conditions and those for older compilers (`types@<=5.0`) are left out. */
const CONDITIONS = ['types', 'node', 'import', 'require', 'default'];
/** Typings of unreleased channels, copies for older compilers or majors, and tests. */
const NO_ENTRY = /(?:^|\/)(?:canary|experimental|next)$|^(?:ts\d[\d.]*|v\d+)\/|(?:^|\/)(?:tests?|__tests__)\//;

/** The declaration file of each subpath of the package in `folder`, such as `.` or `./client`, the main one first. */
export function typingsEntries(folder: string, disk: Disk = createDisk()): Map<string, string> {
  const tree = diskTree(disk);
  // A folder stands for its index.d.ts, whatever its manifest says of its code.
  const resolver = new Resolver({ ...nodeTarget, mainFields: [] }, tree);
  const { exports, types, typings, main } = tree.manifestIn(folder) ?? {};
  const subpaths = subpathsOf(exports);
  const entries = new Map<string, string>();
  const add = (subpath: string, paths: readonly unknown[]): void => {
    const [file] = paths.flatMap((path) =>
      typeof path === 'string'
        ? (resolver.resolvePath(resolvePath(folder, `./${path}`), declarationCandidates) ?? [])
        : [],
    );
    if (file && !entries.has(subpath) && !NO_ENTRY.test(subpath.slice(2))) entries.set(subpath, file);
  };
  add('.', [...preferredPaths(subpaths['.']), types, typings, main, 'index']);
  for (const [subpath, conditions] of Object.entries(subpaths)) {
    if (!subpath.includes('*')) add(subpath, preferredPaths(conditions));
  }
  if (exports) return entries;

  // Deeper files are mostly a build's internals, which nobody promised to keep.
  const { files, directories } = disk.list(folder);
  const indexes = directories
    .filter((name) => name !== 'node_modules')
    .flatMap((name) =>
      disk.list(`${folder}/${name}`).files.flatMap((file) => (file.startsWith('index.') ? `${name}/${file}` : [])),
    );
  for (const file of [...files, ...indexes].filter((name) => TYPINGS.test(name)).sort()) {
    const subpath = file.replace(TYPINGS, '').replace(/\/index$/, '');
    if (!subpath.includes('/') && resolvePath(folder, file) !== entries.get('.')) add(`./${subpath}`, [file]);
  }
  return entries;
}

function preferredPaths(tree: unknown): string[] {
  if (typeof tree === 'string') return [tree];
  if (Array.isArray(tree)) return tree.flatMap(preferredPaths);
  return isObject(tree) ? CONDITIONS.flatMap((name) => preferredPaths(tree[name])) : [];
}

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { allPathsOf, fillPattern, matchSubpath, subpathsOf } from '../modules/conditions.ts';
import { TYPINGS } from '../modules/declaration-entries.ts';
import { diskTree } from '../modules/file-tree.ts';
import { Resolver } from '../modules/resolver.ts';
import { createDisk } from '../project/disk.ts';
import { nodeTarget } from '../sdk/node/target.ts';
import { InputError } from '../text/input-error.ts';
import { resolvePath } from '../text/paths.ts';

/** The fields of a published package.json that derivation reads. */
export interface Manifest {
  name?: unknown;
  version?: unknown;
  type?: unknown;
  main?: unknown;
  types?: unknown;
  typings?: unknown;
  exports?: unknown;
  dependencies?: Record<string, string>;
}

const CODE = /\.[cm]?js$/;

export function readManifest(folder: string): Manifest {
  const file = join(folder, 'package.json');
  try {
    return { ...(JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, '')) as Manifest) };
  } catch (error) {
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new InputError({ file, message: missing ? 'no such file' : (error as Error).message });
  }
}

/** POSIX paths relative to `folder`, sorted. */
export function typingsFiles(folder: string): string[] {
  return filesIn(folder, '').filter((file) => TYPINGS.test(file));
}

export function codeFiles(folder: string): string[] {
  return filesIn(folder, '').filter((file) => CODE.test(file));
}

function filesIn(folder: string, prefix: string): string[] {
  return readdirSync(join(folder, prefix), { withFileTypes: true })
    .filter(({ name }) => name !== 'node_modules')
    .flatMap((entry) => (entry.isDirectory() ? filesIn(folder, `${prefix}${entry.name}/`) : prefix + entry.name))
    .sort();
}

/** The files that loading a subpath may run, under any condition: its user may be on any platform. */
export function codeEntries(folder: string, manifest: Manifest, subpath: string): string[] {
  const subpaths = subpathsOf(manifest.exports);
  const match = matchSubpath(subpaths, subpath);
  const exported = match ? allPathsOf(subpaths[match.key]).map((path) => fillPattern(path, match.star)) : [];
  const legacy = subpath === '.' ? String(manifest.main ?? 'index') : subpath;
  return (manifest.exports ? exported : [legacy]).flatMap((path) => resolveCode(folder, path) ?? []);
}

export function resolveCode(folder: string, specifier: string): string | undefined {
  const resolver = new Resolver(nodeTarget, diskTree(createDisk()));
  const file = resolver.resolvePath(resolvePath(folder, `./${specifier}`))?.[0];
  return file !== undefined && CODE.test(file) ? file : undefined;
}

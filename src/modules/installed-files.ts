import { extname } from 'node:path';
import { cached } from '../collections/cached.ts';
import type { Disk } from '../project/disk.ts';
import type { Target } from '../sdk/target.ts';
import type { LoadMethod } from './conditions.ts';
import { formatReader } from './file-kinds.ts';
import { parentOf } from '../text/paths.ts';
import { diskTree } from './file-tree.ts';
import type { LoadedFile } from './loading.ts';
import { Resolver, type ResolvedFile } from './resolver.ts';

/** A file of an installed dependency, and the releases on which a specifier leads to it. */
export interface InstalledFile extends ResolvedFile {
  loaded: LoadedFile;
}

/** Where a bare specifier leads under node_modules. The files are not parsed, so their format is the declared one. */
export function installedFiles(
  specifier: string,
  referrer: string,
  method: LoadMethod,
  target: Target,
  disk: Disk,
): InstalledFile[] {
  if (/^[.#/]/.test(specifier)) return [];
  // The files of a folder ask for the same few packages.
  const [known, key] = [resolvedOn(disk)(target), `${method} ${specifier} ${parentOf(referrer)}`];
  const earlier = known.get(key);
  if (earlier) return earlier;
  const formatOf = formatsOn(disk);
  const files = new Resolver(target, diskTree(disk)).resolve(specifier, referrer, method).map((found) => {
    const { file: path } = found;
    const declared = formatOf(path);
    // With no extension, `require` goes by the text on most releases, whatever the manifest says.
    const hasModuleSyntax =
      declared === 'module' && (extname(path) !== '' || /^(?:import|export)\b/m.test(disk.read(path) ?? ''));
    return { ...found, loaded: { path, declared, hasModuleSyntax, isInstalled: path.includes('/node_modules/') } };
  });
  known.set(key, files);
  return files;
}

const resolvedOn = cached((_disk: Disk) => cached((_target: Target) => new Map<string, InstalledFile[]>()));
const formatsOn = cached((disk: Disk) => formatReader('/', disk));

import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import packlist from 'npm-packlist';
import { InputError } from '../../text/input-error.ts';
import { isInside, relativePath, resolvePath } from '../../text/paths.ts';
import { unreadable } from '../disk.ts';
import { faultAt, stringsIn } from '../json-file.ts';
import type { JsonFile } from '../model.ts';
import type { Shipped } from './shipped.ts';
import type { Site } from './site.ts';

/** What `npm pack` takes, by npm's own walker. */
export async function npmShipped(site: Site, manifest: JsonFile): Promise<Shipped> {
  const { directory, members, workspaceRoot, disk } = site;
  const walker = new packlist.Walker(
    { path: directory, package: packedFields(manifest), isProjectRoot: true },
    {
      path: directory,
      isPackage: true,
      prefix: workspaceRoot ?? directory,
      workspaces: workspaceRoot ? [directory] : [...members],
    },
  );
  if (!existsSync(manifest.path)) walker.processPackage(() => {});
  const walk = (): Promise<string[]> =>
    new Promise((resolve, reject) => {
      walker.on('done', resolve).on('error', (error) => reject(unreadable(error.path ?? directory, error)));
      walker.start();
    });
  const packed = existsSync(directory) ? await walk() : [];

  const isOwn = (path: string): boolean =>
    isInside(directory, path) &&
    !path.includes('/node_modules/', directory.length) &&
    !members.some((member) => isInside(member, path));
  const wouldShip = (path: string): boolean => {
    if (!isOwn(path)) return false;
    const relative = relativePath(directory, path);
    const folders = [...relative.matchAll(/\//g)].map(({ index }) => relative.slice(0, index));
    return folders.every((folder) => walker.filterEntry(folder, true)) && walker.filterEntry(relative);
  };
  const unsaved = Object.keys(disk.overlay).filter((path) => !existsSync(path) && wouldShip(path));
  return {
    files: new Set([...packed.map((file) => resolvePath(directory, file)).filter(isOwn), ...unsaved]),
    wouldShip,
  };
}

/** The fields that decide what ships, in the shape that npm gives them before it packs. */
function packedFields(manifest: JsonFile): ConstructorParameters<typeof packlist.Walker>[0]['package'] {
  const { main, browser, bin, files } = manifest.value;
  if (files && !(Array.isArray(files) && files.every((file) => typeof file === 'string'))) {
    throw new InputError(faultAt(manifest, ['files'], '"files" must be an array of paths or globs.'));
  }
  const bins = stringsIn(typeof bin === 'string' ? [bin] : bin);
  return {
    main: typeof main === 'string' ? main : undefined,
    browser: typeof browser === 'string' ? browser : undefined,
    bin: Object.fromEntries(bins.map(([name, path]) => [name, posix.normalize(path)])),
    files: files ? (files as string[]) : undefined,
  };
}

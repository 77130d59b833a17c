import { existsSync, readFileSync } from 'node:fs';
import { serverFS, type FileSystemCallbacks } from 'typescript/fs';
import type { Disk } from '../project/disk.ts';
import { decodeText } from '../text/decode.ts';
import { isInside } from '../text/paths.ts';

/** Whether a tsconfig could read differently through the overlay: it has a file that is new, or JSON that is not saved. */
export function concernsTsconfig({ overlay }: Disk): boolean {
  return Object.entries(overlay).some(([path, text]) => {
    if (!path.endsWith('.json')) return !existsSync(path);
    try {
      return decodeText(readFileSync(path)) !== text;
    } catch {
      return true;
    }
  });
}

/** File-system callbacks that give the compiler the unsaved texts. Each read then crosses to this process, which is slow. */
export function overlayCallbacks(current: () => Disk): FileSystemCallbacks {
  const isAbove = (directory: string): boolean =>
    Object.keys(current().overlay).some((path) => isInside(directory, path));
  return {
    readFile: (path) => current().overlay[path] ?? serverFS.useOS,
    fileExists: (path) => path in current().overlay || serverFS.useOS,
    directoryExists: (path) => isAbove(path) || serverFS.useOS,
    getAccessibleEntries(path) {
      if (!isAbove(path)) return serverFS.useOS;
      const disk = current();
      const { files, directories, links } = disk.list(path);
      return {
        files: [...files, ...links.filter((name) => disk.isFile(`${path}/${name}`))],
        directories: [...directories, ...links.filter((name) => disk.isDirectory(`${path}/${name}`))],
        symlinks: links,
      };
    },
    realpath: serverFS.useOS,
    stat: serverFS.useOS,
    writeFile: serverFS.error,
    removeFile: serverFS.error,
  };
}

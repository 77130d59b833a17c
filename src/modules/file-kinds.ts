import { extname } from 'node:path';
import type { JsonFile } from '../project/model.ts';
import { parentOf, resolvePath } from '../text/paths.ts';
import type { Disk } from '../project/disk.ts';
import { readJsonFileIfSound } from '../project/json-file.ts';
import type { CodeFile } from './layout/model.ts';

const LANGUAGES: Readonly<Record<string, CodeFile['language']>> = {
  '.js': 'js',
  '.cjs': 'js',
  '.mjs': 'js',
  '.jsx': 'jsx',
  '.ts': 'ts',
  '.cts': 'ts',
  '.mts': 'ts',
  '.tsx': 'tsx',
};

/** The language that a file's name says it is in. A declaration file holds no code. */
export function languageOf(path: string): CodeFile['language'] | undefined {
  return isDeclaration(path) ? undefined : LANGUAGES[extname(path)];
}

export function isDeclaration(path: string): boolean {
  return /\.d\.(?:[cm]?ts|[^./]+\.ts)$/.test(path);
}

export function isTypeScript(path: string): boolean {
  return /\.(?:[cm]?ts|tsx)$/.test(path) && !isDeclaration(path);
}

/** Whether an executable that has no telling extension is for Node.js, and not a shell script or a binary. */
export function isNodeScript(path: string, disk: Disk): boolean {
  const start = disk.read(path)?.slice(0, 512) ?? '\0';
  if (start.startsWith('#!')) return /^#!.*\bnode(?:js)?\b/.test(start);
  return extname(path) === '' && !start.includes('\0');
}

/** Tells what Node.js runs a file as, by its extension or else by the nearest package.json up to `root`. `manifest` is one of those as it is published. */
export function formatReader(root: string, disk: Disk, manifest?: JsonFile): (path: string) => CodeFile['format'] {
  const known = new Map<string, CodeFile['format']>();
  const formatIn = (directory: string): CodeFile['format'] => {
    let format = known.get(directory);
    if (format) return format;
    const path = resolvePath(directory, 'package.json');
    if (disk.isFile(path)) {
      const type = (path === manifest?.path ? manifest : readJsonFileIfSound(path, disk))?.value.type;
      format = type === 'module' || type === 'commonjs' ? type : 'undecided';
    } else {
      const parent = parentOf(directory);
      format = directory === root || parent === directory ? 'undecided' : formatIn(parent);
    }
    known.set(directory, format);
    return format;
  };
  return (path) => {
    if (/\.m[jt]s$/.test(path)) return 'module';
    return /\.c[jt]s$/.test(path) ? 'commonjs' : formatIn(parentOf(path));
  };
}

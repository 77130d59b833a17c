import { realpathSync } from 'node:fs';
import path from 'node:path';

/** Forward slashes on Windows. Elsewhere a backslash is part of a name. */
export function toPosix(file: string, separator: string = path.sep): string {
  return separator === '/' ? file : file.replaceAll(separator, '/');
}

/** `path.resolve`, with forward slashes. */
export function resolvePath(...parts: string[]): string {
  return toPosix(path.resolve(...parts));
}

/** The one spelling of a path: absolute, links followed, forward slashes. The file need not exist. */
export function normalizePath(file: string, cwd = '.'): string {
  const absolute = resolvePath(cwd, file);
  try {
    return toPosix(realpathSync.native(absolute));
  } catch {
    const parent = parentOf(absolute);
    return parent === absolute ? absolute : resolvePath(normalizePath(parent), path.basename(absolute));
  }
}

/** The folder that holds `file`. A root is its own parent. */
export function parentOf(file: string): string {
  return path.dirname(file);
}

/** `directory` and every folder above it, nearest first. */
export function ancestorsOf(directory: string): string[] {
  const parent = parentOf(directory);
  return parent === directory ? [directory] : [directory, ...ancestorsOf(parent)];
}

/** Whether `file` lies below `directory`. Both are normalised. */
export function isInside(directory: string, file: string): boolean {
  return (
    file.startsWith(directory) && file !== directory && (directory.endsWith('/') || file[directory.length] === '/')
  );
}

/** The way from `directory` to `file`, with forward slashes. Both are normalised. */
export function relativePath(directory: string, file: string): string {
  if (file.startsWith(`${directory}/`)) return file.slice(directory.length + 1);
  return toPosix(path.relative(directory, file));
}

/** `a`, `a/b` for `a/b/c.js`. */
export function foldersOf(relative: string): string[] {
  const folders: string[] = [];
  for (let end = relative.indexOf('/'); end >= 0; end = relative.indexOf('/', end + 1))
    folders.push(relative.slice(0, end));
  return folders;
}

import { closeSync, openSync, readdirSync, readFileSync, readSync, statSync, type Stats } from 'node:fs';
import { decodeText, encodingOf, stripByteOrderMark } from '../text/decode.ts';
import { InputError, type Fault } from '../text/input-error.ts';
import { isInside, normalizePath, relativePath } from '../text/paths.ts';

/** The file system, seen through texts that are not saved. Paths are normalised. */
export interface Disk {
  /** Texts by path. They hide the files on disk, and need not exist there. */
  readonly overlay: Readonly<Record<string, string>>;
  /** The text without its byte-order mark, or `undefined` when there is no such file. */
  read(path: string): string | undefined;
  isFile(path: string): boolean;
  isDirectory(path: string): boolean;
  /** The names in a folder. Links are listed apart, as npm does not pack them. */
  list(directory: string): Listing;
  /** Whether the file is saved as UTF-16, which neither npm nor Node.js reads. */
  isUtf16(path: string): boolean;
}

export interface Listing {
  files: string[];
  directories: string[];
  links: string[];
  /** Named pipes, sockets and devices. */
  special: string[];
}

const ABSENT = new Set(['ENOENT', 'ENOTDIR', 'EISDIR', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE']);
const CAUSES: Readonly<Record<string, string>> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  ELOOP: 'its symbolic links form a loop',
  ERR_FS_FILE_TOO_LARGE: 'it is too large',
  ERR_STRING_TOO_LONG: 'it is too large',
};

export function createDisk(texts: Readonly<Record<string, string>> = {}): Disk {
  const overlay: Record<string, string> = Object.fromEntries(
    Object.entries(texts).map(([path, text]) => [normalizePath(path), stripByteOrderMark(text)]),
  );
  const overlaid = Object.keys(overlay);
  return {
    overlay,
    read: (path) => overlay[path] ?? attempt(path, () => readRegularFile(path)),
    isFile: (path) => path in overlay || (stat(path)?.isFile() ?? false),
    isDirectory: (path) => stat(path)?.isDirectory() || overlaid.some((file) => isInside(path, file)),
    list: (directory) => list(directory, overlaid),
    isUtf16: (path) => !(path in overlay) && attempt(path, () => encodingOf(firstBytes(path)) !== 'utf-8') === true,
  };
}

/** In characters. */
export const LARGEST_TEXT: number = 64 * 2 ** 20;

export function tooLarge(file: string): Fault {
  return { file, message: `Larger than the limit of ${LARGEST_TEXT / 2 ** 20} MiB.` };
}

/** A failure of the file system, in the user's terms. */
export function unreadable(file: string, error: unknown): InputError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new InputError({ file, message: `Cannot be read: ${CAUSES[code] ?? message}.` });
}

function attempt<T>(path: string, action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (ABSENT.has((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw unreadable(path, error);
  }
}

/** A named pipe or a device counts as no file: reading one could wait for ever. */
function readRegularFile(path: string): string | undefined {
  const stats = stat(path);
  if (!stats?.isFile()) return undefined;
  // UTF-16 takes two bytes for each character.
  if (stats.size > 2 * LARGEST_TEXT + 2) throw new InputError(tooLarge(path));
  return decodeText(readFileSync(path));
}

function stat(path: string): Stats | undefined {
  return attempt(path, () => statSync(path, { throwIfNoEntry: false }));
}

function list(directory: string, overlaid: readonly string[]): Listing {
  const listing: Listing = { files: [], directories: [], links: [], special: [] };
  for (const entry of attempt(directory, () => readdirSync(directory, { withFileTypes: true })) ?? []) {
    if (entry.isFile()) listing.files.push(entry.name);
    else if (entry.isDirectory()) listing.directories.push(entry.name);
    else if (entry.isSymbolicLink()) listing.links.push(entry.name);
    else listing.special.push(entry.name);
  }
  for (const file of overlaid) {
    if (!isInside(directory, file)) continue;
    const [name = '', below] = relativePath(directory, file).split('/');
    const names = below === undefined ? listing.files : listing.directories;
    if (!names.includes(name)) names.push(name);
  }
  return listing;
}

function firstBytes(path: string): Uint8Array {
  const bytes = new Uint8Array(2);
  const descriptor = openSync(path, 'r');
  try {
    readSync(descriptor, bytes);
    return bytes;
  } finally {
    closeSync(descriptor);
  }
}

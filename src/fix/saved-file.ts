import { isUtf8 } from 'node:buffer';
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { decodeText, encodingOf } from '../text/decode.ts';
import { InputError } from '../text/input-error.ts';

/** A user's file, with what it takes to write it back as they saved it. */
export interface SavedFile {
  path: string;
  /** Without a byte-order mark. */
  text: string;
  encode(text: string): Buffer;
}

export function openFile(path: string): SavedFile {
  const bytes = attempt(path, 'read', () => fs.readFileSync(path));
  const encoding = encodingOf(bytes);
  if (encoding !== 'utf-8') {
    const ordered = (units: Buffer): Buffer => (encoding === 'utf-16be' ? units.swap16() : units);
    return { path, text: decodeText(bytes), encode: (text) => ordered(Buffer.from(`\uFEFF${text}`, 'utf16le')) };
  }
  const mark = bytes.subarray(0, bytes.toString('utf8', 0, 3) === '\uFEFF' ? 3 : 0);
  // Latin-1 carries any bytes through unchanged, where UTF-8 would replace those that it cannot read.
  const codec = isUtf8(bytes) ? 'utf8' : 'latin1';
  const encode = (text: string): Buffer => Buffer.concat([mark, Buffer.from(text, codec)]);
  return { path, text: bytes.toString(codec, mark.length), encode };
}

/**
 * Replaces each file in one step, through any symbolic link and with its mode and owner. All are staged before any
 * is replaced, so a full disk or a read-only file changes none.
 */
export function writeFiles(files: readonly { path: string; content: Buffer | string }[]): void {
  const staged: { target: string; temporary: string }[] = [];
  try {
    for (const { path, content } of files) {
      attempt(path, 'write', () => {
        const old = fs.statSync(path, { throwIfNoEntry: false });
        const target = old ? fs.realpathSync(path) : path;
        const temporary = join(dirname(target), `.${basename(target)}.${process.pid}-${staged.length}.tmp`);
        // Renaming would replace a read-only file too.
        if (old) fs.accessSync(target, fs.constants.W_OK);
        else fs.mkdirSync(dirname(target), { recursive: true });
        const descriptor = fs.openSync(temporary, 'wx', old?.mode);
        staged.push({ target, temporary });
        fill(descriptor, content, old);
      });
    }
    for (const { target, temporary } of staged) attempt(target, 'write', () => fs.renameSync(temporary, target));
  } finally {
    for (const { temporary } of staged) fs.rmSync(temporary, { force: true });
  }
}

function fill(descriptor: number, content: Buffer | string, old: fs.Stats | undefined): void {
  try {
    fs.writeFileSync(descriptor, content);
    if (old && process.getuid?.() === 0) fs.fchownSync(descriptor, old.uid, old.gid);
    if (old) fs.fchmodSync(descriptor, old.mode);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function attempt<T>(file: string, verb: 'read' | 'write', action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { errno, message } = error as NodeJS.ErrnoException;
    const cause = getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
    throw new InputError({ file, message: `Cannot ${verb} it: ${cause}.` });
  }
}

import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { decodeText, encodingOf } from '../text/decode.ts';
import { InputError } from '../text/input-error.ts';

const REPLACEMENT = '\uFFFD';

/** A user's file, with what it takes to write it back as they saved it. */
export interface SavedFile {
  path: string;
  /** As the checker reads it: no byte-order mark, and U+FFFD for bytes that are not UTF-8. */
  text: string;
  /** The bytes of an edited `text`. Each U+FFFD becomes again what it stood for, so edits must keep them in order. */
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
  const text = decodeText(bytes);
  const undecoded = undecodedBytes(bytes.subarray(mark.length), text);
  const encode = (edited: string): Buffer => {
    if (undecoded.every((each) => each.equals(Buffer.from(REPLACEMENT))))
      return Buffer.concat([mark, Buffer.from(edited)]);
    const runs = edited.split(REPLACEMENT);
    if (runs.length === undecoded.length + 1)
      return Buffer.concat([mark, ...runs.flatMap((run, i) => [Buffer.from(run), undecoded[i] ?? Buffer.alloc(0)])]);
    throw new InputError({
      file: path,
      message: 'The change would damage text that is not UTF-8. Save the file as UTF-8.',
    });
  };
  return { path, text, encode };
}

/** The bytes behind each U+FFFD of `text`, such as a letter in Latin-1. The decoder puts one for up to three bytes. */
function undecodedBytes(bytes: Buffer, text: string): Buffer[] {
  let offset = 0;
  return text
    .split(REPLACEMENT)
    .slice(0, -1)
    .map((run) => {
      const start = offset + Buffer.byteLength(run);
      offset = start + ([3, 2].find((length) => bytes.toString('utf8', start, start + length) === REPLACEMENT) ?? 1);
      return bytes.subarray(start, offset);
    });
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

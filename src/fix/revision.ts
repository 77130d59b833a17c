import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { isObject, valueAt } from '../project/json-file.ts';
import { queryEdit } from '../sdk/browsers/list-file.ts';
import { decodeText } from '../text/decode.ts';
import { InputError } from '../text/input-error.ts';
import { applyEdit, jsonRemovalEdit, jsonValueEdit } from '../text/json-edit.ts';
import type { Narrowing } from './narrowing.ts';
import { openFile, type SavedFile } from './saved-file.ts';

/** A file, and the text that it is to have. */
export interface Revision {
  /** As reports spell it. */
  file: string;
  saved: SavedFile;
  text: string;
}

/** One revision for each file, however many of its constraints change. Nothing is written. */
export function revise(root: string, narrowings: readonly Narrowing[]): Revision[] {
  const revisions = new Map<string, Revision>();
  for (const narrowing of narrowings) {
    if (narrowing.outcome !== 'narrowed') continue;
    const { file } = narrowing;
    const earlier = revisions.get(file);
    const saved = earlier?.saved ?? openFile(resolve(root, file));
    revisions.set(file, { file, saved, text: narrowed(saved, earlier?.text ?? saved.text, narrowing) });
  }
  return [...revisions.values()];
}

function narrowed(saved: SavedFile, text: string, { sdk, key, from, to }: Narrowing & { outcome: 'narrowed' }): string {
  if (sdk !== 'browsers') return setJsonValue(saved, text, key, (from === null ? '' : prefixOf(saved, key, from)) + to);
  const edited = applyEdit(text, queryEdit(text, key, to));
  // A .browserslistrc is not JSON, and has no other values to keep.
  if (parseOrNothing(text) !== undefined)
    assertOnlyChange(saved, text, edited, key, valueAt(parseOrNothing(edited), key));
  return edited;
}

/** The JSON `text` of a file with `key` set, or removed for `undefined`. */
export function setJsonValue(
  saved: SavedFile,
  text: string,
  key: readonly string[],
  value: string | undefined,
): string {
  const edit = value === undefined ? jsonRemovalEdit(text, key) : jsonValueEdit(text, key, value);
  const edited = edit ? applyEdit(text, edit) : text;
  assertOnlyChange(saved, text, edited, key, value);
  return edited;
}

/** Reads back the bytes that would be saved, and throws unless `value` at `key` is all that changed. */
function assertOnlyChange(
  saved: SavedFile,
  text: string,
  edited: string,
  key: readonly string[],
  value: unknown,
): void {
  const before = parseOrNothing(text);
  const after = parseOrNothing(decodeText(saved.encode(edited)));
  if (before !== undefined && isDeepStrictEqual(after, withValue(before, key, value))) return;
  const message = `"${key.join('.')}" cannot be changed without changing something else, so nothing was written. Is a key there twice?`;
  throw new InputError({ file: saved.path, message });
}

function withValue(json: unknown, [name, ...rest]: readonly string[], value: unknown): unknown {
  if (name === undefined) return value;
  const entries = Object.entries(isObject(json) ? json : {}).filter(([other]) => other !== name);
  const child = withValue(valueAt(json, [name]), rest, value);
  return Object.fromEntries(child === undefined ? entries : [...entries, [name, child]]);
}

function parseOrNothing(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** What stands before the range, as in `workspace:^1.2` or `npm:other@^1.2`. */
function prefixOf({ path, text }: SavedFile, key: readonly string[], range: string): string {
  const written = valueAt(parseOrNothing(text), key);
  if (typeof written === 'string' && written.endsWith(range)) return written.slice(0, written.length - range.length);
  throw new InputError({ file: path, message: `"${key.join('.')}" changed during the check. Run --fix again.` });
}

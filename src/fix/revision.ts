import { resolve } from 'node:path';
import { parse } from 'jsonc-parser';
import { valueAt } from '../project/json-file.ts';
import { InputError } from '../text/input-error.ts';
import { applyEdit, jsonValueEdit } from '../text/json-edit.ts';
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
    const { file, key, from, to } = narrowing;
    const earlier = revisions.get(file);
    const saved = earlier?.saved ?? openFile(resolve(root, file));
    const text = earlier?.text ?? saved.text;
    const prefix = from === null ? '' : prefixOf(saved, key, from);
    revisions.set(file, { file, saved, text: applyEdit(text, jsonValueEdit(text, key, prefix + to)) });
  }
  return [...revisions.values()];
}

/** What stands before the range, as in `workspace:^1.2` or `npm:other@^1.2`. */
function prefixOf({ path, text }: SavedFile, key: readonly string[], range: string): string {
  const written = valueAt(parse(text), key);
  if (typeof written === 'string' && written.endsWith(range)) return written.slice(0, written.length - range.length);
  throw new InputError({ file: path, message: `"${key.join('.')}" changed during the check. Run --fix again.` });
}

import type { SpanEdit } from '../text/json-edit.ts';

/** The edits of several rewrites of one text. An edit that two of them share, such as an import, is made once. */
export class EditSet {
  readonly #edits = new Map<string, SpanEdit>();

  /** Whether none of the edits overlaps one that it has. */
  admits(edits: readonly SpanEdit[]): boolean {
    const fresh = edits.filter((edit) => !this.#edits.has(keyOf(edit)));
    for (const other of this.#edits.values()) if (fresh.some((edit) => overlap(edit, other))) return false;
    return true;
  }

  /** Takes all the edits of a rewrite, or none. */
  add(edits: readonly SpanEdit[]): boolean {
    if (!this.admits(edits)) return false;
    for (const edit of edits) this.#edits.set(keyOf(edit), edit);
    return true;
  }

  /** In the order of the text. Insertions at one place keep the order that they came in. */
  get edits(): SpanEdit[] {
    return [...this.#edits.values()].sort((a, b) => a.start - b.start || a.end - b.end);
  }

  applyTo(text: string): string {
    let result = '';
    let offset = 0;
    for (const { start, end, newText } of this.edits) {
      result += text.slice(offset, start) + newText;
      offset = end;
    }
    return result + text.slice(offset);
  }
}

const keyOf = ({ start, end, newText }: SpanEdit): string => `${start} ${end} ${newText}`;

const overlap = (a: SpanEdit, b: SpanEdit): boolean => a.start < b.end && b.start < a.end;

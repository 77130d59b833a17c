import type { Location } from '../findings/result.ts';
import type { Lines } from '../text/lines.ts';
import { printable } from './printable.ts';

/** The most code units of a line that are shown, and how many of them come before the span. */
const WINDOW = 100;
const LEAD = 40;

const WIDE =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\u{20000}-\u{3fffd}]/u;
const INVISIBLE = /[\p{Mn}\p{Me}\p{Cf}]/u;

/** The first line of a location, cut to a window if it is long, and the carets to put under it. */
export function codeFrame(
  lines: Lines,
  { line, column, endLine, endColumn }: Location,
): { code: string; marks: string } {
  const text = lines.lineText(line);
  const start = Math.min(column - 1, text.length);
  const indent = Math.min(Math.max(text.search(/\S/), 0), start);
  const fits = text.length - indent <= WINDOW;
  const from = fits ? indent : Math.max(indent, wholeCharacter(text, Math.min(start - LEAD, text.length - WINDOW)));
  const to = wholeCharacter(text, Math.min(from + WINDOW, text.length));
  const end = Math.max(start, Math.min(endLine === line ? endColumn - 1 : text.length, to));

  const upTo = (offset: number): string => printable((from > indent ? '…' : '') + text.slice(from, offset));
  const margin = width(upTo(start));
  return {
    code: upTo(to).trimEnd() + (to < text.length ? '…' : ''),
    marks: ' '.repeat(margin) + '^'.repeat(Math.max(width(upTo(end)) - margin, 1)),
  };
}

/** Steps back from the middle of a surrogate pair. */
function wholeCharacter(text: string, offset: number): number {
  return (text.codePointAt(offset - 1) ?? 0) > 0xffff ? offset - 1 : offset;
}

/** In the cells of a terminal. */
function width(text: string): number {
  if (!/[^ -~…]/.test(text)) return text.length;
  let cells = 0;
  for (const character of text) cells += INVISIBLE.test(character) ? 0 : WIDE.test(character) ? 2 : 1;
  return cells;
}

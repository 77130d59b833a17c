import { samePlace, type Actual, type Mismatch } from './compare.ts';
import { isSubject, isUnderSpan, type Expectation, type Fixture, type Place, type Row } from './fixture.ts';
import { frontEndOf } from './front-ends/front-end.ts';

/**
 * Rewrites the markers that are wrong. The others stay as they were written, but for the number in an explicit span
 * whose line has moved. A replacement keeps the style of what it replaces: short form, message, contexts.
 */
export function updateMarkers(fixture: Fixture, mismatches: readonly Mismatch[]): Update {
  const draft = draftOf(fixture);
  const touched = new Set<Block>();
  for (const { expected, actual } of mismatches) {
    if (expected) remove(draft, expected);
    if (actual) add(draft, actual, expected);
    const contexts = expected?.contexts.length ? [...expected.contexts, ...(actual?.related ?? [])] : [];
    for (const { place } of [expected ?? [], actual ?? [], contexts].flat()) {
      const block = draft.byLine.get(place.line);
      if (block) touched.add(block);
    }
  }

  const lineOf = new Map<number, number>();
  let count = 0;
  for (const block of draft.blocks) {
    block.shorts = block.shorts.filter(({ codes }) => codes.length > 0);
    block.spans = block.spans.filter(({ entries }) => entries.length > 0);
    if (block.subject) lineOf.set(block.subject.line, count + block.shorts.length + 1);
    count += linesOf(block, lineOf).length;
  }
  const lines = draft.blocks.flatMap((block) => linesOf(block, lineOf));
  const lineBreak = fixture.rows[0]?.end || '\n';
  // A file that ends without a line break still does, unless its last line is empty and would vanish.
  const openEnded = fixture.rows.at(-1)?.end === '' && lines.at(-1)?.text !== '';
  const text = lines.map(({ text, end }, index) => text + (openEnded && index === count - 1 ? '' : end || lineBreak));
  return {
    text: (fixture.bom ? '\uFEFF' : '') + text.join(''),
    excerpts: draft.blocks
      .filter((block) => touched.has(block))
      .map((block) =>
        linesOf(block, lineOf)
          .map((line) => line.text)
          .join('\n'),
      ),
  };
}

export interface Update {
  text: string;
  /** Each line of code whose markers changed, with the new ones. */
  excerpts: string[];
}

interface Draft {
  blocks: Block[];
  /** By the line of the subject, as it was. */
  byLine: Map<number, Block>;
}

/** A line, with the markers above and below it. Only the first block has no line: it holds what comes before any. */
interface Block {
  shorts: { row?: Row; codes: string[] }[];
  subject?: Row;
  spans: SpanMarker[];
}

interface SpanMarker {
  row?: Row;
  place: Place;
  entries: Line[];
}

interface Line {
  text: string;
  end?: string;
}

function draftOf({ rows }: Fixture): Draft {
  let block: Block = { shorts: [], spans: [] };
  const draft: Draft = { blocks: [block], byLine: new Map() };
  let shorts: Block['shorts'] = [];
  for (const row of rows) {
    const { marker } = row;
    if (isSubject(row)) {
      block = { shorts, subject: row, spans: [] };
      shorts = [];
      draft.blocks.push(block);
      draft.byLine.set(row.line, block);
    } else if (marker.kind === 'short') {
      shorts.push({ row, codes: [...marker.codes] });
    } else if (marker.kind === 'span') {
      const line = marker.line ?? block.subject?.line ?? 0;
      block.spans.push({ row, place: { line, column: marker.column, length: marker.length }, entries: [] });
    } else if (isUnderSpan(row)) {
      block.spans.at(-1)?.entries.push(row);
    }
  }
  return draft;
}

function remove({ blocks, byLine }: Draft, { row, code, place, contexts }: Expectation): void {
  const short = byLine.get(place.line)?.shorts.find((other) => other.row === row);
  short?.codes.splice(short.codes.indexOf(code), 1);
  const stale = new Set<Line>([row, ...contexts.map((context) => context.row)]);
  for (const span of blocks.flatMap(({ spans }) => spans))
    span.entries = span.entries.filter((line) => !stale.has(line));
}

function add(draft: Draft, { frontEnd, code, message, place, related }: Actual, replaced?: Expectation): void {
  const block = draft.byLine.get(place.line);
  const prefersShort = replaced ? replaced.row.marker.kind === 'short' : Boolean(block?.shorts.length);
  if (prefersShort && block?.subject?.marker.kind === 'code' && frontEndOf(code) === frontEnd) {
    if (block.shorts.length === 0) block.shorts.push({ codes: [] });
    block.shorts.at(-1)?.codes.push(code);
    return;
  }
  const number = related.length > 0 ? replaced?.number : undefined;
  const label = number === undefined ? frontEnd : `${frontEnd} ${number}`;
  addEntry(draft, place, `[${label}] ${code}${replaced?.message !== undefined && message ? `: ${message}` : ''}`);
  if (number === undefined) return;
  for (const context of related) addEntry(draft, context.place, `[context ${number}] ${context.message}`.trimEnd());
}

function addEntry({ blocks, byLine }: Draft, place: Place, body: string): void {
  // Only an empty file has a place with no line.
  const spans = (byLine.get(place.line) ?? blocks[0])?.spans ?? [];
  const entry = { text: `// ${body}` };
  const span = spans.find((other) => samePlace(other, { place }));
  if (span) span.entries.push(entry);
  else spans.push({ place, entries: [entry] });
}

function linesOf({ shorts, subject, spans }: Block, lineOf: ReadonlyMap<number, number>): Line[] {
  const above = shorts.map(({ row, codes }): Line => {
    if (row?.marker.kind === 'short' && row.marker.codes.join() === codes.join()) return row;
    const indent = /^\s*/.exec((row ?? subject)?.text ?? '')?.[0] ?? '';
    return { text: `${indent}// expect-error: ${codes.join(', ')}`, end: row?.end };
  });
  const below = spans.flatMap((span) => {
    const line = lineOf.get(span.place.line) ?? span.place.line;
    const text =
      span.row?.text.replace(/line \d+/, `line ${line}`) ?? spanText({ ...span.place, line }, subject?.text ?? '');
    return [{ text, end: span.row?.end }, ...span.entries];
  });
  return [...above, ...(subject ? [subject] : []), ...below];
}

function spanText({ line, column, length }: Place, code: string): string {
  if (column <= '//'.length || length === 0 || column - 1 + length > code.length) {
    return `// [error line ${line}, column ${column}, length ${length}]`;
  }
  // Tabs are kept, so that the carets also look right.
  return `//${code.slice(2, column - 1).replace(/[^\t]/g, ' ')}${'^'.repeat(length)}`;
}

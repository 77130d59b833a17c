import { stripByteOrderMark } from '../text/decode.ts';
import { InputError } from '../text/input-error.ts';
import { frontEndOf } from './front-ends/front-end.ts';
import { readMarker, type Marker } from './markers.ts';

/** Reads an expectation file. Throws a `MarkerError` for a malformed marker, and nothing else on any text. */
export function parseFixture(text: string, name: string, otherFrontEnds: readonly string[] = []): Fixture {
  const rows = readRows(stripByteOrderMark(text), [...new Set(['sdkcheck', 'tsc', ...otherFrontEnds])]);
  const refuse: Refuse = (row, message) => {
    throw new MarkerError({ message, file: name, line: row.line });
  };
  for (const row of rows) if (row.marker.kind === 'malformed') refuse(row, row.marker.problem);
  checkDirectives(rows, refuse);
  return { name, bom: text.startsWith('\uFEFF'), rows, expectations: readExpectations(rows, refuse) };
}

export class MarkerError extends InputError {}

export interface Fixture {
  /** For reports, and for its extension. */
  name: string;
  bom: boolean;
  rows: readonly Row[];
  expectations: readonly Expectation[];
}

/** One line of a fixture. */
export interface Row {
  line: number;
  text: string;
  /** The line break; empty on a last line that has none. */
  end: string;
  marker: Marker;
}

/** A span, by its line in the fixture. The length leaves markers out, and counts a line break as one. */
export interface Place {
  line: number;
  column: number;
  length: number;
}

export interface Expectation {
  frontEnd: string;
  /** `unspecified` stands for any. */
  code: string;
  message?: string;
  /** The short form and `unspecified` give only a line. */
  place: Place | { line: number };
  /** What ties it to its contexts. */
  number?: number;
  contexts: Context[];
  row: Row;
}

export interface Context {
  place: Place;
  message?: string;
  row: Row;
}

/** Whether a span can stand on this row, which is so for all but the markers of expectations. */
export function isSubject({ marker }: { marker: Marker }): boolean {
  return marker.kind === 'code' || marker.kind === 'engines' || marker.kind === 'filename';
}

/** Whether this row belongs to the span marker above it. */
export function isUnderSpan(row: { marker: Marker } | undefined): boolean {
  return row?.marker.kind === 'expectation' || row?.marker.kind === 'context';
}

type Refuse = (row: Row, message: string) => never;

function readRows(source: string, frontEnds: readonly string[]): Row[] {
  const rows: Row[] = [];
  for (const [whole, text = '', end = ''] of source.matchAll(/([^\r\n]*)(\r\n?|\n|$)/g)) {
    if (whole === '') break;
    const above = rows.at(-1);
    const marker = readMarker(text, frontEnds, above?.marker.kind === 'span' || isUnderSpan(above));
    rows.push({ line: rows.length + 1, text, end, marker });
  }
  return rows;
}

function checkDirectives(rows: readonly Row[], refuse: Refuse): void {
  const paths: string[] = [];
  const engines = new Map<string, Row>();
  for (const row of rows) {
    const { marker } = row;
    if (marker.kind === 'engines') {
      if (engines.has(marker.name)) refuse(row, `The range of ${marker.name} is given twice.`);
      engines.set(marker.name, row);
    } else if (marker.kind === 'filename') {
      const { path } = marker;
      // The fixture is written to disk, so no name may lead out of its folder on any platform.
      if (/[\\:\p{Cc}]/u.test(path) || path.split('/').some((part) => /^\.{0,2}$/.test(part))) {
        refuse(row, `"${path}" is not a relative path with forward slashes that stays inside the fixture.`);
      }
      const clash = paths.find((other) => `${other}/`.startsWith(`${path}/`) || path.startsWith(`${other}/`));
      if (clash !== undefined) refuse(row, `"${path}" clashes with the earlier file "${clash}".`);
      paths.push(path);
    }
  }
  const [first] = engines.values();
  if (first && paths.includes('package.json')) {
    refuse(first, 'The fixture has its own package.json. Declare the range there, without @engines.');
  }
}

function readExpectations(rows: readonly Row[], refuse: Refuse): Expectation[] {
  const expectations: Expectation[] = [];
  const contexts: (Context & { number: number })[] = [];
  let subject: Row | undefined;
  let place: Place | undefined;
  for (const row of rows) {
    const { marker } = row;
    if (!isUnderSpan(row)) place = undefined;
    if (isSubject(row)) {
      subject = row;
    } else if (marker.kind === 'short') {
      let next = row.line;
      while (rows[next]?.marker.kind === 'short') next++;
      if (rows[next]?.marker.kind !== 'code') refuse(row, 'A line of code must follow "// expect-error:".');
      for (const code of marker.codes) {
        expectations.push({ frontEnd: frontEndOf(code), code, place: { line: next + 1 }, contexts: [], row });
      }
    } else if (marker.kind === 'span') {
      const line = marker.line ?? subject?.line ?? refuse(row, 'No line of code comes before this span.');
      if (!isUnderSpan(rows[row.line])) refuse(row, 'Say what is expected at this span, as "// [sdkcheck] code".');
      place = { line, column: marker.column, length: marker.length };
    } else if (!place) {
      refuse(row, 'A span must come right above this marker: carets, or "// [error line 3, column 1, length 7]".');
    } else if (marker.kind === 'context') {
      contexts.push({ place, number: marker.number, message: marker.message, row });
    } else if (marker.kind === 'expectation') {
      const { frontEnd, code, message, number } = marker;
      const where = code === 'unspecified' ? { line: place.line } : place;
      expectations.push({ frontEnd, code, message, number, place: where, contexts: [], row });
    }
  }
  attachContexts(expectations, contexts, refuse);
  return expectations;
}

function attachContexts(expectations: Expectation[], contexts: (Context & { number: number })[], refuse: Refuse): void {
  const owners = new Map<number, Expectation>();
  for (const expectation of expectations) {
    const { number, row } = expectation;
    if (number === undefined) continue;
    if (owners.has(number)) refuse(row, `Another expectation has the number ${number}.`);
    owners.set(number, expectation);
  }
  for (const context of contexts) {
    const owner = owners.get(context.number) ?? refuse(context.row, `No expectation has the number ${context.number}.`);
    owner.contexts.push(context);
  }
  for (const [number, owner] of owners) {
    if (owner.contexts.length === 0) refuse(owner.row, `There is no "// [context ${number}]" for this expectation.`);
  }
}

/** What one line of an expectation file says. */
export type Marker =
  | { kind: 'code' }
  | { kind: 'malformed'; problem: string }
  | { kind: 'filename'; path: string }
  | { kind: 'engines'; name: string; range: string }
  | { kind: 'span'; line?: number; column: number; length: number }
  | { kind: 'expectation'; frontEnd: string; number?: number; code: string; message?: string }
  | { kind: 'context'; number: number; message?: string }
  | { kind: 'short'; codes: string[] };

/**
 * Reads one line. A comment that only resembles a marker is malformed, since a test that ignored it would pass for the
 * wrong reason. `underSpan` widens the resemblance to any bracketed name, to catch a misspelt front end.
 */
export function readMarker(text: string, frontEnds: readonly string[], underSpan: boolean): Marker {
  const trimmed = text.trim();
  if (!trimmed.startsWith('//')) {
    const trailing = !trimmed.startsWith('*') && /\/\/ ?expect-error:[\w, ]*$/.test(trimmed);
    return trailing ? malformed('Put "// expect-error:" on a line of its own, above the code.') : { kind: 'code' };
  }
  const body = trimmed.slice(2).trimStart();
  for (const { resembles, shape, usage, read } of forms) {
    if (!resembles.test(body)) continue;
    const match = shape.exec(body);
    return match ? read(match.slice(1), text) : malformed(`Malformed marker. Write it as ${usage}.`);
  }
  return readExpectation(body, frontEnds, underSpan);
}

interface Form {
  resembles: RegExp;
  shape: RegExp;
  usage: string;
  read(groups: (string | undefined)[], text: string): Marker;
}

const forms: readonly Form[] = [
  {
    resembles: /^\^/,
    shape: /^(\^+)$/,
    usage: 'one run of carets with nothing after it',
    read: ([carets = ''], text) => ({ kind: 'span', column: text.indexOf('^') + 1, length: carets.length }),
  },
  {
    resembles: /^\[\s*error(?:\s+\w|\])/i,
    shape: /^\[error (?:line ([1-9]\d*), *)?column ([1-9]\d*), *length (\d+)\]$/,
    usage: '"// [error line 3, column 1, length 7]"',
    read: ([line, column, length]) => ({
      kind: 'span',
      line: optionalNumber(line),
      column: Number(column),
      length: Number(length),
    }),
  },
  {
    resembles: /^\[\s*context(?:\s*\d|\s+\w|\])/i,
    shape: /^\[context (\d+)\](?:\s+(\S.*))?$/s,
    usage: '"// [context 1] text"',
    read: ([number, message]) => ({ kind: 'context', number: Number(number), message }),
  },
  {
    resembles: /^@?expect(?:[-_]errors?\b| ?errors?:)/i,
    shape: /^expect-error:\s*([^\s:,]+(?:\s*,\s*[^\s:,]+)*)$/,
    usage: '"// expect-error: CODE_A, CODE_B"',
    read: ([codes = '']) => ({ kind: 'short', codes: codes.split(',').map((code) => code.trim()) }),
  },
  {
    resembles: /^@engines?\b/i,
    shape: /^@engines:\s*(@?[a-z][\w./-]*)\s+(\S.*)$/is,
    usage: '"// @engines: node >=14"',
    read: ([name = '', range = '']) => ({ kind: 'engines', name, range }),
  },
  {
    resembles: /^@file-?name\b/i,
    shape: /^@filename:\s*(\S.*)$/s,
    usage: '"// @filename: lib/a.js"',
    read: ([path = '']) => ({ kind: 'filename', path: path.replace(/^\.\//, '') }),
  },
];

function readExpectation(body: string, frontEnds: readonly string[], underSpan: boolean): Marker {
  const [, frontEnd, number, code, message] =
    /^\[([a-z][\w-]*)(?: (\d+))?\]\s+([^\s:,]+)(?::\s*(\S.*))?$/is.exec(body) ?? [];
  if (frontEnd !== undefined && code !== undefined) {
    if (frontEnds.includes(frontEnd)) {
      return code === 'unspecified' && (number ?? message) !== undefined
        ? malformed('"unspecified" checks the line only, so it takes no message and no context.')
        : { kind: 'expectation', frontEnd, number: optionalNumber(number), code, message };
    }
    if (underSpan) return malformed(`Unknown front end "${frontEnd}". Use one of: ${frontEnds.join(', ')}.`);
  }
  const name = /^\[\s*([a-z-]+)/i.exec(body)?.[1]?.toLowerCase();
  return name !== undefined && frontEnds.includes(name)
    ? malformed(`Malformed marker. Write it as "// [${name}] code" or "// [${name}] code: message".`)
    : { kind: 'code' };
}

const malformed = (problem: string): Marker => ({ kind: 'malformed', problem });
const optionalNumber = (digits: string | undefined): number | undefined => (digits ? Number(digits) : undefined);

import { pathToFileURL } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import type { Failure } from './result.ts';
import type { Ending } from './subprocess.ts';

const SHOWN_LINES = 4;
const LINE_LENGTH = 200;
/** `TypeError: …`, `Error [ERR_REQUIRE_ESM]: …`, or a failed test in TAP. */
const HEADLINE = /^\s*(?:\[?(?:[A-Z]\w*)?(?:Error|Exception)\b(?: \[\w+\])?:|not ok\b)/;
/** A line of a stack, or the `file:line` that Node.js prints above the offending code. */
const FRAME = /^(?:\s+at (?:.*? \(|async )?)?([^\s:][^:]*):(\d+)(?::(\d+))?\)?(?: \{)?$/;
const NOT_OURS = /^(?:internal\/|\/|.*\bsdkcheck-load-\d)/;

/** Reads the error out of what a failed process printed. Each of `folders` is cut from the start of paths. */
export function failureOf({ stdout, stderr, problem = '', isAbrupt }: Ending, folders: readonly string[]): Failure {
  const prefixes = folders.flatMap((folder) => [`${pathToFileURL(folder).href}/`, `${folder}/`]);
  const linesOf = (text: string): string[] =>
    stripVTControlCharacters(text)
      .split(/\r?\n/)
      .map((line) => (process.platform === 'win32' ? line.replaceAll('\\', '/') : line).slice(0, 10 * LINE_LENGTH))
      .filter((line) => line.trim() !== '');
  const streams = [linesOf(stderr), linesOf(stdout)];
  const raw = streams.find((lines) => lines.some((line) => HEADLINE.test(line))) ?? streams.flat();
  const shorten = (line: string): string => prefixes.reduce((text, prefix) => text.replaceAll(prefix, ''), line);

  // Only a line that names one of `folders` is a frame of ours. Old releases name their own as `module.js:1`.
  const frames = raw.flatMap((line) => {
    const [, file, row, column] = shorten(line) === line ? [] : (FRAME.exec(shorten(line)) ?? []);
    return file && !NOT_OURS.test(file) ? [{ file, line: Number(row), ...(column && { column: Number(column) }) }] : [];
  });
  // The heading of an error usually repeats its first frame, without the column.
  const [first, second] = frames;
  const isRepeat = first?.column === undefined && first?.file === second?.file && first?.line === second?.line;
  const stack = frames.slice(isRepeat ? 1 : 0);
  const start = raw.findIndex((line) => HEADLINE.test(line));
  const message = start < 0 ? lastLines(streams) : messageAt(raw, start);
  const lines = [
    ...(isAbrupt || start < 0 ? [problem] : []),
    ...message.map(shorten),
    ...stack.slice(0, 1).map(({ file, line }) => `at ${file}:${line}`),
  ];
  return { passed: false, lines: lines.map(clip), stack };
}

function messageAt(lines: readonly string[], start: number): string[] {
  const message = lines.slice(start, start + SHOWN_LINES - 1);
  const end = message.findIndex((line) => /^(?:\s+at |Require stack:|Node\.js v)/.test(line));
  return end < 0 ? message : message.slice(0, end);
}

/** With no error in sight, the end of the output is the best clue. */
function lastLines(streams: readonly string[][]): string[] {
  const lines = streams.find((each) => each.length > 0) ?? [];
  return lines.filter((line) => !/^(?:\s+at |Node\.js v|\(Use `node --trace)/.test(line)).slice(1 - SHOWN_LINES);
}

function clip(line: string): string {
  const text = line.trim();
  return text.length > LINE_LENGTH ? `${text.slice(0, LINE_LENGTH - 1)}…` : text;
}

import { NESTING_PROBLEM } from '../analysis/program/nesting.ts';
import type { Fault } from '../text/input-error.ts';
import { Lines } from '../text/lines.ts';

const LARGEST_FILE = 64 * 2 ** 20;

/** Why a file is refused before it is parsed, if it is. */
export function exceededLimit(file: string, text: string): Fault | undefined {
  if (text.length > LARGEST_FILE) return { file, message: `Larger than the limit of ${LARGEST_FILE / 2 ** 20} MiB.` };
  const offset = climbsSteeply(text) ? runawayBracket(text) : undefined;
  return offset === undefined ? undefined : { file, ...new Lines(text).positionAt(offset), message: NESTING_PROBLEM };
}

/**
 * The limit on nesting is held exactly on the parsed file. This one, far past it, only spares the parser, whose stack
 * would take a gigabyte. Nothing but a long climb gets there, so samples of the text show whether to look closer.
 */
const RUNAWAY = 25_000;
const SAMPLE = { every: 16_384, length: 512, climb: 24 };

function climbsSteeply(text: string): boolean {
  for (let start = SAMPLE.every; start + SAMPLE.length < text.length; start += SAMPLE.every) {
    let climb = 0;
    for (let i = start; i < start + SAMPLE.length; i++) climb += STEPS[text.charCodeAt(i) & 0xff] as number;
    if (climb >= SAMPLE.climb) return true;
  }
  return false;
}

const STEPS = new Int8Array(256);
for (const bracket of '([{') STEPS[bracket.charCodeAt(0)] = 1;
for (const bracket of ')]}') STEPS[bracket.charCodeAt(0)] = -1;

/** A comment, a string, a template, a regular expression where one can stand, or a bracket. */
const TOKEN =
  /\/\/.*|\/\*[^]*?\*\/|"[^"\\\r\n]*(?:\\[^][^"\\\r\n]*)*"|'[^'\\\r\n]*(?:\\[^][^'\\\r\n]*)*'|`[^`\\]*(?:\\[^][^`\\]*)*`|\/(?<=(?:[=(,:;!&|?[{>]|return)\s{0,8}\/)(?:[^/\\[\r\n]|\\.|\[(?:[^\]\\\r\n]|\\.)*\])+\/|[()[\]{}]/g;

function runawayBracket(text: string): number | undefined {
  let depth = 0;
  try {
    for (const { 0: token, index } of text.matchAll(TOKEN)) {
      if (token.length === 1 && (depth += STEPS[token.charCodeAt(0)] as number) > RUNAWAY) return index;
    }
  } catch {
    // A string with millions of escapes is too much for the pattern, and is left to the parser.
  }
  return undefined;
}

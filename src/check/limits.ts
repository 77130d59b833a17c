import { NESTING_PROBLEM } from '../analysis/program/nesting.ts';
import { LARGEST_TEXT, tooLarge } from '../project/disk.ts';
import type { Fault } from '../text/input-error.ts';
import { Lines } from '../text/lines.ts';

/** Why a file is refused before it is parsed, if it is. */
export function exceededLimit(file: string, text: string): Fault | undefined {
  if (text.length > LARGEST_TEXT) return tooLarge(file);
  const chain = longOptionalChain(text);
  if (chain !== undefined) return { file, ...new Lines(text).positionAt(chain), message: CHAIN_PROBLEM };
  const offset = climbsSteeply(text) ? runawayBracket(text) : undefined;
  return offset === undefined ? undefined : { file, ...new Lines(text).positionAt(offset), message: NESTING_PROBLEM };
}

/** The compiler's time grows with the square of the links in `a?.b?.c…`, so such a chain is refused before it is parsed. */
const MOST_OPTIONAL_LINKS = 2000;
const CHAIN_PROBLEM = 'An optional chain is longer than the limit of 2,000 links.';
const OPTIONAL_LINK = /\?\.(?:[\w$#.!\s]|\([^()]{0,200}\)|\[[^[\]]{0,200}\]){1,400}/g;

function longOptionalChain(text: string): number | undefined {
  let [start, end, links] = [0, 0, 0];
  for (const { index, 0: link } of text.matchAll(OPTIONAL_LINK)) {
    if (index !== end) [start, links] = [index, 0];
    if (++links > MOST_OPTIONAL_LINKS) return start;
    end = index + link.length;
  }
  return undefined;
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

import { SyntaxKind as K } from 'typescript/ast';
import { spanOf, type Tree } from '../analysis/syntax/tree.ts';
import { notationOf } from '../sdk/notations.ts';
import { Lines, type Span } from '../text/lines.ts';
import { didYouMean } from '../text/nearest.ts';
import type { ReleaseSet } from '../versions/index.ts';

/** A `sdkcheck-` comment. Its span is the whole comment. */
export type Directive = Span &
  (
    | { kind: 'ignore'; /** Absent for the whole file. */ line?: number; targets: string[] }
    | { kind: 'floor'; sdk: string; range: string; promised: ReleaseSet }
    | { kind: 'malformed'; problem: string }
  );

const COMMENT = /\/\/[^\S\r\n]*sdkcheck-([\w-]*)(.*)|\/\*[\s*]*sdkcheck-([\w-]*)([^]*?)\*\//g;
const NAMES = ['ignore', 'ignore-file', 'floor'];
const LITERALS = new Set([
  K.StringLiteral,
  K.NoSubstitutionTemplateLiteral,
  K.TemplateHead,
  K.TemplateMiddle,
  K.TemplateTail,
  K.RegularExpressionLiteral,
  K.JsxText,
]);

/** With the file's `tree`, text that only looks like a comment is told from one. */
export function directivesIn(text: string, tree?: Tree): Directive[] {
  if (!text.includes('sdkcheck-')) return [];
  const lines = new Lines(text);
  return [...commentsIn(text, lines, tree)].flatMap((match): Directive[] => {
    const span = { start: match.index, end: match.index + match[0].length };
    const { line, column } = lines.positionAt(span.start);
    const before = lines.lineText(line).slice(0, column - 1);
    const name = match[1] ?? match[3] ?? '';
    const words = (match[2] ?? match[4] ?? '').replace(/(^|\s)--(\s[^]*)?$/, '').trim();
    if (name === 'floor') return [{ ...span, ...floorDirective(words) }];
    if (!NAMES.includes(name)) {
      const problem = `sdkcheck-${name} is no directive.${didYouMean(
        `sdkcheck-${name}`,
        NAMES.map((each) => `sdkcheck-${each}`),
      )}`;
      return /^(ign|dis|floor|skip)/.test(name) ? [{ ...span, kind: 'malformed', problem }] : [];
    }
    const targets = words
      .replace(/^\[(.*)\]$/, '$1')
      .split(/,\s*|\s+/)
      .filter(Boolean);
    const trailsCode = !/^\s*\{?\s*$/.test(before.replaceAll(/\/\*.*?\*\//g, ''));
    const target = trailsCode ? line : nextLineOfCode(lines, lines.positionAt(span.end).line, span.end);
    return [{ ...span, kind: 'ignore', targets, line: name === 'ignore' ? target : undefined }];
  });
}

function floorDirective(
  words: string,
): { kind: 'floor'; sdk: string; range: string; promised: ReleaseSet } | { kind: 'malformed'; problem: string } {
  const [, sdk = '', range = ''] = /^([@a-z]\S*)\s+(.+)$/i.exec(words) ?? [];
  const promised = range ? notationOf(sdk).parsePromise(range) : undefined;
  if (promised && !promised.isEmpty) return { kind: 'floor', sdk, range, promised };
  return { kind: 'malformed', problem: 'sdkcheck-floor takes an SDK and a range, as in "sdkcheck-floor node >=20".' };
}

/** Other line comments may stand between a directive and its line. */
function nextLineOfCode(lines: Lines, from: number, offset: number): number {
  if (/[^\s}]/.test(lines.lineText(from).slice(lines.positionAt(offset).column - 1))) return from;
  let line = from + 1;
  while (line < lines.count && /^\s*\/\//.test(lines.lineText(line))) line++;
  return line;
}

/** Leaves out what stands in a string, or is quoted in another comment. */
function* commentsIn(text: string, lines: Lines, tree: Tree | undefined): Generator<RegExpExecArray> {
  const pattern = new RegExp(COMMENT);
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
    const { line, column } = lines.positionAt(match.index);
    if (tree ? startsComment(tree, match.index) : !/^\s*(\/\/|\/?\*)/.test(lines.lineText(line).slice(0, column - 1)))
      yield match;
    else pattern.lastIndex = match.index + 2;
  }
}

function startsComment(tree: Tree, offset: number): boolean {
  const node = tree.nodeAt(offset);
  if (LITERALS.has(node.kind) && (node.kind === K.JsxText || spanOf(node).start <= offset)) return false;
  // Between two nodes there are only keywords, punctuation and comments.
  let gap = node.pos;
  node.forEachChild(({ end }) => void (gap = end <= offset ? Math.max(gap, end) : gap));
  const comments = /\/\/.*|\/\*[^]*?\*\//g;
  comments.lastIndex = gap;
  let comment = comments.exec(tree.text);
  while (comment && comment.index < offset) comment = comments.exec(tree.text);
  return comment?.index === offset;
}

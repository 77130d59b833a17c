import { SyntaxKind as K } from 'typescript/ast';
import { spanOf } from '../analysis/syntax/tree.ts';
import { formatMessage, messages } from '../catalogue/index.ts';
import { cached } from '../collections/cached.ts';
import { groupBy } from '../collections/multimap.ts';
import type { CodeEdit } from '../rule/index.ts';
import type { Lines, Span } from '../text/lines.ts';
import type { Directive } from './directives.ts';
import type { Finding } from './finding.ts';
import type { Texts } from './texts.ts';

/** Drops the findings that a comment silences, and reports the comments in `files` that silence nothing. */
export function applySuppressions(findings: readonly Finding[], texts: Texts, files: readonly string[]): Finding[] {
  const used = new Map<Directive, Set<string | undefined>>();
  const isSilenced = ({ code, feature }: Finding, place: { file: string; span: Span } | undefined): boolean => {
    if (!place || texts.directives(place.file).length === 0) return false;
    const byLine = ignoresIn(texts.directives(place.file));
    const { line } = texts.lines(place.file).positionAt(place.span.start);
    let silenced = false;
    for (const directive of [...(byLine.get(undefined) ?? []), ...(byLine.get(line) ?? [])]) {
      const target = directive.targets.find(
        (each) => each === code || each === feature || `globalThis.${each}` === feature,
      );
      if (target === undefined && directive.targets.length > 0) continue;
      used.set(directive, (used.get(directive) ?? new Set()).add(target));
      silenced = true;
    }
    return silenced;
  };
  const kept = findings.filter(
    (finding) => ![finding, finding.generated].map((place) => isSilenced(finding, place)).includes(true),
  );

  const idle = files.flatMap((file) =>
    texts.directives(file).flatMap((directive): Finding[] => {
      const { code, severity } = messages.unusedSuppression;
      const base = { code, severity, file, span: { start: directive.start, end: directive.end } };
      if (directive.kind === 'malformed')
        return [{ ...base, detail: { message: formatMessage('badDirective', directive) } }];
      if (directive.kind !== 'ignore') return [];
      const targets = used.get(directive);
      const target = directive.targets.filter((each) => !targets?.has(each)).join(', ') || undefined;
      if (targets && target === undefined) return [];
      const edit = targets ? undefined : removal(texts.lines(file), directive);
      return [{ ...base, edit, detail: { message: formatMessage('unusedSuppression', { target }) } }];
    }),
  );
  return [...kept, ...idle];
}

/** The `ignore` comments of a file by the line that they cover. Those for the whole file have none. */
const ignoresIn = cached((directives: readonly Directive[]) =>
  groupBy(
    directives.filter((each) => each.kind === 'ignore'),
    ({ line }) => line,
  ),
);

/** A comment that has a line to itself takes the line with it. */
function removal(lines: Lines, { start, end }: Span): CodeEdit {
  const title = 'Remove the comment';
  const { line, column } = lines.positionAt(start);
  const before = lines.lineText(line).slice(0, column - 1);
  const lineEnd = /^[ \t]*(\r\n?|\n|$)/.exec(lines.text.slice(end, end + 200))?.[0];
  if (before.trim() === '' && lineEnd !== undefined)
    return { title, start: start - before.length, end: end + lineEnd.length, newText: '' };
  return { title, start: start - (before.length - before.trimEnd().length), end, newText: '' };
}

/** The comment that silences a finding, on a line of its own above it. None where that line break would be text. */
export function suppression(texts: Texts, { file, span, code, feature }: Finding): CodeEdit | undefined {
  if (file.endsWith('.json')) return undefined;
  const lines = texts.lines(file);
  const { line } = lines.positionAt(span.start);
  const text = lines.lineText(line);
  const start = lines.offsetAt({ line, column: 1 });
  const indent = /^[ \t]*/.exec(text)?.[0] ?? '';
  const startsInComment = text.includes('*/') && !text.slice(0, text.indexOf('*/')).includes('/*');
  const place = text.length > 1000 || startsInComment ? 'text' : placeOfLine(texts, file, start + indent.length);
  if (place === 'text') return undefined;
  const target = feature && !/[\s,]/.test(feature) ? feature : code;
  const comment = place === 'jsx' ? `{/* sdkcheck-ignore ${target} */}` : `// sdkcheck-ignore ${target}`;
  const lineEnd = /\r\n?|\n/.exec(lines.text)?.[0] ?? '\n';
  return { title: `Suppress ${target} here`, start, end: start, newText: indent + comment + lineEnd };
}

function placeOfLine(texts: Texts, file: string, offset: number): 'code' | 'jsx' | 'text' {
  const node = offset > 0 ? texts.tree(file)?.nodeAt(offset - 1) : undefined;
  if (node?.kind === K.JsxText) return 'jsx';
  const isString = node !== undefined && node.kind >= K.StringLiteral && node.kind <= K.TemplateTail;
  return isString && spanOf(node).start < offset ? 'text' : 'code';
}

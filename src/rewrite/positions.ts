import type { Node } from 'typescript/ast';
import { cached } from '../collections/cached.ts';
import { is, K } from '../analysis/syntax/kinds.ts';
import { stringOf } from '../analysis/syntax/nodes.ts';
import { spanOf, treeOf, type Tree } from '../analysis/syntax/tree.ts';
import type { SpanEdit } from '../text/json-edit.ts';
import { requiredBy } from './expressions.ts';
import { styleOf } from './file-style.ts';

/** With no semicolon before it, a line that starts with one of these continues the line above. */
export const CONTINUES_A_LINE = /^[([`+\-/<]/;

/** The directives and imports that a file starts with, and what comes after them. */
export const headerOf: (tree: Tree) => { statements: readonly Node[]; next: Node } = cached(({ root }: Tree) => {
  const all = [...root.statements];
  const length = all.findIndex((statement) => !isHeader(statement));
  return { statements: length < 0 ? all : all.slice(0, length), next: all[length] ?? root.endOfFileToken };
});

function isHeader(statement: Node): boolean {
  if (is(statement, K.ExpressionStatement))
    return (stringOf(statement.expression) ?? requiredBy(statement.expression)) !== undefined;
  if (is(statement, K.ExportDeclaration)) return statement.moduleSpecifier !== undefined;
  if (!is(statement, K.VariableStatement))
    return statement.kind === K.ImportDeclaration || statement.kind === K.ImportEqualsDeclaration;
  return statement.declarationList.declarations.every(
    ({ initializer }) =>
      requiredBy(is(initializer, K.PropertyAccessExpression) ? initializer.expression : initializer) !== undefined,
  );
}

/** Adds a statement above another, and above the comments that belong to that one. `code` has no semicolon. */
export function statementBefore(statement: Node, code: string): SpanEdit {
  const tree = treeOf(statement);
  const { lineEnd, semicolon } = styleOf(tree);
  const { start } = spanOf(statement);
  const trivia = tree.text.slice(statement.pos, start);
  const ended = code + (CONTINUES_A_LINE.test(tree.text.charAt(start)) ? ';' : semicolon);
  const insertion = (offset: number, newText: string): SpanEdit => ({ start: offset, end: offset, newText });
  if (statement.pos === 0) return insertion(FILE_COMMENTS.exec(trivia)?.[0].length ?? 0, ended + lineEnd);
  const restOfLine = /^[ \t]*(\/\/.*)?(\r\n?|\n)/.exec(trivia)?.[0];
  if (restOfLine !== undefined)
    return insertion(statement.pos + restOfLine.length, indentOf(statement) + ended + lineEnd);
  // The statement before may end at a line break inside a comment, or at the end of the file.
  return /[;{:]/.test(tree.text.charAt(statement.pos - 1))
    ? insertion(statement.pos, ` ${code};`)
    : insertion(statement.pos, `${lineEnd}${code};`);
}

/** Comments that are about the whole file: those above a blank line, a hashbang, a licence and pragmas. */
const FILE_COMMENTS =
  /^(?:(?:\s*(?:#!.*|\/\/.*|\/\*(?:(?!\*\/)[^])*\*\/)[ \t]*\r?\n)+[ \t]*\r?\n)?(?:(?:#!|\/\/\/|\/\/ *@(?:ts-check|ts-nocheck|flow)).*\r?\n|\/\*(?:!| *eslint)[^]*?\*\/[ \t]*\r?\n)*/;

/** The white space that the line of a node starts with. */
export function indentOf(node: Node): string {
  const { text } = treeOf(node);
  const { start } = spanOf(node);
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', start - 1) + 1, start))?.[0] ?? '';
}

/** Takes out a statement, and its line if it has that to itself. */
export function statementRemoval(statement: Node): SpanEdit {
  const { text } = treeOf(statement);
  const { start, end } = spanOf(statement);
  const lineStart = start - indentOf(statement).length;
  const lineEnd = /^[ \t]*(\r\n?|\n|$)/.exec(text.slice(end, end + 80))?.[0];
  const hasOwnLine = lineEnd !== undefined && (lineStart === 0 || text[lineStart - 1] === '\n');
  if (hasOwnLine) return { start: lineStart, end: end + lineEnd.length, newText: '' };
  // Its semicolon may be the one that guards the next line: `;[a] = b`.
  return { start, end, newText: CONTINUES_A_LINE.test(text.slice(end, end + 80).trimStart()) ? ';' : '' };
}

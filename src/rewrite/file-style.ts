import type { Node } from 'typescript/ast';
import { cached } from '../collections/cached.ts';
import { is, K } from '../analysis/syntax/kinds.ts';
import { statementsIn } from '../analysis/syntax/nodes.ts';
import { textOf, type Tree } from '../analysis/syntax/tree.ts';

/** How a file is formatted, so that added code looks like the rest. */
export interface FileStyle {
  lineEnd: string;
  indent: string;
  quote: string;
  semicolon: ';' | '';
  /** The space inside the braces of `{ a }`. */
  padding: ' ' | '';
  /** It declares its variables with `var` alone. */
  usesVar: boolean;
}

/** A trait is sampled only when a recipe asks for it, as that makes nodes. */
export const styleOf: (tree: Tree) => FileStyle = cached((tree: Tree): FileStyle => {
  const { text } = tree;
  return {
    lineEnd: /\r\n?|\n/.exec(text)?.[0] ?? '\n',
    indent: /[{(][ \t]*[\r\n]+(\t| {2,4})(?=[^\s*])/.exec(text)?.[1] ?? '  ',
    get quote() {
      return quoteIn(tree);
    },
    get semicolon() {
      return semicolonIn(tree);
    },
    get padding() {
      return paddingIn(tree);
    },
    usesVar: /\bvar\s/.test(text) && !/^\s*(const|let)\s/m.test(text),
  };
});

const quoteIn = cached((tree: Tree): FileStyle['quote'] => {
  const strings = tree.ofKind(K.StringLiteral).filter(({ parent }) => !is(parent, K.JsxAttribute));
  return mostly(strings, /^"/) ? '"' : "'";
});

const semicolonIn = cached((tree: Tree): FileStyle['semicolon'] => {
  const statements = statementsIn(tree.root).filter(({ kind }) => ENDING_IN_SEMICOLON.has(kind));
  return mostly(statements, /[^;]$/) ? '' : ';';
});

const paddingIn = cached((tree: Tree): FileStyle['padding'] => {
  const kinds = [K.NamedImports, K.ImportAttributes, K.ObjectBindingPattern, K.ObjectLiteralExpression];
  const braces = kinds.flatMap((kind) => tree.ofKind(kind));
  return mostly(braces, /^\w* ?\{[^\s}]/, /^\w* ?\{ /) ? '' : ' ';
});

const ENDING_IN_SEMICOLON = new Set([K.ImportDeclaration, K.VariableStatement, K.ExpressionStatement]);
const SAMPLE_SIZE = 30;

/** Whether more of the first nodes match `pattern` than match `rival`, which by default is all the others. */
function mostly(nodes: readonly Node[], pattern: RegExp, rival?: RegExp): boolean {
  const texts = nodes.slice(0, SAMPLE_SIZE).map(textOf);
  const matching = texts.filter((text) => pattern.test(text)).length;
  return matching > (rival ? texts.filter((text) => rival.test(text)).length : texts.length - matching);
}

/** Code that is written with two spaces, single quotes and semicolons, in a file's own style. */
export function restyle(lines: readonly string[], { lineEnd, indent, quote, semicolon, padding }: FileStyle): string {
  return lines
    .map((line) =>
      line
        .replace(/^(?: {2})+/, (spaces) => indent.repeat(spaces.length / 2))
        .replaceAll("'", quote)
        .replace(/\{ (.*?) \}/g, (_, inside: string) => `{${padding}${inside}${padding}}`)
        .replace(/;$/, semicolon),
    )
    .join(lineEnd);
}

import { SyntaxKind as K, type FileContext, type Node, type Rule, type Span } from '../../src/rule/index.ts';
import { ScriptTarget, startOf, syntaxRule } from './syntax-rule.ts';

const { ES2015, ES2018, ES2019, ES2021 } = ScriptTarget;
/** An escape that is `\u{...}`, or else any other, so that `\\u{` is not taken for one. */
const CODE_POINT = /(\\u\{[\da-f]+\})|\\[^]/gi;
const BAD_ESCAPE = /(\\(?:[1-9]|0\d|x(?![\da-fA-F]{2})|u(?![\da-fA-F]{4}|\{[\da-fA-F]+\})))|\\[^]/g;
const LINE_SEPARATOR = /([\u2028\u2029])|\\[^]/g;

export const literalSyntax: readonly Rule[] = [
  syntaxRule('templateLiteral', {
    keptFrom: ES2015,
    find: {
      NoSubstitutionTemplateLiteral: (node, context) => startOf(node, 1, context),
      TemplateExpression: (node, context) => startOf(node, 1, context),
    },
  }),
  syntaxRule('templateRevision', {
    keptFrom: ES2018,
    find: {
      TaggedTemplateExpression: ({ template }, context) => {
        const parts =
          template.kind === K.TemplateExpression
            ? [template.head, ...template.templateSpans.map(({ literal }) => literal)]
            : [template];
        return parts.map((part) => inText(part, BAD_ESCAPE, context)).find(Boolean);
      },
    },
  }),
  syntaxRule('codePointEscape', {
    keptFrom: ES2015,
    appliesTo: ({ text }) => text.includes('\\u{'),
    find: { StringLiteral: (node, context) => inText(node, CODE_POINT, context) },
  }),
  syntaxRule('jsonSuperset', {
    keptFrom: ES2019,
    appliesTo: ({ text }) => /[\u2028\u2029]/.test(text),
    find: { StringLiteral: (node, context) => inText(node, LINE_SEPARATOR, context) },
  }),
  syntaxRule('binaryOctalLiteral', {
    keptFrom: ES2015,
    find: { NumericLiteral: (node, context) => inText(node, /^(0[bo].*)/gi, context) },
  }),
  syntaxRule('numericSeparator', {
    keptFrom: ES2021,
    appliesTo: ({ text }) => /\b(\d[\d.e+-]*|0[box][\da-f]+)_[\da-f]/i.test(text),
    find: {
      NumericLiteral: (node, context) => inText(node, /^(.*_.*)/g, context),
      BigIntLiteral: (node, context) => inText(node, /^(.*_.*)/g, context),
    },
  }),
  syntaxRule('bigint', { find: { BigIntLiteral: (node) => node } }),
  syntaxRule('computedProperty', { keptFrom: ES2015, find: { ComputedPropertyName: (node) => node } }),
  syntaxRule('shorthandProperty', {
    keptFrom: ES2015,
    find: {
      ShorthandPropertyAssignment: (node) => node.name,
      MethodDeclaration: (node) => node.parent.kind === K.ObjectLiteralExpression && node.name,
    },
  }),
];

/** The first place in the source of a node where the first group of a pattern matches. */
function inText(node: Node, pattern: RegExp, context: FileContext): Span | undefined {
  const { start, end } = context.span(node);
  for (const { 1: found, index } of context.file.text.slice(start, end).matchAll(pattern)) {
    if (found) return { start: start + index, end: start + index + found.length };
  }
  return undefined;
}

import type { BinaryExpression, PropertyAccessExpression } from 'typescript/ast';
import { NodeFlags, SyntaxKind as K, type Node, type Rule } from '../../src/rule/index.ts';
import { ScriptTarget, startOf, syntaxRule } from './syntax-rule.ts';

const { ES2015, ES2016, ES2018, ES2020, ES2021, ES2022 } = ScriptTarget;
const itself = (node: Node): Node => node;

export const operatorSyntax: readonly Rule[] = [
  syntaxRule('exponentiation', {
    keptFrom: ES2016,
    find: { AsteriskAsteriskToken: itself, AsteriskAsteriskEqualsToken: itself },
  }),
  syntaxRule('optionalChaining', { keptFrom: ES2020, find: { QuestionDotToken: itself } }),
  syntaxRule('privateOptionalChaining', {
    keptFrom: ES2022,
    appliesTo: ({ text }) => text.includes('.#'),
    find: {
      PrivateIdentifier: (node) => {
        const access = node.parent as PropertyAccessExpression;
        return access.kind === K.PropertyAccessExpression && (access.flags & NodeFlags.OptionalChain) !== 0 && node;
      },
    },
  }),
  syntaxRule('nullishCoalescing', { keptFrom: ES2020, find: { QuestionQuestionToken: itself } }),
  syntaxRule('logicalAssignment', {
    keptFrom: ES2021,
    find: { QuestionQuestionEqualsToken: itself, BarBarEqualsToken: itself, AmpersandAmpersandEqualsToken: itself },
  }),
  syntaxRule('spread', { keptFrom: ES2015, find: { SpreadElement: (node, context) => startOf(node, 3, context) } }),
  syntaxRule('objectSpread', {
    keptFrom: ES2018,
    find: { SpreadAssignment: (node, context) => !isAssigned(node.parent) && startOf(node, 3, context) },
  }),
  syntaxRule('objectRest', {
    keptFrom: ES2018,
    find: {
      SpreadAssignment: (node, context) => isAssigned(node.parent) && startOf(node, 3, context),
      DotDotDotToken: (node) => node.parent.parent.kind === K.ObjectBindingPattern && node,
    },
  }),
  syntaxRule('destructuring', {
    keptFrom: ES2015,
    find: {
      ObjectBindingPattern: (node) => node.parent.kind !== K.BindingElement && node,
      ArrayBindingPattern: (node) => node.parent.kind !== K.BindingElement && node,
      ObjectLiteralExpression: (node) => isAssigned(node) && node,
      ArrayLiteralExpression: (node) => isAssigned(node) && node,
    },
  }),
];

function isAssigned(literal: Node): boolean {
  const parent = literal.parent as BinaryExpression;
  return parent.kind === K.BinaryExpression && parent.left === literal && parent.operatorToken.kind === K.EqualsToken;
}

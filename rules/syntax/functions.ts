import { ModifierFlags, type FunctionLikeDeclaration, type NodeArray } from 'typescript/ast';
import { SyntaxKind as K, type FileContext, type Node, type Rule, type Span } from '../../src/rule/index.ts';
import { ScriptTarget, startOf, syntaxRule } from './syntax-rule.ts';

const { ES2015, ES2017, ES2018 } = ScriptTarget;

export const functionSyntax: readonly Rule[] = [
  syntaxRule('arrowFunction', { keptFrom: ES2015, find: { EqualsGreaterThanToken: (node) => node } }),
  syntaxRule('defaultParameter', { keptFrom: ES2015, find: { Parameter: (node) => node.initializer && node.name } }),
  syntaxRule('restParameter', { keptFrom: ES2015, find: { Parameter: (node) => node.dotDotDotToken } }),
  syntaxRule('newTarget', {
    keptFrom: ES2015,
    find: { MetaProperty: (node) => node.keywordToken === K.NewKeyword && node },
  }),
  syntaxRule('generator', {
    keptFrom: ES2015,
    find: { AsteriskToken: (node) => isGenerator(node.parent) && !isAsync(node.parent) && node },
  }),
  syntaxRule('asyncFunction', {
    keptFrom: ES2017,
    find: { AsyncKeyword: (node) => !isGenerator(node.parent) && node },
  }),
  syntaxRule('asyncGenerator', {
    keptFrom: ES2018,
    find: { AsyncKeyword: (node) => isGenerator(node.parent) && node },
  }),
  syntaxRule('trailingFunctionComma', {
    keptFrom: ScriptTarget.ESNext,
    find: {
      CallExpression: (node) => trailingComma(node.arguments),
      NewExpression: (node) => trailingComma(node.arguments),
      Parameter: (node) => {
        const { parameters } = node.parent as FunctionLikeDeclaration;
        return parameters.at(-1) === node && trailingComma(parameters);
      },
    },
  }),
  syntaxRule('topLevelAwait', {
    appliesTo: ({ format }) => format === 'module',
    find: {
      AwaitExpression: (node, context) => topLevel(node, context),
      AwaitKeyword: (node, context) => topLevel(node, context),
    },
  }),
];

const FUNCTIONS = new Set([K.FunctionDeclaration, K.FunctionExpression, K.ArrowFunction, K.MethodDeclaration]);

function isGenerator(node: Node): boolean {
  return FUNCTIONS.has(node.kind) && (node as { asteriskToken?: Node }).asteriskToken !== undefined;
}

function isAsync(node: Node): boolean {
  return ((node as FunctionLikeDeclaration).modifierFlags & ModifierFlags.Async) !== 0;
}

function trailingComma(list: NodeArray<Node> | undefined): Span | undefined {
  return list?.hasTrailingComma ? { start: list.end - 1, end: list.end } : undefined;
}

function topLevel(node: Node, context: FileContext): Span | undefined {
  for (let outer = node.parent; outer; outer = outer.parent) if (FUNCTIONS.has(outer.kind)) return undefined;
  return startOf(node, 'await'.length, context);
}

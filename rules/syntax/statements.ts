import { defineRule, NodeFlags, type Node, type Rule } from '../../src/rule/index.ts';
import { ScriptTarget, startOf, syntaxRule } from './syntax-rule.ts';

const { ES2015, ES2018, ES2019, ESNext } = ScriptTarget;
const mentionsUsing = ({ text }: { text: string }): boolean => /using\s+[\w$]+\s*(=|:|of\b)/.test(text);

export const statementSyntax: readonly Rule[] = [
  blockScopeRule('letConst', false),
  blockScopeRule('strictLetConst', true),
  syntaxRule('forOf', { keptFrom: ES2015, find: { ForOfStatement: (node, context) => startOf(node, 3, context) } }),
  syntaxRule('forAwait', { keptFrom: ES2018, find: { ForOfStatement: (node) => node.awaitModifier } }),
  syntaxRule('optionalCatchBinding', {
    keptFrom: ES2019,
    find: { CatchClause: (node, context) => !node.variableDeclaration && startOf(node, 'catch'.length, context) },
  }),
  syntaxRule('using', {
    keptFrom: ESNext,
    appliesTo: mentionsUsing,
    find: { VariableDeclarationList: (node, context) => declares(node, NodeFlags.Using) && startOf(node, 5, context) },
  }),
  syntaxRule('awaitUsing', {
    keptFrom: ESNext,
    appliesTo: mentionsUsing,
    find: {
      VariableDeclarationList: (node, context) =>
        declares(node, NodeFlags.AwaitUsing) && { start: context.span(node).start, end: node.declarations.pos },
    },
  }),
  // What TypeScript lowers `using` to throws where the symbol is missing.
  defineRule({
    name: 'lowered-using',
    appliesTo: ({ file, lacks }) => file.build?.compiler === 'tsc' && lacks('Symbol.dispose') && mentionsUsing(file),
    nodes: {
      VariableDeclarationList(node, context) {
        if (!declares(node, NodeFlags.Using) && !declares(node, NodeFlags.AwaitUsing)) return;
        const feature = declares(node, NodeFlags.Using) ? 'Symbol.dispose' : 'Symbol.asyncDispose';
        const at = { start: context.span(node).start, end: node.declarations.pos };
        context.need({ feature, at, site: node, containers: ['syntax.using', 'syntax.awaitUsing'] });
      },
    },
  }),
];

/** `let` and `const` came to strict code first. Outside it, old releases ran a `const` of their own. */
function blockScopeRule(name: string, strict: boolean): Rule {
  return syntaxRule(name, {
    keptFrom: ES2015,
    find: {
      VariableDeclarationList: (node, context) => {
        const keyword = declares(node, NodeFlags.Let) ? 'let' : strict && declares(node, NodeFlags.Const) && 'const';
        return keyword && context.isStrict(node) === strict && startOf(node, keyword.length, context);
      },
    },
  });
}

function declares({ flags }: Node, kind: NodeFlags): boolean {
  return (flags & NodeFlags.BlockScoped) === kind;
}

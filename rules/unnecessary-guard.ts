import type { BinaryExpression } from 'typescript/ast';
import { isAuthored, isInCompilerHelper } from './authored.ts';
import { defineRule, ReleaseSet, SyntaxKind as K, type FileContext, type Node } from '../src/rule/index.ts';

/** A test that could go either way on some releases, but not on the promised ones. */
export const unnecessaryGuard = defineRule({
  name: 'unnecessary-guard',
  // Code that runs in a browser also tests for the sake of servers, workers and insecure pages.
  appliesTo: (context) =>
    isAuthored(context) &&
    context.sdk.name !== 'browsers' &&
    (context.promised.first ?? 0) >= (context.sdk.knownFrom ?? 0) &&
    (context.sdk.name !== 'node' || (!context.manifest?.value.browser && context.named('window').length === 0)),
  uses: {
    where: 'tested',
    in: (feature, context) =>
      feature.available !== ReleaseSet.all && feature.data.kind !== 'property' && !context.lacks(feature),
    report({ node, form, probable }, context) {
      const isTypeTest = node.parent.kind === K.TypeOfExpression;
      if (!probable && (isTypeTest || form === 'member')) judge(isTypeTest ? node.parent.parent : node, context);
    },
  },
  file(context) {
    // A version test is found from the version, through the variables that it is parsed into.
    const starts = ['version', 'versions'].flatMap((name) => context.named(name)).map(({ parent }) => parent);
    const pending = starts.filter(
      (node) => context.resolve(node).length > 0 && /^(process|vscode|React)\b/.test(context.text(node)),
    );
    const isSettled = (node: Node): boolean => isCondition(node) && judge(node, context);
    const seen = new Set<string>();
    for (const start of pending) {
      let node = start;
      while (
        node.parent.kind >= K.ArrayLiteralExpression &&
        node.parent.kind <= K.SatisfiesExpression &&
        !isSettled(node)
      )
        node = node.parent;
      if (isSettled(node) || node.parent.kind !== K.VariableDeclaration) continue;
      const declared = context.text((node.parent as Node & { name: Node }).name).match(/[\w$]+/g) ?? [];
      for (const name of declared.filter((each) => !seen.has(each))) {
        seen.add(name);
        pending.push(...context.named(name).filter(({ pos }) => pos >= node.end));
      }
    }
  },
});

/** Reports the widest condition around `start` that the floor settles, and says whether there is one. */
function judge(start: Node, context: FileContext): boolean {
  let settled: { at: Node; outcome: 'true' | 'false' } | undefined;
  for (let node: Node | undefined = start; node; node = isConnective(node.parent) ? node.parent : undefined) {
    const { yes, no } = context.truth(node);
    if (yes.isEmpty || no.isEmpty || (yes.overlaps(context.promised) && no.overlaps(context.promised))) continue;
    if (node.kind !== K.ParenthesizedExpression)
      settled = { at: node, outcome: yes.overlaps(context.promised) ? 'true' : 'false' };
  }
  if (!settled) return false;
  if (isInCompilerHelper(settled.at)) return true;
  const parameters = { sdk: context.sdk.title, declared: context.range, outcome: settled.outcome };
  context.report({ name: 'unnecessaryGuard', at: settled.at, parameters });
  return true;
}

/** A comparison, or a call that stands where only its truth counts. */
function isCondition(node: Node): boolean {
  const operator = node.kind === K.BinaryExpression ? (node as BinaryExpression).operatorToken.kind : undefined;
  if (operator !== undefined) return operator >= K.LessThanToken && operator <= K.ExclamationEqualsEqualsToken;
  const { parent } = node;
  const isTested =
    parent.kind === K.IfStatement ||
    (parent as { condition?: Node }).condition === node ||
    (parent as { operator?: K }).operator === K.ExclamationToken;
  return node.kind === K.CallExpression && isTested;
}

/** `!`, and `&&` and `||` where they join conditions and do not choose a value. */
function isConnective(node: Node): boolean {
  if (node.kind === K.ParenthesizedExpression || node.kind === K.PrefixUnaryExpression) return true;
  if (node.kind !== K.BinaryExpression) return false;
  const { operatorToken, right } = node as BinaryExpression;
  const joins = operatorToken.kind === K.AmpersandAmpersandToken || operatorToken.kind === K.BarBarToken;
  return joins && [K.BinaryExpression, K.ParenthesizedExpression, K.PrefixUnaryExpression].includes(right.kind);
}

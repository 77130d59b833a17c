import { defineRule, SyntaxKind, type Node } from '../src/rule/index.ts';

/** Setting a property that a release of a library does not have does nothing, and updating one gives nonsense. */
export const writtenMember = defineRule({
  name: 'written-member',
  // On a built-in object a write is how a polyfill is installed.
  appliesToPackage: ({ sdk }) => !['node', 'browsers'].includes(sdk.name),
  uses: {
    in: (feature, context) => feature.data.kind === 'property' && context.lacks(feature),
    report({ feature, name, node, form, probable, containers }, context) {
      if (form !== 'write' || probable) return;
      const { operatorToken, right } = node.parent as { operatorToken?: Node; right?: Node };
      if (operatorToken && FILLS_IN.has(operatorToken.kind)) return;
      // `x.a = x.a ?? 1`, and a write that only the releases without the property get to, fill it in as well.
      const readsFirst =
        right &&
        context.named(feature.name).some(({ pos }) => pos >= right.pos && pos < right.end && hasFallback(right));
      const isFallback =
        context.promised.overlaps(feature.available) && !context.reach(node).overlaps(feature.available);
      // What a later release dropped is harmless to set.
      if (readsFirst || isFallback || feature.available.intervals.at(-1)?.end !== Infinity) return;
      context.need({ feature, at: name, site: node, containers, fails: 'ignore' });
    },
  },
});

const FILLS_IN = new Set([
  SyntaxKind.QuestionQuestionEqualsToken,
  SyntaxKind.BarBarEqualsToken,
  SyntaxKind.AmpersandAmpersandEqualsToken,
]);

function hasFallback(value: Node): boolean {
  const operator = (value as { operatorToken?: Node }).operatorToken?.kind;
  return operator === SyntaxKind.QuestionQuestionToken || operator === SyntaxKind.BarBarToken;
}

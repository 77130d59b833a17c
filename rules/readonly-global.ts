import { defineRule, SyntaxKind } from '../src/rule/index.ts';

/** An assignment to a global that a later release gave a getter and no setter. */
export const readonlyGlobal = defineRule({
  name: 'readonly-global',
  uses: {
    in: ({ data }, context) =>
      data.readonly !== undefined && context.promised.overlaps(context.releases(data.readonly)),
    report({ feature, form, name, node }, context) {
      // `??=` and `||=` write only where it is absent. Outside strict code the write is ignored.
      const operator = (node.parent as { operatorToken?: { kind: SyntaxKind } }).operatorToken?.kind;
      if (form !== 'write' || operator !== SyntaxKind.EqualsToken || !context.isStrict(node)) return;
      const available = context.releases(feature.data.readonly).complement();
      context.need({ feature: { id: feature.id, available }, at: name, site: node, name: 'globalReadonly' });
    },
  },
});

import { defineRule } from '../src/rule/index.ts';

/** A declaration tagged `@since node 20.6` may use what that release has, and its callers owe it the guard. */
export const ownSince = defineRule({
  name: 'own-since',
  // A tag counts in the versions of Node.js itself, and not in those of a host.
  appliesTo: ({ sdk }) => sdk.host === undefined,
  declarations: {
    tag: ({ sdk }) => ({
      name: 'since',
      text: `\\s+(${[sdk.name, sdk.title].map((name) => name.replace(/\W/g, '\\$&')).join('|')})`,
    }),
    report({ declaration, title, name, node, when }, context) {
      const available = context.since(declaration);
      if (available)
        context.need({ feature: { id: title, available }, at: name, site: node, lacking: when.minus(available) });
    },
  },
});

import { defineRule } from '../src/rule/index.ts';

/** Users compile against the published typings with their own release of a peer, and no guard helps there. */
export const publishedType = defineRule({
  name: 'published-type',
  package(context) {
    for (const { feature, at } of context.publishedTypes()) context.need({ feature, at, site: null });
  },
});

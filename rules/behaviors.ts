import { defineRule } from '../src/rule/index.ts';

/** A result that some promised release does not give, though it has the API. */
export const changedResult = defineRule({
  name: 'changed-result',
  file(context) {
    for (const { feature, at, lacking, fails } of context.resultUses()) {
      const name = fails === 'ignore' ? 'valueChanged' : feature.available.isEmpty ? 'resultNowhere' : 'resultChanged';
      context.need({ feature, at, lacking, fails, name });
    }
  },
});

/** A test for a browser that newer releases pass. */
export const outdatedGuard = defineRule({
  name: 'outdated-guard',
  file(context) {
    for (const { tested, used, at, passing, lacking } of context.outdatedGuards()) {
      const feature = { id: `typeof ${tested}`, title: tested, available: passing.complement() };
      context.need({ feature, at, lacking, name: 'guardOutdated', parameters: { used } });
    }
  },
});

/** The package's own check of the version, where that is stricter than its range. */
export const ownRefusal = defineRule({
  name: 'own-refusal',
  file(context) {
    for (const { site, refused, lacking, fails } of context.refusals()) {
      const feature = { id: 'refusal', title: 'This check', available: refused.complement() };
      const { start, end } = context.span(site);
      const firstWord = /^[\w.]*/.exec(context.text(site))?.[0].length;
      const at = { start, end: firstWord ? start + firstWord : end };
      context.need({ feature, at, site, lacking, fails, name: 'ownRefusal' });
    }
  },
});

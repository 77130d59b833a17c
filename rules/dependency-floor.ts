import { groupBy } from '../src/collections/multimap.ts';
import { defineRule, formatRange, parseRange, ReleaseSet } from '../src/rule/index.ts';
import { listOf } from '../src/text/list.ts';

/**
 * npm warns of, and Yarn refuses, a dependency whose `engines` leave out the release that installs it. Only a direct
 * dependency can be changed, so each gets one warning, for all that it brings in.
 */
export const dependencyFloor = defineRule({
  name: 'dependency-floor',
  sdk: 'node',
  package(context) {
    const { manifest, promised } = context;
    const all = context.dependencies();
    const narrower = all.flatMap((dependency) => {
      const supported = dependency.engines[context.sdk.name];
      const available = supported === undefined ? undefined : parseRange(supported, { loose: true });
      // An optional dependency that does not fit is skipped.
      if (!available || dependency.optional || promised.isSubsetOf(available)) return [];
      return [{ ...dependency, supported, available, lacking: promised.minus(available) }];
    });

    for (const [direct, group] of groupBy(narrower, ({ chain }) => chain[0] ?? '')) {
      const span = manifest?.spanOf(['dependencies', direct], 'key');
      if (!manifest || !span) continue;
      const lacking = group.reduce((set, each) => set.union(each.lacking), ReleaseSet.none);
      // The one that is named must rule out the release that the message gives as its example, which is the oldest.
      const named = group
        .filter((each) => each.lacking.first === lacking.first)
        .reduce((worst, each) => (each.lacking.isSubsetOf(worst.lacking) ? worst : each));
      const { name, version = '?', supported, chain } = named;
      const { failing } = all.find((each) => each.chain.length === 1 && each.name === direct) ?? {};
      const seen = failing?.intersect(lacking);
      context.need({
        feature: { id: name, available: group.reduce((set, each) => set.intersect(each.available), ReleaseSet.all) },
        at: { ...span, file: manifest.path },
        name: 'dependencyFloor',
        parameters: {
          dependency: name,
          version,
          supported,
          chain: chain.slice(0, -1).join(' > ') || undefined,
          others: listOf(group.filter((each) => each !== named).map((each) => each.name)),
          failing: seen && !seen.isEmpty ? formatRange(seen) : undefined,
          checked: seen && direct,
        },
      });
    }
  },
});

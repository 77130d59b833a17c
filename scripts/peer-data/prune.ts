import { append } from '../../src/collections/multimap.ts';
import { Changelog } from '../../src/sdk/changelog.ts';
import type { FeatureData } from '../../src/sdk/changelog-schema.ts';
import { split, type Assembly } from './assemble.ts';

const LINKS = ['alias', 'extends', 'type', 'awaited'] as const;

/** Leaves out the entries that can lead to no finding: a check reads the whole file. Sorted by id. */
export function prune({ features, essential }: Assembly): Record<string, FeatureData> {
  const all = new Changelog({ version: 1, sdk: '', releases: [], features: Object.fromEntries(features) });
  const leadingTo = new Map<string, string[]>();
  for (const [id, data] of features) for (const link of LINKS) if (data[link]) append(leadingTo, data[link], id);

  const isDated = (id: string, { available, deprecated }: FeatureData): boolean => {
    const { owner, isInstance } = split(id);
    const outer = isInstance ? undefined : features.get(owner ?? '');
    const isOwn = outer?.kind === 'module' || available !== outer?.available;
    return (available !== undefined && isOwn) || (deprecated !== undefined && deprecated !== outer?.deprecated);
  };
  // Whatever holds or leads to a dated entry is on a route to it.
  const routes = new Set([...features].filter(([id, data]) => isDated(id, data)).map(([id]) => id));
  for (const id of routes) for (const next of [split(id).owner ?? id, ...(leadingTo.get(id) ?? [])]) routes.add(next);

  /** Without it, a look-up would find the dated member of a base. */
  const overrides = (id: string): boolean => {
    const { owner, name, isInstance } = split(id);
    const holder = all.get(owner ?? '');
    const suffix = `${isInstance ? '.prototype' : ''}.${name}`;
    return holder !== undefined && all.lineage(holder).some((base) => routes.has(base.id + suffix));
  };
  const isTopType = (id: string): boolean => features.get(split(id).owner ?? '')?.kind === 'module';
  const kept = new Set(
    [...features.keys()].filter((id) => routes.has(id) || essential.has(id) || isTopType(id) || overrides(id)),
  );
  for (const id of kept) if (features.has(split(id).owner ?? '')) kept.add(split(id).owner as string);

  return Object.fromEntries(
    [...kept].sort().map((id) => {
      const data = { ...(features.get(id) as FeatureData) };
      for (const link of LINKS) if (!kept.has(data[link] ?? '')) delete data[link];
      if (data.available === undefined) delete data.evidence;
      return [id, data];
    }),
  );
}

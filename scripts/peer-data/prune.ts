import { append } from '../../src/collections/multimap.ts';
import { Changelog } from '../../src/sdk/changelog.ts';
import type { FeatureData } from '../../src/sdk/changelog-schema.ts';
import { split, type Assembly } from './assemble.ts';

const DEEPEST_KEY = 2;
const LINKS = ['alias', 'extends', 'type', 'awaited'] as const;

/** Leaves out the entries that can lead to no finding: a check reads the whole file. Sorted by id. */
export function prune(assembly: Assembly): Record<string, FeatureData> {
  const { essential } = assembly;
  const features = withFewerOptions(assembly);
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
  for (const id of routes) {
    const holders = features.get(id)?.when?.on ?? [split(id).owner ?? id];
    for (const next of [...holders, ...(leadingTo.get(id) ?? [])]) routes.add(next);
  }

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
      for (const link of LINKS) if (!kept.has(data[link] ?? '') && data[link] !== 'String') delete data[link];
      if (data.available === undefined) delete data.evidence;
      return [id, data];
    }),
  );
}

/** Options are the bulk of a changelog. Those of a configuration that many functions take are listed once. */
function withFewerOptions({ features, essential }: Assembly): Map<string, FeatureData> {
  const kept = new Map<string, FeatureData>();
  const alike = new Map<string, [id: string, data: FeatureData][]>();
  for (const [id, data] of features) {
    const { when, kind, available } = data;
    const { owner = '', isInstance } = split(when?.on[0] ?? '');
    // The methods of other interfaces are mostly for a plugin to implement, and not to call.
    const isCalled = !isInstance || essential.has(owner) || features.get(owner)?.kind === 'class';
    if (!when || (isCalled && kind !== 'option')) kept.set(id, data);
    else if (isCalled && (when.key?.split('.').length ?? 0) <= DEEPEST_KEY) {
      append(alike, JSON.stringify([when.argument, when.key, when.values, available]), [id, data]);
    }
  }
  for (const group of alike.values()) {
    const [id, data] = group[0] as [string, FeatureData];
    const on = group.flatMap(([, { when }]) => when?.on ?? []);
    const title = group.length > 1 ? data.title?.replace(/ of \S+$/, '') : data.title;
    kept.set(id, { ...data, title, when: { ...data.when, on } });
  }
  return kept;
}

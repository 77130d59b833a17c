import { createHash } from 'node:crypto';
import type { FeatureData } from '../sdk/changelog-schema.ts';
import { formatRange, ReleaseSet } from '../versions/index.ts';
import { callFeatures } from './call-features.ts';
import { timelinesOf, type Snapshot, type Timeline } from './history.ts';
import { settlePresence } from './presence.ts';
import { INSTANCE } from './surface.ts';

interface Entry {
  data: FeatureData;
  calls: Map<string, FeatureData>;
}

/** The entries of the changelog, sorted by id. */
export function featuresOf(snapshots: readonly Snapshot[]): [id: string, feature: FeatureData][] {
  const timelines = timelinesOf(snapshots);
  settlePresence(timelines, snapshots);
  const entries = new Map<string, Entry>();
  for (const [id, timeline] of timelines) {
    if (!timeline.present.includes(true)) continue;
    entries.set(id, { data: describe(timeline, snapshots), calls: callFeatures(timeline, snapshots) });
  }

  const digests = new Map<string, string>();
  /** A hash of all that a check can learn from an entry and its members, whatever their owner. */
  const digestOf = ({ id, members }: Timeline): string => {
    if (digests.has(id)) return digests.get(id) as string;
    const { data, calls = [] } = entries.get(id) ?? {};
    const since = [...calls].map(([suffix, { available }]) => suffix + available);
    const inner = members.map((member) => member.id.slice(id.length) + digestOf(member));
    const facts = [
      data?.kind,
      data?.available,
      data?.deprecated,
      data?.type,
      data?.awaited,
      since.sort(),
      inner.sort(),
    ];
    digests.set(id, createHash('sha1').update(JSON.stringify(facts)).digest('base64'));
    return digests.get(id) as string;
  };
  const features = new Map<string, FeatureData>();
  for (const [id, timeline] of timelines) {
    const entry = entries.get(id);
    if (!entry || (timeline.owner && !features.has(timeline.owner.id))) continue;
    const inherited = timelines.get(inheritedFrom(timeline) ?? '');
    if (inherited && digestOf(inherited) === digestOf(timeline)) continue;
    features.set(id, entry.data);
    for (const [suffix, data] of entry.calls) features.set(id + suffix, data);
  }

  for (const data of features.values()) {
    for (const link of ['alias', 'extends', 'type', 'awaited'] as const) {
      if (!features.has(data[link] ?? '')) delete data[link];
    }
  }
  return [...features].sort(([a], [b]) => (a < b ? -1 : 1));
}

/** The entry that a look-up finds when a member has none of its own. */
function inheritedFrom({ id, owner, element }: Timeline): string | undefined {
  if (!owner) return undefined;
  const { alias, extends: base, type, kind } = owner.element;
  const suffix = id.slice(owner.id.length);
  const parent = alias ?? base;
  if (parent !== undefined) return parent + suffix;
  const holds = type !== undefined && kind !== 'function' && kind !== 'class' && !suffix.startsWith(INSTANCE);
  return holds ? type + INSTANCE + element.name : undefined;
}

function describe({ element, declared, present }: Timeline, snapshots: readonly Snapshot[]): FeatureData {
  // A tag that was later taken back does not count.
  const undeprecated = declared.findLastIndex((it) => it && !it.deprecated);
  const tagged = declared.findIndex((it, i) => it && i > undeprecated);
  const deprecated = present.map((has, i) => has && tagged >= 0 && i >= tagged);
  return {
    kind: element.kind,
    available: present.includes(false) ? rangeOf(present, snapshots) : undefined,
    deprecated: deprecated.includes(true) ? rangeOf(deprecated, snapshots) : undefined,
    alias: element.alias,
    extends: element.extends,
    type: element.type,
    awaited: element.awaited,
    evidence: ['typings'],
  };
}

/** The oldest snapshot stands for all before it, as nothing says when its elements came. */
function rangeOf(members: readonly boolean[], snapshots: readonly Snapshot[]): string {
  const starts = snapshots.map(({ edition }, i) => (i === 0 ? 0 : edition.version));
  return formatRange(ReleaseSet.where(starts, (start) => members[starts.indexOf(start)] as boolean));
}

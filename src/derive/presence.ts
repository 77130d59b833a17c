import { spells, type Snapshot, type Timeline } from './history.ts';
import { INSTANCE } from './surface.ts';

/**
 * Turns "declared" into "present". Typings lag, wobble and get rearranged, so a release lacks an element only where
 * nothing suggests that it has it.
 */
export function settlePresence(timelines: ReadonlyMap<string, Timeline>, snapshots: readonly Snapshot[]): void {
  for (const { id, element, present } of timelines.values()) {
    // A member that moved to a base was there before, on the heir.
    const origin = element.origin === id ? undefined : timelines.get(element.origin ?? '');
    if (origin) origin.present = origin.present.map((had, i) => had || (present[i] as boolean));
  }
  const reachable = reachableTypes(timelines, snapshots);
  for (const timeline of timelines.values()) {
    const { owner, element } = timeline;
    fillHoles(timeline.present, snapshots);
    if (!owner) {
      settleModule(timeline, snapshots);
      continue;
    }
    const ownerPresent = reachable.get(owner.id) ?? owner.present;
    carryOverUnlisted(timeline, owner, ownerPresent, snapshots);
    if (element.kind === 'interface') fillBetween(timeline.present);
    else if (!settleExport(timeline, owner, snapshots)) settleMember(timeline, snapshots);
    if (element.kind !== 'interface') keepWhileSpelt(timeline, owner, snapshots);
    timeline.present = timeline.present.map((has, i) => has && (ownerPresent[i] as boolean));
  }
}

/** An element that one set of typings lacks, between two that have it, was left out by mistake. */
function fillHoles(present: boolean[], snapshots: readonly Snapshot[]): void {
  for (let start = present.indexOf(true); start >= 0;) {
    const end = present.indexOf(true, start + 1);
    const hole = snapshots.slice(start + 1, Math.max(end, 0));
    if (new Set(hole.map(({ edition }) => edition.typings)).size === 1) present.fill(true, start, end);
    start = end;
  }
}

function settleModule(module: Timeline, snapshots: readonly Snapshot[]): void {
  const runs = snapshots.some(({ code }) => code.has(module.id));
  module.present = snapshots.map(({ code, apart }, i) => {
    return code.has(module.id) || ((module.present[i] as boolean) && !(runs && apart));
  });
}

/**
 * The releases where objects of each interface may exist. A name for a type often comes later than its objects: it is
 * renamed, or extracted from a literal or an heir. So it reaches as far as whatever refers to it.
 */
function reachableTypes(
  timelines: ReadonlyMap<string, Timeline>,
  snapshots: readonly Snapshot[],
): Map<string, boolean[]> {
  const reachable = new Map<string, boolean[]>();
  for (const { id, element, present } of timelines.values()) {
    if (element.kind !== 'interface') continue;
    // Separate typings name and drop types at their own pace, whatever objects the code makes.
    reachable.set(
      id,
      snapshots.map(({ apart }, i) => apart || (present[i] as boolean)),
    );
  }
  const references: [holder: Timeline, type: boolean[]][] = [];
  for (const holder of timelines.values()) {
    for (const id of new Set(holder.declared.flatMap((element) => element?.mentions ?? []))) {
      const { present = [] } = timelines.get(id) ?? {};
      const edges = [present.indexOf(true), present.lastIndexOf(true)];
      const type = reachable.get(id);
      if (type && edges.some((i) => holder.declared[i]?.mentions?.includes(id))) references.push([holder, type]);
    }
  }
  const reaches = ({ id, present, owner, declared }: Timeline, i: number): boolean =>
    (reachable.get(id) ?? present)[i] ||
    (!!owner && !owner.declared[i] && !!reachable.get(owner.id)?.[i] && !!declared[nearestDeclared(owner, i)]);
  for (let grew = true; grew;) {
    grew = false;
    for (const [holder, type] of references) {
      for (const i of snapshots.keys()) if (!type[i] && reaches(holder, i)) type[i] = grew = true;
    }
  }
  return reachable;
}

/** Where the owner is there but its typings are silent or incomplete, the nearest that speak stand in. */
function carryOverUnlisted(
  member: Timeline,
  owner: Timeline,
  ownerPresent: readonly boolean[],
  snapshots: readonly Snapshot[],
): void {
  const { name } = member.element;
  const had = [...member.present];
  const openWhereHad = new Set(owner.declared.map((element, i) => had[i] && element?.open));
  for (const [i, declared] of owner.declared.entries()) {
    if (had[i] || !ownerPresent[i]) continue;
    const { surface } = snapshots[i] as Snapshot;
    const held = declared?.kind === 'property' ? surface.get(declared.type ?? '') : undefined;
    if (!declared) member.present[i] = had[nearestDeclared(owner, i)] ?? false;
    else if (held && held.open === undefined) member.present[i] = surface.has(declared.type + INSTANCE + name);
    else member.present[i] = declared.open !== undefined && !openWhereHad.has(declared.open);
  }
}

function nearestDeclared({ declared }: Timeline, index: number): number {
  const next = declared.findIndex((element, i) => element && i >= index);
  return next >= 0 ? next : declared.findLastIndex(Boolean);
}

/** The code has the last word on an export against separate typings, once some release shows it there. */
function settleExport(timeline: Timeline, owner: Timeline, snapshots: readonly Snapshot[]): boolean {
  const { declared, present } = timeline;
  const { name } = timeline.element;
  const modules = snapshots.map(({ code }) => code.get(owner.id));
  if (name === 'default' || !modules.some((code) => code?.exports.has(name))) return false;
  for (const [i, code] of [...modules.entries()].reverse()) {
    if (!code) continue;
    // Any object may have such a key, so it only shows that an export of the next release is older.
    const likely = !!declared[i] || (code.keys.has(name) && !!present[i + 1]);
    present[i] = code.exports.has(name) || (code.opaque && likely) || (!snapshots[i]?.apart && !!present[i]);
  }
  return true;
}

/** Separate typings date a member only if the code agrees: it spells the name where they have it, and not elsewhere. */
function settleMember({ element, present, owner }: Timeline, snapshots: readonly Snapshot[]): void {
  // Any typings may omit what the class itself defines.
  const declarer = element.origin?.replace(INSTANCE, '.').split('.').at(-2);
  const defined = `${declarer ?? owner?.element.name}.${element.name}`;
  for (const [i, { code }] of snapshots.entries()) {
    // A module that spells out its exports is no instance of a class.
    if (code.get(owner?.id ?? '')?.opaque === false) continue;
    present[i] ||= [...code.values()].some(({ members }) => members.has(defined));
  }
  const spelt = snapshots.map((snapshot) => spells(snapshot, element.name));
  if (spelt.every((it) => it === undefined)) return;
  const attested = spelt.some((it, i) => it !== false && present[i]);
  for (const [i, it] of spelt.entries()) if (it || (it === false && !attested)) present[i] = true;
  fillBetween(present);
}

/** Typings drop an export long before the code does. Where the code hides its exports, its words have to do. */
function keepWhileSpelt({ element, present }: Timeline, owner: Timeline, snapshots: readonly Snapshot[]): void {
  for (const [i, { code }] of snapshots.entries()) {
    const module = code.get(owner.id);
    if (present[i - 1] && module?.opaque && module.words.has(element.name)) present[i] = true;
  }
}

function fillBetween(present: boolean[]): void {
  present.fill(true, present.indexOf(true), present.lastIndexOf(true));
}

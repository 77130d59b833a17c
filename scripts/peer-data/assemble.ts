import { Changelog } from '../../src/sdk/changelog.ts';
import type { FeatureData, FeatureKind } from '../../src/sdk/changelog-schema.ts';
import { formatRange, ReleaseSet } from '../../src/versions/index.ts';
import type { Measurement } from './measure.ts';
import type { Peer } from './peers.ts';
import type { Step } from './releases.ts';
import type { Declared } from './typings.ts';

export interface Assembly {
  features: Map<string, FeatureData>;
  /** The entries to keep even if every release has them: a test for one of these tells which branch runs. */
  essential: Set<string>;
}

/** Lays what the real releases have over what their typings declare. */
export function assemble(
  peer: Peer,
  steps: readonly Step[],
  measurements: readonly Measurement[],
  declared: Declared,
): Assembly {
  const ids = [...new Set(measurements.flatMap(Object.keys))].sort();
  const kindsOf = (id: string): (FeatureKind | 'field' | undefined)[] => measurements.map((it) => it[id]);
  const isModule = (id: string): boolean => kindsOf(id).includes('module');
  const typings = new Changelog({ version: 1, sdk: peer.name, releases: [], features: declared.features });
  const handed = new Set([
    ...(peer.hands ?? []).map(({ type }) => type),
    ...ids.filter((id) => kindsOf(id).includes('interface')),
  ]);
  // Own typings also describe modules that the probe does not load, and re-export the types of other packages.
  const isVouchedFor = (id: string): boolean => {
    const [module = '', name, inner] = id.replace(/\(.*/, '').split('.');
    const isOfType =
      declared.features[`${module}.${name}`]?.kind === 'interface' && (inner ?? 'prototype') === 'prototype';
    return (
      !peer.omit?.test(id) &&
      isModule(module) &&
      (name === undefined || isOfType || kindsOf(`${module}.${name}`).some(Boolean))
    );
  };
  const features = new Map(
    Object.entries(declared.spelt).filter(([id]) => peer.typings === 'separate' || isVouchedFor(id)),
  );
  const essential = new Set<string>();
  // The oldest release stands for all before it.
  const starts = steps.map(({ start }, i) => (i === 0 ? 0 : start));

  for (const id of ids) {
    const kinds = kindsOf(id);
    const { owner, name, isInstance } = split(id);
    const seen = kinds.filter((kind) => kind !== undefined && kind !== 'field');
    const kind = seen.findLast((each) => each !== 'interface') ?? seen[0];
    const isExport = owner === undefined || (isModule(owner) && !isInstance) || kind === 'interface';
    const isEssential = isExport || (isInstance && handed.has(owner));
    if (!kind || (isInstance && isModule(owner as string))) continue;
    if (owner !== undefined && kind !== 'interface' && !features.has(owner)) continue;

    const holder = typings.get(owner ?? '');
    const typed =
      typings.get(id) ?? (holder && (isInstance ? typings.instanceMember(holder, name) : typings.member(holder, name)));
    // `ts.factory.createBlock` is listed once, on the class of `factory`, where its parameters are.
    if (!isInstance && typed?.id !== id && handed.has(holder?.data.type ?? '')) continue;
    // An object that the probe was handed shows that its class has instances, not that it is exported.
    let present = kinds.map((each) => each !== undefined && (each !== 'interface' || kind === 'interface'));
    if (typed && peer.configurable?.includes(owner ?? '')) {
      present = present.map((has, i) => has || typed.available.has(steps[i]?.start ?? 0));
    }
    if (isInstance) present = whereNoInstances(present, kindsOf(owner as string));
    const releases = ReleaseSet.where(starts, (start) => present[starts.indexOf(start)] as boolean);
    const measured = releases.equals(ReleaseSet.all) ? undefined : formatRange(releases);
    features.set(id, {
      ...typed?.data,
      kind: typed && typed.data.kind !== 'interface' ? typed.data.kind : kind,
      available: kind === 'interface' ? typed?.data.available : measured,
      value: kind === 'property' && peer.truthy?.test(id) ? 'truthy' : undefined,
      evidence: kind === 'interface' && typed ? typed.data.evidence : undefined,
    });
    if (isEssential) essential.add(id);
  }

  for (const [id, link] of Object.entries(peer.links ?? {})) {
    const entry = features.get(id);
    if (!entry) throw new Error(`${id} has a link, but no release has it`);
    features.set(id, { ...entry, ...link });
    essential.add(id);
  }
  for (const [id, data] of Object.entries(peer.privates ?? {})) features.set(id, data);
  for (const id of handed) essential.add(id);
  return { features, essential };
}

/** Code that holds an instance does not run where there are none, so the nearest release that has them stands in. */
function whereNoInstances(present: readonly boolean[], owner: readonly unknown[]): boolean[] {
  return present.map((has, i) => {
    if (owner[i]) return has;
    const next = owner.findIndex((kind, later) => kind && later > i);
    return present[next >= 0 ? next : owner.findLastIndex(Boolean)] ?? false;
  });
}

/** The parts of an API path. The owner of a parameter or an option is its function. */
export function split(id: string): { owner?: string; name: string; isInstance: boolean } {
  const [, owner, instance, name = id] = /^([^(]+?)(?:(\.prototype)?\.([\w$]+)|\(.*)$/.exec(id) ?? [];
  return { owner, name, isInstance: instance !== undefined };
}

import type { FeatureKind } from '../../src/sdk/changelog-schema.ts';
import { keys } from '../../src/sdk/typescript/keys.ts';
import { allMembers, defaultSurface, libNames, workerSurface, type Surface } from './lib-surface.ts';
import type { Release } from './releases.ts';
import { runProbes, type Verdict } from './run-probes.ts';

/** What one release has. */
export interface Observation {
  /** In the default libraries, by the key in the changelog. */
  declared: Map<string, Declared>;
  /** In the libraries of a worker. */
  inWorkers: Map<string, Declared>;
  verdicts: Map<string, Verdict>;
}

export interface Declared {
  kind: FeatureKind;
  /** For a member or a number of type arguments: the key of its type or value, and the rest of its own key. */
  part?: { owner: string; suffix: string };
  extends?: string;
  type?: string;
}

export function observe(release: Release): Observation {
  const declared = declaredIn(defaultSurface(release));
  for (const name of libNames(release)) declared.set(keys.lib(name), { kind: 'language' });
  return { declared, inWorkers: declaredIn(workerSurface(release)), verdicts: runProbes(release) };
}

export function isSame(a: Observation, b: Observation): boolean {
  const text = ({ declared, inWorkers, verdicts }: Observation): string =>
    JSON.stringify([[...declared.keys()].sort(), [...inWorkers.keys()].sort(), [...verdicts]]);
  return text(a) === text(b);
}

export function declaredIn(surface: Surface): Map<string, Declared> {
  const declared = new Map<string, Declared>();
  const addPart = (kind: FeatureKind, owner: string, key: string): unknown =>
    declared.set(key, { kind, part: { owner, suffix: key.slice(owner.length) } });
  for (const [name, { arities, bases }] of surface.types) {
    declared.set(name, { kind: 'interface', extends: bases.find((base) => surface.types.has(base)) });
    for (const count of arities) addPart('parameter', name, keys.typeArguments(name, count));
    for (const member of allMembers(surface, name)) addPart('property', name, keys.member(name, member));
  }
  for (const [name, { type, members }] of surface.values) {
    const key = keys.value(name);
    declared.set(key, { kind: 'property', type: type && surface.types.has(type) ? type : undefined });
    for (const member of members) addPart('property', key, `${key}.${member}`);
  }
  return declared;
}

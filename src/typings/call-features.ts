import type { Node } from 'typescript/ast';
import { isClass } from '../analysis/syntax/kinds.ts';
import { keyOf, nameOf } from '../analysis/syntax/nodes.ts';
import type { FeatureData } from '../sdk/changelog-schema.ts';
import { formatRange, ReleaseSet } from '../versions/index.ts';
import { availabilityOf, docOf } from './availability.ts';
import { byName, parametersOf, partsOf } from './declarations.ts';
import type { Reading } from './routes.ts';

/** A position, or a key inside that argument, and the releases in which some overload takes it. */
interface Slot {
  argument: number;
  parameter: string;
  keys: readonly string[];
  available: ReleaseSet;
}

const DEEPEST_KEY = 3;

/**
 * The parameters and option keys that came later than the function `id`. `props` is the type of what a component takes
 * where it has no signature in sight.
 */
export function callFeatures(
  id: string,
  available: ReleaseSet,
  { signatures, props }: { signatures: readonly Node[]; props: Node | undefined },
  { declarations, since, isDated, mentions }: Reading,
): Map<string, FeatureData> {
  if (!isDated) return new Map();
  const slots = new Map<string, Slot>();
  const add = (slot: Slot): void => {
    const path = [slot.argument, ...slot.keys].join('.');
    slots.set(path, { ...slot, available: slot.available.union(slots.get(path)?.available ?? ReleaseSet.none) });
  };
  const addKeys = (outer: Slot, type: Node | undefined, noted?: ReadonlyMap<string, string>): void => {
    if (!type || outer.keys.length >= DEEPEST_KEY) return;
    for (const [key, members] of byName(declarations.membersOf(type))) {
      // Nobody writes an instance of a class as a literal.
      for (const member of mentions(key) ? members.filter(({ parent }) => !isClass(parent)) : []) {
        const keys = [...outer.keys, key];
        const note = since(noted?.get([outer.parameter, ...keys].join('.')) ?? '') ?? ReleaseSet.all;
        const slot = {
          ...outer,
          keys,
          available: outer.available.intersect(availabilityOf(member, since)).intersect(note),
        };
        add(slot);
        if (!partsOf(member).parameters) addKeys(slot, partsOf(member).type, noted);
      }
    }
  };

  const arity = Math.max(0, ...signatures.map((signature) => parametersOf(signature).length));
  for (const signature of signatures) {
    const parameters = parametersOf(signature);
    const rest = parameters.find((each) => partsOf(each).dotDotDotToken);
    for (let argument = 0; argument < arity; argument++) {
      const node = parameters[argument] ?? rest;
      if (!node) break;
      const slot = {
        argument,
        parameter: keyOf(nameOf(node)) ?? 'options',
        keys: [],
        available: availabilityOf(node, since),
      };
      add(slot);
      addKeys(slot, partsOf(node).type, docOf(signature)?.parameters);
    }
  }
  addKeys({ argument: 0, parameter: 'props', keys: [], available }, props);

  const features = new Map<string, FeatureData>();
  for (const { argument, parameter, keys, available: taken } of slots.values()) {
    // A key that came with its parameter is not lacking: the parameter is.
    const holder = keys.length > 0 ? slots.get([argument, ...keys.slice(0, -1)].join('.'))?.available : undefined;
    if (available.intersect(holder ?? ReleaseSet.all).isSubsetOf(taken)) continue;
    const key = keys.join('.');
    const suffix = key ? `{${key}}` : parameter;
    features.set(features.has(`${id}(${suffix})`) ? `${id}(${argument}: ${suffix})` : `${id}(${suffix})`, {
      kind: key ? 'option' : 'parameter',
      title: `the ${key ? `${key} option` : `${parameter} parameter`} of ${id}`,
      available: formatRange(taken),
      when: { on: [id], argument: [argument], key: key || undefined },
      evidence: ['tag'],
    });
  }
  return features;
}

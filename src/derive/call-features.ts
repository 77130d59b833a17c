import type { FeatureData } from '../sdk/changelog-schema.ts';
import { formatVersion } from '../versions/index.ts';
import type { Calls, Slot } from './calls.ts';
import { spells, type Snapshot, type Timeline } from './history.ts';

/** The parameters, option keys and string values that came later than their function, keyed by what follows its id. */
export function callFeatures(timeline: Timeline, snapshots: readonly Snapshot[]): Map<string, FeatureData> {
  const features = new Map<string, FeatureData>();
  const slots = new Map(timeline.declared.flatMap((element) => [...(element?.calls?.slots ?? [])]));
  for (const [path, slot] of slots) {
    if (slot.incidental || slot.keys.at(-1) === '*') continue;
    const since = snapshots[arrival(path, slot, timeline, snapshots)];
    if (!since) continue;
    const { argument, keys, value } = slot;
    const { suffix, title } = spell(slot);
    features.set(features.has(`(${suffix})`) ? `(${argument}: ${suffix})` : `(${suffix})`, {
      kind: slot.parent === undefined ? 'parameter' : 'option',
      title: `${title} of ${timeline.id}`,
      available: `>=${formatVersion(since.edition.version)}`,
      when: {
        on: [timeline.id],
        argument: [argument],
        key: keys.join('.') || undefined,
        values: value === undefined ? undefined : [value],
      },
      evidence: ['typings'],
    });
  }
  return features;
}

/** The snapshot after the last that surely lacks the slot, or -1 if none does. */
function arrival(path: string, slot: Slot, timeline: Timeline, snapshots: readonly Snapshot[]): number {
  const calls = timeline.declared.map((element, i) => (timeline.present[i] ? element?.calls : undefined));
  const isPosition = slot.parent === undefined;
  const first = calls.findIndex((it) => it && (isPosition ? it.arity > slot.argument : it.slots.has(path)));
  if (first < 0) return -1;
  const inCode = snapshots.map((snapshot) => codeTakes(slot, timeline.element.name, snapshot));
  // What the code never shows is beyond it, and the typings merely caught up.
  if (inCode.slice(first).every((it) => it === false)) return -1;
  const lacking = calls.findLastIndex((it, i) => i < first && it && lacks(it, slot) && !inCode[i]);
  return lacking < 0 ? -1 : lacking + 1;
}

/** A key that came with its parameter is not lacking: the parameter is. */
function lacks({ slots, anyKey, anyString, arity }: Calls, { parent, value }: Slot): boolean {
  if (parent === undefined) return true;
  const ancestors = [...anyKey].filter((path) => parent.startsWith(`${path}.`));
  if (!slots.has(parent) || arity === Infinity || ancestors.length > 0) return false;
  return !(value === undefined ? anyKey : anyString).has(parent);
}

/** `undefined` where the code does not tell. */
function codeTakes({ argument, keys, value }: Slot, name: string, snapshot: Snapshot): boolean | undefined {
  const word = value ?? keys.at(-1);
  if (word !== undefined) return spells(snapshot, word);
  const arities = [...snapshot.code.values()].flatMap((code) => code.arities.get(name) ?? []);
  if (arities.some((arity) => arity > argument)) return true;
  return arities.length > 0 && snapshot.apart ? false : undefined;
}

function spell({ parameter, keys, value }: Slot): { suffix: string; title: string } {
  const key = keys.join('.');
  const holder = key ? `${key} option` : `${parameter} parameter`;
  if (value === undefined) return { suffix: key ? `{${key}}` : parameter, title: `the ${holder}` };
  return { suffix: key ? `{${key}: '${value}'}` : `${parameter}: '${value}'`, title: `'${value}' as the ${holder}` };
}

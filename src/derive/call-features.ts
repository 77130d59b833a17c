import type { FeatureData } from '../sdk/changelog-schema.ts';
import { formatRange, ReleaseSet } from '../versions/index.ts';
import type { Calls, Slot } from './calls.ts';
import { spells, type Snapshot, type Timeline } from './history.ts';

/** The calls that each snapshot accepts, where it has the function. */
type History = readonly (Calls | undefined)[];

/**
 * The parameters, option keys and string values that came later than their function or went earlier, and the numbers
 * of arguments that not every release accepts. They are keyed by what follows the id of the function.
 */
export function callFeatures(timeline: Timeline, snapshots: readonly Snapshot[]): Map<string, FeatureData> {
  const features = new Map<string, FeatureData>();
  const history = timeline.declared.map((element, i) => (timeline.present[i] ? element?.calls : undefined));
  const slots = new Map<string, Slot>();
  for (const calls of new Set(history)) for (const [path, slot] of calls?.slots ?? []) slots.set(path, slot);
  for (const [path, slot] of slots) {
    if (slot.incidental || slot.keys.at(-1) === '*') continue;
    const available = releasesWith(path, slot, history, timeline.element.name, snapshots);
    if (!available) continue;
    const { argument, keys, value } = slot;
    const { suffix, title } = spell(slot);
    features.set(features.has(`(${suffix})`) ? `(${argument}: ${suffix})` : `(${suffix})`, {
      kind: slot.parent === undefined ? 'parameter' : 'option',
      title: `${title} of ${timeline.id}`,
      available,
      when: {
        on: [timeline.id],
        argument: [argument],
        key: keys.join('.') || undefined,
        values: value === undefined ? undefined : [value],
      },
      evidence: ['typings'],
    });
  }
  for (const [count, available] of shorterCalls(history, timeline, snapshots)) {
    features.set(`(fewer than ${count})`, {
      kind: 'parameter',
      title: `a call of ${timeline.id} with ${count === 1 ? 'no argument' : `fewer than ${count} arguments`}`,
      available,
      when: { on: [timeline.id], argument: [count - 1], shape: 'absent' },
      evidence: ['typings'],
    });
  }
  return features;
}

/** From after the last snapshot that surely lacks the slot yet, to the first that surely lacks it again. */
function releasesWith(
  path: string,
  slot: Slot,
  history: History,
  name: string,
  snapshots: readonly Snapshot[],
): string | undefined {
  const has = history.map((it) => it && (slot.parent === undefined ? it.arity > slot.argument : it.slots.has(path)));
  if (!has.includes(false) || !has.includes(true)) return undefined;
  const [first, last] = [has.indexOf(true), has.lastIndexOf(true)];
  const inCode = snapshots.map((snapshot) => codeTakes(slot, name, snapshot));
  // What the code never shows is beyond it, and the typings merely caught up.
  if (inCode.slice(first, last + 1).every((it) => it === false)) return undefined;
  const lacking = history.map((it, i) => it && !has[i] && lacks(it, slot) && !inCode[i]);
  // Typings drop an option long before the code stops reading it.
  const isGone = (i: number): boolean => !mentions(snapshots[i] as Snapshot, slot.value ?? slot.keys.at(-1));
  const start = lacking.findLastIndex((it, i) => it && i < first) + 1;
  const end = lacking.findIndex((it, i) => it && i > last && isGone(i));
  return start === 0 && end < 0 ? undefined : rangeBetween(start, end, snapshots);
}

function mentions({ code }: Snapshot, word: string | undefined): boolean {
  return word !== undefined && [...code.values()].some(({ words }) => words.has(word));
}

/**
 * The releases that accept fewer than some number of arguments, where a required parameter was inserted or taken out.
 * A parameter that only became optional or required does not count: that is mostly the typings being corrected.
 */
function shorterCalls(history: History, { owner }: Timeline, snapshots: readonly Snapshot[]): Map<number, string> {
  const ranges = new Map<number, string>();
  const shortest = history.map((calls) => calls?.overloads.toSorted((a, b) => a.required - b.required)[0]);
  for (const [i, after] of shortest.entries()) {
    const before = shortest[i - 1];
    if (!before || !after || before.required === after.required || snapshots[i]?.apart) continue;
    const grew = after.required > before.required;
    const [short, long] = grew ? [before, after] : [after, before];
    const needed = long.names.slice(0, long.required);
    const isShifted = short.names.some((name, position) => needed.indexOf(name) > position);
    // The method of an interface is often a callback, and gains what the SDK passes to it.
    const isAppended =
      grew && owner?.element.kind !== 'interface' && long.required > (history[i - 1]?.arity ?? Infinity);
    const others = grew ? shortest.slice(i) : shortest.slice(0, i);
    if ((isShifted || isAppended) && others.every((it) => !it || it.required >= long.required)) {
      ranges.set(long.required, grew ? rangeBetween(0, i, snapshots) : rangeBetween(i, -1, snapshots));
    }
  }
  return ranges;
}

/** The oldest snapshot stands for all before it, and an `end` of -1 is none. */
function rangeBetween(start: number, end: number, snapshots: readonly Snapshot[]): string {
  const from = start === 0 ? 0 : (snapshots[start] as Snapshot).edition.version;
  return formatRange(ReleaseSet.between(from, snapshots[end]?.edition.version));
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

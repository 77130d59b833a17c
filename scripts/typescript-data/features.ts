import type { FeatureData } from '../../src/sdk/changelog-schema.ts';
import { keys } from '../../src/sdk/typescript/keys.ts';
import { formatRange, makeVersion, parseVersion, ReleaseSet, versionParts } from '../../src/versions/index.ts';
import type { Declared, Observation } from './observe.ts';
import { PROBES } from './probes.ts';
import { minorOf } from './releases.ts';

type Features = Map<string, FeatureData>;

/** The observed releases, ascending. */
export type History = readonly (readonly [version: string, observation: Observation])[];

export function probedFeatures(history: History): Features {
  return new Map(
    Object.entries(PROBES).map(([id, { title, replacement }]) => [
      id,
      {
        kind: 'language',
        title,
        available: rangeOf(where(history, ({ verdicts }) => verdicts.get(id) === 'accepted')),
        withSkipLibCheck: rangeOf(where(history, ({ verdicts }) => verdicts.get(id) !== 'refused')),
        replacement,
      },
    ]),
  );
}

/**
 * Every global type and value, and every name of a library. A member is listed only where it is not as old as its
 * owner, or as the same member of the owner's base.
 */
export function libFeatures(history: History): Features {
  const newest = new Map<string, Declared>(history.flatMap(([, { declared }]) => [...declared]));
  const defaults = new Set(newest.keys());
  const isDefault = (key: string, { part }: Declared): boolean => defaults.has(part?.owner ?? key);
  for (const [, { inWorkers }] of history) {
    for (const [key, declared] of inWorkers) if (!isDefault(key, declared)) newest.set(key, declared);
  }
  const available = new Map(
    [...newest].map(([key, declared]) => [
      key,
      where(history, (seen) => seen[isDefault(key, declared) ? 'declared' : 'inWorkers'].has(key)),
    ]),
  );
  const availableOf = (key: string): ReleaseSet => available.get(key) ?? ReleaseSet.none;

  /** What a look-up would say of a member of `owner` that had no entry of its own. */
  const inherited = (owner: string, suffix: string): ReleaseSet => {
    const base = newest.get(owner)?.extends;
    if (base === undefined || !available.has(base + suffix)) return ReleaseSet.all;
    return isListed(base + suffix) ? availableOf(base + suffix) : inherited(base, suffix);
  };
  const isListed = (key: string): boolean => {
    const { kind, part } = newest.get(key) as Declared;
    if (!part) return true;
    if (kind === 'parameter') return key !== keys.typeArguments(part.owner, 0) || isGeneric(part.owner);
    return !availableOf(key).equals(inherited(part.owner, part.suffix).intersect(availableOf(part.owner)));
  };
  const isGeneric = (type: string): boolean => available.has(keys.typeArguments(type, 1));

  return new Map(
    [...newest]
      .filter(([key]) => isListed(key))
      .map(([key, { kind, extends: base, type }]) => [
        key,
        { kind, available: rangeOf(availableOf(key)), extends: base, type },
      ]),
  );
}

/** The globals of `@types/node` that some release lacks in its own libraries. */
export function nodeTypesFeatures(declared: ReadonlyMap<string, Declared>, libs: Features): Features {
  return new Map(
    [...declared]
      .filter(([key, { kind }]) => kind !== 'parameter' && libs.get(key)?.available !== undefined)
      .map(([key, { kind }]) => [keys.inNodeTypes(key), { kind }]),
  );
}

/** The first stable release of a minor is x.y.2 or so. It stands for the whole minor, as ranges are written that way. */
function where(history: History, test: (observation: Observation) => boolean): ReleaseSet {
  const passing = new Map(
    history.map(([version, observation], index) => {
      const exact = parseVersion(version) ?? 0;
      const [major, minor] = versionParts(exact);
      const startsMinor = minorOf(history[index - 1]?.[0] ?? '') !== minorOf(version);
      return [index === 0 ? 0 : startsMinor ? makeVersion(major, minor) : exact, test(observation)];
    }),
  );
  return ReleaseSet.where([...passing.keys()], (start) => passing.get(start) === true);
}

function rangeOf(releases: ReleaseSet): string | undefined {
  return releases.equals(ReleaseSet.all) ? undefined : formatRange(releases);
}

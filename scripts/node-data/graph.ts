import { parseVersion, type Version } from '../../src/versions/index.ts';
import type { StoredObservations } from './observations.ts';

/** A set of measured releases: bit `i` stands for the `i`th. */
export type Mask = bigint;

/** Where a path leads: each object, by the name that reflection gave it, with the releases where it is that one. */
export type Place = ReadonlyMap<string, Mask>;

export type Seen = 'function' | 'object' | 'symbol' | 'value' | 'getter' | 'undefined';

/** What the releases have under one name of one owner. */
export interface Sighting {
  /** The name is there, and does not read as `undefined`. */
  present: Mask;
  /** It is there without inheritance. */
  own: Mask;
  as: Partial<Record<Seen, Mask>>;
  place: Map<string, Mask>;
}

interface Edge {
  seen: Seen;
  target: string;
  mask: Mask;
}

const BASE = '__proto__';

/** The object graphs of all measured releases at once, so that one look-up answers for each of them. */
export class Graph {
  readonly releases: readonly string[];
  readonly all: Mask;
  readonly #edges = new Map<string, Map<string, Edge[]>>();

  constructor({ releases, facts }: StoredObservations) {
    this.releases = releases;
    this.all = (1n << BigInt(releases.length)) - 1n;
    const onwards = new Map(releases.map((release, i) => [release, (this.all >> BigInt(i)) << BigInt(i)]));
    for (const [fact, flips] of Object.entries(facts)) {
      const [owner = '', name = '', seen, target = `${owner}.${name}`] = fact.split(' ');
      const mask = flips.split(' ').reduce((sum, flip) => sum ^ (onwards.get(flip) ?? 0n), 0n);
      const members = this.#edges.get(owner) ?? new Map<string, Edge[]>();
      members.set(name, [...(members.get(name) ?? []), { seen: seen as Seen, target, mask }]);
      this.#edges.set(owner, members);
    }
  }

  oldest(mask: Mask): Version | undefined {
    const release = mask ? this.releases[(mask & -mask).toString(2).length - 1] : undefined;
    return release === undefined ? undefined : parseVersion(release);
  }

  root(name: string): Place {
    return new Map([[name, this.all]]);
  }

  member(owner: Place, name: string): Sighting {
    const sighting: Sighting = { present: 0n, own: 0n, as: {}, place: new Map() };
    let settled = 0n;
    for (const level of this.chain(owner)) {
      for (const [node, where] of level) {
        for (const { seen, target, mask } of this.#edges.get(node)?.get(name) ?? []) {
          const found = mask & where & ~settled;
          if (!found) continue;
          settled |= found;
          sighting.as[seen] = (sighting.as[seen] ?? 0n) | found;
          if (level === owner) sighting.own |= found;
          if (seen !== 'undefined') sighting.present |= found;
          if (seen === 'function' || seen === 'object') add(sighting.place, target, found);
        }
      }
    }
    return sighting;
  }

  /** The names that any release has directly on it. */
  names(owner: Place): string[] {
    const names = new Set<string>();
    for (const [node, where] of owner) {
      for (const [name, edges] of this.#edges.get(node) ?? []) {
        if (name !== BASE && name !== 'prototype' && edges.some(({ mask }) => mask & where)) names.add(name);
      }
    }
    return [...names];
  }

  /** An object and its bases, nearest first, short of `Object.prototype` and `Function.prototype`. */
  *chain(start: Place): Generator<Place> {
    for (let level = start; level.size > 0;) {
      yield level;
      const bases = new Map<string, Mask>();
      for (const [node, where] of level) {
        for (const { target, mask } of this.#edges.get(node)?.get(BASE) ?? []) add(bases, target, mask & where);
      }
      level = bases;
    }
  }
}

function add(place: Map<string, Mask>, node: string, mask: Mask): void {
  if (mask) place.set(node, (place.get(node) ?? 0n) | mask);
}

export function extent(place: Place): Mask {
  return [...place.values()].reduce((sum, mask) => sum | mask, 0n);
}

/** `first`, and `second` in the releases where `first` leads nowhere. */
export function orElse(first: Place, second: Place): Place {
  const place = new Map(first);
  const covered = extent(first);
  for (const [node, mask] of second) add(place, node, mask & ~covered);
  return place;
}

/** The newest release of a set, alone. */
export function newest(mask: Mask): Mask {
  return mask && 1n << BigInt(mask.toString(2).length - 1);
}

/** The same place, in only the newest release that has it. */
export function latest(place: Place): Place {
  const release = newest(extent(place));
  return new Map([...place].filter(([, mask]) => mask & release).map(([node]) => [node, release]));
}

/** Whether both are one object in some release. */
export function meets(a: Place, b: Place): boolean {
  return [...a].some(([node, mask]) => mask & (b.get(node) ?? 0n));
}

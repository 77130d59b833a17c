import { cached } from '../collections/cached.ts';
import { append } from '../collections/multimap.ts';
import type { FeatureData } from './changelog-schema.ts';
import { instanceOwner, lastName, type Changelog, type Feature } from './changelog.ts';
import type { ReleaseSet } from '../versions/index.ts';

export const memberIndex: (changelog: Changelog) => MemberIndex = cached(
  (changelog: Changelog) => new MemberIndex(changelog),
);

/**
 * A changelog's members and classes by name, for when the route to them is not known. It holds ids, and makes entries
 * only of those that are asked for: a check meets few of the thousands.
 */
class MemberIndex {
  /** The parameters, options and events. */
  readonly triggered: Feature[] = [];
  /** The entries about a result that changed. */
  readonly results: Feature[] = [];
  readonly #changelog: Changelog;
  readonly #named = new Map<string, string[]>();
  readonly #classes = new Map<string, string[]>();
  readonly #leads = new Map<string, string[]>();
  readonly #members = new Map<string, string[]>();
  readonly #found = new Map<string, readonly Feature[]>();
  readonly #existence = new Map<Feature, ReleaseSet>();
  readonly #producerNames = new Map<string, Set<string>>();

  constructor(changelog: Changelog) {
    this.#changelog = changelog;
    const { features } = changelog.data;
    for (const id of Object.keys(features)) {
      const { kind, type, awaited, typings, when, alias, extends: base, result, field } = features[id] as FeatureData;
      if (when) this.triggered.push(changelog.get(id) as Feature);
      if (result ?? field) this.results.push(changelog.get(id) as Feature);
      if (when || kind === 'language') continue;
      const name = lastName(id);
      const owner = instanceOwner({ id, name });
      append(this.#named, name, id);
      if (owner !== undefined) append(this.#members, owner, id);
      if (kind === 'class' || kind === 'interface') append(this.#classes, name, id);
      if (typings) for (const each of typings) append(this.#classes, each, id);
      if (alias) append(this.#leads, alias, id);
      if (base) append(this.#leads, base, id);
      if (awaited ?? type) append(this.#leads, (awaited ?? type) as string, id);
    }
  }

  /** The last part of each API path, with the ids that end in it. Syntax and triggered entries have none. */
  get names(): ReadonlyMap<string, readonly string[]> {
    return this.#named;
  }

  instanceMembers(name: string): readonly Feature[] {
    return this.#entries('instance', name, this.#named, (each) => instanceOwner(each) !== undefined);
  }

  staticMembers(name: string): readonly Feature[] {
    return this.#entries('static', name, this.#named, (each) => instanceOwner(each) === undefined);
  }

  /** The classes that typings may mean by a name. */
  classes(name: string): readonly Feature[] {
    return this.#entries('class', name, this.#classes);
  }

  /** The other entries that have the members of this one: its aliases, its subclasses, and what gives an instance. */
  leadsTo(id: string): readonly Feature[] {
    return this.#entries('lead', id, this.#leads);
  }

  /** A class and those that extend it directly. */
  family(id: string): string[] {
    return [id, ...this.leadsTo(id).flatMap((each) => (each.data.extends === id ? each.id : []))];
  }

  /** Whether some class that inherits from `base` has a member of this name. */
  isInSubclass(base: Feature, name: string): boolean {
    return this.instanceMembers(name).some((member) => {
      const owner = this.#changelog.get(instanceOwner(member) ?? '');
      return owner !== undefined && this.#changelog.lineage(owner).includes(base);
    });
  }

  /** The names of the functions of other classes that return an instance. */
  producerNames(id: string): ReadonlySet<string> {
    let names = this.#producerNames.get(id);
    if (!names) {
      const producers = this.leadsTo(id).filter(
        (each) => (each.data.awaited ?? each.data.type) === id && instanceOwner(each) !== id,
      );
      this.#producerNames.set(id, (names = new Set(producers.map(({ name }) => name))));
    }
    return names;
  }

  /** The releases that have instances of a class. That may be before it has a name. */
  existence(feature: Feature): ReleaseSet {
    let releases = this.#existence.get(feature);
    if (!releases) {
      const owner = this.#changelog.canonical(feature);
      const members = this.#entries('member', owner.id, this.#members);
      releases = members.reduce((set, { available }) => set.union(available), feature.available.union(owner.available));
      this.#existence.set(feature, releases);
    }
    return releases;
  }

  #entries(
    list: string,
    key: string,
    ids: ReadonlyMap<string, readonly string[]>,
    test?: (feature: Feature) => boolean,
  ): readonly Feature[] {
    if (!ids.has(key)) return NONE;
    let entries = this.#found.get(`${list} ${key}`);
    if (!entries) {
      const all = (ids.get(key) ?? []).map((id) => this.#changelog.get(id) as Feature);
      this.#found.set(`${list} ${key}`, (entries = test ? all.filter(test) : all));
    }
    return entries;
  }
}

const NONE: readonly Feature[] = [];

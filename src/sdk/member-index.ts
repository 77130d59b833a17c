import { cached } from '../collections/cached.ts';
import { append } from '../collections/multimap.ts';
import { instanceOwner, type Changelog, type Feature } from './changelog.ts';
import type { ReleaseSet } from '../versions/index.ts';

export const memberIndex: (changelog: Changelog) => MemberIndex = cached(
  (changelog: Changelog) => new MemberIndex(changelog),
);

/** A changelog's members and classes by name, for when the route to them is not known. */
class MemberIndex {
  /** The parameters, options and events. */
  readonly triggered: Feature[] = [];
  readonly #changelog: Changelog;
  readonly #instanceMembers = new Map<string, Feature[]>();
  readonly #staticMembers = new Map<string, Feature[]>();
  readonly #classes = new Map<string, Feature[]>();
  readonly #members = new Map<string, Feature[]>();
  readonly #producers = new Map<string, Feature[]>();
  readonly #subclasses = new Map<string, Feature[]>();
  readonly #leads = new Map<string, Feature[]>();
  readonly #existence = new Map<Feature, ReleaseSet>();
  readonly #producerNames = new Map<string, Set<string>>();

  constructor(changelog: Changelog) {
    this.#changelog = changelog;
    for (const feature of changelog.features()) {
      const { kind, type, awaited, typings, when } = feature.data;
      if (when) this.triggered.push(feature);
      if (when || kind === 'language') continue;
      const owner = instanceOwner(feature);
      append(owner === undefined ? this.#staticMembers : this.#instanceMembers, feature.name, feature);
      if (owner !== undefined) append(this.#members, owner, feature);
      if (kind === 'class' || kind === 'interface') append(this.#classes, feature.name, feature);
      for (const name of typings ?? []) append(this.#classes, name, feature);
      if (awaited ?? type) append(this.#producers, (awaited ?? type) as string, feature);
      for (const target of [feature.data.alias, feature.data.extends, awaited ?? type])
        if (target) append(this.#leads, target, feature);
      if (feature.data.extends) append(this.#subclasses, feature.data.extends, feature);
    }
  }

  instanceMembers(name: string): readonly Feature[] {
    return this.#instanceMembers.get(name) ?? [];
  }

  staticMembers(name: string): readonly Feature[] {
    return this.#staticMembers.get(name) ?? [];
  }

  /** The classes that typings may mean by a name. */
  classes(name: string): readonly Feature[] {
    return this.#classes.get(name) ?? [];
  }

  /** The other entries that have the members of this one: its aliases, its subclasses, and what gives an instance. */
  leadsTo(id: string): readonly Feature[] {
    return this.#leads.get(id) ?? [];
  }

  /** A class and those that extend it directly. */
  family(id: string): string[] {
    return [id, ...(this.#subclasses.get(id) ?? []).map((each) => each.id)];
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
      const producers = (this.#producers.get(id) ?? []).filter((each) => instanceOwner(each) !== id);
      this.#producerNames.set(id, (names = new Set(producers.map(({ name }) => name))));
    }
    return names;
  }

  /** The releases that have instances of a class. That may be before it has a name. */
  existence(feature: Feature): ReleaseSet {
    let releases = this.#existence.get(feature);
    if (!releases) {
      const owner = this.#changelog.canonical(feature);
      const members = this.#members.get(owner.id) ?? [];
      releases = members.reduce((set, { available }) => set.union(available), feature.available.union(owner.available));
      this.#existence.set(feature, releases);
    }
    return releases;
  }
}

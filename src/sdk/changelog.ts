import { readFileSync } from 'node:fs';
import { parseVersion, ReleaseSet, type Notation, type Version } from '../versions/index.ts';
import type { ChangelogData, FeatureData } from './changelog-schema.ts';
import { notationOf } from './notations.ts';

/** An entry of a changelog, with its ranges read. */
export interface Feature {
  /** The API path, such as `fs.cpSync`. */
  readonly id: string;
  /** The last part of the path: what code spells. */
  readonly name: string;
  readonly available: ReleaseSet;
  readonly data: FeatureData;
}

const INSTANCE = '.prototype.';
/** Bounds a walk along `alias` or `extends`, which a user's changelog may have made circular. */
const LONGEST_CHAIN = 16;

/** What is known of one SDK, indexed for look-up. */
export class Changelog {
  readonly data: ChangelogData;
  readonly releases: readonly Version[];
  readonly notation: Notation;
  readonly #features = new Map<string, Feature>();
  readonly #ranges = new Map<string, ReleaseSet>();
  #all: readonly Feature[] | undefined;

  constructor(data: ChangelogData) {
    this.data = data;
    this.notation = notationOf(data.sdk);
    this.releases = data.releases.flatMap((text) => parseVersion(text) ?? []).sort((a, b) => a - b);
  }

  /** The set for a range in the data. No range is no release. */
  range(text: string | undefined): ReleaseSet {
    if (text === undefined) return ReleaseSet.none;
    let set = this.#ranges.get(text);
    if (!set) this.#ranges.set(text, (set = this.notation.parse(text) ?? ReleaseSet.none));
    return set;
  }

  /** An entry is made on first use, as some changelogs have thousands that a run never asks for. */
  get(id: string): Feature | undefined {
    let feature = this.#features.get(id);
    if (!feature && Object.hasOwn(this.data.features, id)) this.#features.set(id, (feature = new Entry(this, id)));
    return feature;
  }

  features(): Iterable<Feature> {
    return (this.#all ??= Object.keys(this.data.features).flatMap((id) => this.get(id) ?? []));
  }

  module(name: string): Feature | undefined {
    const feature = this.get(name);
    return feature?.data.kind === 'module' ? feature : undefined;
  }

  global(name: string): Feature | undefined {
    const feature = this.get(`globalThis.${name}`) ?? this.get(name);
    const kind = feature?.data.kind;
    return kind === 'module' || kind === 'interface' || kind === 'language' ? undefined : feature;
  }

  /** The entry that lists the members of `feature`. */
  canonical(feature: Feature): Feature {
    let current = feature;
    for (let hops = 0; current.data.alias && hops < LONGEST_CHAIN; hops++) {
      current = this.get(current.data.alias) ?? current;
    }
    return current;
  }

  /** A class and its bases, nearest first. */
  lineage(feature: Feature): Feature[] {
    const classes: Feature[] = [];
    for (let next: Feature | undefined = feature; next && classes.length < LONGEST_CHAIN;) {
      const current = this.canonical(next);
      classes.push(current);
      next = current.data.extends === undefined ? undefined : this.get(current.data.extends);
    }
    return classes;
  }

  /** An export, a static, or a member of an object that is an instance of some class. */
  member(owner: Feature, name: string): Feature | undefined {
    const own = this.get(`${owner.id}.${name}`) ?? this.#inherited(owner, '.', name);
    if (own) return own;
    const { kind, type } = this.canonical(owner).data;
    const held = kind !== 'function' && kind !== 'class' && type !== undefined ? this.get(type) : undefined;
    return held && this.instanceMember(held, name);
  }

  instanceMember(owner: Feature, name: string): Feature | undefined {
    return this.#inherited(owner, INSTANCE, name);
  }

  #inherited(owner: Feature, separator: string, name: string): Feature | undefined {
    for (const { id } of this.lineage(owner)) {
      const member = this.get(id + separator + name);
      if (member) return member;
    }
    return undefined;
  }
}

/** Its range is read on first use, as a run asks about few features. */
class Entry implements Feature {
  readonly id: string;
  readonly name: string;
  readonly data: FeatureData;
  readonly #changelog: Changelog;
  #available: ReleaseSet | undefined;

  constructor(changelog: Changelog, id: string) {
    this.id = id;
    this.name = lastName(id);
    this.data = changelog.data.features[id] as FeatureData;
    this.#changelog = changelog;
  }

  get available(): ReleaseSet {
    const { available } = this.data;
    return (this.#available ??= available === undefined ? ReleaseSet.all : this.#changelog.range(available));
  }
}

/** A symbol-keyed member is spelt `Array.prototype.[Symbol.iterator]`. */
export function lastName(id: string): string {
  return id.slice(id.endsWith(']') ? id.lastIndexOf('[') : id.lastIndexOf('.') + 1);
}

/** The id of the class, for a member of its instances. */
export function instanceOwner({ id, name }: Pick<Feature, 'id' | 'name'>): string | undefined {
  const owner = id.slice(0, -name.length);
  return owner.endsWith(INSTANCE) ? owner.slice(0, -INSTANCE.length) : undefined;
}

const bundled = new Map<string, Changelog | undefined>();

/** The changelog that ships with sdkcheck, if any. Tests validate these, so a run need not. */
export function bundledChangelog(sdk: string): Changelog | undefined {
  if (!bundled.has(sdk)) bundled.set(sdk, /^(@[\w-]+\/)?[\w-]+$/.test(sdk) ? readBundled(sdk) : undefined);
  return bundled.get(sdk);
}

function readBundled(sdk: string): Changelog | undefined {
  const name = sdk.replace(/^@(.+)\//, '$1__');
  try {
    const text = readFileSync(new URL(`../../../api-changelog/${name}.json`, import.meta.url), 'utf8');
    return new Changelog(JSON.parse(text) as ChangelogData);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

import type { ts } from 'ts-morph';
import { publicApi, type Api, type Sources } from './api.ts';
import { DECLARED_AS, NAMED_LATE, UNLISTED_NAMES, UNOBSERVABLE } from './corrections.ts';
import { docsClaim } from './docs/claims.ts';
import { extent, latest, meets, newest, orElse, type Place } from './graph.ts';
import { isStandard } from './typings.ts';

interface Class {
  api: Api;
  prototype: Place;
  sample: Place;
  members?: Map<string, Api>;
}

/** Adds the classes that only a sample shows, links each class to its base, and adds the members of instances. */
export function addInstances(apis: Map<string, Api>, sources: Sources): void {
  const { graph, typings } = sources;
  addHiddenClasses(apis, sources);
  const classes = new Map<Api, Class>();
  for (const api of apis.values()) {
    if (api.alias) continue;
    const prototype = graph.member(api.place, 'prototype').place;
    const sample = graph.member(graph.root('sample'), api.id).place;
    if (prototype.size + sample.size === 0) continue;
    api.instanceType = typings.instanceType(DECLARED_AS[api.id] ?? api.id, api.symbol && typings.typeOf(api.symbol));
    classes.set(api, { api, prototype, sample });
  }

  const classOf = (object: Place, except?: Api): Api | undefined => {
    for (const level of graph.chain(latest(object))) {
      const found = [...classes.values()].find(({ api, prototype }) => api !== except && meets(prototype, level));
      if (found) return found.api;
    }
    return undefined;
  };
  for (const { api, prototype, sample } of classes.values()) {
    const declaredBases = api.instanceType?.getBaseTypes()?.map((type) => type.getSymbol()) ?? [];
    const hiddenBase = [...classes.keys()].find(
      (other) =>
        other.kind === 'interface' && other.inModule && declaredBases.includes(other.instanceType?.getSymbol()),
    );
    api.base = hiddenBase ?? classOf(prototype.size > 0 ? prototype : sample, api);
  }
  for (const api of apis.values()) {
    if (api.kind === 'property' || (api.kind === 'module' && !classes.has(api))) api.instanceOf = classOf(api.place);
  }

  const membersOf = (current: Class): Map<string, Api> => {
    const base = current.api.base && classes.get(current.api.base);
    return (current.members ??= instanceMembers(current, base ? membersOf(base) : new Map(), sources));
  };
  for (const current of classes.values()) {
    for (const member of membersOf(current).values()) apis.set(member.id, member);
  }
}

function addHiddenClasses(apis: Map<string, Api>, sources: Sources): void {
  const { graph, typings } = sources;
  const samples = graph.root('sample');
  for (const id of graph.names(samples)) {
    if (apis.get(id)?.present) continue;
    const inModule = apis.get(id.split('.')[0] ?? '')?.kind === 'module';
    const { present } = graph.member(samples, id);
    const { place } = graph.member(graph.root('class'), id);
    const name = id.slice(id.lastIndexOf('.') + 1);
    const claims = [docsClaim(id, inModule)].filter((claim) => claim !== undefined);
    const api: Api = {
      id,
      name,
      kind: 'interface',
      owner: undefined,
      inModule,
      present,
      place,
      claims,
      symbol: undefined,
      unobserved: 0n,
    };
    apis.set(id, api);
    if (place.size === 0) continue;

    // The statics of a hidden base show on its subclasses.
    const subclass = apis.get(DECLARED_AS[id] ?? '')?.symbol;
    for (const [key, symbol] of typings.members(subclass && typings.typeOf(subclass))) {
      const sighting = graph.member(place, key);
      const member = publicApi({ id: `${id}.${key}`, name: key, owner: api, inModule, symbol, sighting }, sources);
      if (member?.kind === 'function' && member.present) apis.set(member.id, member);
    }
  }
}

/** All members by name: those of the base, and in their place or beside them those that this class must list itself. */
function instanceMembers(current: Class, inherited: Map<string, Api>, sources: Sources): Map<string, Api> {
  const { graph, typings } = sources;
  const { api: owner, prototype, sample } = current;
  const instance = orElse(sample, prototype);
  const observed = extent(instance);
  const declared = typings.members(owner.instanceType);
  const seen = [...graph.chain(instance), prototype].flatMap((level) => graph.names(level));
  const members = new Map(inherited);

  for (const name of [...new Set([...seen, ...declared.keys(), ...inherited.keys()])].sort()) {
    if (UNLISTED_NAMES.has(name)) continue;
    const sighting = graph.member(instance, name);
    const onPrototype = graph.member(prototype, name);
    const symbol = declared.get(name);
    const fromBase = inherited.get(name);
    const id = `${owner.id}.prototype.${name}`;
    const own = publicApi({ id, name, owner, inModule: owner.inModule, symbol, sighting }, sources);
    const member = own ?? (fromBase && { ...fromBase, id, owner, present: sighting.present });
    if (!member || (name in Object.prototype && !sighting.present)) continue;
    member.place = new Map();
    member.present |= name in Object.prototype ? observed : onPrototype.present;
    const declaredHere = symbol !== undefined && isDeclaredOn(symbol, owner.instanceType);

    if (fromBase) {
      // A subclass may have no sample, or set a field of its base lazily.
      if (member.kind === 'property') member.present |= fromBase.present & observed;
      const agrees = !member.present || ((member.present ^ fromBase.present) & observed & ~fromBase.unobserved) === 0n;
      const overrides = member.kind === 'function' && declaredHere && onPrototype.own & newest(observed);
      if (agrees && !overrides) continue;
    } else if (!member.present) {
      if (!symbol) continue;
      // A method that no sample has is behind a flag. A field may just not be set yet.
      const wouldShow = member.kind === 'function' && (isStandard(symbol) || sample.size > 0);
      if (!wouldShow || typings.isOptional(symbol)) member.unobserved = observed;
    } else if (member.kind === 'property' && owner.inModule) {
      // With no sample, a getter that appears may have been a plain field before.
      const beforeFirst = (member.present & -member.present) - 1n;
      member.unobserved = observed & ~extent(sample) & (sample.size > 0 ? ~member.present : beforeFirst);
    }
    if (NAMED_LATE.has(owner.id)) member.unobserved |= (observed & -observed) - 1n;
    if (UNOBSERVABLE.has(id)) member.unobserved = observed;
    members.set(name, member);
  }
  return members;
}

function isDeclaredOn(member: ts.Symbol, type: ts.Type | undefined): boolean {
  const homes = type?.getSymbol()?.declarations ?? [];
  return member.declarations?.some(({ parent }) => homes.includes(parent as ts.Declaration)) ?? false;
}

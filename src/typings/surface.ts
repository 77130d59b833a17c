import { ModifierFlags, type Node } from 'typescript/ast';
import { SymbolFlags, type Symbol as TypeSymbol } from 'typescript/sync';
import { K } from '../analysis/syntax/kinds.ts';
import { hasModifier, isStatic, keyOf, nameOf } from '../analysis/syntax/nodes.ts';
import type { FeatureData, FeatureKind } from '../sdk/changelog-schema.ts';
import { formatRange, ReleaseSet } from '../versions/index.ts';
import { callFeatures } from './call-features.ts';
import { availabilityOf, STATUSES, tagOn } from './availability.ts';
import { alternativesOf, basesOf, byName, isSignature, partsOf, referenceName } from './declarations.ts';
import { plainText } from './doc-comment.ts';
import type { Reading, Route } from './routes.ts';

/** What the tags of an SDK's typings say, in the terms of a changelog. */
export interface Surface {
  features: Map<string, FeatureData>;
  /** The text of each `@deprecated` and `@experimental` tag, by `<tag> <id>`. */
  remarks: Map<string, string>;
  /** By function or class, the releases that have all of its overloads, where that is not all that have it. */
  overloads: Map<string, ReleaseSet>;
}

export function readSurface(module: string, routes: readonly Route[], reading: Reading): Surface {
  const reader = new SurfaceReader(module, reading);
  reader.addRoutes(routes);
  return reader.surface;
}

const PROMISE = /^(Promise|PromiseLike|Thenable)$/;
const COMPONENT = /(^|\.)(FC|FunctionComponent|ComponentType|(ForwardRef|Named)?ExoticComponent)$/;
/** Of the declarations that share a name, those of the first of these kinds date it. */
const PRECEDENCE = [
  K.ClassDeclaration,
  K.FunctionDeclaration,
  K.VariableDeclaration,
  K.EnumDeclaration,
  K.InterfaceDeclaration,
  K.TypeAliasDeclaration,
];
const DEEPEST = 6;

class SurfaceReader {
  readonly surface: Surface = { features: new Map(), remarks: new Map(), overloads: new Map() };
  readonly #module: string;
  readonly #reading: Reading;
  readonly #ids = new Map<TypeSymbol, string>();
  readonly #taken = new Set<string>();
  readonly #queue: Route[] = [];

  constructor(module: string, reading: Reading) {
    this.#module = module;
    this.#reading = reading;
  }

  addRoutes(routes: readonly Route[]): void {
    for (const route of routes) {
      if (!this.#ids.has(route.symbol)) this.#ids.set(route.symbol, route.id);
      this.#taken.add(route.id);
      this.#queue.push(route);
    }
    for (const route of this.#queue) this.#addRoute(route);
    // A default import has the value of its module, so the module leads on to the default export.
    for (const [id, data] of this.surface.features) {
      if (data.kind === 'module' && this.surface.features.has(`${id}.default`)) data.alias ??= `${id}.default`;
    }
  }

  #addRoute({ id, symbol, open, hops, isModule }: Route): void {
    const all = this.#reading.declarations.of(symbol);
    const kind = PRECEDENCE.find((each) => all.some((node) => node.kind === each));
    const nodes = kind === undefined ? all : all.filter((node) => node.kind === kind);
    const canonical = this.#ids.get(symbol) as string;
    const data = this.#add(id, isModule ? 'module' : kindOf(symbol, nodes), nodes, open, hops);
    // A namespace may stand under several names, of which a module's is the first.
    if (canonical !== id) return void (data.alias = canonical);

    const name = keyOf(nameOf(nodes[0] ?? ({} as Node)));
    if (name !== undefined && !id.endsWith(`.${name}`)) data.typings = [name];
    const bodies = all.flatMap((node) => {
      const aliased = node.kind === K.TypeAliasDeclaration ? partsOf(node).type : undefined;
      return aliased?.kind === K.IntersectionType ? (partsOf(aliased).types ?? []) : (aliased ?? node);
    });
    const references = bodies.filter((body) => body.kind === K.TypeReference);
    const [base, ...mixins] = [...bodies.flatMap(basesOf), ...references].filter((each) => this.#idOf(each));
    data.extends = base && this.#idOf(base);
    const members = [
      ...bodies.flatMap((body) => [...(partsOf(body).members ?? [])]),
      ...mixins.flatMap((mixin) => this.#reading.declarations.membersOf(mixin)),
    ];
    const isOwn = (member: Node): boolean => member.kind === K.EnumMember || isStatic(member);
    // The compiler inlines the members of a `const enum`, so no release is asked for them.
    if (!(symbol.flags & SymbolFlags.ConstEnum)) this.#addMembers(`${id}.`, members.filter(isOwn), 0);
    this.#addMembers(
      `${id}.prototype.`,
      members.filter((member) => !isOwn(member)),
      0,
      base,
    );
    if (symbol.flags & SymbolFlags.Value && (isModule || id.endsWith('.default') || this.#isNamed(id, name)))
      this.#describeValue(id, data, nodes, 0);
  }

  #isNamed(id: string, name: string | undefined): boolean {
    const { mentions } = this.#reading;
    return mentions(id.slice(id.lastIndexOf('.') + 1)) || (name !== undefined && mentions(name));
  }

  #add(
    id: string,
    kind: FeatureKind,
    nodes: readonly Node[],
    open: ReleaseSet,
    hops: readonly Node[] = [],
  ): FeatureData {
    const available = nodes.length > 0 ? open.intersect(this.#inAny(nodes)) : open;
    const data: FeatureData = available.equals(ReleaseSet.all)
      ? { kind }
      : { kind, available: formatRange(available), evidence: ['tag'] };
    for (const status of STATUSES) {
      // One deprecated overload does not deprecate the function.
      const texts = nodes.map((node) => tagOn(node, status));
      const text =
        hops.map((hop) => tagOn(hop, status)).find((each) => each !== undefined) ??
        (texts.includes(undefined) ? undefined : texts[0]);
      if (text === undefined) continue;
      const from = /^(?:since|as of|in|from)\s+(.*)/i.exec(text)?.[1];
      data[status] = formatRange(this.#reading.since(from ?? '') ?? ReleaseSet.all);
      this.surface.remarks.set(`${status} ${id}`, plainText(text));
    }
    this.surface.features.set(id, data);
    return data;
  }

  #inAny(nodes: readonly Node[]): ReleaseSet {
    return nodes.reduce((set, node) => set.union(availabilityOf(node, this.#reading.since)), ReleaseSet.none);
  }

  #addMembers(prefix: string, members: readonly Node[], depth: number, base?: Node): void {
    const { mentions, declarations } = this.#reading;
    for (const [name, nodes] of byName(members)) {
      if (!name.startsWith('[') && !mentions(name)) continue;
      const data = this.#add(prefix + name, valueKind(nodes), nodes, ReleaseSet.all);
      // A new abstract member would break every subclass, so its tag tells of a change, or of its becoming public.
      if (data.available && nodes.every((node) => hasModifier(node, ModifierFlags.Abstract)))
        data.available = formatRange(this.#inAny(nodes.map(({ parent }) => parent)));
      // The tag on an override dates the override. The member was there before it.
      const older = base && data.available && byName(declarations.membersOf(base)).get(name);
      if (older) {
        const owners = this.#inAny(nodes.map(({ parent }) => parent));
        data.available = formatRange(this.#inAny([...nodes, ...older]).intersect(owners));
      }
      this.#describeValue(prefix + name, data, nodes, depth + 1);
    }
  }

  /** What a value holds, takes and gives. */
  #describeValue(id: string, data: FeatureData, nodes: readonly Node[], depth: number): void {
    const { declarations, since } = this.#reading;
    const types = nodes.flatMap((node) => (isSignature(node) ? [] : alternativesOf(partsOf(node).type)));
    const [held] = types.length === 1 ? types : [];
    if (held?.kind === K.TypeQuery) return void (data.alias = this.#idOf(held));
    if (held?.kind === K.TypeLiteral && depth < DEEPEST) this.#addMembers(`${id}.`, partsOf(held).members ?? [], depth);

    const constructors = nodes.flatMap(
      (node) => partsOf(node).members?.filter(({ kind }) => kind === K.Constructor) ?? [],
    );
    const anonymous = (held ? declarations.membersOf(held) : []).filter(
      (each) => !nameOf(each) && each.kind !== K.Constructor,
    );
    const signatures = [...nodes, ...types, ...constructors, ...anonymous].filter(isSignature);
    const props = held && COMPONENT.test(referenceName(held)) ? partsOf(held).typeArguments?.[0] : undefined;
    const available = this.#inAny(nodes);
    for (const [key, feature] of callFeatures(id, available, { signatures, props }, this.#reading))
      this.surface.features.set(key, feature);
    const inAll = signatures.reduce((set, each) => set.intersect(availabilityOf(each, since)), available);
    if (!inAll.equals(available)) this.surface.overloads.set(id, inAll);

    const isCalled = data.kind === 'function' || (data.kind === 'module' && !held);
    const results = isCalled ? signatures.flatMap((each) => alternativesOf(partsOf(each).type)) : types;
    const promised = results.flatMap((each) =>
      PROMISE.test(referenceName(each)) ? alternativesOf(partsOf(each).typeArguments?.[0]) : [],
    );
    if (isCalled && promised.length > 0)
      data.awaited = promised.length === results.length ? this.#soleId(promised) : undefined;
    else data.type = this.#soleId(results);
  }

  #soleId(types: readonly Node[]): string | undefined {
    const ids = new Set(types.map((type) => (type.kind === K.TypeQuery ? undefined : this.#idOf(type))));
    return ids.size === 1 ? [...ids][0] : undefined;
  }

  /** The id of what a type names. A class or an interface that no route leads to gets one now. */
  #idOf(type: Node): string | undefined {
    const { declarations } = this.#reading;
    const symbol = declarations.namedBy(type);
    if (!symbol || (symbol.flags & SymbolFlags.Enum && type.kind !== K.TypeQuery)) return undefined;
    const known = this.#ids.get(symbol);
    const isType = symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface | SymbolFlags.TypeAlias);
    if (known !== undefined || !isType || declarations.of(symbol).length < symbol.declarations.length) return known;
    let id = `${this.#module}.${symbol.name}`;
    for (let count = 2; this.#taken.has(id); count++) id = `${this.#module}.${symbol.name}$${count}`;
    this.#ids.set(symbol, id);
    this.#taken.add(id);
    this.#queue.push({ id, symbol, open: ReleaseSet.all, hops: [], isModule: false });
    return id;
  }
}

function kindOf({ flags }: TypeSymbol, nodes: readonly Node[]): FeatureKind {
  if (flags & SymbolFlags.ConstEnum || !(flags & SymbolFlags.Value)) return 'interface';
  if (flags & SymbolFlags.Class) return 'class';
  if (flags & SymbolFlags.Function) return 'function';
  return flags & (SymbolFlags.ValueModule | SymbolFlags.RegularEnum) ? 'namespace' : valueKind(nodes);
}

function valueKind([node]: readonly Node[]): FeatureKind {
  const [type] = node ? alternativesOf(partsOf(node).type) : [];
  if (node && isSignature(node)) return 'function';
  if (type?.kind === K.ConstructorType) return 'class';
  return type && (type.kind === K.FunctionType || COMPONENT.test(referenceName(type))) ? 'function' : 'property';
}

import { ts } from 'ts-morph';
import type { FeatureData } from '../../src/sdk/changelog-schema.ts';
import type { Api } from './api.ts';
import { ALSO_DECLARED_AS, HOLDS } from './corrections.ts';
import { isThirdParty, type Typings } from './typings.ts';

const PRIMITIVES: readonly [ts.TypeFlags, string][] = [
  [ts.TypeFlags.StringLike, 'String'],
  [ts.TypeFlags.NumberLike, 'Number'],
  [ts.TypeFlags.BigIntLike, 'BigInt'],
  [ts.TypeFlags.ESSymbolLike, 'Symbol'],
];
/** Any object passes for these, so they tell nothing. */
const VAGUE = new Set(['Object', 'Function']);

/** Maps the types in typings to the classes of the changelog. */
export class Classes {
  readonly #typings: Typings;
  readonly #bySymbol = new Map<ts.Symbol, string>();
  readonly #byName = new Map<string, string>();
  readonly #otherNames = new Map<string, Set<string>>();

  constructor(apis: Iterable<Api>, typings: Typings) {
    this.#typings = typings;
    for (const [id, names] of Object.entries(ALSO_DECLARED_AS)) {
      this.#otherNames.set(id, new Set(names));
      for (const name of names) this.#byName.set(name, id);
    }
    const taken = new Set(this.#byName.keys());
    for (const { id, name, inModule, instanceType } of apis) {
      const symbol = instanceType?.getSymbol();
      if (!symbol) continue;
      taken.add(name);
      if (id === 'TypedArray') continue;
      this.#bySymbol.set(symbol, id);
      // A global class often extends a twin that its module declares, and `EventEmitter` one in `NodeJS`.
      for (const base of instanceType?.getBaseTypes() ?? []) {
        const twin = base.getSymbol();
        if (twin?.name === symbol.name && (!inModule || id === 'events')) this.#bySymbol.set(twin, id);
      }
      this.#otherNames.set(
        id,
        new Set([symbol.name, ...(ALSO_DECLARED_AS[id] ?? [])].filter((other) => other !== name)),
      );
    }
    const visit = (node: ts.Node): void => {
      if (
        ts.isInterfaceDeclaration(node) &&
        !taken.has(node.name.text) &&
        !node.name.text.startsWith('_') &&
        !isThirdParty(node)
      ) {
        const id = this.#classOf(typings.checker.getTypeAtLocation(node));
        if (id) this.#otherNames.get(id)?.add(node.name.text);
      } else if (ts.isSourceFile(node) || ts.isModuleDeclaration(node) || ts.isModuleBlock(node)) {
        node.forEachChild(visit);
      }
    };
    typings.files.forEach(visit);
  }

  otherNames(id: string): string[] | undefined {
    const names = [...(this.#otherNames.get(id) ?? [])].sort();
    return names.length > 0 ? names : undefined;
  }

  /** The class of what a function returns or a property holds, where every overload agrees on one. */
  result({ id, kind, symbol, owner, instanceOf }: Api): Pick<FeatureData, 'type' | 'awaited'> {
    if (Object.hasOwn(HOLDS, id)) return { type: HOLDS[id] };
    if (kind === 'module') return { type: instanceOf?.id };
    if (!symbol || kind === 'symbol' || kind === 'namespace') return { type: instanceOf?.id };
    const value = this.#typings.typeOf(symbol);
    const results = kind === 'property' ? [value] : value.getCallSignatures().map((call) => call.getReturnType());
    const receiver = id.includes('.prototype.') ? owner : undefined;
    const type = this.#common(results, receiver);
    // All typed arrays share one entry, which is read from the declarations of one of them.
    if (owner?.id === 'TypedArray' && type === 'Int8Array') return { type: owner.id };
    if (type !== 'Promise') return { type: instanceOf?.id ?? type };
    const awaited = results.flatMap((result) => this.#typings.checker.getAwaitedType(result) ?? []);
    return { type, awaited: this.#common(awaited, receiver) };
  }

  #common(types: readonly ts.Type[], receiver: Api | undefined): string | undefined {
    const parts = types
      .flatMap((type) => (type.isUnion() ? type.types : [type]))
      .filter(({ flags }) => !(flags & (ts.TypeFlags.Null | ts.TypeFlags.VoidLike)));
    // `this` is the one type parameter that has the symbol of a class or an interface.
    const isThis = (type: ts.Type): boolean =>
      Boolean(type.flags & ts.TypeFlags.TypeParameter) && !(type.symbol.flags & ts.SymbolFlags.TypeParameter);
    const ids = new Set(parts.map((type) => (isThis(type) ? receiver?.id : this.#classOf(type))));
    return ids.size === 1 ? [...ids][0] : undefined;
  }

  #classOf(type: ts.Type): string | undefined {
    const { checker } = this.#typings;
    const primitive = PRIMITIVES.find(([flags]) => type.flags & flags);
    if (primitive) return primitive[1];
    if (checker.isTupleType(type)) return 'Array';
    if (type.isIntersection()) return type.types.map((part) => this.#classOf(part)).find(Boolean);
    const symbol = type.getSymbol();
    if (!symbol || !(type.flags & ts.TypeFlags.Object)) return undefined;
    const declared = checker.getDeclaredTypeOfSymbol(symbol);
    // `typeof C` has the symbol of `C` too.
    if (!declared.isClassOrInterface() || (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Anonymous)
      return undefined;
    const id = this.#bySymbol.get(symbol) ?? this.#byName.get(symbol.name);
    if (id) return VAGUE.has(id) ? undefined : id;
    return checker
      .getBaseTypes(declared)
      .map((base) => this.#classOf(base))
      .find(Boolean);
  }
}

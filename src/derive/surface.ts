import { ts } from 'ts-morph';
import type { FeatureKind } from '../sdk/changelog-schema.ts';
import { readCalls, type Calls } from './calls.ts';
import type { Typings } from './typings.ts';

/** Everything that the typings of one release declare, by API path. An owner comes before its members. */
export type Surface = Map<string, Element>;

export interface Element {
  kind: FeatureKind;
  name: string;
  owner?: string;
  deprecated?: boolean;
  alias?: string;
  extends?: string;
  type?: string;
  awaited?: string;
  calls?: Calls;
  /** Where an inherited member is declared. */
  origin?: string;
  /** The types that its declarations refer to. */
  mentions?: string[];
  /** Names what may give it members that are not listed: an unresolved base, or the type that it holds. */
  open?: string;
  /** It works in this release, but is not the package's own API: inherited from `Error`, or supplied by interop. */
  incidental?: boolean;
}

export const INSTANCE = '.prototype.';
/** Bounds the walk, as a generic type can unfold without end. */
const DEEPEST = 6;
const { SymbolFlags: Flags } = ts;

/** Inherited and aliased members are listed under every owner, so that moving a declaration changes nothing. */
export function readSurface(typings: Typings): Surface {
  const reader = new SurfaceReader(typings);
  reader.addModules();
  return reader.surface;
}

interface Place {
  owner: string;
  separator: string;
  /** The symbols on the way here. */
  path: readonly ts.Symbol[];
  incidental?: boolean;
  /** The way here passes through a second name of something. */
  aliased?: boolean;
}

class SurfaceReader {
  readonly surface: Surface = new Map();
  readonly #typings: Typings;
  readonly #checker: ts.TypeChecker;
  readonly #calls = new Map<ts.Type, Calls | undefined>();

  constructor(typings: Typings) {
    this.#typings = typings;
    this.#checker = typings.checker;
  }

  addModules(): void {
    for (const [id, module] of this.#typings.modules) {
      const assigned = this.#typings.assignedExport(module);
      const element: Element = { kind: 'module', name: id, open: this.#typings.unresolvedExports(module) };
      this.surface.set(id, element);
      const place = { owner: id, separator: '.', path: [assigned ?? module] };
      for (const symbol of this.#checker.getExportsOfModule(module)) this.#add(symbol, place);
      if (assigned) this.#describe(assigned, element, place);

      // `import x from` and `require` reach the same object, whichever of the two forms the typings chose.
      const fallback = this.#checker.tryGetMemberInModuleExports('default', module);
      if (assigned) this.#add(assigned, { ...place, path: [], incidental: true }, 'default');
      else if (fallback && !this.#typings.esm) {
        this.#addContents(this.#typings.resolve(fallback), { ...place, incidental: true });
      }
    }
  }

  #add(declared: ts.Symbol, place: Place, name: string = declared.name): void {
    const id = place.owner + place.separator + name;
    if (!/^[\w$]+$/.test(name) || name === 'prototype' || isPrivate(declared.valueDeclaration)) return;
    const symbol = this.#typings.resolve(declared);
    const foreign = this.#typings.isStandard(symbol);
    const element: Element = { kind: this.#kindOf(symbol), name, owner: place.owner };
    // `export =` can give one name a type and a value by separate declarations.
    const known = this.surface.get(id);
    if (known && (known.kind !== 'interface' || element.kind === 'interface' || place.incidental)) return;
    this.surface.set(id, element);
    element.incidental = place.incidental || (foreign && symbol === declared);
    if (foreign) return;

    element.deprecated = isDeprecated(declared) || isDeprecated(symbol);
    element.mentions = this.#typings.mentions(symbol);
    element.origin = this.#typings.declaredAs(symbol, place.separator);
    const canonical = this.#typings.idOf(symbol);
    if (canonical !== id && !this.#typings.modules.has(canonical ?? '')) element.alias = canonical;
    if (place.path.includes(symbol) || place.path.length > DEEPEST) return;
    // Namespaces that re-export each other have more routes than can be listed. The alias leads to the members.
    const isSecondName = element.alias !== undefined && symbol !== declared;
    if (isSecondName && place.aliased && symbol.flags & Flags.Module) {
      element.open = 'alias';
      return;
    }
    const aliased = place.aliased || isSecondName;
    this.#describe(symbol, element, { ...place, owner: id, separator: '.', path: [...place.path, symbol], aliased });
  }

  #describe(symbol: ts.Symbol, element: Element, place: Place): void {
    this.#addContents(symbol, place);
    if (symbol.flags & (Flags.Class | Flags.Interface | Flags.TypeAlias)) this.#addInstance(symbol, element, place);
    const type = this.#typeOf(symbol);
    if (!type) return;
    const called = type.getCallSignatures();
    if (!this.#calls.has(type)) {
      const constructed = type.getConstructSignatures().filter(({ declaration }) => !isPrivate(declaration));
      this.#calls.set(type, readCalls([...called, ...constructed], this.#typings));
    }
    element.calls = this.#calls.get(type);
    if (symbol.flags & (Flags.Class | Flags.Enum | Flags.EnumMember)) return;

    const [made] = type.getConstructSignatures().map((signature) => signature.getReturnType());
    if (made && isObject(made) && !(made.symbol && this.#typings.isStandard(made.symbol))) {
      if (symbol.flags & Flags.ClassMember && place.path.length > 3) {
        element.open = 'nested constructor';
        return;
      }
      for (const member of made.getProperties()) this.#add(member, { ...place, separator: INSTANCE });
      return;
    }

    const results = called.length > 0 ? called.map((signature) => signature.getReturnType()) : [type];
    const promised = results.map((result) => this.#typings.promised(result));
    element.type = this.#typings.soleName(results);
    element.awaited = this.#typings.soleName(promised);
    if (type.flags & ts.TypeFlags.Any) element.open = 'any';
    else if (isFolded(symbol, type, place)) element.open = (type.aliasSymbol ?? type.symbol)?.name ?? 'other';
  }

  /** What `symbol.name` reaches: exports, statics, and the properties of a value. */
  #addContents(symbol: ts.Symbol, place: Place): void {
    if (symbol.flags & Flags.ConstEnum) return;
    if (symbol.flags & (Flags.Module | Flags.Enum)) {
      for (const member of this.#checker.getExportsOfModule(symbol)) this.#add(member, place);
    }
    const type = this.#typeOf(symbol);
    if (!type || !isObject(type) || symbol.flags & Flags.EnumMember) return;
    if (isFolded(symbol, type, place)) return;
    if (type.symbol && this.#typings.isStandard(type.symbol)) return;
    for (const member of type.getProperties()) this.#add(member, place);
  }

  #addInstance(symbol: ts.Symbol, element: Element, place: Place): void {
    const type = this.#checker.getDeclaredTypeOfSymbol(symbol);
    if (!isObject(type)) {
      element.open = 'not an object type';
      return;
    }
    const bases = type.isClassOrInterface() ? this.#checker.getBaseTypes(type) : [];
    const renamed = symbol.flags & Flags.TypeAlias && type.symbol ? this.#typings.idOf(type.symbol) : undefined;
    element.extends = bases.map((base) => this.#typings.soleName([base])).find(Boolean) ?? renamed;
    element.open ??= this.#typings.unresolvedBases(symbol);
    for (const member of type.getProperties()) this.#add(member, { ...place, separator: INSTANCE });
  }

  #typeOf(symbol: ts.Symbol): ts.Type | undefined {
    if (!(symbol.flags & Flags.Value)) return undefined;
    return this.#checker.getNonNullableType(this.#checker.getTypeOfSymbol(symbol));
  }

  #kindOf(symbol: ts.Symbol): FeatureKind {
    // The compiler inlines a `const enum`, so it has no name at run time.
    if (symbol.flags & Flags.ConstEnum) return 'interface';
    if (symbol.flags & Flags.Class) return 'class';
    if (symbol.flags & (Flags.Function | Flags.Method)) return 'function';
    if (symbol.flags & (Flags.ValueModule | Flags.RegularEnum)) return 'namespace';
    const type = this.#typeOf(symbol);
    if (!type) return 'interface';
    if (type.getConstructSignatures().length > 0) return 'class';
    return type.getCallSignatures().length > 0 ? 'function' : 'property';
  }
}

function isObject(type: ts.Type): boolean {
  return type.isIntersection() ? type.types.every(isObject) : (type.flags & ts.TypeFlags.Object) !== 0;
}

/**
 * Below the exports, a member that holds a named type is followed through `type`: unfolding those would never end.
 * Deeper still, only a literal that is written in the member itself is unfolded, so that no type is met twice.
 */
function isFolded(symbol: ts.Symbol, type: ts.Type, { path }: Place): boolean {
  if (!(symbol.flags & Flags.ClassMember) || path.length <= 2) return false;
  return !isAnonymous(type) || (path.length > 3 && !isWrittenIn(type, symbol));
}

function isWrittenIn(type: ts.Type, { declarations = [] }: ts.Symbol): boolean {
  const written = type.symbol?.declarations?.[0];
  return ts.findAncestor(written, (node) => declarations.includes(node as ts.Declaration)) !== undefined;
}

function isAnonymous(type: ts.Type): boolean {
  if (type.aliasSymbol) return false;
  return type.isIntersection() || ((type.symbol?.flags ?? 0) & (Flags.TypeLiteral | Flags.Method)) !== 0;
}

function isPrivate(declaration: ts.Declaration | undefined): boolean {
  return !!declaration && (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private) !== 0;
}

/** One deprecated overload does not deprecate the function. */
function isDeprecated({ declarations = [] }: ts.Symbol): boolean {
  return declarations.length > 0 && declarations.every((node) => ts.getJSDocDeprecatedTag(node));
}

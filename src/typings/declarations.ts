import { ModifierFlags, type Node } from 'typescript/ast';
import { SymbolFlags, type Checker, type Symbol as TypeSymbol } from 'typescript/sync';
import { is, K } from '../analysis/syntax/kinds.ts';
import { dottedName, hasModifier, keyOf, nameOf } from '../analysis/syntax/nodes.ts';
import { cached } from '../collections/cached.ts';

/** The parts of declarations and of types that are read. Each kind of node has only some. */
interface Parts {
  type?: Node;
  types?: readonly Node[];
  members?: readonly Node[];
  parameters?: readonly Node[];
  heritageClauses?: readonly (Node & { token: K; types: readonly Node[] })[];
  typeName?: Node;
  expression?: Node;
  exprName?: Node;
  qualifier?: Node;
  typeParameters?: readonly Node[];
  typeArguments?: readonly Node[];
  dotDotDotToken?: Node;
}

export const partsOf = (node: Node): Parts => node as Parts;

/** What keeps the members of its first type argument. */
const TRANSPARENT = /^(Partial|Readonly|Required|NonNullable|(React\.)?PropsWithChildren)$/;

/** Follows names from one declaration of an SDK to another. Syntax is read wherever it will do, as types are costly. */
export class Declarations {
  readonly checker: Checker;
  readonly #declares: (path: string) => boolean;
  readonly #named = new Map<Node, Map<string, TypeSymbol | undefined>>();

  readonly #members = new Map<Node | TypeSymbol, readonly Node[]>();

  constructor(checker: Checker, declares: (path: string) => boolean) {
    this.checker = checker;
    this.#declares = declares;
  }

  resolve(symbol: TypeSymbol): TypeSymbol {
    return symbol.flags & SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  /** Those in the SDK's own files. The tags of another package tell of that package's versions. */
  of({ declarations }: TypeSymbol): Node[] {
    return declarations.flatMap((handle) => (this.#declares(handle.path) ? (handle.resolve() ?? []) : []));
  }

  /** What a type reference, a `typeof` or a base names. */
  namedBy(type: Node): TypeSymbol | undefined {
    const name = referenceIn(type);
    const text = `${type.kind === K.TypeQuery} ${referenceName(type)}`;
    // A name means the same throughout its scope, and each question to the checker crosses to another process.
    const scope = name && scopeOf(type, keyOf(stepsOf(name)[0]));
    if (!scope) return undefined;
    const names = this.#named.get(scope) ?? new Map<string, TypeSymbol | undefined>();
    this.#named.set(scope, names);
    if (!names.has(text)) {
      const symbol = this.checker.getSymbolAtLocation(name);
      names.set(text, symbol && this.resolve(symbol));
    }
    return names.get(text);
  }

  /** The members that a type has by its own body, its bases, and the parts of a union or an intersection. */
  membersOf(type: Node): readonly Node[] {
    return this.#once(type, () => {
      const { members = [], types = [], typeArguments = [], type: inner } = partsOf(type);
      const named = referenceIn(type) && type.kind !== K.TypeQuery ? this.namedBy(type) : undefined;
      const sources = [
        ...types,
        ...basesOf(type),
        ...(inner && (type.kind === K.TypeAliasDeclaration || type.kind === K.ParenthesizedType) ? [inner] : []),
        ...(TRANSPARENT.test(referenceName(type)) ? typeArguments.slice(0, 1) : []),
      ];
      const declared =
        named && !(named.flags & (SymbolFlags.Enum | SymbolFlags.TypeParameter))
          ? this.#once(named, () => this.of(named).flatMap((each) => this.membersOf(each)))
          : [];
      if (members.length === 0 && sources.length === 0) return declared;
      return [...new Set([...members, ...sources.flatMap((source) => this.membersOf(source)), ...declared])];
    });
  }

  /** A type that leads back to itself adds nothing the second time. */
  #once(key: Node | TypeSymbol, find: () => readonly Node[]): readonly Node[] {
    if (!this.#members.has(key)) this.#members.set(key, []).set(key, find());
    return this.#members.get(key) ?? [];
  }
}

/** Nothing for a type parameter. */
function scopeOf(reference: Node, name: string | undefined): Node | undefined {
  if (reference.kind === K.ImportType) return reference;
  let node = reference;
  for (; node.parent && node.kind !== K.ModuleBlock; node = node.parent) {
    if (partsOf(node).typeParameters?.some((each) => keyOf(nameOf(each)) === name)) return undefined;
  }
  return node;
}

function referenceIn(type: Node): Node | undefined {
  const { typeName, expression, exprName, qualifier } = partsOf(type);
  return typeName ?? exprName ?? qualifier ?? (type.kind === K.ExpressionWithTypeArguments ? expression : undefined);
}

/** `React.FC` for `React.FC<Props>`; empty for a type that is no reference. */
export function referenceName(type: Node): string {
  return stepsOf(referenceIn(type))
    .map((step) => keyOf(step))
    .join('.');
}

/** The identifiers of `a.b.c`, as a type or as an expression. */
export function stepsOf(name: Node | undefined): Node[] {
  if (!name) return [];
  if (is(name, K.PropertyAccessExpression)) return [...stepsOf(name.expression), name.name];
  const { left, right } = name as { left?: Node; right?: Node };
  return name.kind === K.QualifiedName && right ? [...stepsOf(left), right] : [name];
}

/** The names of the declarations around one, outermost first. */
export function pathTo(declaration: Node): string[] {
  const path: string[] = [];
  for (let outer = declaration.parent; outer.parent; outer = outer.parent) {
    const name = nameOf(outer);
    if (is(name, K.Identifier)) path.unshift(name.text);
  }
  return path;
}

export function basesOf(declaration: Node): Node[] {
  const { heritageClauses = [] } = partsOf(declaration);
  return heritageClauses.flatMap(({ token, types }) => (token === K.ExtendsKeyword ? [...types] : []));
}

/** The alternatives of a type, apart from `undefined` and `null`. */
export function alternativesOf(type: Node | undefined): Node[] {
  if (!type || [K.UndefinedKeyword, K.VoidKeyword, K.LiteralType].includes(type.kind)) return [];
  if (type.kind === K.ParenthesizedType) return alternativesOf(partsOf(type).type);
  return type.kind === K.UnionType ? (partsOf(type).types ?? []).flatMap(alternativesOf) : [type];
}

/** The members that code outside the SDK can name, with all the declarations of each. */
export const byName: (members: readonly Node[]) => ReadonlyMap<string, Node[]> = cached((members: readonly Node[]) => {
  const groups = new Map<string, Node[]>();
  for (const member of members) {
    const name = nameOf(member);
    const symbol = is(name, K.ComputedPropertyName) ? dottedName(name.expression) : undefined;
    const key = symbol?.startsWith('Symbol.') ? `[${symbol}]` : keyOf(name);
    if (key === undefined || !/^([\w$-]+|\[.+\])$/.test(key) || hasModifier(member, ModifierFlags.Private)) continue;
    groups.set(key, [...(groups.get(key) ?? []), member]);
  }
  return groups;
});

const SIGNATURES = new Set([
  K.FunctionDeclaration,
  K.MethodDeclaration,
  K.MethodSignature,
  K.Constructor,
  K.CallSignature,
  K.ConstructSignature,
  K.FunctionType,
  K.ConstructorType,
]);

export const isSignature = (node: Node): boolean => SIGNATURES.has(node.kind);

/** The parameters that arguments are given to. */
export function parametersOf(signature: Node): Node[] {
  return (partsOf(signature).parameters ?? []).filter((parameter) => keyOf(nameOf(parameter)) !== 'this');
}

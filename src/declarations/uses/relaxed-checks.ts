import type * as ast from 'typescript/ast';
import { ModifierFlags, type Node } from 'typescript/ast';
import { is, isClass, K } from '../../analysis/syntax/kinds.ts';
import { hasModifier, isStatic, keyOf, nameOf } from '../../analysis/syntax/nodes.ts';
import type { DeclarationFile } from '../declaration-file.ts';
import { declarationsOf, isLocal } from './scopes.ts';
import type { Detector } from './syntax.ts';

/** Code that every release parses, and that older ones then reject. By the key of the feature in the changelog. */
export const RELAXED_CHECKS: Readonly<Record<string, Detector>> = {
  'checks.recursiveConditionalType': (file) =>
    file
      .ofKind<ast.TypeAliasDeclaration>(K.TypeAliasDeclaration)
      .map(({ name, type }) =>
        type.kind === K.ConditionalType ? eagerReferences(type).find((each) => isNamed(each, name.text)) : undefined,
      ),
  'checks.accessorVisibility': (file) =>
    accessorPairs(file)
      .filter((pair) => VISIBILITIES.some((flag) => hasModifier(pair.getter, flag) !== hasModifier(pair.setter, flag)))
      .map(({ setter }) => setter.name),
  'checks.indexSignatureKey': (file) =>
    file
      .ofKind<ast.IndexSignatureDeclaration>(K.IndexSignature)
      .map(({ parameters }) => parameters[0]?.type)
      .filter((type) => type?.kind !== K.StringKeyword && type?.kind !== K.NumberKeyword),
  'checks.symbolWeakKey': (file) =>
    file.ofKind(K.SymbolKeyword).filter((node) => {
      const key = node.parent.kind === K.UnionType ? node.parent : node;
      const { typeArguments } = key.parent as ast.TypeReferenceNode;
      const name = WEAK_COLLECTIONS.find((each) => isNamed(key.parent, each));
      return name !== undefined && typeArguments?.[0] === key && !isLocal(name, 'type', node);
    }),
  'checks.enumFromConstant': (file) =>
    file
      .ofKind<ast.EnumMember>(K.EnumMember)
      .map(({ initializer }) => initializer)
      .filter((value) => variableNamedBy(value) && file.root.isDeclarationFile),
  'checks.computedClassMember': (file) =>
    file.ofKind<ast.ComputedPropertyName>(K.ComputedPropertyName).filter(({ expression, parent }) => {
      const type = variableNamedBy(expression)?.type;
      const isPlain =
        parent.kind === K.PropertyDeclaration || (parent.kind === K.MethodDeclaration && file.root.isDeclarationFile);
      return isPlain && isClass(parent.parent) && type !== undefined && WIDE_KEYS.has(type.kind);
    }),
};

const VISIBILITIES = [ModifierFlags.Private, ModifierFlags.Protected];
const WEAK_COLLECTIONS = ['WeakMap', 'WeakSet', 'WeakRef'];
const WIDE_KEYS: ReadonlySet<K> = new Set([K.StringKeyword, K.NumberKeyword, K.SymbolKeyword]);

/** A getter and the setter of the same member. */
export interface AccessorPair {
  getter: ast.GetAccessorDeclaration;
  setter: ast.SetAccessorDeclaration;
}

export function accessorPairs(file: DeclarationFile): AccessorPair[] {
  const keyFor = (node: Node): string => `${node.parent.pos} ${isStatic(node)} ${file.textOf(nameOf(node) as Node)}`;
  const setters = file.ofKind<ast.SetAccessorDeclaration>(K.SetAccessor);
  if (setters.length === 0) return [];
  const getters = new Map(file.ofKind<ast.GetAccessorDeclaration>(K.GetAccessor).map((node) => [keyFor(node), node]));
  return setters.flatMap((setter) => {
    const getter = getters.get(keyFor(setter));
    return getter ? [{ getter, setter }] : [];
  });
}

function isNamed(type: Node, name: string): boolean {
  return type.kind === K.TypeReference && keyOf((type as ast.TypeReferenceNode).typeName) === name;
}

/** The parts of a type that are resolved along with it. Those inside an object, an array or a function wait. */
function eagerReferences(type: Node): Node[] {
  switch (type.kind) {
    case K.ConditionalType: {
      const { trueType, falseType } = type as ast.ConditionalTypeNode;
      return [trueType, falseType].flatMap(eagerReferences);
    }
    case K.UnionType:
    case K.IntersectionType:
      return [...(type as ast.UnionTypeNode).types].flatMap(eagerReferences);
    case K.ParenthesizedType:
      return eagerReferences((type as ast.ParenthesizedTypeNode).type);
    default:
      return [type];
  }
}

/** The variable of this file that an expression is the name of. */
function variableNamedBy(expression: Node | undefined): ast.VariableDeclaration | undefined {
  if (!is(expression, K.Identifier)) return undefined;
  const [declaration] = declarationsOf(expression.text, expression);
  return is(declaration, K.VariableDeclaration) ? declaration : undefined;
}

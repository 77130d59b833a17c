import { NodeFlags, type Identifier, type Node } from 'typescript/ast';
import { cached } from '../../collections/cached.ts';
import { bindingAt, type Binding } from './bindings.ts';
import { is, K, narrow } from './kinds.ts';
import { rowOf } from './node-table.ts';
import { nameOf } from './nodes.ts';
import { isAssignmentTarget } from './patterns.ts';
import { treeOf } from './tree.ts';

export type { Binding };

/** What an identifier refers to, or nothing for a global. */
export function bindingOf(identifier: Identifier): Binding | undefined {
  const node = identifier as { binding?: Binding | false };
  return (node.binding ??= lookUp(identifier.text, identifier) ?? false) || undefined;
}

export function lookUp(name: string, from: Node): Binding | undefined {
  return bindingAt(treeOf(from), name, rowOf(from));
}

/** The binding that the name of a declaration brings in. */
export function bindingDeclaredBy(name: Identifier): Binding | undefined {
  const isOuter = name.parent.kind === K.FunctionDeclaration;
  return lookUp(name.text, isOuter ? name.parent : name);
}

export const readsOf: (binding: Binding) => readonly Identifier[] = cached((binding: Binding) => [
  ...eachRead(binding),
]);

/** `readsOf`, for an asker that may need only the first. */
export function* eachRead(binding: Binding): Generator<Identifier> {
  for (const reference of referencesTo(binding)) if (isAssignmentTarget(reference) !== 'plain') yield reference;
}

/** Where it is assigned to, besides its declarations. */
export const assignmentsOf: (binding: Binding) => readonly Identifier[] = cached((binding: Binding) =>
  isConstant(binding) ? [] : [...referencesTo(binding, 'written')].filter((reference) => isAssignmentTarget(reference)),
);

function* referencesTo(binding: Binding, where?: 'written'): Generator<Identifier> {
  const { name, scope } = binding;
  const tree = treeOf(scope);
  for (const row of tree.rowsNamed(name, { within: scope, where })) {
    const node = bindingAt(tree, name, row) === binding ? tree.table.node(row) : undefined;
    if (node && isReference(node)) yield node;
  }
}

export function isConstant({ declarations }: Binding): boolean {
  let node: Node | undefined = declarations[0]?.parent;
  while (is(node, K.BindingElement)) node = node.parent.parent;
  if (is(node, K.VariableDeclaration)) return (node.parent.flags & NodeFlags.Constant) !== 0;
  return node?.kind === K.ImportSpecifier || node?.kind === K.ImportClause || node?.kind === K.NamespaceImport;
}

/** Whether `node` is an identifier that stands for a variable, and not a key, a label or a declared name. */
export function isReference(node: Node): node is Identifier {
  if (!is(node, K.Identifier)) return false;
  const parent = narrow(node.parent);
  switch (parent.kind) {
    case K.ShorthandPropertyAssignment:
      return true;
    case K.ExportSpecifier: {
      const declaration = parent.parent.parent;
      if (!is(declaration, K.ExportDeclaration) || declaration.moduleSpecifier || declaration.isTypeOnly) return false;
      return !parent.isTypeOnly && (parent.propertyName ?? parent.name) === node;
    }
    case K.BindingElement:
      return parent.initializer === node;
    case K.JsxOpeningElement:
    case K.JsxSelfClosingElement:
      return !/^[a-z]/.test(node.text);
    case K.ImportSpecifier:
    case K.JsxClosingElement:
    case K.LabeledStatement:
    case K.BreakStatement:
    case K.ContinueStatement:
      return false;
    default:
      return nameOf(parent) !== node && node.parent.kind !== K.QualifiedName;
  }
}

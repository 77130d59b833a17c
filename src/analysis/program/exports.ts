import { ModifierFlags, type Identifier, type Node } from 'typescript/ast';
import { cached } from '../../collections/cached.ts';
import { is, K, narrow } from '../syntax/kinds.ts';
import { hasModifier, keyOf, nameOf } from '../syntax/nodes.ts';
import { lookUp } from '../syntax/scope.ts';
import type { Tree } from '../syntax/tree.ts';

/** What a file exports with `export`. */
export interface ExportTable {
  /** The declared name, the specifier or the expression behind each export. `export =` is under `=`. */
  named: ReadonlyMap<string, Node>;
  /** The declarations `export * from`. */
  stars: readonly Node[];
}

export const exportsOf: (tree: Tree) => ExportTable = cached((tree: Tree) => {
  const named = new Map<string, Node>();
  const stars: Node[] = [];
  for (const assignment of tree.ofKind(K.ExportAssignment)) {
    named.set(assignment.isExportEquals ? '=' : 'default', assignment.expression);
  }
  for (const declaration of tree.ofKind(K.ExportDeclaration)) {
    const clause = declaration.exportClause;
    if (!clause) stars.push(declaration);
    for (const element of is(clause, K.NamedExports) ? clause.elements : clause ? [clause] : []) {
      named.set(keyOf(element.name) ?? '', element);
    }
  }
  for (const { parent: declaration } of tree.ofKind(K.ExportKeyword)) {
    if (declaration.parent !== tree.root) continue;
    if (hasModifier(declaration, ModifierFlags.Default)) named.set('default', declaration);
    else for (const name of declaredNames(declaration)) named.set(name.text, name);
  }
  return { named, stars };
});

/** The name under which the declaration that holds `name` exports it. */
export function exportedAs(tree: Tree, name: Identifier): string | undefined {
  const { named } = exportsOf(tree);
  if (named.get('default') === name.parent) return 'default';
  const exported = named.get(name.text);
  return exported && is(exported, K.Identifier) && lookUp(name.text, exported)?.declarations.includes(name)
    ? name.text
    : undefined;
}

function declaredNames(declaration: Node | undefined): Identifier[] {
  if (!declaration) return [];
  const node = narrow(declaration);
  switch (node.kind) {
    case K.Identifier:
      return [node];
    case K.VariableStatement:
      return node.declarationList.declarations.flatMap(declaredNames);
    case K.ObjectBindingPattern:
    case K.ArrayBindingPattern:
      return node.elements.flatMap(declaredNames);
    default:
      return declaredNames(nameOf(node));
  }
}

// Resolves a name from the rows that declare it. No scope is ever listed, so a look-up costs the same in a bundle with
// thousands of variables, and makes no node but those of the binding that it finds.
import { NodeFlags, type Identifier, type Node } from 'typescript/ast';
import { cached } from '../../collections/cached.ts';
import { append } from '../../collections/multimap.ts';
import { isFunctionKind, K } from './kinds.ts';
import type { NodeTable } from './node-table.ts';
import type { Tree } from './tree.ts';

/** A name that the checked code declares. */
export interface Binding {
  readonly name: string;
  readonly scope: Node;
  /** The identifiers that declare it, in source order. */
  readonly declarations: Identifier[];
}

/** By the row of each scope that has a name: the rows that declare it there, or the binding once that is made. */
type Scopes = Map<number, number[] | Binding>;

const namesIn = cached((_tree: Tree) => new Map<string, Scopes>());

/** What a name means at a row. */
export function bindingAt(tree: Tree, name: string, row: number): Binding | undefined {
  const names = namesIn(tree);
  let scopes = names.get(name);
  if (!scopes) names.set(name, (scopes = scopesDeclaring(tree, name)));
  if (scopes.size === 0) return undefined;
  const { table } = tree;
  for (let scope = scopeAround(table, row); scope !== 0; scope = scopeAround(table, scope)) {
    const found = scopes.get(scope);
    if (!found) continue;
    if (!Array.isArray(found)) return found;
    const binding = { name, scope: table.node(scope), declarations: found.map((at) => table.node(at) as Identifier) };
    scopes.set(scope, binding);
    return binding;
  }
  return undefined;
}

const NOWHERE: Scopes = new Map();

function scopesDeclaring(tree: Tree, name: string): Scopes {
  const { table } = tree;
  const scopes = new Map<number, number[]>();
  /** These hold only in a scope that has no other declaration of the name. */
  const fallbacks: [scope: number, row: number][] = [];
  for (const row of tree.rowsNamed(name)) {
    const owner = table.owner(row);
    const kind = table.kind(owner);
    const scope = table.kind(row) === K.Identifier ? scopeDeclaredIn(table, owner, kind) : 0;
    if (scope === 0 || row !== table.child(owner, 'name')) continue;
    if (scope === owner) fallbacks.push([scope, row]);
    else append(scopes, scope, row);
    // Outside strict code, a function declared in a block is visible after it too.
    if (kind === K.FunctionDeclaration && table.kind(scope) === K.Block && hasOldStyle(tree))
      fallbacks.push([hoistingScope(table, owner), row]);
  }
  for (const [scope, row] of fallbacks) if (!scopes.has(scope)) scopes.set(scope, [row]);
  return scopes.size > 0 ? scopes : NOWHERE;
}

/** Code with no `var` is taken to be strict. */
const hasOldStyle = cached(({ text }: Tree): boolean => /\bvar[\s{[]/.test(text));

/** The scope to which a row adds its name, or 0 if it is no declaration. */
function scopeDeclaredIn(table: NodeTable, row: number, kind: number): number {
  switch (kind) {
    case K.BindingElement: {
      let outer = row;
      while (table.kind(outer) === K.BindingElement) outer = table.owner(table.owner(outer));
      return scopeDeclaredIn(table, outer, table.kind(outer));
    }
    case K.VariableDeclaration: {
      const list = table.owner(row);
      const isVar = table.kind(list) === K.VariableDeclarationList && !(table.flags(list) & NodeFlags.BlockScoped);
      return isVar ? hoistingScope(table, row) : scopeAround(table, row);
    }
    case K.FunctionDeclaration:
      return table.child(row, 'body') === 0 ? 0 : scopeAround(table, row);
    case K.ModuleDeclaration:
      return table.kind(table.owner(row)) === K.ModuleDeclaration ? 0 : scopeAround(table, row);
    case K.Parameter:
    case K.ClassDeclaration:
    case K.EnumDeclaration:
    case K.ImportClause:
    case K.ImportSpecifier:
    case K.NamespaceImport:
    case K.ImportEqualsDeclaration:
      return scopeAround(table, row);
    case K.FunctionExpression:
    case K.ClassExpression:
      return row;
    default:
      return 0;
  }
}

/** The innermost scope around a row, or 0 around the file. The body of a function is part of the function's own scope. */
function scopeAround(table: NodeTable, row: number): number {
  for (let child = row; child > 1; child = table.parent(child)) {
    const scope = table.parent(child);
    const kind = table.kind(scope);
    switch (kind) {
      case K.Block:
        if (isFunctionKind(table.kind(table.parent(scope)))) continue;
        return scope;
      case K.SourceFile:
      case K.ModuleBlock:
      case K.CaseBlock:
      case K.CatchClause:
      case K.ForStatement:
      case K.ForInStatement:
      case K.ForOfStatement:
      case K.ClassExpression:
        return scope;
      default:
        if (isFunctionKind(kind) && table.kind(child) !== K.ComputedPropertyName) return scope;
    }
  }
  return 0;
}

/** The scope that a `var` at a row belongs to. */
function hoistingScope(table: NodeTable, row: number): number {
  for (let scope = scopeAround(table, row); ; scope = scopeAround(table, scope)) {
    const kind = table.kind(scope);
    if (isFunctionKind(kind) || kind === K.SourceFile || kind === K.ModuleBlock) return scope;
    if (table.kind(table.parent(scope)) === K.ClassStaticBlockDeclaration) return scope;
  }
}

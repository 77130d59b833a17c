import { NodeFlags, type Identifier, type Node } from 'typescript/ast';
import { cached } from '../../collections/cached.ts';
import { is, isFunction, K, narrow } from './kinds.ts';
import { bodyOf, nameOf, statementsIn } from './nodes.ts';
import { isAssignmentTarget } from './patterns.ts';
import { treeOf, type Tree } from './tree.ts';

/** A name that the checked code declares. */
export interface Binding {
  readonly name: string;
  readonly scope: Node;
  /** The identifiers that declare it, in source order. */
  readonly declarations: Identifier[];
}

/** What an identifier refers to, or nothing for a global. */
export const bindingOf: (identifier: Identifier) => Binding | undefined = cached((identifier: Identifier) =>
  lookUp(identifier.text, identifier),
);

export function lookUp(name: string, from: Node): Binding | undefined {
  if (!treeOf(from).mayDeclare(name)) return undefined;
  for (let scope = scopeAround(from); scope; scope = scopeAround(scope)) {
    const binding = declaredIn(scope).get(name);
    if (binding) return binding;
  }
  return undefined;
}

/** The binding that the name of a declaration brings in. */
export function bindingDeclaredBy(name: Identifier): Binding | undefined {
  const isOuter = name.parent.kind === K.FunctionDeclaration;
  return lookUp(name.text, isOuter ? name.parent : name);
}

export const readsOf: (binding: Binding) => readonly Identifier[] = cached((binding: Binding) =>
  referencesTo(binding, false).filter((reference) => isAssignmentTarget(reference) !== 'plain'),
);

/** Where it is assigned to, besides its declarations. */
export const assignmentsOf: (binding: Binding) => readonly Identifier[] = cached((binding: Binding) =>
  isConstant(binding) ? [] : referencesTo(binding, true).filter((reference) => isAssignmentTarget(reference)),
);

function referencesTo(binding: Binding, written: boolean): Identifier[] {
  const { name, scope } = binding;
  return treeOf(scope)
    .named(name, { within: scope, where: written ? 'written' : undefined })
    .filter((node): node is Identifier => isReference(node) && bindingOf(node) === binding);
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

const SCOPES = new Set([
  K.SourceFile,
  K.Block,
  K.ModuleBlock,
  K.CaseBlock,
  K.CatchClause,
  K.ForStatement,
  K.ForInStatement,
  K.ForOfStatement,
  K.ClassExpression,
]);

function scopeAround(node: Node): Node | undefined {
  for (let child = node, scope = node.parent; scope; child = scope, scope = scope.parent) {
    if (
      isFunction(scope) ? child.kind !== K.ComputedPropertyName : SCOPES.has(scope.kind) && !isFunction(scope.parent)
    ) {
      return scope;
    }
  }
  return undefined;
}

const declaredIn = cached((node: Node): ReadonlyMap<string, Binding> => {
  const bindings = new Map<string, Binding>();
  const declare = (name: Node | undefined): void => {
    if (!name || name.flags & NodeFlags.Ambient) return;
    if (is(name, K.Identifier)) {
      const binding = bindings.get(name.text);
      if (binding) binding.declarations.push(name);
      else bindings.set(name.text, { name: name.text, scope: node, declarations: [name] });
    } else if (is(name, K.ObjectBindingPattern) || is(name, K.ArrayBindingPattern)) {
      for (const element of name.elements) declare(nameOf(element));
    }
  };

  const scope = narrow(node);
  const body = isFunction(scope) ? bodyOf(scope) : scope;
  if (isFunction(scope)) for (const parameter of scope.parameters) declare(parameter.name);
  if (scope.kind === K.CatchClause) declare(scope.variableDeclaration?.name);
  if (body) for (const name of lexicalNames(body)) declare(name);
  const hoists = isFunction(scope) || scope.kind === K.SourceFile || scope.kind === K.ModuleBlock;
  if (body && hoists && hasOldStyle(treeOf(node))) for (const name of hoistedNames(body, bindings)) declare(name);
  const isExpression = scope.kind === K.FunctionExpression || scope.kind === K.ClassExpression;
  if (isExpression && scope.name && !bindings.has(scope.name.text)) declare(scope.name);
  for (const { declarations } of bindings.values()) declarations.sort((a, b) => a.pos - b.pos);
  return bindings;
});

/** Code with no `var` is taken to hoist nothing, which spares a walk through each of its functions. */
const hasOldStyle = cached(({ text }: Tree): boolean => /\bvar[\s{[]/.test(text));

function* lexicalNames(scope: Node): Generator<Node | undefined> {
  yield* variableNames(scope, true);
  const statements = is(scope, K.CaseBlock)
    ? scope.clauses.flatMap((clause) => [...clause.statements])
    : ((scope as { statements?: readonly Node[] }).statements ?? []);
  for (const each of statements) {
    const statement = narrow(each);
    if (statement.kind === K.VariableStatement) yield* variableNames(statement, true);
    switch (statement.kind) {
      case K.FunctionDeclaration:
        if (statement.body) yield statement.name;
        break;
      case K.ClassDeclaration:
      case K.EnumDeclaration:
      case K.ModuleDeclaration:
      case K.ImportEqualsDeclaration:
        yield statement.name;
        break;
      case K.ImportDeclaration: {
        const named = statement.importClause?.namedBindings;
        yield statement.importClause?.name;
        yield* is(named, K.NamedImports) ? named.elements.map((element) => element.name) : [named?.name];
      }
    }
  }
}

function* hoistedNames(body: Node, declared: ReadonlyMap<string, Binding>): Generator<Node | undefined> {
  for (const statement of statementsIn(body)) {
    yield* variableNames(statement, false);
    if (!is(statement, K.Block)) continue;
    // Outside strict code, a function declared in a block is visible after it too.
    for (const inner of statement.statements) {
      if (is(inner, K.FunctionDeclaration) && inner.name && !declared.has(inner.name.text)) yield inner.name;
    }
  }
}

function variableNames(statement: Node, blockScoped: boolean): Node[] {
  const isHead = statement.kind >= K.ForStatement && statement.kind <= K.ForOfStatement;
  const list = is(statement, K.VariableStatement)
    ? statement.declarationList
    : isHead && (statement as { initializer?: Node }).initializer;
  if (!list || !is(list, K.VariableDeclarationList)) return [];
  return ((list.flags & NodeFlags.BlockScoped) !== 0) === blockScoped ? list.declarations.map(({ name }) => name) : [];
}

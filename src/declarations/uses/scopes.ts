import type * as ast from 'typescript/ast';
import type { Node } from 'typescript/ast';
import { is, K } from '../../analysis/syntax/kinds.ts';
import { keyOf, nameOf } from '../../analysis/syntax/nodes.ts';
import { cached } from '../../collections/cached.ts';
import { append } from '../../collections/multimap.ts';
import { keys } from '../../sdk/typescript/keys.ts';

/** Types, values and namespaces have names of their own: `const Request` does not hide the type `Request`. */
export type Meaning = 'type' | 'value' | 'namespace';

/** What a declaration names. One that is not listed is an import, which may be anything. */
const MEANINGS: Readonly<Partial<Record<K, readonly Meaning[]>>> = {
  [K.InterfaceDeclaration]: ['type'],
  [K.TypeAliasDeclaration]: ['type'],
  [K.ClassDeclaration]: ['type', 'value'],
  [K.VariableDeclaration]: ['value'],
  [K.BindingElement]: ['value'],
  [K.Parameter]: ['value'],
  [K.FunctionDeclaration]: ['value'],
  [K.ModuleDeclaration]: ['namespace', 'value'],
};

/** `a`, `b` and `c` for `a.b.c`, in a type or an expression. */
export function stepsOf(name: Node): Node[] {
  if (is(name, K.PropertyAccessExpression)) return [...stepsOf(name.expression), name.name];
  if (name.kind !== K.QualifiedName) return [name];
  const { left, right } = name as ast.QualifiedName;
  return [...stepsOf(left), right];
}

/** Whether a name, as seen from a node, is declared in its file and is not global. */
export function isLocal(name: string, meaning: Meaning, from: Node): boolean {
  if (meaning === 'type' && typeParameterNamed(name, from)) return true;
  return declarationsOf(name, from).some(({ kind }) => MEANINGS[kind]?.includes(meaning) ?? true);
}

/** The declarations of a name in the scopes around a node, innermost first, but for the global scope. */
export function declarationsOf(name: string, from: Node): Node[] {
  const found: Node[] = [];
  for (let scope: Node | undefined = from; scope; scope = scope.parent) {
    const { parameters = [] } = scope as { parameters?: readonly Node[] };
    found.push(...[...parameters].flatMap(boundBy).filter((each) => keyOf(nameOf(each)) === name));
    if (globalPrefixOf(scope) !== '') found.push(...blocksOf(scope).flatMap((block) => namesIn(block).get(name) ?? []));
  }
  return found;
}

/** Whether a type parameter, the key of a mapped type or an `infer` has this name, as seen from a node. */
export function typeParameterNamed(name: string, from: Node): boolean {
  const isIt = (parameter: Node | undefined): boolean => parameter !== undefined && keyOf(nameOf(parameter)) === name;
  const infers = (node: Node): boolean | undefined =>
    (node.kind === K.InferType && isIt((node as ast.InferTypeNode).typeParameter)) || node.forEachChild(infers);
  for (let child = from, scope = from.parent; scope; child = scope, scope = scope.parent) {
    const { typeParameters = [], typeParameter } = scope as { typeParameters?: readonly Node[]; typeParameter?: Node };
    if ([...typeParameters, typeParameter].some(isIt)) return true;
    if (scope.kind !== K.ConditionalType) continue;
    const { extendsType, trueType } = scope as ast.ConditionalTypeNode;
    if ((child === trueType || child === extendsType) && infers(extendsType)) return true;
  }
  return false;
}

/** Whether a node is in `declare module 'other'` of a module, which also sees the exports of that other module. */
export function isInAugmentation(node: Node): boolean {
  for (let scope: Node | undefined = node; scope; scope = scope.parent) {
    if (is(scope, K.ModuleDeclaration) && is(scope.name, K.StringLiteral)) return isModule(scope.getSourceFile());
  }
  return false;
}

/**
 * What a file adds to the global scope: types and values by their keys in the changelog, and `.name` for a member of
 * any global interface, since others may inherit it.
 */
export function globalsDeclaredIn(root: ast.SourceFile): Set<string> {
  const globals = new Set<string>();
  const visit = (scope: Node): void => {
    const prefix = globalPrefixOf(scope);
    for (const [name, declarations] of namesIn(scope)) {
      for (const declaration of declarations) {
        if (is(declaration, K.ModuleDeclaration) && declaration.body) visit(declaration.body);
        if (prefix === undefined) continue;
        const meanings = MEANINGS[declaration.kind] ?? ['type', 'value'];
        if (meanings.includes('type')) globals.add(prefix + name);
        if (meanings.includes('value')) globals.add(keys.value(prefix + name));
        const { members = [] } = declaration as { members?: readonly Node[] };
        for (const member of members) globals.add(`.${keyOf(nameOf(member))}`);
      }
    }
  };
  if (!isModule(root) || /\bglobal\s*\{/.test(root.text)) visit(root);
  return globals;
}

const isModule = (root: ast.SourceFile): boolean => root.externalModuleIndicator !== undefined;

/** `''` if the names of a scope are global, `Intl.` if they are in that global namespace, else `undefined`. */
function globalPrefixOf(scope: Node): string | undefined {
  if (is(scope, K.SourceFile)) return isModule(scope) ? undefined : '';
  const owner = scope.parent;
  if (!is(owner, K.ModuleDeclaration) || owner.body !== scope || !is(owner.name, K.Identifier)) return undefined;
  if (owner.name.text === 'global') return '';
  const outer = globalPrefixOf(enclosingBlock(owner));
  return outer === undefined ? undefined : `${outer}${owner.name.text}.`;
}

/** In `namespace a.b`, the declaration of `b` is itself the body of `a`. */
function enclosingBlock(declaration: Node): Node {
  return is(declaration.parent, K.ModuleDeclaration) ? declaration : declaration.parent;
}

/** A scope, and for a namespace the other blocks that merge with it. */
function blocksOf(scope: Node): Node[] {
  const owner = scope.parent;
  if (!is(owner, K.ModuleDeclaration) || owner.body !== scope) return is(scope, K.ModuleDeclaration) ? [] : [scope];
  return blocksOf(enclosingBlock(owner))
    .flatMap((block) => namesIn(block).get(owner.name.text) ?? [])
    .flatMap((each) => (is(each, K.ModuleDeclaration) && each.body) || []);
}

/** The declarations that stand directly in a scope, by name. */
const namesIn = cached((scope: Node): ReadonlyMap<string, Node[]> => {
  const names = new Map<string, Node[]>();
  const { statements = is(scope, K.ModuleDeclaration) ? [scope] : [] } = scope as { statements?: readonly Node[] };
  for (const declaration of [...statements].flatMap(declaredBy)) {
    const name = keyOf(nameOf(declaration));
    if (name !== undefined) append(names, name, declaration);
  }
  return names;
});

function declaredBy(statement: Node): Node[] {
  if (is(statement, K.VariableStatement)) return [...statement.declarationList.declarations].flatMap(boundBy);
  if (statement.kind === K.NamespaceExportDeclaration) return [];
  if (!is(statement, K.ImportDeclaration)) return [statement];
  const { importClause } = statement;
  const bindings = importClause?.namedBindings;
  return [importClause, ...(is(bindings, K.NamedImports) ? bindings.elements : [bindings])].flatMap(
    (each) => each ?? [],
  );
}

/** A variable or a parameter, or the elements of its pattern. */
function boundBy(declaration: Node): Node[] {
  const name = nameOf(declaration);
  const isPattern = is(name, K.ObjectBindingPattern) || is(name, K.ArrayBindingPattern);
  return isPattern ? [...name.elements].flatMap(boundBy) : [declaration];
}

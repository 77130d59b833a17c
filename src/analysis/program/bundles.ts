import type { CallExpression, FunctionLikeDeclaration, Node } from 'typescript/ast';
import { cached } from '../../collections/cached.ts';
import { append } from '../../collections/multimap.ts';
import { is, isFunction, K } from '../syntax/kinds.ts';
import { calleeName, calleeOf, invocationTaking, keyOf, nameOf, sizeOf, unwrap, wrapped } from '../syntax/nodes.ts';
import { bindingOf, type Binding } from '../syntax/scope.ts';
import { textOf, treeOf, type Tree } from '../syntax/tree.ts';

/** A module that a bundler has wrapped in a function. */
export interface BundledModule {
  factory: FunctionLikeDeclaration;
  /** What its parameters stand for. */
  parameters: readonly ('module' | 'exports' | 'require')[];
  /** `wrapper`: this call makes a function that loads it. `id`: a table holds it under this key. */
  access: { wrapper: CallExpression } | { id: string };
}

export const bundledModuleOf: (factory: Node) => BundledModule | undefined = cached((factory: Node) => {
  if (!isFunction(factory) || factory.parameters.length > 3 || is(factory, K.FunctionDeclaration)) return undefined;
  const member = is(factory, K.MethodDeclaration) ? factory : wrapped(factory).parent;
  const inLiteral = is(member.parent, K.ObjectLiteralExpression);
  const wrapper = invocationTaking(inLiteral ? member.parent : factory);
  if (is(wrapper, K.CallExpression) && isModuleWrapper(wrapper)) {
    return { factory, parameters: ['exports', 'module'], access: { wrapper } };
  }
  const id = inLiteral ? keyOf(nameOf(member)) : undefined;
  return id !== undefined && moduleTable(treeOf(factory)).get(id) === factory
    ? { factory, parameters: ['module', 'exports', 'require'], access: { id } }
    : undefined;
});

/** The module that a call of esbuild's `__commonJS`, or of its like, wraps. */
export function wrappedModule(call: CallExpression): BundledModule | undefined {
  const argument = call.arguments.length === 1 ? unwrap(call.arguments[0] as Node) : undefined;
  const only =
    is(argument, K.ObjectLiteralExpression) && argument.properties.length === 1 ? argument.properties[0] : argument;
  const found = only && bundledModuleOf(is(only, K.PropertyAssignment) ? unwrap(only.initializer) : only);
  return found && 'wrapper' in found.access ? found : undefined;
}

function isModuleWrapper(call: CallExpression): boolean {
  if (call.arguments.length !== 1) return false;
  if (/^__(commonJS|esm)(Min)?(\$?\d+)?$/.test(calleeName(call) ?? '')) return true;
  const callee = calleeOf(call);
  const binding = is(callee, K.Identifier) ? bindingOf(callee) : undefined;
  return binding !== undefined && /^\(\w,\w\)=>\(\)=>\(.*(\{exports:\{\}\}|\(\w=0\))/.test(shortText(binding));
}

/** The module that a call of `__webpack_require__`, or of its like, loads. */
export function tableModule(call: CallExpression): BundledModule | undefined {
  const argument = call.arguments.length === 1 ? unwrap(call.arguments[0] as Node) : undefined;
  const id = is(argument, K.NumericLiteral) || is(argument, K.StringLiteral) ? argument.text : undefined;
  if (id === undefined || !isTableLoader(calleeOf(call))) return undefined;
  const factory = moduleTable(treeOf(call)).get(id);
  return factory && bundledModuleOf(factory);
}

export function isTableLoader(callee: Node): boolean {
  if (!is(callee, K.Identifier)) return false;
  if (/^__\w+_require_\w*__$/.test(callee.text) || /^__\w+_require__$/.test(callee.text)) return true;
  const binding = bindingOf(callee);
  const declaration = binding?.declarations[0]?.parent;
  if (is(declaration, K.Parameter)) {
    const factory = declaration.parent;
    return isFunction(factory) && factory.parameters[2] === declaration && bundledModuleOf(factory) !== undefined;
  }
  return binding !== undefined && is(declaration, K.FunctionDeclaration) && /exports:\{\}/.test(shortText(binding));
}

/** The calls that load a module from a bundler's table of modules. */
export function loadsOfId(tree: Tree, id: string): CallExpression[] {
  const literals = [...tree.named(id), ...(numericArguments(tree).get(id) ?? [])];
  return literals.flatMap(({ parent }) => (is(parent, K.CallExpression) && tableModule(parent) ? [parent] : []));
}

const numericArguments = cached((tree: Tree) => {
  const byText = new Map<string, Node[]>();
  for (const literal of tree.ofKind(K.NumericLiteral, K.CallExpression)) {
    append(byText, literal.text, literal);
  }
  return byText;
});

/** Object literals that hold only functions, under numbers or paths. */
const moduleTable = cached((tree: Tree): ReadonlyMap<string, Node> => {
  const table = new Map<string, Node>();
  if (!['exports:{}', 'exports: {}', 'webpack', '.modules =', '.modules='].some((sign) => tree.text.includes(sign)))
    return table;
  const factoryOf = (member: Node): Node => (is(member, K.PropertyAssignment) ? unwrap(member.initializer) : member);
  for (const { properties } of tree.ofKind(K.ObjectLiteralExpression)) {
    const first = properties.at(0);
    const key = first && nameOf(first);
    if (!is(key, K.NumericLiteral) && !(is(key, K.StringLiteral) && /^(\.|node:|\d)|\//.test(key.text))) continue;
    if (!properties.every((member) => isFunction(factoryOf(member)))) continue;
    for (const member of properties) table.set(keyOf(nameOf(member)) ?? '', factoryOf(member));
  }
  return table;
});

/** The text of a small helper with no white space, for telling it by its shape when a minifier has renamed it. */
const shortText = cached(({ declarations }: Binding): string => {
  const declaration = declarations[0]?.parent;
  const helper = is(declaration, K.VariableDeclaration) ? declaration.initializer : declaration;
  return isFunction(helper) && sizeOf(helper) < 1500 ? textOf(helper).replace(/\s+/g, '') : '';
});

import {
  ModifierFlags,
  type AccessExpression,
  type BinaryExpression,
  type FunctionLikeDeclaration,
  type Node,
} from 'typescript/ast';
import { is, isAccess, isAssignmentOperator, isFunction, isInvocation, K, narrow, type Invocation } from './kinds.ts';
import { rowOf } from './node-table.ts';

function isWrapper(node: Node | undefined): node is Node & { expression: Node } {
  switch (node?.kind) {
    case K.ParenthesizedExpression:
    case K.AsExpression:
    case K.NonNullExpression:
    case K.SatisfiesExpression:
    case K.TypeAssertionExpression:
    case K.ExpressionWithTypeArguments:
      return true;
    default:
      return false;
  }
}

/** The expression inside parentheses and casts. */
export function unwrap(node: Node): Node {
  let inner = node;
  while (isWrapper(inner)) inner = inner.expression;
  return inner;
}

/** The expression with the parentheses and casts around it. */
export function wrapped(node: Node): Node {
  let outer = node;
  while (isWrapper(outer.parent)) outer = outer.parent;
  return outer;
}

/** The text of a string literal. */
export function stringOf(node: Node | undefined): string | undefined {
  const inner = node && unwrap(node);
  return is(inner, K.StringLiteral) || is(inner, K.NoSubstitutionTemplateLiteral) ? inner.text : undefined;
}

/** The key that a property name spells. */
export function keyOf(name: Node | undefined): string | undefined {
  if (is(name, K.Identifier) || is(name, K.PrivateIdentifier) || is(name, K.NumericLiteral)) return name.text;
  return stringOf(is(name, K.ComputedPropertyName) ? name.expression : name);
}

export function nameOf(declaration: Node): Node | undefined {
  return (declaration as { name?: Node }).name;
}

/** The node that names the member in `a.b` or `a['b']`. */
export function memberNode(access: AccessExpression): Node {
  return is(access, K.PropertyAccessExpression) ? access.name : unwrap(access.argumentExpression);
}

export function memberName(access: AccessExpression): string | undefined {
  const member = memberNode(access);
  return is(access, K.ElementAccessExpression) && is(member, K.Identifier) ? undefined : keyOf(member);
}

/** The access in which `name` is the member. */
export function accessNamedBy(name: Node): AccessExpression | undefined {
  const { parent } = wrapped(name);
  return isAccess(parent) && memberNode(parent) === name && memberName(parent) !== undefined ? parent : undefined;
}

/** What is called, seen through the `(0, f)` that compilers write. */
export function calleeOf(call: Invocation): Node {
  const callee = unwrap(call.expression);
  return isBinary(callee, K.CommaToken) ? unwrap(callee.right) : callee;
}

/** `f` for `f()` and for `a.f()`. */
export function calleeName(call: Invocation): string | undefined {
  const callee = calleeOf(call);
  return isAccess(callee) ? memberName(callee) : is(callee, K.Identifier) ? callee.text : undefined;
}

/** The call or `new` of which `node` is the callee. */
export function invocationOf(node: Node): Invocation | undefined {
  let outer = wrapped(node);
  if (isBinary(outer.parent, K.CommaToken) && outer.parent.right === outer) outer = wrapped(outer.parent);
  return isInvocation(outer.parent) && outer.parent.expression === outer ? outer.parent : undefined;
}

/** The call or `new` of which `node` is an argument. */
export function invocationTaking(node: Node): Invocation | undefined {
  const outer = wrapped(node);
  return isInvocation(outer.parent) && outer.parent.expression !== outer ? outer.parent : undefined;
}

export function argumentsOf(call: Invocation): readonly Node[] {
  return call.arguments ?? [];
}

export function isBinary<Operator extends K>(
  node: Node | undefined,
  operator: Operator,
): node is BinaryExpression & { operatorToken: { kind: Operator } } {
  return is(node, K.BinaryExpression) && node.operatorToken.kind === operator;
}

/** The assignment, with any operator, of which `node` is the left side. */
export function assignmentTo(node: Node): BinaryExpression | undefined {
  const outer = wrapped(node);
  const { parent } = outer;
  const assigns = is(parent, K.BinaryExpression) && parent.left === outer;
  return assigns && isAssignmentOperator(parent.operatorToken.kind) ? parent : undefined;
}

/** `a.b.c` for a chain of plain names. */
export function dottedName(node: Node): string | undefined {
  const names: (string | undefined)[] = [];
  let inner = unwrap(node);
  for (; isAccess(inner); inner = unwrap(inner.expression)) names.unshift(memberName(inner));
  const root = is(inner, K.Identifier) ? inner.text : inner.kind === K.ThisKeyword ? 'this' : undefined;
  return root !== undefined && !names.includes(undefined) ? [root, ...names].join('.') : undefined;
}

export function hasModifier(node: Node, flag: ModifierFlags): boolean {
  return (((node as { modifierFlags?: number }).modifierFlags ?? 0) & flag) !== 0;
}

export const isAsync = (node: Node): boolean => hasModifier(node, ModifierFlags.Async);
export const isStatic = (node: Node): boolean => hasModifier(node, ModifierFlags.Static);
export const isGenerator = (node: Node): boolean => (node as { asteriskToken?: Node }).asteriskToken !== undefined;

export function bodyOf(declaration: FunctionLikeDeclaration): Node | undefined {
  return declaration.body;
}

/** Whether `child` runs at another time than the code around `parent`. */
export function isContainerOf(parent: Node, child: Node): boolean {
  if (isFunction(parent)) return child.kind !== K.ComputedPropertyName && child.kind !== K.Decorator;
  if (is(parent, K.PropertyDeclaration)) return child === parent.initializer && !isStatic(parent);
  return parent.kind === K.SourceFile;
}

/** The function, instance field or file whose running runs `node`. */
export function containerOf(node: Node): Node {
  for (let child = node; child.parent; child = child.parent) {
    if (isContainerOf(child.parent, child)) return child.parent;
  }
  return node;
}

export function contains(outer: Node, inner: Node): boolean {
  return (
    outer.getSourceFile() === inner.getSourceFile() &&
    rowOf(outer) <= rowOf(inner) &&
    inner.end <= outer.end &&
    (inner.pos < outer.end || inner === outer)
  );
}

export function sizeOf(node: Node): number {
  return node.end - (isFunction(node) ? node.parameters.pos : node.pos);
}

/** What the `return` statements of a function give, or the body of a short arrow. */
export function returnedBy(declaration: FunctionLikeDeclaration): { site: Node; value: Node | undefined }[] {
  const body = bodyOf(declaration);
  if (!body) return [];
  if (!is(body, K.Block)) return [{ site: body, value: body }];
  return statementsIn(body).flatMap((site) => (is(site, K.ReturnStatement) ? [{ site, value: site.expression }] : []));
}

/** The statements in `node` at any depth, without those of inner functions. */
export function statementsIn(node: Node): Node[] {
  const found: Node[] = [];
  const visit = (child: Node): void => {
    if (holdsStatements(child)) found.push(child);
  };
  node.forEachChild(visit);
  for (let i = 0; i < found.length; i++) {
    const statement = narrow(found[i] as Node);
    const isLeaf = statement.kind === K.ExpressionStatement || statement.kind === K.VariableStatement;
    if (!isLeaf) statement.forEachChild(visit);
  }
  return found;
}

function holdsStatements({ kind }: Node): boolean {
  return (
    (kind >= K.Block && kind <= K.LastStatement) ||
    kind === K.CaseBlock ||
    kind === K.CaseClause ||
    kind === K.DefaultClause ||
    kind === K.CatchClause
  );
}

import type { Node } from 'typescript/ast';
import { is, isAccess, isAssignmentOperator, K, logicalOperator, narrow } from '../analysis/syntax/kinds.ts';
import { containerOf, stringOf, unwrap } from '../analysis/syntax/nodes.ts';
import { assignmentsOf, bindingOf } from '../analysis/syntax/scope.ts';
import { textOf } from '../analysis/syntax/tree.ts';

/** How tightly an expression binds: as `a.b()`, as `a === b`, or as `a ? b : c`. */
export type Precedence = 'member' | 'comparison' | 'assignment';

/** Whether an expression of that precedence needs parentheses to take the place of `node`. */
export function needsParentheses(node: Node, precedence: Precedence): boolean {
  if (precedence === 'member') return false;
  const parent = narrow(node.parent);
  if (parent.kind === K.ConditionalExpression) return parent.condition === node && precedence === 'assignment';
  if (parent.kind === K.CallExpression || parent.kind === K.NewExpression || parent.kind === K.ElementAccessExpression)
    return parent.expression === node;
  if (parent.kind !== K.BinaryExpression) return !TAKE_ANY_EXPRESSION.has(parent.kind);
  const { kind } = parent.operatorToken;
  if (kind === K.CommaToken || isAssignmentOperator(kind)) return false;
  return precedence === 'assignment' || logicalOperator(kind) === undefined;
}

const TAKE_ANY_EXPRESSION = new Set([
  K.ArrayLiteralExpression,
  K.ArrowFunction,
  K.BindingElement,
  K.ComputedPropertyName,
  K.ExportAssignment,
  K.ExpressionStatement,
  K.ForOfStatement,
  K.IfStatement,
  K.JsxExpression,
  K.Parameter,
  K.ParenthesizedExpression,
  K.PropertyAssignment,
  K.PropertyDeclaration,
  K.ReturnStatement,
  K.SwitchStatement,
  K.TemplateSpan,
  K.ThrowStatement,
  K.VariableDeclaration,
  K.WhileStatement,
]);

/** The text of an expression as the operand of a unary or a comparing operator. */
export function operandText(node: Node): string {
  const isTight = node.kind !== K.BinaryExpression && !BIND_LOOSELY.has(node.kind);
  return isTight ? textOf(node) : `(${textOf(node)})`;
}

const BIND_LOOSELY = new Set([
  K.ArrowFunction,
  K.AsExpression,
  K.ConditionalExpression,
  K.SatisfiesExpression,
  K.YieldExpression,
]);

/** Whether evaluating it has no effect, so that it may happen later than it did. */
export function isInert(expression: Node): boolean {
  const node = unwrap(expression);
  return isStable(node) || node.kind === K.ArrowFunction || node.kind === K.FunctionExpression;
}

/** Whether it can be written twice: a literal, `this`, or a variable that no other function assigns to. */
export function isStable(expression: Node): boolean {
  const node = unwrap(expression);
  if (node.kind === K.ThisKeyword || node.kind === K.NumericLiteral || stringOf(node) !== undefined) return true;
  const binding = is(node, K.Identifier) ? bindingOf(node) : undefined;
  return binding !== undefined && assignmentsOf(binding).every((each) => containerOf(each) === containerOf(node));
}

/** Whether it only names an object, as `util`, `globalThis.Object`, `require('fs')` and `import.meta` do. */
export function isPlainName(expression: Node): boolean {
  const node = unwrap(expression);
  if (is(node, K.PropertyAccessExpression)) return isPlainName(node.expression);
  return is(node, K.Identifier) || is(node, K.MetaProperty) || requiredBy(node) !== undefined;
}

/** `fs` for `require('fs')`. */
export function requiredBy(node: Node | undefined): string | undefined {
  const isRequire =
    is(node, K.CallExpression) && is(node.expression, K.Identifier) && node.expression.text === 'require';
  return isRequire && node.arguments.length === 1 ? stringOf(node.arguments[0]) : undefined;
}

/** `a` for `a.b.c`. */
export function rootOf(expression: Node): Node {
  const node = unwrap(expression);
  return isAccess(node) ? rootOf(node.expression) : node;
}

/** The value of `1` or of `-1`. */
export function integerOf(node: Node | undefined): number | undefined {
  return node && /^(0|-?[1-9]\d{0,8})$/.test(textOf(node)) ? Number(textOf(node)) : undefined;
}

/** Whether `node` is the whole of a statement in a list, where an `if` can take its place. */
export function isWholeStatement(node: Node): boolean {
  return is(node.parent, K.ExpressionStatement) && statementsOf(node.parent.parent) !== undefined;
}

/** The statements of a file, a block or a `case`. */
export function statementsOf(node: Node | undefined): readonly Node[] | undefined {
  return (node as { statements?: readonly Node[] } | undefined)?.statements;
}

import type { Node } from 'typescript/ast';
import type { Interpreter } from '../values/interpreter.ts';
import { is, isAccess, isInvocation, K } from '../syntax/kinds.ts';
import { calleeOf, invocationTaking, unwrap } from '../syntax/nodes.ts';
import { assignmentsOf, bindingOf } from '../syntax/scope.ts';
import { treeOf } from '../syntax/tree.ts';
import { evaluate } from '../values/evaluate.ts';
import { isOrigin } from '../values/value.ts';

// In JavaScript, the checker can type an expression as a class of the SDK in only two ways: JSDoc says so, or it comes
// out of the SDK. Both can be seen without starting the checker.

const MOST_HOPS = 6;

/** The JSDoc type of the variable or parameter that a chain of members starts from. */
export function annotationOf(expression: Node): string {
  const root = rootOf(expression);
  const declaration = is(root, K.Identifier) ? declarationOf(root) : undefined;
  const type =
    (is(expression, K.ParenthesizedExpression) ? (expression.expression as { type?: Node }).type : undefined) ??
    (declaration as { type?: Node } | undefined)?.type;
  const text = type ? treeOf(expression).text.slice(type.pos, type.end) : '';
  // Of the tags `@param {T} options.key`, a destructured variable has only its own.
  const own = is(root, K.Identifier) && text.includes('@param') ? `.${root.text}` : undefined;
  return (
    text.split('\n').find((line) => own !== undefined && line.split(/[\s\]=]/).some((word) => word.endsWith(own))) ??
    text
  );
}

/** Whether an expression derives from a value of the SDK, through calls, variables, loops and callbacks. */
export function comesFromSdk(interpreter: Interpreter, expression: Node, hops = 0): boolean {
  const frame = interpreter.sketch.root;
  const { commonClasses } = interpreter.sdk;
  let node = unwrap(expression);
  for (; ; node = unwrap(node.expression)) {
    const isOfSdk = evaluate(frame, node).some(
      ({ atom }) => isOrigin(atom) && !commonClasses.includes(atom.feature.id.split('.')[0] ?? ''),
    );
    if (isOfSdk) return true;
    if (!isLink(node)) break;
  }
  const source = is(node, K.Identifier) && hops < MOST_HOPS ? sourceOf(node) : undefined;
  return source !== undefined && comesFromSdk(interpreter, source, hops + 1);
}

function sourceOf(variable: Node): Node | undefined {
  const declaration = declarationOf(variable);
  if (is(declaration, K.Parameter)) {
    const call = invocationTaking(declaration.parent);
    return call && calleeOf(call);
  }
  if (!is(declaration, K.VariableDeclaration)) return undefined;
  const loop = declaration.parent.parent;
  if (is(loop, K.ForOfStatement)) return loop.expression;
  const binding = is(variable, K.Identifier) ? bindingOf(variable) : undefined;
  const assignment = binding && assignmentsOf(binding)[0]?.parent;
  return declaration.initializer ?? (is(assignment, K.BinaryExpression) ? assignment.right : undefined);
}

function declarationOf(variable: Node): Node | undefined {
  let declaration = is(variable, K.Identifier) ? bindingOf(variable)?.declarations[0]?.parent : undefined;
  while (is(declaration, K.BindingElement)) declaration = declaration.parent.parent;
  return declaration;
}

function rootOf(expression: Node): Node {
  let node = unwrap(expression);
  while (isLink(node)) node = unwrap(node.expression);
  return node;
}

function isLink(node: Node): node is Node & { expression: Node } {
  return isAccess(node) || isInvocation(node) || node.kind === K.AwaitExpression;
}

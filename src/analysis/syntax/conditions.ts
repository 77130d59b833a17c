import type { Node } from 'typescript/ast';
import { K, logicalOperator, narrow } from './kinds.ts';
import { wrapped } from './nodes.ts';

/** Whether an expression is tested for truth: by `if`, `?:`, a unary operator such as `!`, or `&&`, `||` and `??`. */
export function isCondition(expression: Node): boolean {
  const node = wrapped(expression);
  const parent = narrow(node.parent);
  if (parent.kind === K.BinaryExpression) return logicalOperator(parent.operatorToken.kind) !== undefined;
  return (
    parent.kind === K.IfStatement ||
    parent.kind === K.PrefixUnaryExpression ||
    (parent.kind === K.ConditionalExpression && parent.condition === node)
  );
}

/** Whether code may only be asking if an expression is there: `typeof a.b`, `if (a.b)`, `a.b ? a.b : c`. */
export function isFeatureTest(expression: Node): boolean {
  const { parent } = wrapped(expression);
  return (
    isCondition(expression) ||
    parent.kind === K.TypeOfExpression ||
    ('condition' in parent && parent.condition !== undefined)
  );
}

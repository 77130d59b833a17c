import type { Node, ObjectLiteralExpression } from 'typescript/ast';
import { is, K, type Invocation } from './kinds.ts';
import { argumentsOf, calleeName, calleeOf, dottedName, invocationTaking, unwrap } from './nodes.ts';

/** What compilers write for `{ ...object }`. */
const SPREAD_HELPERS = /^_+(assign|extends|objectSpread|spreadValues|spreadProps)\d*$/;

/** Whether a call copies its other arguments into the first and returns that, as `Object.assign` does. */
export function isMerge(call: Invocation): boolean {
  return SPREAD_HELPERS.test(calleeName(call) ?? '') || dottedName(calleeOf(call)) === 'Object.assign';
}

/** The objects whose members a literal gets, in order: `a` in `{ ...a }` and in `Object.assign({}, a)`. */
export function spreadsOf(literal: ObjectLiteralExpression): Node[] {
  const spreads: Node[] = literal.properties.flatMap((each) => (is(each, K.SpreadAssignment) ? each.expression : []));
  let target: Node = literal;
  for (let call = invocationTaking(target); call && isMerge(call); call = invocationTaking(target)) {
    const [first, ...rest] = argumentsOf(call);
    if (!first || unwrap(first) !== target) break;
    spreads.push(...rest);
    target = call;
  }
  return spreads;
}

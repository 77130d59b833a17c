import type { Node, ParameterDeclaration } from 'typescript/ast';
import { is, isAccess, isFunction, K, type Invocation } from '../syntax/kinds.ts';
import { argumentsOf, calleeOf, containerOf, invocationOf, wrapped } from '../syntax/nodes.ts';
import { isAssignmentTarget } from '../syntax/patterns.ts';
import { bindingDeclaredBy, readsOf } from '../syntax/scope.ts';
import { evaluate } from '../values/evaluate.ts';
import type { Frame } from '../values/frame.ts';
import { triesAround } from '../control-flow/recovery.ts';

/** A parameter that an argument goes to, and where the function reads it. */
export interface Receiver {
  parameter: ParameterDeclaration;
  reads: readonly Node[];
}

/** One for each function that may be called. It is `undefined` for one that the package does not define. */
export function receiversOf(frame: Frame, call: Invocation, argument: Node): (Receiver | undefined)[] {
  const index = argumentsOf(call).indexOf(wrapped(argument));
  const callees = evaluate(frame, calleeOf(call)).filter(
    ({ atom }) => atom.kind !== 'missing' && atom.kind !== 'thrown',
  );
  return callees.map(({ atom }) => {
    const parameter = atom.kind === 'own' && isFunction(atom.node) ? atom.node.parameters[index] : undefined;
    const binding =
      is(parameter?.name, K.Identifier) && !parameter.dotDotDotToken ? bindingDeclaredBy(parameter.name) : undefined;
    return parameter && binding && { parameter, reads: readsOf(binding) };
  });
}

/** Whether a call does nothing with an object but give it properties. */
export function isOnlyWritten(frame: Frame, call: Invocation, argument: Node): boolean {
  const isWrite = (read: Node): boolean =>
    isAccess(read.parent) && read.parent.expression === read && isAssignmentTarget(read.parent) === 'plain';
  return receiversOf(frame, call, argument).every((receiver) => receiver?.reads.every(isWrite));
}

/** The call that a helper makes of the function that it is given, if that is its only use, and is in a `try`. */
export function protectedCallOf(frame: Frame, call: Invocation, argument: Node): Node | undefined {
  const [receiver, ...others] = receiversOf(frame, call, argument);
  const inner =
    receiver?.reads.length === 1 && others.length === 0 ? invocationOf(receiver.reads[0] as Node) : undefined;
  return inner && containerOf(inner) === receiver?.parameter.parent && triesAround(inner).length > 0
    ? inner
    : undefined;
}

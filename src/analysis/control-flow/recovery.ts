import type { Block, Node, TryStatement } from 'typescript/ast';
import { cached } from '../../collections/cached.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { memoized, type Interpreter } from '../values/interpreter.ts';
import { isDynamicImport, isRequire } from '../program/imports.ts';
import { is, isAccess, isClass, isFunction, isInvocation, K, narrow } from '../syntax/kinds.ts';
import {
  argumentsOf,
  calleeName,
  calleeOf,
  dottedName,
  invocationOf,
  isBinary,
  isContainerOf,
  memberName,
  stringOf,
  unwrap,
  wrapped,
} from '../syntax/nodes.ts';
import { isAssignmentTarget } from '../syntax/patterns.ts';
import { bindingOf, isReference } from '../syntax/scope.ts';
import { textOf } from '../syntax/tree.ts';
import { evaluate } from '../values/evaluate.ts';
import { endings, enter, type Frame } from '../values/frame.ts';
import { only, releasesWhere, UNDEFINED } from '../values/value.ts';

/** The `try` statements with a `catch` whose block holds `node`, in its own function. */
export const triesAround: (node: Node) => readonly TryStatement[] = cached((node: Node) => {
  const tries: TryStatement[] = [];
  for (let child = node; child.parent && !isContainerOf(child.parent, child); child = child.parent) {
    const { parent } = child;
    if (is(parent, K.TryStatement) && parent.tryBlock === child && parent.catchClause) tries.push(parent);
  }
  return tries;
});

/** Whether the code goes on after `node` throws. */
export function isProtected({ interpreter }: Frame, node: Node): boolean {
  return triesAround(node).some(({ catchClause }) => !recoveryBy(interpreter, catchClause as Node).isEmpty);
}

/** The releases on which a `catch` clause or a rejection handler recovers from the error of a missing feature. */
export const recoveryBy: (interpreter: Interpreter, handler: Node) => ReleaseSet = memoized(
  (interpreter, handler: Node) => {
    if (isRethrownLater(handler)) return ReleaseSet.none;
    const root = interpreter.root;
    const argument = (index: number) => (index === 0 ? only({ kind: 'failure' }) : UNDEFINED);
    const frame = enter(root, { callee: handler, argument, closure: root });
    const body = is(handler, K.CatchClause) ? handler.block : isFunction(handler) ? handler.body : undefined;
    if (!body) return ReleaseSet.all;
    if (is(body, K.Block)) return endings(frame.interpreter.outcomeOf(frame, body));
    return passesErrorOn(frame, unwrap(body)) || textOf(body).startsWith('process.exit(')
      ? ReleaseSet.none
      : ReleaseSet.all;
  },
  ReleaseSet.all,
);

/** Compilers lower `using` and `for ... of` to a `catch` that only notes the error, for the `finally` to throw. */
function isRethrownLater(handler: Node): boolean {
  if (!is(handler, K.CatchClause) || !is(handler.parent, K.TryStatement) || !handler.parent.finallyBlock) return false;
  const name = handler.variableDeclaration?.name;
  if (!is(name, K.Identifier) || !/\bthrow\b|dispose|\.f\(\)/i.test(textOf(handler.parent.finallyBlock))) return false;
  const text = textOf(handler.block);
  return text.includes(name.text) && !text.replace(`.e(${name.text})`, '').includes('(');
}

/** The handlers that a promise is given by the chain of calls that it starts, and the end of that chain. */
export function rejectionHandlers(interpreter: Interpreter, promise: Node): { handlers: Node[]; end: Node } {
  const handlers: Node[] = [];
  let end = promise;
  for (;;) {
    const { parent } = wrapped(end);
    const name = isAccess(parent) ? memberName(parent) : undefined;
    const call = name === 'then' || name === 'catch' || name === 'finally' ? invocationOf(parent) : undefined;
    if (!call) return { handlers, end };
    const handler = name === 'finally' ? undefined : argumentsOf(call)[name === 'then' ? 1 : 0];
    if (handler && !PASSES_ERROR_ON.test(dottedName(handler)?.split('.').at(-1) ?? '')) {
      const own = evaluate(interpreter.root, handler).find(({ atom }) => atom.kind === 'own')?.atom;
      handlers.push(own?.kind === 'own' ? own.node : handler);
    }
    end = call;
  }
}

const PASSES_ERROR_ON =
  /^_?(reject|rej|cb|callback|done|next|fail|on_?error|destroy|fatal|die|abort|bail|setFailed|throwError)\d*$/i;

/** Whether an expression in a handler passes the error on instead of recovering, as `reject(error)` does. */
export function passesErrorOn(frame: Frame, expression: Node): boolean {
  if (!frame.call || frame.call.closure.call || frame.call.argument(0)[0]?.atom.kind !== 'failure') return false;
  if (isBinary(expression, K.EqualsToken)) return dottedName(expression.left) === 'process.exitCode';
  if (!is(expression, K.CallExpression)) return false;
  const name = calleeName(expression) ?? '';
  const [first, second] = expression.arguments;
  const error =
    name === 'emit' && stringOf(first) === 'error' ? second : PASSES_ERROR_ON.test(name) ? first : undefined;
  if (!error) return false;
  return unwrap(error).kind === K.NewExpression || evaluate(frame, error).some(({ atom }) => atom.kind === 'failure');
}

/** A handler that does no more than print is general error handling, and no guard for code that it calls. */
export function onlyLogs(handler: Node): boolean {
  const body = is(handler, K.CatchClause) ? handler.block : isFunction(handler) ? handler.body : handler;
  const parts = is(body, K.Block)
    ? body.statements.map((each) => (is(each, K.ExpressionStatement) ? each.expression : each))
    : [body];
  const isLog = (part: Node | undefined): boolean =>
    part !== undefined &&
    /log|console|error|warn|report|stderr/i.test(dottedName(is(part, K.CallExpression) ? calleeOf(part) : part) ?? '');
  return parts.length > 0 && parts.every(isLog);
}

const LARGEST_PROBE = 1200;

/** The releases on which running `node` does not surely throw for want of a feature. */
export function survivingReleases(frame: Frame, node: Node): ReleaseSet {
  if (node.end - node.pos > LARGEST_PROBE) return ReleaseSet.all;
  let failing = ReleaseSet.none;
  const visit = (child: Node, sure: ReleaseSet): void => {
    if (isFunction(child) || isClass(child) || child.kind === K.TryStatement || sure.isEmpty) return;
    failing = failing.union(sure.intersect(throwing(frame, child)));
    child.forEachChild((each) => void visit(each, sure.minus(frame.interpreter.branchTruth(frame, each).no)));
  };
  visit(node, ReleaseSet.all);
  return failing.complement();
}

function throwing(frame: Frame, node: Node): ReleaseSet {
  if (isReference(node)) {
    const isSafe = bindingOf(node) || wrapped(node).parent.kind === K.TypeOfExpression || isAssignmentTarget(node);
    return isSafe ? ReleaseSet.none : releasesWhere(evaluate(frame, node), ({ kind }) => kind === 'missing');
  }
  const mayThrow = isInvocation(node) || isAccess(node) || node.kind === K.AwaitExpression;
  return mayThrow ? releasesWhere(evaluate(frame, node), ({ kind }) => kind === 'thrown') : ReleaseSet.none;
}

/** Whether every call in a block asks for a module that is named outright. */
export function onlyLoads(block: Block): boolean {
  let loads = true;
  const visit = (child: Node): void => {
    const node = narrow(child);
    if (node.kind === K.NewExpression || node.kind === K.ThrowStatement) loads = false;
    if (node.kind === K.CallExpression) {
      loads &&=
        (isRequire(calleeOf(node)) || isDynamicImport(node)) && /^[\w:/]+$/.test(stringOf(node.arguments[0]) ?? '');
    }
    if (loads && !isFunction(child)) child.forEachChild(visit);
  };
  visit(block);
  return loads;
}

import type { FunctionLikeDeclaration, Node } from 'typescript/ast';
import { ReleaseSet } from '../../versions/index.ts';
import { gateAfter } from '../control-flow/gates.ts';
import { outcomeOf } from '../control-flow/outcomes.ts';
import { is, K } from '../syntax/kinds.ts';
import { isAsync, isGenerator, returnedBy, sizeOf } from '../syntax/nodes.ts';
import { instanceOf } from '../values/api-values.ts';
import { calleeFrame, type Arguments } from '../values/arguments.ts';
import { awaited, evaluate, lazily, remembered } from '../values/evaluate.ts';
import { frameOf, type Frame } from '../values/frame.ts';
import { constant, merge, only, restrict, THROWN, UNDEFINED, UNKNOWN, type Value } from '../values/value.ts';

/** In characters: the result of a larger function is unknown. */
const LARGEST_FUNCTION = 6000;

/** What a call of one of the package's own functions returns. */
export function resultOf(
  caller: Frame,
  callee: FunctionLikeDeclaration,
  closure: Frame,
  argument: Arguments,
  count: number,
): Value {
  if (isGenerator(callee)) return instanceOf(caller.interpreter, isAsync(callee) ? 'AsyncGenerator' : 'Iterator');
  const result = (): Value =>
    sizeOf(callee) > LARGEST_FUNCTION
      ? UNKNOWN
      : returnedValue(calleeFrame(caller, callee, closure, argument, count), callee);
  return isAsync(callee) ? only({ kind: 'promise', of: lazily(caller, () => awaited(result())) }) : result();
}

export function returnedValue(outer: Frame, callee: FunctionLikeDeclaration): Value {
  const { body } = callee;
  if (!body || sizeOf(callee) > LARGEST_FUNCTION) return UNKNOWN;
  const frame = frameOf(outer, callee);
  // The arrow is a key that no expression has.
  const key = is(callee, K.ArrowFunction) ? callee.equalsGreaterThanToken : body;
  return remembered(frame, key, () =>
    frame.interpreter.budget.bounded(
      () => (is(body, K.Block) ? blockResult(frame, callee, body) : evaluate(frame, body)),
      UNKNOWN,
    ),
  );
}

function blockResult(frame: Frame, callee: FunctionLikeDeclaration, body: Node): Value {
  const returns = returnedBy(callee);
  // A method with no result, or only a constant one, is there to be overridden.
  const isLiteral = (value: Node): boolean =>
    value.kind <= K.LastToken && value.kind !== K.Identifier && value.kind !== K.ThisKeyword;
  const isHook =
    callee.kind === K.MethodDeclaration &&
    returns.length < 2 &&
    returns.every(({ value }) => !value || isLiteral(value));
  if (returns.length > 8 || isHook) return UNKNOWN;
  const values = returns.map(({ site, value }) =>
    restrict(value ? evaluate(frame, value) : UNDEFINED, gateAfter(frame, site)),
  );
  const all = merge(...values, constant(undefined, outcomeOf(frame, body).next));
  const throwing = all.reduce((left, { when }) => left.minus(when), ReleaseSet.all);
  return merge(all, restrict(THROWN, throwing));
}

import type { CallExpression, Node } from 'typescript/ast';
import { ReleaseSet } from '../../versions/index.ts';
import { is, K } from '../syntax/kinds.ts';
import { unwrap } from '../syntax/nodes.ts';
import type { Arguments } from '../values/arguments.ts';
import { awaited, evaluate } from '../values/evaluate.ts';
import type { Frame } from '../values/frame.ts';
import { memberValue } from './members.ts';
import { applyBinary } from '../values/operators.ts';
import { truthOf } from '../values/truth.ts';
import { booleanValue, constant, mapAtoms, only, UNDEFINED, UNKNOWN, type Value } from '../values/value.ts';

const LONGEST_LIST = 12;

/** The elements of an array that is written out where it is used, so that nothing can have changed it. */
function elementsOf(frame: Frame, expression: Node | undefined): Value[] | undefined {
  const list = expression && unwrap(expression);
  if (!is(list, K.ArrayLiteralExpression) || list.elements.length > LONGEST_LIST) return undefined;
  return list.elements.some(({ kind }) => kind === K.SpreadElement)
    ? undefined
    : list.elements.map((each) => evaluate(frame, each));
}

/** `[a, b].every(test)`, `[a, b].some(test)` and `[a, b].includes(c)`. */
export function searchValue(
  frame: Frame,
  call: CallExpression,
  name: string,
  receiver: Node,
  argument: Arguments,
): Value | undefined {
  const elements =
    /^(some|every|includes)$/.test(name) && !frame.interpreter.isSketch ? elementsOf(frame, receiver) : undefined;
  if (!elements) return undefined;
  const truths = elements.map((element) =>
    truthOf(
      name === 'includes'
        ? applyBinary(K.EqualsEqualsEqualsToken, element, argument(0))
        : callback(frame, call, argument(0), [element]),
    ),
  );
  const any = (sets: ReleaseSet[]): ReleaseSet => sets.reduce((a, b) => a.union(b), ReleaseSet.none);
  const each = (sets: ReleaseSet[]): ReleaseSet => sets.reduce((a, b) => a.intersect(b), ReleaseSet.all);
  const [yes, no] = [truths.map((truth) => truth.yes), truths.map((truth) => truth.no)];
  return name === 'every' ? booleanValue(each(yes), any(no)) : booleanValue(any(yes), each(no));
}

/** `parts.map(Number)`, for the parts of a version. */
export function mappedValue(frame: Frame, call: CallExpression, parts: Value, mapper: Value): Value {
  const at = (index: number): Value =>
    callback(frame, call, mapper, [memberValue(frame, parts, String(index)), constant(index)]);
  return only({ kind: 'list', at });
}

/** `Promise.all([a, b])`. */
export function awaitedList(frame: Frame, call: CallExpression): Value | undefined {
  const elements = elementsOf(frame, call.arguments[0]);
  const at = (index: number): Value => awaited(elements?.[index] ?? UNKNOWN);
  return elements && only({ kind: 'promise', of: () => only({ kind: 'list', at }) });
}

function callback(frame: Frame, call: CallExpression, callee: Value, values: readonly Value[]): Value {
  return mapAtoms(callee, (atom) =>
    frame.interpreter.applied(frame, atom, (position) => values[position] ?? UNDEFINED, call),
  );
}

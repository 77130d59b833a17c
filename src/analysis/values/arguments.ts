import type { FunctionLikeDeclaration } from 'typescript/ast';
import { moduleOf } from '../../sdk/sdk.ts';
import { K, type Invocation } from '../syntax/kinds.ts';
import { argumentsOf, sizeOf } from '../syntax/nodes.ts';
import { evaluate } from './evaluate.ts';
import { enter, type Frame } from './frame.ts';
import type { Interpreter } from './interpreter.ts';
import { UNDEFINED, UNKNOWN, type Atom, type Value } from './value.ts';

/** In characters: a larger function is evaluated once, without the arguments of each call. */
const LARGEST_INLINED = 1500;
const DEEPEST_CALL = 4;

export type Arguments = (index: number) => Value;

export function argumentValues(frame: Frame, call: Invocation): Arguments {
  const list = argumentsOf(call);
  return (index) => {
    for (let i = 0; i <= index && i < list.length; i++) if (list[i]?.kind === K.SpreadElement) return UNKNOWN;
    return list[index] ? evaluate(frame, list[index]) : UNDEFINED;
  };
}

/** The frame in which a call runs its callee: one of its own only if an argument is known well enough to matter. */
export function calleeFrame(
  caller: Frame,
  callee: FunctionLikeDeclaration,
  closure: Frame,
  argument: Arguments,
  count: number,
): Frame {
  const fits = caller.depth < DEEPEST_CALL && sizeOf(callee) <= LARGEST_INLINED && callee.parameters.length > 0;
  const isInformative = (index: number): boolean =>
    argument(index).some(({ atom }) => informs(caller.interpreter, atom));
  const matters =
    fits &&
    Array.from({ length: Math.min(Math.max(count, 1), callee.parameters.length) }).some((_, index) =>
      isInformative(index),
    );
  return matters ? enter(caller, { callee, argument, closure }) : closure;
}

const UNINFORMATIVE = new Set(['unknown', 'instance', 'made', 'own', 'thrown', 'list', 'foreign']);

/** With no conditions to settle, the only constant that matters is the name of a module. */
function informs({ isSketch, sdk }: Interpreter, atom: Atom): boolean {
  if (!isSketch || atom.kind !== 'constant') return !UNINFORMATIVE.has(atom.kind);
  return typeof atom.value === 'string' && moduleOf(sdk, atom.value) !== undefined;
}

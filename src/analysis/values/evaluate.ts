import type { Node } from 'typescript/ast';
import { dottedName, unwrap } from '../syntax/nodes.ts';
import { textOf } from '../syntax/tree.ts';
import type { Frame } from './frame.ts';
import { literal, mapAtoms, only, UNDEFINED, UNKNOWN, type Value } from './value.ts';

/** What an expression, a function or a class may be on each release. Nothing is run: what is not plain is unknown. */
export function evaluate(frame: Frame, expression: Node): Value {
  const node = unwrap(expression);
  if (frame.absent !== undefined && dottedName(node) === frame.absent) return UNDEFINED;
  if (frame.key?.node.kind === node.kind && textOf(node) === textOf(frame.key.node)) return literal(frame.key.text);
  return remembered(frame, node, () => frame.interpreter.expressionValue(frame, node));
}

const IN_PROGRESS: Value = [];

/** A value that depends on itself is unknown where it does. */
export function remembered(frame: Frame, node: Node, compute: () => Value): Value {
  const known = frame.values.get(node);
  const { budget } = frame.interpreter;
  if (known === IN_PROGRESS) budget.noteGuess();
  if (known || budget.isExhausted) return known === IN_PROGRESS ? UNKNOWN : (known ?? UNKNOWN);
  frame.values.set(node, IN_PROGRESS);
  const value = budget.step<Value | undefined>(compute, undefined);
  if (value && !budget.isExhausted) frame.values.set(node, value);
  else frame.values.delete(node);
  return value ?? UNKNOWN;
}

/** A value that is worked out when it is first asked for. */
export function lazily({ interpreter: { budget } }: Frame, compute: () => Value): () => Value {
  let known: Value | undefined;
  return () => {
    if (known) return known;
    known = UNKNOWN;
    const value = budget.step(compute, UNKNOWN);
    known = budget.isExhausted ? undefined : value;
    return value;
  };
}

export function awaited(value: Value): Value {
  return mapAtoms(value, (atom) => {
    if (atom.kind === 'promise') return atom.of();
    return atom.kind === 'instance' && atom.feature.id === 'Promise' ? UNKNOWN : only(atom);
  });
}

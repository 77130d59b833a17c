import type { Node } from 'typescript/ast';
import type { ReleaseSet } from '../../versions/index.ts';
import { memoized, type Interpreter } from './interpreter.ts';
import { contains } from '../syntax/nodes.ts';
import type { Value } from './value.ts';

/** Where expressions are evaluated: with nothing known of any parameter, or inside one call with known arguments. */
export interface Frame {
  readonly interpreter: Interpreter;
  readonly call?: Call;
  /** A variable or a member, by its dotted name, that is taken to be `undefined` wherever it is read. */
  readonly absent?: string;
  /** A computed key, such as the variable of a loop, that is taken to be this string. */
  readonly key?: { node: Node; text: string };
  readonly depth: number;
  readonly values: Map<Node, Value>;
  readonly gates: Map<Node, ReleaseSet>;
  readonly outcomes: Map<Node, Outcome>;
  /** For a list of statements, the releases that get as far as each one that has been looked at. */
  readonly progress: Map<Node, ReleaseSet[]>;
}

export interface Call {
  /** A function, or a `catch` clause. */
  callee: Node;
  argument(index: number): Value;
  /** Where the callee was defined. */
  closure: Frame;
}

/** The releases on which a statement may end in each way. On any other, it throws or exits. */
export interface Outcome {
  next: ReleaseSet;
  jumps: ReleaseSet;
  returns: ReleaseSet;
}

/** The releases on which it may end without throwing. */
export function endings({ next, jumps, returns }: Outcome): ReleaseSet {
  return next.union(jumps).union(returns);
}

export function enter(from: Frame, call: Call): Frame {
  return newFrame(from.interpreter, from.depth + 1, call);
}

/** A frame for asking what the code of a file does when `name` is not there. */
export function assumingAbsent(interpreter: Interpreter, file: Node, name: string): Frame {
  const frames = hypotheses(interpreter, file);
  let frame = frames.get(name);
  if (!frame) {
    const call = { callee: file, argument: () => [], closure: interpreter.root };
    frames.set(name, (frame = { ...newFrame(interpreter, 1, call), absent: name }));
  }
  return frame;
}

/** A frame for asking what the code around `owner[node]` does when `node` is that key. */
export function assumingKey(interpreter: Interpreter, node: Node, text: string): Frame {
  const call = { callee: node.getSourceFile(), argument: () => [], closure: interpreter.root };
  return { ...newFrame(interpreter, 1, call), key: { node, text } };
}

const hypotheses = memoized<Node, Map<string, Frame>>(() => new Map());

/** The frame that `node` runs in, seen from code that runs in `frame`. */
export function frameOf(frame: Frame, node: Node): Frame {
  let outer = frame;
  while (outer.call && !contains(outer.call.callee, node)) outer = outer.call.closure;
  return outer;
}

export function newFrame(interpreter: Interpreter, depth: number, call?: Call): Frame {
  return { interpreter, call, depth, values: new Map(), gates: new Map(), outcomes: new Map(), progress: new Map() };
}

import type { Node } from 'typescript/ast';
import type { ReleaseSet } from '../../versions/index.ts';
import { perAnalysis, type Analysis } from './interpreter.ts';
import { contains } from '../syntax/nodes.ts';
import { cached } from '../syntax/tree.ts';
import type { Value } from './value.ts';

/** Where expressions are evaluated: with nothing known of any parameter, or inside one call with known arguments. */
export interface Frame {
  readonly analysis: Analysis;
  readonly call?: Call;
  /** A variable or a member, by its dotted name, that is taken to be `undefined` wherever it is read. */
  readonly absent?: string;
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

export const rootFrame: (analysis: Analysis) => Frame = cached((analysis: Analysis) => newFrame(analysis, 0));

export function enter(from: Frame, call: Call): Frame {
  return newFrame(from.analysis, from.depth + 1, call);
}

/** A frame for asking what the code of a file does when `name` is not there. */
export function assumingAbsent(analysis: Analysis, file: Node, name: string): Frame {
  const frames = hypotheses(analysis, file);
  let frame = frames.get(name);
  if (!frame) {
    const call = { callee: file, argument: () => [], closure: rootFrame(analysis) };
    frames.set(name, (frame = { ...newFrame(analysis, 1, call), absent: name }));
  }
  return frame;
}

const hypotheses = perAnalysis<Node, Map<string, Frame>>(() => new Map());

/** The frame that `node` runs in, seen from code that runs in `frame`. */
export function frameOf(frame: Frame, node: Node): Frame {
  let outer = frame;
  while (outer.call && !contains(outer.call.callee, node)) outer = outer.call.closure;
  return outer;
}

function newFrame(analysis: Analysis, depth: number, call?: Call): Frame {
  return { analysis, call, depth, values: new Map(), gates: new Map(), outcomes: new Map(), progress: new Map() };
}

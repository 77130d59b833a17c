// This folder works out the releases on which a node runs inside its own function: its *gate*. That covers branches,
// early exits and `try`. It knows nothing of callers.
import type { CaseOrDefaultClause, Node, TryStatement } from 'typescript/ast';
import { cached } from '../../collections/cached.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { is, isLoop, K, logicalOperator, narrow } from '../syntax/kinds.ts';
import { contains, isBinary, isContainerOf } from '../syntax/nodes.ts';
import { extractionOf } from '../syntax/patterns.ts';
import { evaluate } from '../values/evaluate.ts';
import type { Frame } from '../values/frame.ts';
import { applyBinary } from '../values/operators.ts';
import { truthOf, type Truth } from '../values/truth.ts';
import { outcomeOf, returnsFrom } from './outcomes.ts';
import { isProtected, onlyLoads, survivingReleases } from './recovery.ts';

const ALWAYS: Truth = { yes: ReleaseSet.all, no: ReleaseSet.none };
const SOMETIMES: Truth = { yes: ReleaseSet.all, no: ReleaseSet.all };

/** The releases on which `node` may run, given that its function or file does. */
export function gateOf(frame: Frame, node: Node): ReleaseSet {
  if (frame.interpreter.isSketch) return ReleaseSet.all;
  const path: Node[] = [];
  let gate = ReleaseSet.all;
  for (let child = node; child.parent && !isContainerOf(child.parent, child); child = child.parent) {
    const known = frame.gates.get(child);
    if (known) {
      gate = known;
      break;
    }
    // A frame for a `catch` clause takes it as given that the clause runs.
    if (child === frame.call?.callee) break;
    path.push(child);
  }
  const isFinal = frame.interpreter.budget.watchForGuesses();
  for (const child of path.reverse()) {
    if (!gate.isEmpty) gate = gate.intersect(branchTruth(frame, child).yes).intersect(progressTo(frame, child));
    if (isFinal()) frame.gates.set(child, gate);
  }
  return gate;
}

/** The releases on which `node` may run to its end. Only a `try` that goes on makes that differ from its gate. */
export function gateAfter(frame: Frame, node: Node): ReleaseSet {
  const gate = gateOf(frame, node);
  return !frame.interpreter.isSketch && isProtected(frame, node)
    ? gate.intersect(survivingReleases(frame, node))
    : gate;
}

/** The releases on which `node` surely has run, by the time that `reader` runs or its function or file ends. */
export function certaintyOf(frame: Frame, node: Node, reader?: Node): ReleaseSet {
  if (frame.interpreter.isSketch) return ReleaseSet.none;
  let sure = gateAfter(frame, node);
  for (let child = node; child.parent && !isContainerOf(child.parent, child); child = child.parent) {
    if (reader && contains(child, reader)) break;
    sure = sure.minus(
      isLoop(child.parent) && !is(child, K.VariableDeclarationList) ? ReleaseSet.all : branchTruth(frame, child).no,
    );
    if (sure.isEmpty) break;
  }
  return sure;
}

/** The releases on which `child` may run and may be skipped, given that its parent runs. */
export function branchTruth(frame: Frame, child: Node): Truth {
  const parent = narrow(child.parent);
  switch (parent.kind) {
    case K.IfStatement:
      return child === parent.expression ? ALWAYS : tested(frame, parent.expression, child === parent.thenStatement);
    case K.ConditionalExpression:
      return child === parent.condition ? ALWAYS : tested(frame, parent.condition, child === parent.whenTrue);
    case K.WhileStatement:
      return child === parent.statement ? tested(frame, parent.expression, true) : ALWAYS;
    case K.BinaryExpression: {
      const operator = child === parent.right ? logicalOperator(parent.operatorToken.kind) : undefined;
      if (operator === '??') return inverse(truthOf(evaluate(frame, parent.left), 'present'));
      return operator ? tested(frame, parent.left, operator === '&&') : ALWAYS;
    }
    case K.CallExpression:
    case K.ElementAccessExpression:
      return child === parent.expression ? ALWAYS : chainTruth(frame, parent);
    case K.BindingElement: {
      const extraction = child === parent.initializer ? extractionOf(parent) : undefined;
      return extraction ? inverse(truthOf(frame.interpreter.extractedValue(frame, extraction), 'defined')) : ALWAYS;
    }
    case K.Parameter:
      return child === parent.initializer ? SOMETIMES : ALWAYS;
    case K.CaseBlock:
      return clauseTruth(frame, child as CaseOrDefaultClause);
    case K.TryStatement:
      return child === parent.catchClause ? catchTruth(frame, parent) : ALWAYS;
    default:
      return ALWAYS;
  }
}

function tested(frame: Frame, condition: Node, outcome: boolean): Truth {
  const truth = truthOf(evaluate(frame, condition));
  return outcome ? truth : inverse(truth);
}

const inverse = ({ yes, no }: Truth): Truth => ({ yes: no, no: yes });

/** The arguments of `a?.b(c)` run only where `a` is there. */
function chainTruth(frame: Frame, link: Node): Truth {
  for (
    let node = link as Node & { expression?: Node; questionDotToken?: Node };
    node.expression;
    node = node.expression
  ) {
    if (node.questionDotToken) return truthOf(evaluate(frame, node.expression), 'present');
  }
  return ALWAYS;
}

/** Anything may throw, so a `catch` may run anywhere, unless all that it guards is the loading of built-in modules. */
function catchTruth(frame: Frame, { tryBlock }: TryStatement): Truth {
  const surviving = survivingReleases(frame, tryBlock);
  const isProbe = !frame.interpreter.promised.isSubsetOf(surviving) && onlyLoads(tryBlock);
  return { yes: isProbe ? surviving.complement() : ReleaseSet.all, no: surviving };
}

const MOST_CLAUSES = 40;

function clauseTruth(frame: Frame, clause: CaseOrDefaultClause): Truth {
  const block = clause.parent;
  const statement = block.parent;
  if (!is(block, K.CaseBlock) || !is(statement, K.SwitchStatement) || block.clauses.length > MOST_CLAUSES)
    return SOMETIMES;
  const subject = evaluate(frame, statement.expression);
  if (subject.every(({ atom }) => atom.kind === 'unknown' || atom.kind === 'foreign')) return SOMETIMES;

  let unmatched = ReleaseSet.all;
  const matches = new Map<Node, ReleaseSet>();
  for (const each of block.clauses) {
    if (!is(each, K.CaseClause)) continue;
    const { yes, no } = truthOf(applyBinary(K.EqualsEqualsEqualsToken, subject, evaluate(frame, each.expression)));
    matches.set(each, unmatched.intersect(yes));
    unmatched = unmatched.intersect(no);
  }
  let entered = ReleaseSet.none;
  let elsewhere = block.clauses.some((each) => each.kind === K.DefaultClause) ? ReleaseSet.none : unmatched;
  for (const each of block.clauses) if (each !== clause) elsewhere = elsewhere.union(matches.get(each) ?? unmatched);
  for (const each of block.clauses) {
    entered = entered.union(matches.get(each) ?? unmatched);
    if (each === clause) break;
    entered = entered.intersect(outcomeOf(frame, each).next);
  }
  return { yes: entered, no: elsewhere };
}

const LONGEST_CHARGED = 40;

/** The releases on which the statements before `child` complete normally. */
function progressTo(frame: Frame, child: Node): ReleaseSet {
  const { parent } = child;
  // A minifier joins statements with commas.
  if (isBinary(parent, K.CommaToken) && child === parent.right) return returnsFrom(frame, parent.left);
  if (!(parent as { statements?: unknown }).statements || child.kind === K.ImportDeclaration) return ReleaseSet.all;
  const { statements, positions } = listOf(parent);
  const position = positions.get(child) ?? 0;
  let reached = frame.progress.get(parent);
  if (!reached) frame.progress.set(parent, (reached = [ReleaseSet.all]));

  const isFinal = frame.interpreter.budget.watchForGuesses();
  let index = Math.min(position, reached.length - 1);
  let releases = reached[index] as ReleaseSet;
  for (; index < position && !frame.interpreter.budget.isExhausted; index++) {
    const judge = (): ReleaseSet => outcomeOf(frame, statements[index] as Node).next;
    releases = releases.intersect(
      statements.length > LONGEST_CHARGED ? frame.interpreter.budget.uncharged(judge) : judge(),
    );
    if (reached.length === index + 1 && isFinal()) reached.push(releases);
  }
  // A function declaration is hoisted above any `return`.
  return child.kind === K.FunctionDeclaration && releases.isEmpty ? ReleaseSet.all : releases;
}

const listOf = cached((holder: Node) => {
  const statements = [...(holder as Node & { statements: readonly Node[] }).statements];
  return { statements, positions: new Map(statements.map((statement, index) => [statement, index])) };
});

import type { CallExpression, IfStatement, Node, SwitchStatement, TryStatement } from 'typescript/ast';
import { ReleaseSet } from '../../versions/index.ts';
import { is, isFunction, isLoop, K, logicalOperator, narrow } from '../syntax/kinds.ts';
import { calleeName, calleeOf, isAsync, sizeOf, unwrap } from '../syntax/nodes.ts';
import { textOf } from '../syntax/tree.ts';
import { pathOf } from '../values/api-values.ts';
import { argumentValues, calleeFrame } from '../values/arguments.ts';
import { evaluate } from '../values/evaluate.ts';
import { endings, type Frame, type Outcome } from '../values/frame.ts';
import { truthOf } from '../values/truth.ts';
import { passesErrorOn, isProtected, survivingReleases } from './recovery.ts';

const { all, none } = ReleaseSet;
const GOES_ON: Outcome = { next: all, jumps: none, returns: none };
const THROWS: Outcome = { next: none, jumps: none, returns: none };
const IN_PROGRESS: Outcome = { next: all, jumps: all, returns: all };

export function outcomeOf(frame: Frame, statement: Node): Outcome {
  if (statement.kind === K.FunctionDeclaration || frame.interpreter.isSketch) return GOES_ON;
  const known = frame.outcomes.get(statement);
  if (known === IN_PROGRESS) frame.interpreter.budget.noteGuess();
  if (known) return known;
  const isFinal = frame.interpreter.budget.watchForGuesses();
  frame.outcomes.set(statement, IN_PROGRESS);
  const outcome = frame.interpreter.budget.nested(() => compute(frame, statement), IN_PROGRESS);
  if (isFinal() && outcome !== IN_PROGRESS) frame.outcomes.set(statement, outcome);
  else frame.outcomes.delete(statement);
  return outcome;
}

function compute(frame: Frame, node: Node): Outcome {
  const statement = narrow(node);
  switch (statement.kind) {
    case K.Block:
    case K.CaseClause:
    case K.DefaultClause:
      return sequence(frame, statement.statements);
    case K.ThrowStatement:
      return THROWS;
    case K.BreakStatement:
    case K.ContinueStatement:
      return { ...THROWS, jumps: all };
    case K.ReturnStatement:
      return { ...THROWS, returns: completing(frame, statement, statement.expression) };
    case K.ExpressionStatement:
    case K.VariableStatement: {
      const next = completing(
        frame,
        statement,
        is(statement, K.ExpressionStatement) ? statement.expression : undefined,
      );
      return next === all ? GOES_ON : { ...THROWS, next };
    }
    case K.IfStatement:
      return ifOutcome(frame, statement);
    case K.TryStatement:
      return tryOutcome(frame, statement);
    case K.SwitchStatement:
      return switchOutcome(frame, statement);
    case K.LabeledStatement: {
      const inner = outcomeOf(frame, statement.statement);
      return { ...inner, next: inner.next.union(inner.jumps) };
    }
    default:
      return isLoop(node)
        ? { ...outcomeOf(frame, (node as Node & { statement: Node }).statement), next: all }
        : GOES_ON;
  }
}

function sequence(frame: Frame, statements: readonly Node[]): Outcome {
  let result = GOES_ON;
  for (const statement of statements) {
    const outcome = outcomeOf(frame, statement);
    if (outcome !== GOES_ON) result = either({ ...result, next: none }, within(outcome, result.next));
    if (result.next.isEmpty) break;
  }
  return result;
}

function ifOutcome(frame: Frame, { expression, thenStatement, elseStatement }: IfStatement): Outcome {
  const whenTrue = outcomeOf(frame, thenStatement);
  const whenFalse = elseStatement ? outcomeOf(frame, elseStatement) : GOES_ON;
  // Most conditions are never evaluated, as both branches go on.
  if (whenTrue.next === all && whenFalse.next === all)
    return whenTrue === whenFalse ? whenTrue : either(whenTrue, whenFalse);
  const { yes, no } = truthOf(evaluate(frame, expression));
  return either(within(whenTrue, yes), within(whenFalse, no));
}

function tryOutcome(frame: Frame, { tryBlock, catchClause, finallyBlock }: TryStatement): Outcome {
  const tried = outcomeOf(frame, tryBlock);
  const caught = catchClause
    ? within(outcomeOf(frame, catchClause.block), frame.interpreter.branchTruth(frame, catchClause).yes)
    : THROWS;
  const outcome = either(tried, caught);
  if (!finallyBlock) return outcome;
  const last = outcomeOf(frame, finallyBlock);
  return either(within(outcome, last.next), { ...last, next: none });
}

function switchOutcome(frame: Frame, { caseBlock: { clauses } }: SwitchStatement): Outcome {
  if (!clauses.some((clause) => clause.kind === K.DefaultClause)) return { next: all, jumps: all, returns: all };
  let result = THROWS;
  for (const clause of clauses) {
    const outcome = within(outcomeOf(frame, clause), frame.interpreter.branchTruth(frame, clause).yes);
    result = either(result, { ...outcome, next: outcome.jumps.union(clause === clauses.at(-1) ? outcome.next : none) });
  }
  return result;
}

function within({ next, jumps, returns }: Outcome, releases: ReleaseSet): Outcome {
  return { next: next.intersect(releases), jumps: jumps.intersect(releases), returns: returns.intersect(releases) };
}

function either(a: Outcome, b: Outcome): Outcome {
  return { next: a.next.union(b.next), jumps: a.jumps.union(b.jumps), returns: a.returns.union(b.returns) };
}

function completing(frame: Frame, statement: Node, expression: Node | undefined): ReleaseSet {
  const returning = expression ? returnsFrom(frame, expression, 0) : all;
  return isProtected(frame, statement) ? returning.intersect(survivingReleases(frame, statement)) : returning;
}

/** Names of functions that may throw or exit, so their bodies are examined. So is that of any call with no arguments. */
const MAY_NOT_RETURN =
  /exit|abort|assert|^ok$|check|ensure|verify|require|support|valid|fail|throw|die|fatal|error|bail|invariant|expect|need|guard/i;

/** The releases on which an expression statement does not surely exit or throw. */
export function returnsFrom(frame: Frame, expression: Node, nesting = 0): ReleaseSet {
  const node = narrow(unwrap(expression));
  if (nesting > 8) return all;
  if (passesErrorOn(frame, node)) return none;
  if (node.kind === K.CallExpression) {
    const name = calleeName(node) ?? '';
    const isWorthALook = MAY_NOT_RETURN.test(name) || (node.arguments.length === 0 && is(calleeOf(node), K.Identifier));
    return isWorthALook ? frame.interpreter.budget.bounded(() => returnsFromCall(frame, node), all) : all;
  }
  if (node.kind === K.AwaitExpression || node.kind === K.VoidExpression)
    return returnsFrom(frame, node.expression, nesting + 1);
  if (node.kind !== K.BinaryExpression) return all;
  const operator = node.operatorToken.kind;
  if (operator !== K.CommaToken && !logicalOperator(operator)) return all;
  const right = returnsFrom(frame, node.right, nesting + 1);
  if (operator === K.CommaToken) return right.intersect(returnsFrom(frame, node.left, nesting + 1));
  return right === all ? all : right.union(frame.interpreter.branchTruth(frame, node.right).no);
}

function returnsFromCall(frame: Frame, call: CallExpression): ReleaseSet {
  const argument = argumentValues(frame, call);
  const callees = evaluate(frame, calleeOf(call)).filter(({ atom }) => atom.kind !== 'thrown');
  const stops = callees.map(({ when, atom }) => {
    const path = pathOf(atom) ?? '';
    if (frame.interpreter.runtime.exits.has(path)) return when;
    if (frame.interpreter.runtime.assertions.test(path)) return when.minus(truthOf(argument(0)).yes);
    if (atom.kind !== 'own' || !isFunction(atom.node)) return none;
    const callee = atom.node;
    // A method that only throws is there to be overridden.
    if (
      !is(callee.body, K.Block) ||
      isAsync(callee) ||
      sizeOf(callee) > 1500 ||
      !/throw|exit|assert/.test(textOf(callee.body))
    )
      return none;
    const ends = endings(
      outcomeOf(calleeFrame(frame, callee, atom.frame, argument, call.arguments.length), callee.body),
    );
    return ends.isEmpty && calleeOf(call).kind !== K.Identifier ? none : when.minus(ends);
  });
  return stops.length === 1 ? (stops[0] as ReleaseSet).complement() : all;
}

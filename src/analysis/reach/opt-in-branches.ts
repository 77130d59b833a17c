import type { Node } from 'typescript/ast';
import { cached } from '../../collections/cached.ts';
import type { ReleaseSet } from '../../versions/index.ts';
import { is, isAccess, isFunction, K, logicalOperator, narrow } from '../syntax/kinds.ts';
import { dottedName, isBinary, isContainerOf, stringOf, unwrap } from '../syntax/nodes.ts';
import { bindingOf, isConstant } from '../syntax/scope.ts';
import { treeOf } from '../syntax/tree.ts';
import { evaluate } from '../values/evaluate.ts';
import type { Interpreter } from '../values/interpreter.ts';
import { truthOf } from '../values/truth.ts';

/** A test, and how it must come out for some code to run. */
type Condition = readonly [test: Node, outcome: boolean];

/**
 * When a condition holds on the failing releases. `option`: if the user sets something. `override`: that too, and the
 * setting stands in for a test of the environment, as in `isBrowser || options.native`.
 */
type Holds = 'never' | 'option' | 'override' | 'open';

/** Whether a node of a function runs, on the failing releases, only if a setting overrides a test of the environment. */
export function isInOptInBranch(interpreter: Interpreter, node: Node, failing: ReleaseSet): boolean {
  return conditionsOf(node).some(
    ([test, outcome]) => hasAlternatives(test) && whenHolds(interpreter, [test, outcome], failing) === 'override',
  );
}

/**
 * Whether a use is under a setting that starts off, in a file that tests for the feature. The test is then in whatever
 * turns the setting on.
 */
export function isBehindTestedSetting({ root }: Interpreter, node: Node, featureName: string): boolean {
  const isOff = ([test, outcome]: Condition): boolean => {
    const value = outcome && isAccess(unwrap(test)) ? evaluate(root, test) : [];
    const constants = value.flatMap(({ atom }) => (atom.kind === 'constant' ? [atom.value] : []));
    return constants.length > 0 && constants.every((each) => each === false);
  };
  return treeOf(node).named(featureName, { where: 'tested' }).length > 0 && conditionsOf(node).some(isOff);
}

function conditionsOf(node: Node): Condition[] {
  const conditions: Condition[] = [];
  for (let child = node; child.parent && !isContainerOf(child.parent, child); child = child.parent) {
    const parent = narrow(child.parent);
    if (parent.kind === K.IfStatement && child !== parent.expression)
      conditions.push([parent.expression, child === parent.thenStatement]);
    else if (parent.kind === K.ConditionalExpression && child !== parent.condition)
      conditions.push([parent.condition, child === parent.whenTrue]);
    else if (isBinary(parent, K.AmpersandAmpersandToken) && child === parent.right)
      conditions.push([parent.left, true]);
    else if (parent.kind === K.Block)
      for (const test of earlyExits(parent)) if (test.parent.end <= child.pos) conditions.push([test, false]);
  }
  return conditions;
}

/** The tests of the `if (test) return` statements of a block. */
const earlyExits = cached((block: Node & { statements: readonly Node[] }): Node[] =>
  [...block.statements].flatMap((statement) => {
    if (!is(statement, K.IfStatement) || statement.elseStatement) return [];
    const { thenStatement: then } = statement;
    const last = is(then, K.Block) ? then.statements.at(-1) : then;
    return is(last, K.ReturnStatement) || is(last, K.ThrowStatement) ? [statement.expression] : [];
  }),
);

/** Sees through parentheses, and a constant that names a compound condition. */
function expanded(test: Node): Node {
  const node = unwrap(test);
  const binding = is(node, K.Identifier) ? bindingOf(node) : undefined;
  const declaration = binding && isConstant(binding) ? binding.declarations[0]?.parent : undefined;
  const value = is(declaration, K.VariableDeclaration) && declaration.initializer && unwrap(declaration.initializer);
  return value && is(value, K.BinaryExpression) && value.end <= node.pos ? value : node;
}

function hasAlternatives(test: Node): boolean {
  const node = expanded(test);
  if (is(node, K.PrefixUnaryExpression)) return hasAlternatives(node.operand);
  return is(node, K.BinaryExpression) && logicalOperator(node.operatorToken.kind) !== undefined;
}

/** Keeps a long chain of operators from overflowing the stack. */
const DEEPEST = 50;

function whenHolds(interpreter: Interpreter, [test, outcome]: Condition, failing: ReleaseSet, depth = 0): Holds {
  if (depth > DEEPEST) return 'open';
  const { yes, no } = truthOf(evaluate(interpreter.root, test));
  if (!(outcome ? yes : no).overlaps(failing)) return 'never';
  const node = expanded(test);
  if (is(node, K.PrefixUnaryExpression) && node.operator === K.ExclamationToken)
    return whenHolds(interpreter, [node.operand, !outcome], failing, depth + 1);
  if (!is(node, K.BinaryExpression)) return outcome && isSetting(node) ? 'option' : 'open';

  const { left, right, operatorToken } = node;
  const operator = logicalOperator(operatorToken.kind);
  if (!operator) {
    const isChoice = right.kind === K.TrueKeyword || stringOf(right) !== undefined;
    return EQUALITIES.get(operatorToken.kind) === outcome && isChoice && isSetting(left) ? 'option' : 'open';
  }
  const parts = [left, right].map((each) => whenHolds(interpreter, [each, outcome], failing, depth + 1));
  const needsBoth = (operator === '&&') === outcome;
  if (needsBoth) return parts.includes('override') ? 'override' : parts.includes('option') ? 'option' : 'open';
  if (parts.includes('open')) return 'open';
  return parts.every((each) => each === 'option') ? 'option' : 'override';
}

/** For each operator, the outcome that means that its sides are equal. */
const EQUALITIES = new Map([
  [K.EqualsEqualsEqualsToken, true],
  [K.EqualsEqualsToken, true],
  [K.ExclamationEqualsEqualsToken, false],
  [K.ExclamationEqualsToken, false],
]);

/** Something that the user passes in: a parameter, a member of one or of `this`, or an environment variable. */
function isSetting(expression: Node): boolean {
  const name = dottedName(expression) ?? '';
  if (name.endsWith('.length')) return false;
  if (/^(this|process\.env|_?(opt(ion)?s|config|settings))\./.test(name)) return true;
  let root = unwrap(expression);
  while (isAccess(root)) root = unwrap(root.expression);
  let declaration = is(root, K.Identifier) ? bindingOf(root)?.declarations[0]?.parent : undefined;
  const isDestructured = is(declaration, K.BindingElement);
  while (is(declaration, K.BindingElement)) declaration = declaration.parent.parent;
  if (is(declaration, K.Parameter)) return isFunction(declaration.parent);
  const from = isDestructured && is(declaration, K.VariableDeclaration) ? declaration.initializer : undefined;
  return from !== undefined && from.end <= root.pos && isSetting(from);
}

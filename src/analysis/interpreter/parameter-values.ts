import type { FunctionLikeDeclaration, Node, ParameterDeclaration } from 'typescript/ast';
import { ReleaseSet } from '../../versions/index.ts';
import { gateOf } from '../control-flow/gates.ts';
import { isDynamicImport, isRequire } from '../program/imports.ts';
import { is, isFunction, K, logicalOperator, narrow } from '../syntax/kinds.ts';
import { calleeOf, keyOf, unwrap } from '../syntax/nodes.ts';
import { bindingOf } from '../syntax/scope.ts';
import { isMerge } from '../syntax/spreads.ts';
import { evaluate } from '../values/evaluate.ts';
import { memoized, type Interpreter } from '../values/interpreter.ts';
import { mapAtoms, merge, only, releasesWhere, restrict, UNKNOWN, type Atom, type Value } from '../values/value.ts';
import { callSitesOf } from './call-sites.ts';

const MOST_HOPS = 6;

/**
 * The objects that the package's own calls give a parameter: `fs` in `save(require('fs'))`, or the literal in
 * `save({ fs })`. Anything else is unknown, so that no branch is ruled out by the calls that the package happens to make.
 */
export const valueFromCallers: (interpreter: Interpreter, parameter: ParameterDeclaration) => Value = memoized(
  (interpreter, parameter: ParameterDeclaration): Value => {
    if (!interpreter.isSketch && valueFromCallers(interpreter.sketch, parameter) === UNKNOWN) return UNKNOWN;
    const values = argumentsFor(interpreter, parameter).map((argument) =>
      interpreter.budget.bounded(() => objectsIn(interpreter, argument), UNKNOWN),
    );
    const given = merge(...values);
    const known = releasesWhere(given, ({ kind }) => kind !== 'unknown');
    if (known.isEmpty) return UNKNOWN;
    return merge(
      given,
      only({ kind: 'unknown', isUnseenArgument: true }, known),
      restrict(UNKNOWN, known.complement()),
    );
  },
  UNKNOWN,
);

/** The expressions that the package's own calls pass for a parameter. */
export function argumentsFor(interpreter: Interpreter, parameter: ParameterDeclaration): Node[] {
  const callee = parameter.parent as FunctionLikeDeclaration;
  if (!isFunction(callee) || parameter.dotDotDotToken) return [];
  // TypeScript's `this` parameter takes no argument.
  const index = callee.parameters.filter(({ name }) => keyOf(name) !== 'this').indexOf(parameter);
  return callSitesOf(interpreter, callee).flatMap(({ arguments: list }) =>
    list.slice(0, index + 1).some(({ kind }) => kind === K.SpreadElement) ? [] : (list[index] ?? []),
  );
}

function objectsIn(interpreter: Interpreter, argument: Node): Value {
  if (!isWorthEvaluating(interpreter, argument, 0)) return UNKNOWN;
  const { root } = interpreter;
  const value = mapAtoms(evaluate(root, argument), (atom) => (isFollowed(interpreter, atom) ? only(atom) : UNKNOWN));
  const isKnown = value.some(({ atom }) => atom.kind !== 'unknown');
  return restrict(value, isKnown ? gateOf(root, argument) : ReleaseSet.all);
}

/** Working out what the package's own functions return is costly, and seldom ends at an object of the SDK. */
function isWorthEvaluating(interpreter: Interpreter, expression: Node, hops: number): boolean {
  const node = narrow(unwrap(expression));
  const isWorth = (inner: Node): boolean => hops < MOST_HOPS && isWorthEvaluating(interpreter, inner, hops + 1);
  switch (node.kind) {
    case K.ObjectLiteralExpression:
    case K.NewExpression:
    case K.ThisKeyword:
      return true;
    case K.Identifier: {
      const declaration = bindingOf(node)?.declarations[0]?.parent;
      const initializer = is(declaration, K.VariableDeclaration) ? declaration.initializer : undefined;
      return !initializer || isWorth(initializer);
    }
    case K.PropertyAccessExpression:
    case K.AwaitExpression:
      return isWorth(node.expression);
    case K.CallExpression: {
      const callee = calleeOf(node);
      if (isRequire(callee) || isDynamicImport(node) || isMerge(node)) return true;
      if (node.arguments.some((each) => is(each, K.CallExpression) && isRequire(calleeOf(each)))) return true;
      const isOfSdk = (): boolean => evaluate(interpreter.sketch.root, callee).some(({ atom }) => atom.kind === 'api');
      return isWorth(callee) && isOfSdk();
    }
    case K.ConditionalExpression:
      return isWorth(node.whenTrue) || isWorth(node.whenFalse);
    case K.BinaryExpression:
      return logicalOperator(node.operatorToken.kind) !== undefined && (isWorth(node.right) || isWorth(node.left));
    default:
      return false;
  }
}

/** Strings, arrays and the like are left out: a helper often takes several of those, and tells them apart. */
function isFollowed({ sdk }: Interpreter, atom: Atom): boolean {
  switch (atom.kind) {
    case 'api':
      return atom.feature.data.kind !== 'function' && atom.feature.data.kind !== 'symbol' && !atom.probable;
    case 'instance':
      return !sdk.commonClasses.includes(atom.feature.id) && !atom.probable;
    case 'own':
      return is(atom.node, K.ObjectLiteralExpression);
    case 'unknown':
      return atom.isUnseenArgument === true;
    default:
      return atom.kind === 'made' || atom.kind === 'global';
  }
}

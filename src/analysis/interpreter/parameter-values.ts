import type { FunctionLikeDeclaration, Node, ParameterDeclaration } from 'typescript/ast';
import { ReleaseSet } from '../../versions/index.ts';
import { gateOf } from '../control-flow/gates.ts';
import { is, isFunction, K } from '../syntax/kinds.ts';
import { keyOf, unwrap } from '../syntax/nodes.ts';
import { evaluate } from '../values/evaluate.ts';
import { memoized, type Interpreter } from '../values/interpreter.ts';
import { mapAtoms, merge, only, releasesWhere, restrict, UNKNOWN, type Atom, type Value } from '../values/value.ts';
import { callSitesOf } from './call-sites.ts';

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
  if (isFunction(unwrap(argument))) return UNKNOWN;
  const { root } = interpreter;
  const value = mapAtoms(evaluate(root, argument), (atom) => (isFollowed(interpreter, atom) ? only(atom) : UNKNOWN));
  const isKnown = value.some(({ atom }) => atom.kind !== 'unknown');
  return restrict(value, isKnown ? gateOf(root, argument) : ReleaseSet.all);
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

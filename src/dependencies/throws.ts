import type { Node } from 'typescript/ast';
import { incomingValue } from '../analysis/interpreter/variables.ts';
import { is, isAccess, K } from '../analysis/syntax/kinds.ts';
import { calleeOf, invocationOf, invocationTaking, isBinary, wrapped } from '../analysis/syntax/nodes.ts';
import { isPattern } from '../analysis/syntax/patterns.ts';
import { bindingOf, isReference } from '../analysis/syntax/scope.ts';
import { pathOf } from '../analysis/values/api-values.ts';
import { evaluate } from '../analysis/values/evaluate.ts';
import type { Interpreter } from '../analysis/values/interpreter.ts';
import { releasesWhere } from '../analysis/values/value.ts';
import type { Need } from '../rule/index.ts';
import { ReleaseSet } from '../versions/index.ts';

/** The kinds of feature that a function takes. It ignores a parameter or an event that it does not know. */
const IGNORED_KINDS = new Set(['parameter', 'event']);

/**
 * The releases on which a need, if it is not met, throws right at its site. A missing export that is only stored or
 * passed on is a finding in a package's own code, but does not make a dependency fail there.
 */
export function throwsOn(interpreter: Interpreter, { feature, fails = 'throw' }: Need, site: Node): ReleaseSet {
  const given = typeof feature === 'string' ? interpreter.sdk.changelog.get(feature) : feature;
  if (fails === 'ignore' || (given && 'data' in given && IGNORED_KINDS.has(given.data.kind))) return ReleaseSet.none;
  if (fails !== 'throw' || (isReference(site) && !bindingOf(site))) return ReleaseSet.all;

  const value = isPattern(site) ? incomingValue(interpreter.root, site) : evaluate(interpreter.root, site);
  // What is left needs a module, an argument or a trait of the loader.
  if (!value.some(({ atom }) => atom.kind === 'missing')) return ReleaseSet.all;
  // After `const f = hasIt() ? util.f : fallback`, a call of `f` may be of either.
  const mayBeThere = releasesWhere(value, ({ kind }) => kind !== 'missing' && kind !== 'thrown');
  return refusesUndefined(interpreter, site) ? mayBeThere.complement() : ReleaseSet.none;
}

function refusesUndefined(interpreter: Interpreter, site: Node): boolean {
  if (isPattern(site) || invocationOf(site)) return true;
  const outer = wrapped(site);
  const { parent } = outer;
  if (isAccess(parent)) return parent.expression === outer;
  if (isBinary(parent, K.InstanceOfKeyword) || isBinary(parent, K.InKeyword)) return parent.right === outer;
  if (is(parent, K.HeritageClause) || is(parent, K.TaggedTemplateExpression)) return true;
  const taker = invocationTaking(site);
  const callees = taker ? evaluate(interpreter.root, calleeOf(taker)) : [];
  return callees.some(({ atom }) => interpreter.runtime.adapters.has(pathOf(atom) ?? ''));
}

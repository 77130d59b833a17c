import type { Node } from 'typescript/ast';
import { incomingValue } from '../../analysis/interpreter/variables.ts';
import type { Source } from '../../analysis/program/source.ts';
import { is, isAccess, K } from '../../analysis/syntax/kinds.ts';
import {
  calleeOf,
  invocationOf,
  invocationTaking,
  isBinary,
  statementsIn,
  wrapped,
} from '../../analysis/syntax/nodes.ts';
import { isPattern } from '../../analysis/syntax/patterns.ts';
import { bindingOf, isReference } from '../../analysis/syntax/scope.ts';
import { pathOf } from '../../analysis/values/api-values.ts';
import { evaluate } from '../../analysis/values/evaluate.ts';
import type { Interpreter } from '../../analysis/values/interpreter.ts';
import { releasesWhere, soleConstant } from '../../analysis/values/value.ts';
import type { Need } from '../../rule/index.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { certaintyIn } from './certainty.ts';

/**
 * The releases on which a need, if it is not met, throws right at its site. A missing export that is only stored or
 * passed on is a finding in a package's own code, but does not make a dependency fail there.
 */
export function throwsOn(interpreter: Interpreter, { feature, at, fails = 'throw' }: Need, site: Node): ReleaseSet {
  if (fails === 'ignore') return ReleaseSet.none;
  const given = typeof feature === 'string' ? interpreter.sdk.changelog.get(feature) : feature;
  const argument = given && 'data' in given ? given.data.when : undefined;
  if (argument) {
    // A function ignores a parameter that it does not know, and refuses a value, such as the name of a cipher.
    const isSure = 'kind' in at && soleConstant(evaluate(interpreter.root, at)) !== undefined;
    return argument.values !== undefined && isSure ? ReleaseSet.all : ReleaseSet.none;
  }
  if (fails !== 'throw' || (isReference(site) && !bindingOf(site))) return ReleaseSet.all;

  const value = isPattern(site) ? incomingValue(interpreter.root, site) : evaluate(interpreter.root, site);
  // What is left needs a module or a trait of the loader.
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

/**
 * The places where a file gives up on some releases by itself, as in `if (major < 18) throw new Error()`, each with the
 * releases that it lets pass. Functions are searched only in a file that reads the version.
 */
export function versionChecksIn(interpreter: Interpreter, { tree }: Source): { site: Node; available: ReleaseSet }[] {
  const readsVersion = tree.text.includes('process.version');
  const throws = readsVersion
    ? tree.ofKind(K.ThrowStatement)
    : tree.hasKind(K.ThrowStatement)
      ? statementsIn(tree.root)
      : [];
  const exits = (readsVersion ? tree.named('exit', { where: 'called' }) : []).flatMap(({ parent }) => {
    const isExit = evaluate(interpreter.root, parent).some(({ atom }) =>
      interpreter.runtime.exits.has(pathOf(atom) ?? ''),
    );
    return (isExit && invocationOf(parent)) || [];
  });
  return [...throws.filter(({ kind }) => kind === K.ThrowStatement), ...exits].flatMap((site) => {
    const { sure } = certaintyIn(interpreter, site);
    const available = sure.complement();
    return sure.overlaps(interpreter.promised) && !available.isEmpty ? [{ site, available }] : [];
  });
}

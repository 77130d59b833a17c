// Finds code behind a test that newer releases pass by accident, as they define a global that only browsers had.
import type { Node } from 'typescript/ast';
import type { Feature } from '../../sdk/changelog.ts';
import type { ReleaseSet } from '../../versions/index.ts';
import { certaintyOf, gateOf } from '../control-flow/gates.ts';
import type { Source } from '../program/source.ts';
import { isAmongBrowserCode } from '../reach/other-platforms.ts';
import { sinksOf } from '../reach/flow.ts';
import { reachOf } from '../reach/reach.ts';
import { definitionsOf } from '../syntax/definitions.ts';
import { is, isAccess, K } from '../syntax/kinds.ts';
import { accessNamedBy, invocationOf, wrapped } from '../syntax/nodes.ts';
import { isAssignmentTarget } from '../syntax/patterns.ts';
import { bindingOf, isReference } from '../syntax/scope.ts';
import type { Tree } from '../syntax/tree.ts';
import { stubbedOn } from '../values/api-values.ts';
import { evaluate } from '../values/evaluate.ts';
import { assumingAbsent } from '../values/frame.ts';
import type { Interpreter } from '../values/interpreter.ts';

export interface OutdatedGuard {
  /** The global that the test is about. */
  tested: string;
  /** What is used behind it. */
  used: string;
  at: Node;
  /** The releases that pass the test and fail at the use, whether promised or not. */
  passing: ReleaseSet;
  lacking: ReleaseSet;
}

export function outdatedGuards(interpreter: Interpreter, { tree }: Source): OutdatedGuard[] {
  const { changelog, borrowedGlobals = [] } = interpreter.sdk;
  return borrowedGlobals
    .flatMap((name) => (tree.mentions(name) && changelog.global(name)) || [])
    .flatMap((feature) => [...stubCalls(interpreter, tree, feature), ...foreignReads(interpreter, tree, feature)]);
}

/** `typeof localStorage !== 'undefined' && localStorage.getItem(key)`, where it is an object with no methods. */
function stubCalls(interpreter: Interpreter, tree: Tree, feature: Feature): OutdatedGuard[] {
  const passing = stubbedOn(interpreter, feature);
  if (!passing.overlaps(interpreter.promised)) return [];
  return tree.named(feature.name).flatMap((name) => {
    const node = accessNamedBy(name) ?? (isGlobal(name) ? name : undefined);
    const isStub = node && evaluate(interpreter.root, node).some(({ atom }) => atom.kind === 'missing' && atom.truthy);
    if (!isStub || isAssignmentTarget(node) || isAmongBrowserCode(interpreter, node)) return [];
    return [...sinksOf(interpreter, node)].flatMap(({ node: at, path, when }) => {
      const { parent } = wrapped(at);
      const call = isAccess(parent) && path.length === 0 ? invocationOf(parent) : undefined;
      if (!is(call, K.CallExpression) || call.questionDotToken) return [];
      const among = passing.intersect(when).intersect(interpreter.promised);
      const lacking = reachOf(interpreter, { site: call, among, fails: 'throw', feature });
      return { tested: feature.name, used: `a method of ${feature.name}`, at, passing, lacking };
    });
  });
}

/** `if (typeof navigator !== 'undefined') window.close()`, where there is a `navigator` but no `window`. */
function foreignReads(interpreter: Interpreter, tree: Tree, feature: Feature): OutdatedGuard[] {
  const { root, sdk, promised } = interpreter;
  const defined = feature.available.union(stubbedOn(interpreter, feature));
  if (!defined.overlaps(promised) || tree.named(feature.name, { where: 'tested' }).length === 0) return [];
  return sdk.foreignGlobals
    .filter((name) => definitionsOf(tree, name).every(({ form }) => form !== 'assigned'))
    .flatMap((name) => tree.named(name))
    .flatMap((at) => {
      if (!isGlobal(at) || isAssignmentTarget(at) || wrapped(at).parent.kind === K.TypeOfExpression) return [];
      if (gateOf(root, at).isEmpty || !gateOf(root, at).isSubsetOf(defined)) return [];
      // It is this test, and no other, that keeps the older releases out.
      if (!gateOf(assumingAbsent(interpreter, tree.root, feature.name), at).isEmpty) return [];
      const passing = certaintyOf(root, at);
      return { tested: feature.name, used: at.text, at, passing, lacking: passing };
    });
}

function isGlobal(name: Node): boolean {
  return isReference(name) && !bindingOf(name);
}

// Finds where a package refuses to load on some releases: `if (major < 16) throw new Error('needs Node.js 16')`.
import type { Node } from 'typescript/ast';
import type { Feature } from '../../sdk/changelog.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { certaintyOf } from '../control-flow/gates.ts';
import type { Source } from '../program/source.ts';
import { callersOf } from '../reach/callers.ts';
import { reachOf } from '../reach/reach.ts';
import { is, isAccess, K } from '../syntax/kinds.ts';
import {
  accessNamedBy,
  argumentsOf,
  assignmentTo,
  calleeOf,
  containerOf,
  dottedName,
  invocationOf,
  isContainerOf,
  sizeOf,
} from '../syntax/nodes.ts';
import { bindingOf, isConstant, isReference } from '../syntax/scope.ts';
import { textOf, type Tree } from '../syntax/tree.ts';
import { pathOf } from '../values/api-values.ts';
import { evaluate } from '../values/evaluate.ts';
import type { Interpreter } from '../values/interpreter.ts';
import { truthOf } from '../values/truth.ts';
import { soleConstant } from '../values/value.ts';

export interface Refusal {
  site: Node;
  fails: 'throw' | 'exit';
  /** The releases that the test refuses, whether promised or not. */
  refused: ReleaseSet;
  lacking: ReleaseSet;
}

/** A way to stop the program, and the test that leads to it. */
interface Stop {
  site: Node;
  test: Node;
  isAssertion: boolean;
}

/** Inside a function, most `throw` statements check an argument. Only a test with such a word is evaluated. */
const ABOUT_RELEASES = /version|major|minor|\bnode_?(js|\d)|support|satisf|engine/i;
const LARGEST_CHECK = 1500;
const DEEPEST_CALL = 6;

/** Only what happens while the package loads counts. A function that refuses may be an extra for newer releases. */
export function refusalsIn(interpreter: Interpreter, source: Source): Refusal[] {
  const { root, promised, code } = interpreter;
  if (!code.isCertainlyLoaded(source)) return [];
  return stopsIn(source.tree).flatMap(({ site, test, isAssertion }): Refusal[] => {
    const { yes, no } = truthOf(evaluate(root, test));
    if (yes.equals(no) || yes.isEmpty || no.isEmpty) return [];
    const refused = certaintyOf(root, site).minus(isAssertion ? yes : yes.intersect(no));
    let lacking = refused.intersect(promised);
    if (lacking.isEmpty || refused.equals(ReleaseSet.all) || !stops(interpreter, site)) return [];
    lacking = lacking.intersect(runWhileLoading(interpreter, containerOf(site), 0));
    const fails = isAssertion || site.kind === K.ThrowStatement ? 'throw' : 'exit';
    // A polyfill that comes first makes a feature test pass.
    for (const feature of featuresIn(interpreter, test, 0)) {
      if (!lacking.isEmpty) lacking = reachOf(interpreter, { site, among: lacking, fails, feature });
    }
    return lacking.isEmpty ? [] : [{ site, refused, lacking, fails }];
  });
}

function stopsIn(tree: Tree): Stop[] {
  const callsOf = (name: string): Node[] =>
    tree.named(name, { where: 'called' }).flatMap((node) => invocationOf(accessNamedBy(node) ?? node) ?? []);
  const exitCodes = tree.named('exitCode').flatMap((name) => assignmentTo(accessNamedBy(name) ?? name) ?? []);
  const guarded = [...tree.ofKind(K.ThrowStatement), ...callsOf('exit'), ...exitCodes].flatMap((site) => {
    const test = testBefore(site);
    return test ? { site, test, isAssertion: false } : [];
  });
  const assertions = [...callsOf('assert'), ...callsOf('ok')].flatMap((site) => {
    const [test] = is(site, K.CallExpression) ? site.arguments : [];
    return test ? { site, test, isAssertion: true } : [];
  });
  const isVersioned = tree.mentions('version') || tree.mentions('versions');
  return [...guarded, ...assertions].filter(({ site, test }) => {
    const container = containerOf(site);
    if (container === tree.root || ABOUT_RELEASES.test(textOf(test))) return true;
    return isVersioned && sizeOf(container) < LARGEST_CHECK && /\.version/.test(textOf(container));
  });
}

/** The condition of the nearest `if` around a node, or of an `if (...) return` before it. */
function testBefore(site: Node): Node | undefined {
  for (let child = site; child.parent && !isContainerOf(child.parent, child); child = child.parent) {
    const { parent } = child;
    if (parent.kind === K.CatchClause) return undefined;
    if (is(parent, K.IfStatement) && parent.expression !== child) return parent.expression;
    if (is(parent, K.BinaryExpression) && parent.right === child && parent.operatorToken.kind !== K.CommaToken)
      return parent.left;
    if (is(parent, K.Block) && isContainerOf(parent.parent, parent)) {
      const before = parent.statements.filter((each) => each.end <= child.pos && is(each, K.IfStatement)).at(-1);
      return is(before, K.IfStatement) ? before.expression : undefined;
    }
  }
  return undefined;
}

/** An exit with status 0 is how an optional install script steps aside. */
function stops({ root, runtime }: Interpreter, site: Node): boolean {
  const isFailure = (status: Node | undefined): boolean =>
    status !== undefined && soleConstant(evaluate(root, status))?.value !== 0;
  if (is(site, K.BinaryExpression)) return dottedName(site.left) === 'process.exitCode' && isFailure(site.right);
  if (!is(site, K.CallExpression)) return true;
  return evaluate(root, calleeOf(site)).some(({ atom }) => {
    const path = pathOf(atom) ?? '';
    return runtime.assertions.test(path) || (runtime.exits.has(path) && isFailure(argumentsOf(site)[0]));
  });
}

/** The releases on which loading an entry point surely runs a file or a function. */
function runWhileLoading(interpreter: Interpreter, container: Node, depth: number): ReleaseSet {
  const { code, root } = interpreter;
  let releases = ReleaseSet.none;
  if (depth > DEEPEST_CALL || !code.isCertainlyLoaded(code.sourceOf(container))) return releases;
  for (const { site, when, how } of callersOf(interpreter, container)) {
    if (how === 'later' || how === 'promise') continue;
    const sure = site ? when.intersect(certaintyOf(root, site)) : when;
    const outer = site && !sure.isEmpty ? runWhileLoading(interpreter, containerOf(site), depth + 1) : sure;
    releases = releases.union(sure.intersect(outer));
    if (releases.equals(ReleaseSet.all)) break;
  }
  return releases;
}

/** The features whose absence a test looks at, also through a constant. */
function featuresIn(interpreter: Interpreter, node: Node, hops: number): Feature[] {
  const features: Feature[] = [];
  if (isAccess(node) || isReference(node)) {
    for (const { atom } of evaluate(interpreter.root, node)) if (atom.kind === 'missing') features.push(atom.feature);
  }
  const binding = isReference(node) && hops < 2 ? bindingOf(node) : undefined;
  const declaration = binding && isConstant(binding) ? binding.declarations[0]?.parent : undefined;
  if (is(declaration, K.VariableDeclaration) && declaration.initializer)
    features.push(...featuresIn(interpreter, declaration.initializer, hops + 1));
  node.forEachChild((child) => void features.push(...featuresIn(interpreter, child, hops)));
  return features;
}

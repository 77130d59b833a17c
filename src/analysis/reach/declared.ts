import type { Node } from 'typescript/ast';
import { moduleOf, type Sdk } from '../../sdk/sdk.ts';
import { parseSince } from '../../sdk/since.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { memoized, type Interpreter } from '../values/interpreter.ts';
import { is, isClass, K } from '../syntax/kinds.ts';
import { containerOf, isStatic, statementsIn, wrapped } from '../syntax/nodes.ts';
import { bindingOf, isReference } from '../syntax/scope.ts';
import { isAssignmentTarget } from '../syntax/patterns.ts';
import { tagsOn } from '../syntax/tags.ts';
import { textOf, treeOf, type Tree } from '../syntax/tree.ts';
import { endings, type Frame } from '../values/frame.ts';
import { certaintyOf, gateOf } from '../control-flow/gates.ts';
import { outcomeOf } from '../control-flow/outcomes.ts';
import { triesAround } from '../control-flow/recovery.ts';

/** The releases that a declaration of the package says it is for, with `@since node 20.6`. */
export function declaredSince(sdk: Sdk, declaration: Node): ReleaseSet | undefined {
  const names = [sdk.name, sdk.title].map((name) => name.toLowerCase());
  for (const tag of tagsOn(declaration, 'since')) {
    const [, name = '', versions = ''] = /^(.+?)[\s@]+([v\d^>~].*)$/.exec(tag) ?? [];
    const releases = names.includes(name.toLowerCase()) ? parseSince(versions) : undefined;
    if (releases) return releases;
  }
  return undefined;
}

/** The releases that the code of a container is meant to run on, by its own word. */
export const intendedFor: (interpreter: Interpreter, container: Node) => ReleaseSet = memoized(
  (interpreter, container: Node) => {
    if (forOtherPlatform(interpreter, treeOf(container)).has(container)) return ReleaseSet.none;
    const constructible = constructibleOn(interpreter, container);
    if (container.kind === K.SourceFile || !hasTags(interpreter, treeOf(container))) return constructible;
    const declarations = isClass(container.parent) ? [container, container.parent] : [container];
    return declarations.reduce(
      (set, each) => set.intersect(declaredSince(interpreter.sdk, each) ?? ReleaseSet.all),
      constructible,
    );
  },
);

/** A method runs only where its class has let an instance be made. One that never does is there to be extended. */
function constructibleOn(interpreter: Interpreter, member: Node): ReleaseSet {
  const isMethod = isClass(member.parent) && member.kind !== K.Constructor && !isStatic(member);
  const body = isMethod ? member.parent.members.find((each) => is(each, K.Constructor))?.body : undefined;
  const releases = body && textOf(body).includes('throw') ? endings(outcomeOf(interpreter.root, body)) : ReleaseSet.all;
  return releases.isEmpty ? ReleaseSet.all : releases;
}

/** Whether a node is in a function of a file of helpers for the DOM, whose globals are a browser's. */
export function isAmongBrowserCode(interpreter: Interpreter, node: Node): boolean {
  const tree = treeOf(node);
  const FEWEST_FUNCTIONS = 5;
  return (
    containerOf(node) !== tree.root &&
    forOtherPlatform(interpreter, tree).size >= FEWEST_FUNCTIONS &&
    !importsSdk(interpreter, tree)
  );
}

function importsSdk({ code, sdk }: Interpreter, tree: Tree): boolean {
  return code.loadsBy(code.sourceOf(tree.root)).some(({ specifier = '' }) => moduleOf(sdk, specifier));
}

const ASSET = /^\..*\.(s?css|less|svg|png|jpe?g|vue|svelte)$/;

const hasTags = memoized((_, tree: Tree) => tree.text.includes('@since'));

/**
 * A function that reads `document` whatever happens would throw here, so it is run somewhere else. So is a file that
 * does it anywhere, if nothing is seen to load the file and it asks for no built-in module.
 */
const forOtherPlatform = memoized((interpreter, tree: Tree): ReadonlySet<Node> => {
  const { code, sdk } = interpreter;
  const frame = interpreter.root;
  const containers = new Set<Node>();
  const source = code.sourceOf(tree.root);
  const isLoaded = code.isCertainlyLoaded(source);
  // Only a bundler can load a file that imports a style sheet or a picture.
  if (
    sdk.foreignGlobals.length > 0 &&
    code.loadsBy(source).some(({ site, specifier = '' }) => site.parent === tree.root && ASSET.test(specifier))
  )
    return new Set([tree.root]);
  const mayBeScript = !isLoaded && !importsSdk(interpreter, tree);
  for (const name of sdk.foreignGlobals.flatMap((each) => tree.named(each))) {
    if (!isReference(name) || bindingOf(name) || isAssignmentTarget(name)) continue;
    if (wrapped(name).parent.kind === K.TypeOfExpression || triesAround(name).length > 0) continue;
    if (mayBeScript && isUnguarded(frame, name)) return new Set([tree.root]);
    const container = containerOf(name);
    if (containers.has(container) || (container === tree.root && isLoaded)) continue;
    const mayLeaveFirst = statementsIn(container).some(
      ({ kind, end }) => kind === K.ReturnStatement && end <= name.pos,
    );
    if (!mayLeaveFirst && certaintyOf(frame, name).equals(ReleaseSet.all)) containers.add(container);
  }
  return containers;
});

function isUnguarded(frame: Frame, node: Node): boolean {
  for (let site = node; site.parent; site = containerOf(site)) if (gateOf(frame, site).isEmpty) return false;
  return true;
}

import type { Node } from 'typescript/ast';
import type { Sdk } from '../../sdk/sdk.ts';
import { parseSince } from '../../changelog/since.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { perAnalysis, type Analysis } from '../analysis.ts';
import { isClass, K } from '../syntax/kinds.ts';
import { containerOf, statementsIn, wrapped } from '../syntax/nodes.ts';
import { bindingOf, isReference } from '../syntax/scope.ts';
import { isAssignmentTarget } from '../syntax/patterns.ts';
import { tagsOn } from '../syntax/tags.ts';
import { treeOf, type Tree } from '../syntax/tree.ts';
import { rootFrame } from '../values/frame.ts';
import { certaintyOf } from './gates.ts';
import { triesAround } from './recovery.ts';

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
export const intendedFor: (analysis: Analysis, container: Node) => ReleaseSet = perAnalysis(
  (analysis, container: Node) => {
    if (forOtherPlatform(analysis, treeOf(container)).has(container)) return ReleaseSet.none;
    if (container.kind === K.SourceFile || !hasTags(analysis, treeOf(container))) return ReleaseSet.all;
    const declarations = isClass(container.parent) ? [container, container.parent] : [container];
    return declarations.reduce(
      (set, each) => set.intersect(declaredSince(analysis.sdk, each) ?? ReleaseSet.all),
      ReleaseSet.all,
    );
  },
);

const hasTags = perAnalysis((_, tree: Tree) => tree.text.includes('@since'));

/** A function that reads `document` whatever happens would throw here, so it is run somewhere else. */
const forOtherPlatform = perAnalysis((analysis, tree: Tree): ReadonlySet<Node> => {
  const containers = new Set<Node>();
  const source = analysis.code.sourceOf(tree.root);
  for (const name of analysis.sdk.foreignGlobals.flatMap((each) => tree.named(each))) {
    if (!isReference(name) || bindingOf(name) || isAssignmentTarget(name)) continue;
    if (wrapped(name).parent.kind === K.TypeOfExpression || triesAround(name).length > 0) continue;
    const container = containerOf(name);
    if (containers.has(container) || (container === tree.root && analysis.code.isCertainlyLoaded(source))) continue;
    const mayLeaveFirst = statementsIn(container).some(
      ({ kind, end }) => kind === K.ReturnStatement && end <= name.pos,
    );
    if (!mayLeaveFirst && certaintyOf(rootFrame(analysis), name).equals(ReleaseSet.all)) containers.add(container);
  }
  return containers;
});

import type { Node } from 'typescript/ast';
import type { Sdk } from '../../sdk/sdk.ts';
import { parseSince } from '../../sdk/since.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { memoized, type Interpreter } from '../values/interpreter.ts';
import { releasesCalling } from '../receivers/handovers.ts';
import { is, isClass, K } from '../syntax/kinds.ts';
import { baseOf } from '../interpreter/own-members.ts';
import { accessNamedBy, isStatic, keyOf } from '../syntax/nodes.ts';
import { tagsOn } from '../syntax/tags.ts';
import { textOf, treeOf, type Tree } from '../syntax/tree.ts';
import { endings } from '../values/frame.ts';
import { outcomeOf } from '../control-flow/outcomes.ts';
import { forOtherPlatform } from './other-platforms.ts';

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

/** The releases that a function or a file is meant for, by its `@since` tag, its constructor, its hook or its use of the DOM. */
export const intendedFor: (interpreter: Interpreter, container: Node) => ReleaseSet = memoized(
  (interpreter, container: Node) => {
    if (forOtherPlatform(interpreter, treeOf(container)).has(container)) return ReleaseSet.none;
    const constructible = constructibleOn(interpreter, container)
      .intersect(releasesCalling(interpreter, container))
      .intersect(overriddenOn(interpreter, container));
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

/** A method that overrides one of a library runs only where the library has it. */
function overriddenOn(interpreter: Interpreter, member: Node): ReleaseSet {
  const { sdk, code, root } = interpreter;
  const name = is(member, K.MethodDeclaration) && !isStatic(member) ? keyOf(member.name) : undefined;
  if (name === undefined || sdk.knownFrom === undefined || !isClass(member.parent)) return ReleaseSet.all;
  // One that calls `super` is an override for sure. Any other may be the package's own, under the same name.
  const isOverride = (): boolean =>
    textOf(member).includes(`super.${name}`) ||
    !code.treesNaming(name).some((tree) => tree.named(name).some(accessNamedBy));
  for (const { atom } of baseOf(root, member.parent, true) ?? []) {
    const base = atom.kind === 'instance' ? sdk.changelog.instanceMember(atom.feature, name) : undefined;
    if (base && isOverride()) return base.available;
  }
  return ReleaseSet.all;
}

const hasTags = memoized((_, tree: Tree) => tree.text.includes('@since'));

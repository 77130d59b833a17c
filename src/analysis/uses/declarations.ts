import type { Node } from 'typescript/ast';
import { ReleaseSet } from '../../versions/index.ts';
import type { Interpreter } from '../values/interpreter.ts';
import { sinksOf } from '../reach/flow.ts';
import { is, isAccess, isClass, K } from '../syntax/kinds.ts';
import {
  accessNamedBy,
  contains,
  isBinary,
  keyOf,
  memberName,
  memberNode,
  nameOf,
  unwrap,
  wrapped,
} from '../syntax/nodes.ts';
import { isAssignmentTarget } from '../syntax/patterns.ts';
import { bindingDeclaredBy, readsOf } from '../syntax/scope.ts';
import { taggedDeclarations } from '../syntax/tags.ts';
import { evaluate } from '../values/evaluate.ts';

/** A use of one of the package's own declarations. */
export interface DeclarationUse {
  declaration: Node;
  /** What the declaration is called. */
  title: string;
  name: Node;
  node: Node;
  when: ReleaseSet;
}

/** The uses, anywhere in the package, of its declarations that have a tag. `followedBy` is a pattern for its text. */
export function taggedUses(interpreter: Interpreter, tag: string, followedBy?: string): DeclarationUse[] {
  const declarations = [...interpreter.code.sources.values()].flatMap(({ tree }) =>
    taggedDeclarations(tree, tag, followedBy),
  );
  return declarations.flatMap((declaration) => {
    const title = titleOf(declaration);
    const places = placesOf(interpreter, declaration, title).filter(({ node }) => !contains(declaration, node));
    return places.map(({ node, when }) => ({
      declaration,
      title,
      node,
      when,
      name: isAccess(node) ? memberNode(node) : node,
    }));
  });
}

function titleOf(declaration: Node): string {
  const { parent } = wrapped(declaration);
  const target = isBinary(parent, K.EqualsToken) ? unwrap(parent.left) : undefined;
  const holder = isClass(parent) ? undefined : nameOf(parent);
  return (isAccess(target) ? memberName(target) : keyOf(nameOf(declaration) ?? target ?? holder)) ?? 'default';
}

function placesOf(interpreter: Interpreter, declaration: Node, name: string): { node: Node; when: ReleaseSet }[] {
  const when = ReleaseSet.all;
  if (is(declaration, K.VariableDeclaration)) {
    const binding = is(declaration.name, K.Identifier) ? bindingDeclaredBy(declaration.name) : undefined;
    return binding
      ? readsOf(binding)
          .filter(({ parent }) => parent.kind !== K.ExportSpecifier)
          .map((node) => ({ node, when }))
      : [];
  }
  const member = isClass(declaration.parent) ? declaration : wrapped(declaration).parent;
  const target = isBinary(member, K.EqualsToken) ? unwrap(member.left) : undefined;
  const isOnPrototype =
    isAccess(target) && isAccess(target.expression) && memberName(target.expression) === 'prototype';
  if (member.kind !== K.Constructor && (isClass(member.parent) || isOnPrototype)) {
    return accessesOf(interpreter, member, declaration, name).map((node) => ({ node, when }));
  }
  const sinks = [...sinksOf(interpreter, member.kind === K.Constructor ? member.parent : declaration)];
  return sinks.filter(
    ({ role, path }) => path.length === 0 && (role === 'call' || role === 'read' || role === 'argument'),
  );
}

/** The accesses of a member: by where the receiver comes from, or else by its type. */
function accessesOf(interpreter: Interpreter, member: Node, declaration: Node, name: string): Node[] {
  const frame = interpreter.root;
  const named = [...interpreter.code.sources.values()].flatMap(({ tree }) => tree.named(name));
  return named
    .flatMap((node) => accessNamedBy(node) ?? [])
    .filter((access) => {
      if (isAssignmentTarget(access) && !isClass(member.parent)) return false;
      const value = evaluate(frame, access);
      if (value.some(({ atom }) => atom.kind === 'own'))
        return value.some(({ atom }) => atom.kind === 'own' && atom.node === declaration);
      const symbol = interpreter.input.typedProgram().getProject().checker.getSymbolAtLocation(memberNode(access));
      return symbol?.declarations.some(
        (handle) => handle.path === member.getSourceFile().path && handle.resolve()?.pos === member.pos,
      );
    });
}

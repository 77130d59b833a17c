import type { Node } from 'typescript/ast';
import { cached } from '../../collections/cached.ts';
import { isClass, isFunction, K } from './kinds.ts';
import { isBinary, wrapped } from './nodes.ts';
import { spanOf, treeOf, type Tree } from './tree.ts';

/** The text after each `@tag` in the JSDoc of a function, a class, a member or a variable. */
export function tagsOn(declaration: Node, tag: string): string[] {
  const host = documentedNode(declaration);
  const trivia = treeOf(host).text.slice(host.pos, spanOf(host).start);
  const comment = trivia.slice(Math.max(trivia.lastIndexOf('/**'), 0));
  if (!comment.startsWith('/**') || !comment.includes(`@${tag}`)) return [];
  const tags = comment.matchAll(new RegExp(`(?<=[\\s*])@${tag}(?![\\w-])(.*?)(?=\\*/|\\s@\\w|$)`, 'gm'));
  return [...tags].map(([, text = '']) => text.trim());
}

/** The nearest declaration around `node` that has the tag. */
export function enclosingTagged(node: Node, tag: string): Node | undefined {
  for (let outer = node.parent; outer; outer = outer.parent) {
    if (isTaggable(outer) && tagsOn(outer, tag).length > 0) return outer;
  }
  return undefined;
}

/** The functions, classes, fields and variables of a file that have the tag. */
export function taggedDeclarations(tree: Tree, tag: string, followedBy = ''): readonly Node[] {
  const [known, key] = [taggedIn(tree), `${tag} ${followedBy}`];
  if (!known.has(key)) known.set(key, findTagged(tree, tag, followedBy));
  return known.get(key) as Node[];
}

const taggedIn = cached((_tree: Tree) => new Map<string, Node[]>());

function findTagged(tree: Tree, tag: string, followedBy: string): Node[] {
  const found = new Set<Node>();
  for (const { index } of tree.text.matchAll(new RegExp(`@${tag}\\b${followedBy}`, 'gi'))) {
    // The comment is leading trivia of the first token of what it documents.
    const token = tree.nodeAt(index);
    for (let host = token; host.parent && host.pos === token.pos; host = host.parent) {
      const declaration = declaredBy(host);
      if (declaration && tagsOn(declaration, tag).length > 0) found.add(declaration);
    }
  }
  return [...found];
}

function isTaggable(node: Node): boolean {
  return (
    isFunction(node) || isClass(node) || node.kind === K.PropertyDeclaration || node.kind === K.VariableDeclaration
  );
}

function declaredBy(host: Node): Node | undefined {
  const { declarationList, expression, initializer } = host as {
    declarationList?: { declarations: readonly (Node & { initializer?: Node })[] };
    expression?: Node;
    initializer?: Node;
  };
  const variable = declarationList?.declarations[0];
  const value =
    variable?.initializer ?? initializer ?? (isBinary(expression, K.EqualsToken) ? expression.right : expression);
  if (isFunction(value) || isClass(value)) return value;
  return variable ?? (isTaggable(host) ? host : undefined);
}

/** The comment of `const f = () => {}` stands before the statement, not before the function. */
function documentedNode(declaration: Node): Node {
  const isValue = [K.FunctionExpression, K.ArrowFunction, K.ClassExpression].includes(declaration.kind);
  const holder = isValue ? wrapped(declaration).parent : declaration;
  if (holder.kind === K.VariableDeclaration) return holder.parent.parent;
  if (isBinary(holder, K.EqualsToken)) return holder.parent;
  return [K.PropertyAssignment, K.PropertyDeclaration, K.ExportAssignment].includes(holder.kind) ? holder : declaration;
}

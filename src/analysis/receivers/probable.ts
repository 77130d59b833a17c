import type { Node } from 'typescript/ast';
import { instanceOwner, type Feature } from '../../sdk/changelog.ts';
import { memoized, type Interpreter } from '../values/interpreter.ts';
import { definitionsOf } from '../syntax/definitions.ts';
import { is, isAccess, isClass, isFunction, isInvocation, K, type Invocation } from '../syntax/kinds.ts';
import {
  argumentsOf,
  assignmentTo,
  calleeName,
  calleeOf,
  dottedName,
  isStatic,
  stringOf,
  unwrap,
} from '../syntax/nodes.ts';
import { bindingOf } from '../syntax/scope.ts';
import { textOf, treeOf, type Tree } from '../syntax/tree.ts';
import { evaluate } from '../values/evaluate.ts';

/** Whether the name of a member, with the shape of its call, points to the built-in on a receiver of unknown type. */
export function isProbable(
  interpreter: Interpreter,
  member: Feature,
  receiver: Node,
  call: Invocation | undefined,
): boolean {
  const inner = unwrap(receiver);
  const owner = instanceOwner(member);
  if (inner.kind === K.ThisKeyword || inner.kind === K.SuperKeyword || isLibraryChain(interpreter, inner, owner))
    return false;
  const { distinctive } = member.data;
  if (!distinctive) return owner === 'Iterator' && call !== undefined && isIterating(interpreter, inner, member.name);
  const tree = treeOf(receiver);
  if (distinctive.near?.some((name) => tree.mentions(name)) === false) return false;
  if (!call) return member.data.kind !== 'property' || definitionsOf(tree, member.name).length === 0;

  const list = argumentsOf(call);
  const [fewest, most] = distinctive.arguments;
  if (list.length < fewest || list.length > most || !mayBe(list[0], distinctive.first)) return false;
  // An index that is written out is what the built-in is for, so there only a definition in the same file casts doubt.
  const trees = list[0] && /^-?\d+$/.test(textOf(list[0])) ? [tree] : interpreter.code.treesNaming(member.name);
  return !trees.some((each) =>
    ownArities(
      interpreter,
      each,
    )(member.name).some((arity) => arity <= list.length + 1 && (arity <= most || each === tree)),
  );
}

/** Whose result is, in nearly all code, a built-in iterator. Libraries often return an array from `keys`. */
function isIterating(interpreter: Interpreter, receiver: Node, member: string): boolean {
  if (!is(receiver, K.CallExpression) || !isAccess(calleeOf(receiver))) return false;
  const producer = producerOf(receiver) ?? '';
  const iterates =
    /^(values|entries|matchAll)$/.test(producer) || (producer === 'keys' && !(member in Array.prototype));
  const isOwn = interpreter.code
    .treesNaming(producer)
    .some((tree) => ownArities(interpreter, tree)(producer).length > 0);
  return iterates && !isOwn && receiver.arguments.length === (producer === 'matchAll' ? 1 : 0);
}

const COLLECTION_LIBRARIES =
  /^(_$|lodash|underscore|ramda|remeda|immutable|collect\.js|rxjs|ix\b|cheerio|jquery|fp-ts|effect|neverthrow)/;

/** Collection libraries and query builders have methods of the same names, and chain them. */
function isLibraryChain(interpreter: Interpreter, receiver: Node, owner: string | undefined): boolean {
  let root = receiver;
  let calls = 0;
  for (; isAccess(root) || isInvocation(root); root = unwrap(root.expression)) if (isInvocation(root)) calls++;
  const last = is(receiver, K.CallExpression) ? receiver : undefined;
  if (owner === 'Set' && (calls > 1 || stringOf(last?.arguments[0]) !== undefined)) return true;
  const isWrapped = calls > 1 || (last !== undefined && (calleeOf(last) === root || calleeName(last) === 'chain'));
  const isForeign = (path: string): boolean =>
    owner === 'Set' || owner === 'Iterator' || (owner === 'Array' && COLLECTION_LIBRARIES.test(path) && isWrapped);
  return evaluate(interpreter.sketch.root, root).some(({ atom }) => atom.kind === 'foreign' && isForeign(atom.path));
}

function mayBe(argument: Node | undefined, expected: string | undefined): boolean {
  if (!argument || !expected) return true;
  const node = unwrap(argument);
  if (expected === 'index') return /^(-?\d+|[ijn]|\w*(idx|index|pos|position))$/i.test(textOf(node));
  if (stringOf(node) !== undefined || node.kind === K.TemplateExpression) return expected === 'string';
  if (node.kind === K.NumericLiteral || node.kind === K.PrefixUnaryExpression) return expected === 'number';
  if (isFunction(node)) return expected === 'function';
  return node.kind !== K.ArrayLiteralExpression && node.kind !== K.ObjectLiteralExpression;
}

/** How many arguments each of a file's own methods of a name needs. One on a built-in prototype is a polyfill. */
const ownArities = memoized((_analysis, tree: Tree) => {
  const byName = new Map<string, number[]>();
  const find = (name: string): number[] =>
    definitionsOf(tree, name).flatMap(({ owner, site, value }) => {
      if (
        /^(Array|String|Set|Map|Iterator)\.prototype$|^(module\.)?exports$/.test(dottedName(owner) ?? '') ||
        isStatic(site)
      )
        return [];
      const method = functionOf(value ?? assignmentTo(site)?.right);
      if (!isFunction(method)) return isClass(owner) ? [0] : [];
      return [
        method.parameters.filter(
          ({ initializer, dotDotDotToken, questionToken }) => !(initializer ?? dotDotDotToken ?? questionToken),
        ).length,
      ];
    });
  return (name: string): number[] => byName.get(name) ?? byName.set(name, find(name)).get(name) ?? [];
});

function functionOf(value: Node | undefined): Node | undefined {
  const node = value && unwrap(value);
  const declaration = is(node, K.Identifier) ? bindingOf(node)?.declarations[0]?.parent : node;
  return is(declaration, K.VariableDeclaration) ? declaration.initializer : declaration;
}

/** The name of the method whose result an expression is, also through a variable. */
export function producerOf(expression: Node): string | undefined {
  let node = unwrap(expression);
  const declaration = is(node, K.Identifier) ? bindingOf(node)?.declarations[0]?.parent : undefined;
  if (is(declaration, K.VariableDeclaration) && declaration.initializer) node = unwrap(declaration.initializer);
  if (!is(node, K.CallExpression)) return undefined;
  const callee = calleeOf(node);
  if (isAccess(callee) && dottedName(callee.expression) === 'Object') return undefined;
  return calleeName(node) ?? (isAccess(callee) ? dottedKey(callee) : undefined);
}

export function dottedKey(access: Node): string | undefined {
  return is(access, K.PropertyAccessExpression)
    ? access.name.text
    : is(access, K.ElementAccessExpression)
      ? (stringOf(access.argumentExpression) ?? `[${dottedName(access.argumentExpression)}]`)
      : undefined;
}

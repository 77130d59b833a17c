// A feature test whose result is kept in a field that cannot be followed to its object, or under a computed key:
//   for (const name of ['fetch', 'Blob']) support[name] = typeof globalThis[name] === 'function';
import type { Node } from 'typescript/ast';
import { cached } from '../../collections/cached.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { gateOf } from '../control-flow/gates.ts';
import { definitionsOf } from '../syntax/definitions.ts';
import { is, isAccess, K } from '../syntax/kinds.ts';
import { assignmentTo, containerOf, contains, stringOf, unwrap, wrapped } from '../syntax/nodes.ts';
import { bindingDeclaredBy, readsOf } from '../syntax/scope.ts';
import { treeOf, type Tree } from '../syntax/tree.ts';
import { evaluate } from '../values/evaluate.ts';
import { assumingKey, type Frame } from '../values/frame.ts';
import { memoized, type Interpreter } from '../values/interpreter.ts';
import { truthOf, type Truth } from '../values/truth.ts';
import { only, type Value } from '../values/value.ts';

/** `owner[key] = value`, `{ [key]: value }`, or the entry `[key, value]`. */
interface ComputedWrite {
  owner?: Node;
  key: Node;
  value: Node;
}

const MOST_WRITES = 12;
/** A field with such a name is looked for in the other files too. */
const FLAG_NAME = /^_?(has|is|can|use|supports?|native)[A-Z_]|(Support(ed)?|Available)$/;

/** The value of `owner.key`, if every write that can make it truthy does so only on some releases. */
export function fieldFlag(interpreter: Interpreter, owner: Value, key: string, reader: Node): Value | undefined {
  const holder = owner.map(({ atom }) => atom).find((atom) => 'node' in atom)?.node;
  const flags = flagsOf(interpreter, holder ?? reader.getSourceFile());
  if (!flags.has(key)) {
    flags.set(key, undefined);
    const compute = (): Value | undefined => flagValue(interpreter, treeOf(holder ?? reader), holder, key);
    flags.set(key, interpreter.budget.uncharged(compute));
  }
  return flags.get(key);
}

const flagsOf = memoized<Node, Map<string, Value | undefined>>(() => new Map());

function flagValue(interpreter: Interpreter, tree: Tree, holder: Node | undefined, key: string): Value | undefined {
  const computed = computedWritesOf(interpreter, tree, holder, key);
  const isNamedAsFlag = FLAG_NAME.test(key);
  if ((computed.length === 0 && !isNamedAsFlag) || computed.length > MOST_WRITES) return undefined;
  const trees = isNamedAsFlag && !holder ? [...interpreter.code.sources.values()].map((each) => each.tree) : [tree];
  const plain = trees
    .flatMap((each) => definitionsOf(each, key))
    .filter(({ owner }) => mayBe(interpreter, owner, holder));
  if (plain.length > MOST_WRITES) return undefined;

  const truths = [
    ...plain.map(({ site, value }) => written(interpreter.root, value ?? assignmentTo(site)?.right)),
    ...computed.flatMap(({ key: variable, value }) => {
      const truth = written(assumingKey(interpreter, variable, key), value);
      // `this[name] = options[name]` copies a setting that has been through its test.
      return truth.yes.equals(ReleaseSet.all) && !truth.no.isEmpty ? [] : truth;
    }),
  ];
  const yes = truths.reduce((set, truth) => set.union(truth.yes), ReleaseSet.none);
  const no = truths.reduce((set, truth) => set.union(truth.no), yes.complement());
  if (yes.isEmpty || yes.equals(ReleaseSet.all)) return undefined;
  return [...only({ kind: 'unknown', truthy: true }, yes), ...only({ kind: 'unknown', truthy: false }, no)];
}

function written(frame: Frame, value: Node | undefined): Truth {
  const open = { yes: ReleaseSet.all, no: ReleaseSet.all };
  if (!value) return open;
  return frame.interpreter.budget.bounded(() => {
    const { yes, no } = truthOf(evaluate(frame, value));
    const gate = gateOf(frame, value);
    // A write that does not always run leaves the field unset at other times.
    return { yes: yes.intersect(gate), no: gate.equals(ReleaseSet.all) ? no : ReleaseSet.all };
  }, open);
}

/** The writes to that very object, and those in the code that spells the key as a string. */
function computedWritesOf(
  interpreter: Interpreter,
  tree: Tree,
  holder: Node | undefined,
  key: string,
): ComputedWrite[] {
  const scopes = tree.count(key) > MOST_WRITES * 10 ? [] : tree.named(key).flatMap(scopesOfString);
  const isLiteral = is(holder, K.ObjectLiteralExpression);
  if (scopes.length === 0 && !isLiteral) return [];
  return computedWritesIn(tree).filter(({ owner, key: variable }) => {
    if (scopes.some((scope) => contains(scope, variable))) return !owner || mayBe(interpreter, owner, holder);
    return isLiteral && owner !== undefined && isNameOf(holder, owner);
  });
}

/** The function that has a string, and those that read the list which it is in. */
function scopesOfString(name: Node): Node[] {
  if (stringOf(name) === undefined || isAccess(name.parent)) return [];
  const list = is(name.parent, K.ArrayLiteralExpression) ? wrapped(name.parent).parent : undefined;
  const binding = is(list, K.VariableDeclaration) && is(list.name, K.Identifier) && bindingDeclaredBy(list.name);
  const nodes = [name, ...(binding ? readsOf(binding) : [])];
  // At the top of a file, only the statement counts.
  return nodes.map((node) => (containerOf(node).parent ? containerOf(node) : topStatement(node)));
}

function topStatement(node: Node): Node {
  return node.parent.parent ? topStatement(node.parent) : node;
}

function isNameOf(literal: Node, owner: Node): boolean {
  const { parent } = wrapped(literal);
  const binding = is(parent, K.VariableDeclaration) && is(parent.name, K.Identifier) && bindingDeclaredBy(parent.name);
  return Boolean(binding && readsOf(binding).some((read) => read === unwrap(owner)));
}

function mayBe({ sketch }: Interpreter, owner: Node, holder: Node | undefined): boolean {
  return !holder || evaluate(sketch.root, owner).some(({ atom }) => !('node' in atom) || atom.node === holder);
}

const computedWritesIn = cached((tree: Tree): ComputedWrite[] => {
  const assigned = tree.ofKind(K.ElementAccessExpression, K.BinaryExpression).flatMap((access) => {
    const assignment = assignmentTo(access);
    const isPlain = assignment?.operatorToken.kind === K.EqualsToken;
    return isPlain ? { owner: access.expression, key: access.argumentExpression, value: assignment.right } : [];
  });
  const inLiterals = tree.ofKind(K.ComputedPropertyName, K.PropertyAssignment).flatMap(({ expression, parent }) => {
    return is(parent, K.PropertyAssignment) ? { key: expression, value: parent.initializer } : [];
  });
  const entries = (tree.mentions('fromEntries') ? [K.ArrowFunction, K.ReturnStatement] : [])
    .flatMap((kind) => tree.ofKind(K.ArrayLiteralExpression, kind))
    .flatMap(({ elements: [key, value, more] }) => (key && value && !more ? { key, value } : []));
  return [...assigned, ...inLiterals, ...entries].filter(
    ({ key }) => is(key, K.Identifier) || is(key, K.ElementAccessExpression),
  );
});

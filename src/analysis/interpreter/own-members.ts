import type { EnumDeclaration, FunctionLikeDeclaration, Node, ObjectLiteralExpression } from 'typescript/ast';
import { cached } from '../../collections/cached.ts';
import { append } from '../../collections/multimap.ts';
import { memoized, type Interpreter } from '../values/interpreter.ts';
import { bundledModuleOf } from '../program/bundles.ts';
import { expectedValue, handedValue } from '../receivers/handovers.ts';
import { definitionBy, definitionsOf, type Definition } from '../syntax/definitions.ts';
import { is, isAccess, isClass, isFunction, K } from '../syntax/kinds.ts';
import { assignmentTo, containerOf, isStatic, keyOf, memberName, nameOf, unwrap } from '../syntax/nodes.ts';
import { rowOf } from '../syntax/node-table.ts';
import { spreadsOf } from '../syntax/spreads.ts';
import { treeOf, type Tree } from '../syntax/tree.ts';
import { evaluate, lazily } from '../values/evaluate.ts';
import { frameOf, type Frame } from '../values/frame.ts';
import { returnedValue } from './functions.ts';
import { exportedValue, moduleExports, reExportedValue } from './modules.ts';
import {
  constant,
  dependsOnRelease,
  mapAtoms,
  merge,
  only,
  UNDEFINED,
  UNKNOWN,
  type Atom,
  type Case,
  type OwnAtom,
  type Value,
} from '../values/value.ts';
import { foldWrites, incomingValue, writeSite } from './variables.ts';

const MOST_DEFINITIONS = 8;
/** If a file assigns a property name more often than this, only plain variables and `this` are tracked as its owners. */
const MOST_WRITES_OF_NAME = 60;

/** A member of an object of the checked code. Nothing when it may come from elsewhere, so that its type should tell. */
export function ownMember(outer: Frame, atom: OwnAtom, key: string, site: Node | undefined): Value | undefined {
  const { interpreter } = outer;
  const frame = 'frame' in atom ? atom.frame : interpreter.root;
  const { node } = atom;
  if (is(node, K.EnumDeclaration)) return enumMember(frame, node, key);
  if (atom.kind === 'own' && key === 'prototype' && !is(node, K.ObjectLiteralExpression))
    return only({ ...atom, kind: 'made' });
  const exported = atom.kind === 'exports' ? exportedValue(frame, node, key) : undefined;
  if (exported) return exported;

  const defined = definedValue(frame, atom, key, site);
  if (defined) return defined;
  if (atom.kind === 'exports') return reExportedValue(frame, node, key) ?? (key === 'default' ? only(atom) : UNKNOWN);
  if (isClass(node)) return inheritedValue(frame, atom, key);
  if (key === 'default') return merge(only(atom), UNKNOWN);
  return is(node, K.ObjectLiteralExpression) ? spreadMembers(frame)(node, key) : UNKNOWN;
}

function enumMember(frame: Frame, { members }: EnumDeclaration, key: string): Value {
  const index = members.findIndex(({ name }) => keyOf(name) === key);
  const written = members[index]?.initializer;
  if (written) return evaluate(frame, written);
  return index >= 0 && members.every(({ initializer }) => !initializer) ? constant(index) : UNKNOWN;
}

/** The members that literals get from the objects that are spread into them, which may be each other. */
const spreadMembers = cached((frame: Frame) => {
  const values = new Map<string, () => Value>();
  const find = (literal: ObjectLiteralExpression, key: string): Value => {
    const spreads = spreadsOf(literal).slice(0, MOST_DEFINITIONS);
    const found = spreads.map((spread) => frame.interpreter.memberValue(frame, evaluate(frame, spread), key));
    const isKnown = ({ atom }: Case): boolean =>
      atom.kind !== 'unknown' && atom.kind !== 'foreign' && atom.kind !== 'thrown';
    return (
      found
        .findLast((value) => value.some(isKnown))
        ?.map((each) => (each.atom.kind === 'thrown' ? { ...each, atom: { kind: 'unknown' } } : each)) ?? UNKNOWN
    );
  };
  return (literal: ObjectLiteralExpression, key: string): Value => {
    const id = `${rowOf(literal)} ${key} ${literal.getSourceFile().fileName}`;
    if (!values.has(id))
      values.set(
        id,
        lazily(frame, () => find(literal, key)),
      );
    return values.get(id)?.() ?? UNKNOWN;
  };
});

/** What the code gives that member, if it does. */
export function definedValue(frame: Frame, atom: OwnAtom, key: string, reader?: Node): Value | undefined {
  const definitions = definitionsFor(frame.interpreter, atom, key);
  if (definitions.length === 0) return undefined;
  if (definitions.length > MOST_DEFINITIONS) return UNKNOWN;
  const inline = definitions.findLast(({ owner }) => owner === atom.node);
  const later = definitions.filter(({ owner }) => owner !== atom.node);
  const writes = later.map((definition) => ({
    site: definition.form === 'assigned' ? (writeSite(definition.site) as Node) : definition.site,
    isInitializer: true,
    value: (at: Frame) => definitionValue(at, definition),
  }));
  const isSetUp = atom.kind === 'made' && !inline;
  const initial = inline ? definitionValue(frameOf(frame, inline.site), inline) : isSetUp ? [] : UNDEFINED;
  const home = atom.kind === 'exports' || atom.kind === 'module' ? atom.node : containerOf(atom.node);
  const sameFile = reader?.getSourceFile() === atom.node.getSourceFile();
  const value = foldWrites(frame, initial, writes, home, sameFile && atom.kind !== 'made' ? reader : undefined);
  return value.length === 0 ? UNKNOWN : softened(value);
}

/** Anyone may write a property, so a constant in one decides no condition. A value that depends on the release does. */
function softened(value: Value): Value {
  if (dependsOnRelease(value)) return value;
  return mapAtoms(value, (atom) => only(atom.kind === 'constant' && atom.literal ? { ...atom, soft: true } : atom));
}

function definitionValue(frame: Frame, { form, site, value }: Definition): Value {
  if (form === 'assigned') return incomingValue(frame, site);
  if (!value) return UNKNOWN;
  if (form === 'value') return evaluate(frame, value);
  const getter = unwrap(value);
  return isFunction(getter) ? returnedValue(frame, getter) : UNKNOWN;
}

export function definitionsFor(interpreter: Interpreter, atom: OwnAtom, key: string): readonly Definition[] {
  const { node, kind } = atom;
  const member = kind === 'own' || kind === 'made' ? membersOf(node).get(key) : undefined;
  const inline = (member ?? []).filter(({ owner, onInstances }) => owner === node && onInstances === (kind === 'made'));
  const assigned = assignedDefinitions(interpreter.sketch, treeOf(node))(key).get(node)?.get(kind) ?? [];
  return inline.length === 0 ? assigned : [...inline, ...assigned];
}

/** Compilers first set each export to `void 0`. */
function isPlaceholder({ form, site }: Definition): boolean {
  let value = form === 'assigned' ? assignmentTo(site)?.right : undefined;
  while (value && is(value, K.BinaryExpression) && value.operatorToken.kind === K.EqualsToken) value = value.right;
  return value?.kind === K.VoidExpression;
}

const membersOf = cached((node: Node): ReadonlyMap<string, Definition[]> => {
  const byName = new Map<string, Definition[]>();
  for (const member of is(node, K.ObjectLiteralExpression) ? node.properties : isClass(node) ? node.members : []) {
    const definition = keyOf(nameOf(member)) === undefined ? undefined : definitionBy(member);
    if (definition) append(byName, definition.name, definition);
  }
  return byName;
});

type ByOwner = Map<Node, Map<Atom['kind'], Definition[]>>;

/** For each name, the definitions that a file makes from outside a literal or a class, by the object that gets them. */
const assignedDefinitions = memoized((interpreter, tree: Tree) => {
  const byName = new Map<string, ByOwner>();
  return (name: string): ByOwner => {
    let byOwner = byName.get(name);
    if (byOwner) return byOwner;
    byName.set(name, (byOwner = new Map()));
    const definitions = definitionsOf(tree, name).filter(({ owner, site }) => owner !== site.parent || isAccess(site));
    for (const definition of definitions) {
      const owner = unwrap(definition.owner);
      const isPlain = is(owner, K.Identifier) || owner.kind === K.ThisKeyword;
      if ((!isPlain && definitions.length > MOST_WRITES_OF_NAME) || isPlaceholder(definition)) continue;
      // Which object it is takes no condition to tell.
      for (const { atom } of interpreter.budget.uncharged(() => evaluate(interpreter.sketch.root, owner))) {
        if (!('node' in atom)) continue;
        const byKind = byOwner.get(atom.node) ?? new Map<Atom['kind'], Definition[]>();
        byOwner.set(atom.node, byKind);
        append(byKind, atom.kind, definition);
      }
    }
    return byOwner;
  };
});

function inheritedValue(frame: Frame, atom: OwnAtom, key: string): Value | undefined {
  const base = baseOf(frame, atom.node, atom.kind === 'made');
  return base ? frame.interpreter.memberValue(frame, base, key) : UNKNOWN;
}

/** The class that a class extends, or an instance of it. */
export function baseOf(frame: Frame, node: Node, asInstance: boolean): Value | undefined {
  const clause = isClass(node) ? node.heritageClauses?.find(({ token }) => token === K.ExtendsKeyword) : undefined;
  const expression = clause?.types[0];
  if (!expression) return undefined;
  const base = evaluate(frame, expression).filter(({ atom }) => !('node' in atom) || !extendsItself(frame, atom.node));
  return asInstance ? mapAtoms(base, instanceMadeBy) : base;
}

/** Half-typed code may have classes that extend each other. */
function extendsItself(frame: Frame, start: Node): boolean {
  let node: Node | undefined = start;
  for (let hops = 0; isClass(node) && hops < 20; hops++) {
    const expression: Node | undefined = node.heritageClauses?.[0]?.types[0];
    const base: Atom | undefined =
      expression?.kind === K.ExpressionWithTypeArguments
        ? evaluate(frame, expression).find(({ atom }) => atom.kind === 'own')?.atom
        : undefined;
    node = base?.kind === 'own' ? base.node : undefined;
  }
  return isClass(node);
}

export function instanceMadeBy(atom: Atom): Value {
  if (atom.kind === 'api') return only({ kind: 'instance', feature: atom.feature, via: atom });
  if (atom.kind === 'missing' || atom.kind === 'thrown') return only({ kind: 'thrown' });
  return atom.kind === 'own' ? only({ ...atom, kind: 'made' }) : only({ kind: 'unknown', truthy: true });
}

/** The value of `this` or of `super`. */
export function thisValue(outer: Frame, keyword: Node): Value {
  let member = keyword.parent;
  while (member.parent && !bindsThis(member)) member = member.parent;
  const frame = frameOf(outer, member.parent ?? member);
  const holder = member.parent;
  if (!holder) {
    const isCommonJs = outer.interpreter.code.sourceOf(keyword).format === 'commonjs';
    return isCommonJs ? only({ kind: 'exports', node: member }) : UNKNOWN;
  }
  if (isClass(holder)) {
    const onClass = isStatic(member) || member.kind === K.ClassStaticBlockDeclaration;
    if (keyword.kind === K.SuperKeyword) return baseOf(frame, holder, !onClass) ?? UNKNOWN;
    return only({ kind: onClass ? 'own' : 'made', node: holder, frame });
  }
  if (keyword.kind === K.SuperKeyword) return UNKNOWN;
  const handed = handedValue(outer.interpreter, member, 'this');
  if (handed) return handed;
  const literal = is(holder, K.PropertyAssignment) ? holder.parent : holder;
  if (is(literal, K.ObjectLiteralExpression) && !bundledModuleOf(member))
    return only({ kind: 'own', node: literal, frame });
  return functionThis(frame, member as FunctionLikeDeclaration);
}

/** In `F.prototype.m = function () {}`, in a constructor function, and in a bundled module. */
function functionThis(frame: Frame, callee: FunctionLikeDeclaration): Value {
  if (bundledModuleOf(callee)) return moduleExports(frame.interpreter, callee);
  const { parent } = callee;
  const target = is(parent, K.BinaryExpression) && parent.right === callee ? parent.left : undefined;
  if (isAccess(target) && isAccess(target.expression) && memberName(target.expression) === 'prototype') {
    return mapAtoms(evaluate(frame, target.expression), (atom) => (atom.kind === 'made' ? only(atom) : UNKNOWN));
  }
  if (/^[A-Z]/.test(keyOf(nameOf(callee)) ?? '')) return only({ kind: 'made', node: callee, frame });
  return expectedValue(frame.interpreter, callee, 'this') ?? UNKNOWN;
}

function bindsThis(node: Node): boolean {
  if (isFunction(node)) return node.kind !== K.ArrowFunction;
  return node.kind === K.PropertyDeclaration || node.kind === K.ClassStaticBlockDeclaration;
}

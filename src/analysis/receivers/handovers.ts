import type { FunctionLikeDeclaration, Node, ParameterDeclaration } from 'typescript/ast';
import type { Handover } from '../../sdk/changelog-schema.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { definitionHolding } from '../syntax/definitions.ts';
import { is, isAccess, isClass, isFunction, K } from '../syntax/kinds.ts';
import {
  accessNamedBy,
  calleeOf,
  containerOf,
  dottedName,
  invocationTaking,
  isBinary,
  keyOf,
  memberName,
  nameOf,
  returnedBy,
  unwrap,
  wrapped,
} from '../syntax/nodes.ts';
import { elementsOf, extractionOf, isAssignmentTarget, isPattern } from '../syntax/patterns.ts';
import { bindingDeclaredBy, readsOf } from '../syntax/scope.ts';
import { treeOf } from '../syntax/tree.ts';
import { instanceOf } from '../values/api-values.ts';
import { memoized, type Interpreter } from '../values/interpreter.ts';
import { isOrigin, only, releasesWhere, type Value } from '../values/value.ts';

// What a host hands to its plugins, such as the `context` of an ESLint rule, is told by the `hands` of its changelog.

type Slot = ParameterDeclaration | 'this';

/** The value that the host gives a function which stands where the host looks for it: `create`, `hooks.emit.tap`. */
export function handedValue(interpreter: Interpreter, callee: Node, slot: Slot): Value | undefined {
  return valueOf(interpreter, callee, slot, true);
}

/** The value that a function seems to expect, by its name and its members. Only for when nothing better is known. */
export function expectedValue(interpreter: Interpreter, callee: Node, slot: Slot): Value | undefined {
  return valueOf(interpreter, callee, slot, false);
}

/**
 * A helper that some call gives an object of the host is taken to get one from all. Otherwise no test of that object,
 * as in `context.getScope ? context.getScope() : ...`, would tell the release.
 */
export function asHanded({ sdk }: Interpreter, given: Value): Value {
  const ofHost = sdk.changelog.data.hands ? releasesWhere(given, isOrigin) : ReleaseSet.none;
  if (ofHost.isEmpty) return given;
  return given.flatMap(({ atom, when }) => only(atom, isOrigin(atom) ? when : when.minus(ofHost)));
}

/** The releases that call a function at all, where it is a hook that came with some release. */
export function releasesCalling(interpreter: Interpreter, callee: Node): ReleaseSet {
  const { changelog } = interpreter.sdk;
  const hook = isFunction(callee)
    ? changelog.data.hands?.find((each) => each.called !== undefined && matches(interpreter, each, callee, 'this'))
    : undefined;
  return hook ? changelog.range(hook.called) : ReleaseSet.all;
}

function valueOf(interpreter: Interpreter, callee: Node, slot: Slot, isPlaced: boolean): Value | undefined {
  const { hands } = interpreter.sdk.changelog.data;
  if (!hands || !isFunction(callee)) return undefined;
  const position = slot === 'this' ? slot : callee.parameters.filter(isArgument).indexOf(slot);
  const handover = hands.find(
    (each) =>
      (each.as === undefined ? slot !== 'this' : each.as === position) &&
      ((each.method ?? each.callback) !== undefined) === isPlaced &&
      matches(interpreter, each, callee, slot),
  );
  return handover && instanceOf(interpreter, handover.type);
}

function matches(interpreter: Interpreter, handover: Handover, callee: FunctionLikeDeclaration, slot: Slot): boolean {
  const { method, beside, callback, unlessCallback, returns, named, annotated, reads } = handover;
  const parameter = slot === 'this' ? undefined : slot.name;
  // A class has a `this` of its own, with fields such as `cache` and `load` that are not the host's.
  const isPlugin = ({ path, holder }: Position): boolean =>
    method?.includes(path) === true && !(slot === 'this' && isClass(holder)) && (!beside || hasKey(holder, beside));
  return (
    (!named || (is(parameter, K.Identifier) && named.includes(parameter.text))) &&
    (!annotated || (slot !== 'this' && annotated.includes(annotatedName(slot) ?? ''))) &&
    (!method || positionsOf(interpreter, callee).some(isPlugin)) &&
    (!callback || usesOf(callee).some((use) => isCallbackOf(use, callback))) &&
    (!unlessCallback || !usesOf(callee).some((use) => isCallbackOf(use, unlessCallback))) &&
    (!returns || returnedBy(callee).some(({ value }) => value && isLiteralWith(unwrap(value), returns))) &&
    (!reads || (parameter ? readsMember(parameter, reads) : readsOfThis(callee, reads)))
  );
}

/** TypeScript's `this: Context` is written as a parameter, but takes no argument. */
const isArgument = ({ name }: { name: Node }): boolean => keyOf(name) !== 'this';

/** `RuleContext` for `Readonly<TSESLint.RuleContext<'a', []>>`, and for `{import('eslint').Rule.RuleContext}` in JSDoc. */
function annotatedName({ type }: ParameterDeclaration): string | undefined {
  const text = type && treeOf(type).text.slice(type.pos, type.end).trim();
  return /^(?:Readonly<)?(?:import\([^)]*\)\.)?(?:\w+\.)*(\w+)(?:<.*>)?>?$/s.exec(text ?? '')?.[1];
}

/** A dotted path of keys that ends at a function, and the object or class where it starts. */
interface Position {
  path: string;
  holder: Node;
}

const LONGEST_PATH = 3;

/** For `{ vite: { load() {} } }`, both `load` and `vite.load`. */
const positionsOf = memoized((_: Interpreter, callee: Node): Position[] => {
  let level = usesOf(callee).flatMap((use) => positionOf(use) ?? []);
  const positions = [...level];
  for (let length = 1; length < LONGEST_PATH; length++) {
    level = level.flatMap(({ path, holder }) => {
      const outer = is(holder, K.ObjectLiteralExpression) ? positionOf(holder) : undefined;
      return outer ? [{ path: `${outer.path}.${path}`, holder: outer.holder }] : [];
    });
    positions.push(...level);
  }
  return positions;
});

function positionOf(node: Node): Position | undefined {
  const value = wrapped(node);
  const definition = definitionHolding(value);
  if (definition) return { path: definition.name, holder: definition.owner };
  const { parent } = value;
  const target = isBinary(parent, K.EqualsToken) && parent.right === value ? unwrap(parent.left) : undefined;
  const path = isAccess(target) ? memberName(target) : undefined;
  return isAccess(target) && path !== undefined ? { path, holder: target.expression } : undefined;
}

/** The function itself, and each read of the variable that holds it. */
function usesOf(callee: Node): readonly Node[] {
  const declaration = callee.kind === K.FunctionDeclaration ? callee : wrapped(callee).parent;
  const name = declaration === callee || is(declaration, K.VariableDeclaration) ? nameOf(declaration) : undefined;
  const binding = is(name, K.Identifier) ? bindingDeclaredBy(name) : undefined;
  return binding ? readsOf(binding) : [callee];
}

/** An object that is filled by assignments, as `exports` is, has the keys that its file assigns. */
function hasKey(holder: Node, keys: readonly string[]): boolean {
  if (isClass(holder)) return holder.members.some((member) => keys.includes(keyOf(nameOf(member)) ?? ''));
  if (is(holder, K.ObjectLiteralExpression)) return isLiteralWith(holder, keys);
  return keys.some((key) => treeOf(holder).named(key, { where: 'written' }).length > 0);
}

function isLiteralWith(node: Node, keys: readonly string[]): boolean {
  return (
    is(node, K.ObjectLiteralExpression) && node.properties.some((each) => keys.includes(keyOf(nameOf(each)) ?? ''))
  );
}

function isCallbackOf(use: Node, callees: readonly string[]): boolean {
  const call = invocationTaking(use);
  const callee = call && calleeOf(call);
  const path = callee && (dottedName(callee) ?? (isAccess(callee) ? memberName(callee) : undefined));
  return callees.some((each) => `.${path}`.endsWith(`.${each}`));
}

function readsMember(parameter: Node, members: readonly string[]): boolean {
  const takes = (pattern: Node): boolean =>
    isPattern(pattern) && elementsOf(pattern).some((each) => members.includes(extractionOf(each)?.key ?? ''));
  const binding = is(parameter, K.Identifier) ? bindingDeclaredBy(parameter) : undefined;
  if (!binding) return takes(parameter);
  return readsOf(binding).some((read) => {
    const { parent } = wrapped(read);
    return is(parent, K.VariableDeclaration)
      ? takes(parent.name)
      : isAccess(parent) && members.includes(memberName(parent) ?? '');
  });
}

function readsOfThis(callee: Node, members: readonly string[]): boolean {
  return members.some((member) =>
    treeOf(callee)
      .named(member, { within: callee })
      .some((name) => {
        const access = accessNamedBy(name);
        const isOfThis = access !== undefined && unwrap(access.expression).kind === K.ThisKeyword;
        return isOfThis && !isAssignmentTarget(access) && binderOfThis(access) === callee;
      }),
  );
}

/** The nearest container that is no arrow function. */
function binderOfThis(node: Node): Node {
  let container = containerOf(node);
  while (container.kind === K.ArrowFunction) container = containerOf(container);
  return container;
}

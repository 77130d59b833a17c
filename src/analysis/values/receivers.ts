import type { Node } from 'typescript/ast';
import { instanceOwner, type Feature } from '../../changelog/changelog.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { perAnalysis, type Analysis } from '../analysis.ts';
import { definitionsOf } from '../syntax/definitions.ts';
import { is, isAccess, isClass, isFunction, isInvocation, K, type Invocation } from '../syntax/kinds.ts';
import {
  argumentsOf,
  assignmentTo,
  calleeName,
  calleeOf,
  dottedName,
  invocationOf,
  stringOf,
  unwrap,
} from '../syntax/nodes.ts';
import { extractionOf } from '../syntax/patterns.ts';
import { bindingOf } from '../syntax/scope.ts';
import { textOf, treeOf, type Tree } from '../syntax/tree.ts';
import { evaluate } from './evaluate.ts';
import { rootFrame } from './frame.ts';
import { memberIndex } from './member-index.ts';
import { featureValue } from './members.ts';
import { originsByType } from './types.ts';
import { merge, restrict, UNKNOWN, type Origin, type Value } from './value.ts';

/**
 * The member of a receiver whose origin is unknown: by its type, or failing that by its name. Only for a name that some
 * promised release lacks, as types are costly. `site` is the access, the element of a pattern, or the receiver.
 */
export function memberByType(analysis: Analysis, site: Node, key: string): Value | undefined {
  const members = lackingMembers(analysis, key);
  const isTyped = analysis.code.sourceOf(site).file.language.startsWith('ts');
  if (members.length === 0 && !(isTyped && hasLackingExport(analysis, key))) return undefined;

  const receiver = isAccess(site) && dottedKey(site) === key ? site.expression : (extractionOf(site)?.pattern ?? site);
  const call = receiver === site ? undefined : invocationOf(site);
  const candidates = isTyped ? members : members.filter((member) => isPlausible(analysis, member, receiver, call));
  if (candidates.length === 0 && !isTyped) return undefined;

  const origins = originsByType(analysis, receiver, key);
  if (origins === 'other') return undefined;
  if (origins) return typedMember(analysis, origins, key);
  const named = members.find((member) => isProbable(analysis, member, receiver, call));
  const owner = named && analysis.sdk.changelog.get(instanceOwner(named) as string);
  return owner && typedMember(analysis, [{ kind: 'instance', feature: owner, probable: true }], key);
}

function dottedKey(access: Node): string | undefined {
  return is(access, K.PropertyAccessExpression)
    ? access.name.text
    : is(access, K.ElementAccessExpression)
      ? (stringOf(access.argumentExpression) ?? `[${dottedName(access.argumentExpression)}]`)
      : undefined;
}

/** Where the type is a union, the member is missing only if every part lacks it. */
function typedMember(analysis: Analysis, origins: readonly Origin[], key: string): Value | undefined {
  const { changelog, hasStandIns } = analysis.sdk;
  const found = origins.flatMap((via) => {
    const member = via.kind === 'api' ? changelog.member(via.feature, key) : changelog.instanceMember(via.feature, key);
    return member ? [{ via, member }] : [];
  });
  const [first] = found;
  if (!first) return undefined;
  const available = found.reduce((set, { member }) => set.union(analysis.available(member)), ReleaseSet.none);
  const native = hasStandIns ? memberIndex(changelog).existence(first.via.feature) : ReleaseSet.all;
  return merge(
    restrict(featureValue(analysis, first.member, first.via, available), native),
    restrict(UNKNOWN, native.complement()),
  );
}

const lackingMembers = perAnalysis((analysis, key: string): readonly Feature[] => {
  const { changelog, hasStandIns, findsStatusByType } = analysis.sdk;
  const index = memberIndex(changelog);
  return index.instanceMembers(key).filter((member) => {
    if (findsStatusByType && (member.data.deprecated ?? member.data.experimental)) return true;
    const owner = changelog.get(instanceOwner(member) as string);
    const native = owner && hasStandIns ? index.existence(owner) : ReleaseSet.all;
    return !analysis.promised.intersect(native).isSubsetOf(analysis.available(member));
  });
});

const hasLackingExport = perAnalysis((analysis, key: string): boolean =>
  memberIndex(analysis.sdk.changelog)
    .staticMembers(key)
    .some((member) => analysis.isLacking(member)),
);

/** Whether there is reason to think that a receiver in untyped code could be of the member's class. */
function isPlausible(analysis: Analysis, member: Feature, receiver: Node, call: Invocation | undefined): boolean {
  const { changelog, commonClasses } = analysis.sdk;
  const ownerId = instanceOwner(member) as string;
  if (member.data.distinctive) return true;
  if (member.data.kind === 'function' && !call && !isTested(receiver)) return false;
  const index = memberIndex(changelog);
  const isEveryday = commonClasses.some((id) => {
    const twin = changelog.get(`${id}.prototype.${member.name}`);
    return twin !== undefined && !analysis.isLacking(twin);
  });
  if (index.producerNames(ownerId).has(producerOf(receiver) ?? '')) return true;
  if (commonClasses.includes(ownerId)) return !isEveryday;
  return inSight(analysis, treeOf(receiver))(ownerId, isEveryday);
}

function isTested(receiver: Node): boolean {
  const { kind } = receiver.parent.parent;
  return kind !== K.CallExpression && kind !== K.PropertyAccessExpression && kind !== K.PropertyAssignment;
}

/** A class is in sight in a file that names it. For an unusual member, its module or what makes one will do. */
const inSight = perAnalysis(({ sdk }, tree: Tree) => (id: string, byNameOnly: boolean): boolean => {
  const index = memberIndex(sdk.changelog);
  return index.family(id).some((each) => {
    const [root = '', ...rest] = each.split('.');
    if (tree.mentions(rest.at(-1) ?? root)) return true;
    if (byNameOnly) return false;
    const modules = rest.length > 0 ? [root, `${root}/${rest[0]}`] : [];
    const isImported = modules.some((name) => tree.mayRequest(name) || tree.mentions(`${sdk.prefix}${name}`));
    return isImported || (rest.length === 0 && [...index.sourceNames(each)].some((name) => tree.mentions(name)));
  });
});

/** The name of the method whose result an expression is, also through a variable. */
function producerOf(expression: Node): string | undefined {
  let node = unwrap(expression);
  const declaration = is(node, K.Identifier) ? bindingOf(node)?.declarations[0]?.parent : undefined;
  if (is(declaration, K.VariableDeclaration) && declaration.initializer) node = unwrap(declaration.initializer);
  if (!is(node, K.CallExpression)) return undefined;
  const callee = calleeOf(node);
  if (isAccess(callee) && dottedName(callee.expression) === 'Object') return undefined;
  return calleeName(node) ?? (isAccess(callee) ? dottedKey(callee) : undefined);
}

/** Methods whose result is, in nearly all code, a built-in iterator. Libraries often return an array from `keys`. */
const ITERATING = new Set(['values', 'entries', 'matchAll']);

function isProbable(analysis: Analysis, member: Feature, receiver: Node, call: Invocation | undefined): boolean {
  const inner = unwrap(receiver);
  if (inner.kind === K.ThisKeyword || inner.kind === K.SuperKeyword) return false;
  // Collection libraries have methods of these names, and chain them.
  if (/^(Set|Iterator)$/.test(instanceOwner(member) ?? '') && isFromDependency(analysis, inner)) return false;
  const { distinctive } = member.data;
  if (!distinctive) {
    const producer =
      instanceOwner(member) === 'Iterator' && is(inner, K.CallExpression) ? producerOf(inner) : undefined;
    const takesNothing =
      is(inner, K.CallExpression) &&
      isAccess(calleeOf(inner)) &&
      inner.arguments.length === (producer === 'matchAll' ? 1 : 0);
    return (
      call !== undefined &&
      takesNothing &&
      ITERATING.has(producer ?? '') &&
      !isDefinedInPackage(analysis, producer as string)
    );
  }
  if (!call) return true;
  const list = argumentsOf(call);
  const [fewest, most] = distinctive.arguments;
  if (list.length < fewest || list.length > most || !mayBe(list[0], distinctive.first)) return false;
  // A negative index is what the built-in is for, so there only a definition in the same file casts doubt.
  const isNegative = list[0] !== undefined && /^-\d/.test(textOf(list[0]));
  return isNegative ? !definesMethod(treeOf(receiver), member.name) : !isDefinedInPackage(analysis, member.name);
}

function isFromDependency(analysis: Analysis, expression: Node): boolean {
  let root = expression;
  while (isAccess(root) || isInvocation(root)) root = unwrap(root.expression);
  return evaluate(rootFrame(analysis.sketch), root).some(({ atom }) => atom.kind === 'foreign');
}

function mayBe(argument: Node | undefined, expected: string | undefined): boolean {
  if (!argument || !expected) return true;
  const node = unwrap(argument);
  if (stringOf(node) !== undefined || node.kind === K.TemplateExpression) return expected === 'string';
  if (node.kind === K.NumericLiteral || node.kind === K.PrefixUnaryExpression) return expected === 'number';
  if (isFunction(node)) return expected === 'function';
  return node.kind !== K.ArrayLiteralExpression && node.kind !== K.ObjectLiteralExpression;
}

const isDefinedInPackage = perAnalysis(({ code }, name: string): boolean =>
  [...code.sources.values()].some(({ tree }) => definesMethod(tree, name)),
);

/** A method of the package's own. One that is put on a built-in prototype is a polyfill, which is judged as such. */
function definesMethod(tree: Tree, name: string): boolean {
  return definitionsOf(tree, name).some(({ owner, site, value }) => {
    if (/^(Array|String|Set|Map|Iterator)\.prototype$|^(module\.)?exports$/.test(dottedName(owner) ?? '')) return false;
    const given = value ?? assignmentTo(site)?.right;
    return (
      isClass(owner) ||
      (given !== undefined && (isFunction(unwrap(given)) || (is(given, K.Identifier) && isLocalFunction(given))))
    );
  });
}

function isLocalFunction(name: Node): boolean {
  const declaration = is(name, K.Identifier) ? bindingOf(name)?.declarations[0]?.parent : undefined;
  return isFunction(is(declaration, K.VariableDeclaration) ? declaration.initializer : declaration);
}

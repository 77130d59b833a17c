// Finds the code that relies on a result which changed between releases: the entries with `result` or `field`.
import type { Node } from 'typescript/ast';
import { instanceOwner, type Feature } from '../../sdk/changelog.ts';
import { memberIndex } from '../../sdk/member-index.ts';
import type { FeatureData } from '../../sdk/changelog-schema.ts';
import { ReleaseSet } from '../../versions/index.ts';
import type { Source } from '../program/source.ts';
import { sinksOf } from '../reach/flow.ts';
import { mayMention } from '../receivers/name-prefilter.ts';
import { mayBeInstance } from '../receivers/receivers.ts';
import { originsByType } from '../receivers/types.ts';
import { definitionsOf } from '../syntax/definitions.ts';
import { is, isAccess, K } from '../syntax/kinds.ts';
import {
  accessNamedBy,
  containerOf,
  contains,
  invocationOf,
  memberName,
  memberNode,
  wrapped,
} from '../syntax/nodes.ts';
import { extractionKeyedBy, isPattern } from '../syntax/patterns.ts';
import { bindingDeclaredBy, readsOf } from '../syntax/scope.ts';
import type { Tree } from '../syntax/tree.ts';
import { evaluate } from '../values/evaluate.ts';
import { memoized, type Interpreter } from '../values/interpreter.ts';
import { isEquality } from '../values/operators.ts';
import { releasesWhere, type Constant, type Origin } from '../values/value.ts';

export interface ResultUse {
  feature: Feature;
  at: Node;
  lacking: ReleaseSet;
  /** A comparison that fails throws nothing. */
  fails: 'throw' | 'ignore';
}

type Field = NonNullable<FeatureData['field']>;

const STRING_METHODS = /^(to(Lower|Upper)Case|(starts|ends)With|includes|indexOf|match|replace|slice|substr(ing)?)$/;

export function resultUses(interpreter: Interpreter, { tree }: Source): ResultUse[] {
  return changedResults(interpreter, interpreter.promised).flatMap(({ feature, callee, key }) => {
    if (!tree.mentions(key)) return [];
    return callee ? memberReads(interpreter, tree, feature, callee) : fieldUses(interpreter, tree, feature, key);
  });
}

/** Each change that a promised release lacks, by the name of each function that gives the result, or of its field. */
const changedResults = memoized(({ sdk: { changelog } }, promised: ReleaseSet) =>
  memberIndex(changelog)
    .results.filter(({ available }) => !promised.isSubsetOf(available))
    .flatMap((feature): { feature: Feature; callee?: Feature; key: string }[] => {
      const { result, field } = feature.data;
      const called = (result?.on ?? []).flatMap((id) => changelog.get(id) ?? []);
      return [
        ...called.map((callee) => ({ feature, callee, key: callee.name })),
        ...(field?.keys ?? []).map((key) => ({ feature, key })),
      ];
    }),
);

/** `call().member`, directly or through a variable. */
function memberReads(interpreter: Interpreter, tree: Tree, feature: Feature, callee: Feature): ResultUse[] {
  if (!mayMention(interpreter, tree, callee)) return [];
  const { members } = feature.data.result ?? {};
  return tree.named(callee.name, { where: 'called' }).flatMap((name) => {
    const expression = accessNamedBy(name) ?? name;
    const call = invocationOf(expression);
    const holder = call && wrapped(call).parent;
    if (!call || !(isAccess(holder) || is(holder, K.VariableDeclaration))) return [];
    const sinks = [...sinksOf(interpreter, call)];
    const reads = sinks.flatMap(({ node, role, path, when }) => {
      const { parent } = wrapped(node);
      if (role !== 'read' || path.length > 0 || (members && !isAccess(parent))) return [];
      if (!isAccess(parent)) return isPattern(node) ? { at: node, when } : [];
      const isRelied = !members || (members.includes(memberName(parent) ?? '') && invocationOf(parent));
      return isRelied ? { at: memberNode(parent), when } : [];
    });
    // A result that is tested before it is read is known to be there.
    const isTested = sinks.some(({ role }) => role === 'test') || isMemberTested(tree, members);
    if (reads.length === 0 || isTested) return [];
    const lacking = calling(interpreter, expression, callee).minus(feature.available);
    return reads.map(({ at, when }) => ({ feature, at, lacking: lacking.intersect(when), fails: 'throw' as const }));
  });
}

/** The releases on which an expression is that function. */
function calling(interpreter: Interpreter, expression: Node, callee: Feature): ReleaseSet {
  const owner = instanceOwner(callee);
  const known = releasesWhere(
    evaluate(interpreter.root, expression),
    (atom) => atom.kind === 'api' && atom.feature === callee && !atom.probable,
  );
  if (!known.isEmpty || owner === undefined || !isAccess(expression)) return known;
  const receiver = expression.expression;
  const isTyped = interpreter.code.sourceOf(receiver).file.language.startsWith('ts');
  if (!isTyped && !mayBeInstance(interpreter, receiver, owner, false)) return known;
  const origins = originsByType(interpreter, receiver, callee.name);
  const isCallee = ({ feature }: Origin): boolean =>
    interpreter.sdk.changelog.instanceMember(feature, callee.name) === callee;
  return origins !== 'other' && origins?.some(isCallee) ? callee.available : known;
}

function isMemberTested(tree: Tree, members: readonly string[] = []): boolean {
  return members.some((member) => tree.named(member, { where: 'tested' }).length > 0);
}

/** `x.family === 'IPv4'`, on whatever object: the key and the string together say what it is. */
function fieldUses(interpreter: Interpreter, tree: Tree, feature: Feature, key: string): ResultUse[] {
  const field = feature.data.field as Field;
  if (!interpreter.promised.overlaps(feature.available)) return [];
  // Code that sets the field itself may be reading its own objects.
  if (definitionsOf(tree, key).some(({ form }) => form === 'assigned')) return [];
  const reads = readsOfField(tree, key);
  const isNear = field.near?.some((name) => tree.mentions(name)) ?? false;
  return reads.flatMap((read): ResultUse[] => {
    const matching = comparedWith(interpreter, read).filter(({ value }) => field.values.some((each) => each === value));
    const { parent } = wrapped(read);
    const isString = isNear && isAccess(parent) && STRING_METHODS.test(memberName(parent) ?? '');
    if ((matching.length === 0 && !isString) || isOwn(interpreter, read)) return [];
    if (copes(interpreter, tree, field, read, reads)) return [];
    const when = matching.reduce((set, each) => set.union(each.when), isString ? ReleaseSet.all : ReleaseSet.none);
    const at = isAccess(read) ? memberNode(read) : read;
    return [{ feature, at, lacking: when.minus(feature.available), fails: isString ? 'throw' : 'ignore' }];
  });
}

/** `x.key`, and the variables that are given it. */
function readsOfField(tree: Tree, key: string): Node[] {
  return tree.named(key).flatMap((name): Node[] => {
    const access = accessNamedBy(name);
    const holder = access && wrapped(access).parent;
    const variable = is(holder, K.VariableDeclaration) ? holder.name : extractionKeyedBy(name)?.target;
    const binding = is(variable, K.Identifier) ? bindingDeclaredBy(variable) : undefined;
    return binding ? [...readsOf(binding)] : access ? [access] : [];
  });
}

/** The constants that an expression is compared with, by an operator or by `switch`. */
function comparedWith({ root }: Interpreter, read: Node): { value: Constant; when: ReleaseSet }[] {
  const outer = wrapped(read);
  const { parent } = outer;
  const others = is(parent, K.SwitchStatement)
    ? parent.caseBlock.clauses.flatMap((clause) => (is(clause, K.CaseClause) ? clause.expression : []))
    : is(parent, K.BinaryExpression) && isEquality(parent.operatorToken.kind)
      ? [parent.left === outer ? parent.right : parent.left]
      : [];
  return others.flatMap((other) =>
    evaluate(root, other).flatMap(({ atom, when }) => (atom.kind === 'constant' ? { value: atom.value, when } : [])),
  );
}

function isOwn({ root }: Interpreter, read: Node): boolean {
  return evaluate(root, read).some(({ atom }) => atom.kind === 'constant');
}

/** Whether the same function also tests for what other releases give: `|| x.family === 4`, `|| x.code === 'ENOENT'`. */
function copes(interpreter: Interpreter, tree: Tree, field: Field, read: Node, reads: readonly Node[]): boolean {
  const isBeside = (other: Node): boolean => contains(containerOf(read), other);
  const isAmong = (other: Node, values: readonly unknown[]): boolean =>
    comparedWith(interpreter, other).some(({ value }) => values.includes(value));
  const own = comparedWith(interpreter, read).map(({ value }) => value);
  const otherFields = field.otherwise.flatMap((key) => (typeof key === 'string' ? readsOfField(tree, key) : []));
  return (
    reads
      .filter(isBeside)
      .some((other) => wrapped(other).parent.kind === K.TypeOfExpression || isAmong(other, field.otherwise)) ||
    otherFields.filter(isBeside).some((other) => isAmong(other, own))
  );
}

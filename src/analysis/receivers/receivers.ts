// This folder tells the class of a receiver whose origin is unknown, such as `x` in `x.at(-1)`, by its type or by
// names. It knows nothing of guards.
import type { Node } from 'typescript/ast';
import { instanceOwner, type Feature } from '../../sdk/changelog.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { isFeatureTest } from '../syntax/conditions.ts';
import { featureValue } from '../values/api-values.ts';
import { memoized, type Interpreter } from '../values/interpreter.ts';
import { isAccess, K, type Invocation } from '../syntax/kinds.ts';
import { argumentsOf, invocationOf } from '../syntax/nodes.ts';
import { elementsOf, extractionOf, isPattern } from '../syntax/patterns.ts';
import { treeOf } from '../syntax/tree.ts';
import { mayStandIn } from '../../sdk/sdk.ts';
import { memberIndex } from '../../sdk/member-index.ts';
import { dottedKey, isProbable, producerOf } from './probable.ts';
import { annotationOf, comesFromSdk } from './provenance.ts';
import { mayMentionClass, mayMention } from './name-prefilter.ts';
import { originsByType } from './types.ts';
import { merge, restrict, UNKNOWN, type Origin, type Value } from '../values/value.ts';

/**
 * The member of a receiver whose origin is unknown: by its type, or failing that by its name. Only for a name that some
 * promised release lacks, as types are costly. `site` is the access, the element of a pattern, or the receiver.
 */
export function memberByType(interpreter: Interpreter, site: Node, key: string, likely?: Feature): Value | undefined {
  const members = lackingMembers(interpreter, key).filter(
    (member) =>
      member.data.distinctive !== undefined || likely !== undefined || mayMention(interpreter, treeOf(site), member),
  );
  const isTyped = interpreter.code.sourceOf(site).file.language.startsWith('ts');
  if (
    members.length === 0 &&
    !(isTyped && lackingExports(interpreter, key).some((member) => mayMention(interpreter, treeOf(site), member)))
  )
    return undefined;

  const receiver = isAccess(site) && dottedKey(site) === key ? site.expression : (extractionOf(site)?.pattern ?? site);
  const call = receiver === site ? undefined : invocationOf(site);
  const hinted = members.find((member) => instanceOwner(member) === likely?.id);
  const candidates = isTyped
    ? members
    : members.filter((member) => member === hinted || isPlausible(interpreter, member, receiver, call));
  if (candidates.length === 0 && !isTyped) return undefined;

  const origins = originsByType(interpreter, receiver, key);
  if (origins === 'other') return undefined;
  if (origins) return typedMember(interpreter, origins, key);
  const named = hinted ?? members.find((member) => isProbable(interpreter, member, receiver, call));
  const owner = named && interpreter.sdk.changelog.get(instanceOwner(named) as string);
  return owner && typedMember(interpreter, [{ kind: 'instance', feature: owner, probable: true }], key);
}

/** Where the type is a union, the member is missing only if every part lacks it. */
function typedMember(interpreter: Interpreter, origins: readonly Origin[], key: string): Value | undefined {
  const { changelog } = interpreter.sdk;
  const found = origins.flatMap((via) => {
    const member = via.kind === 'api' ? changelog.member(via.feature, key) : changelog.instanceMember(via.feature, key);
    return member ? [{ via, member }] : [];
  });
  const [first] = found;
  if (!first) return undefined;
  const available = found.reduce((set, { member }) => set.union(interpreter.available(member)), ReleaseSet.none);
  const native = mayStandIn(interpreter.sdk, first.via.feature.id)
    ? memberIndex(changelog).existence(first.via.feature)
    : ReleaseSet.all;
  return merge(
    restrict(featureValue(interpreter, first.member, first.via, available), native),
    restrict(UNKNOWN, native.complement()),
  );
}

const lackingMembers = memoized((interpreter, key: string): readonly Feature[] => {
  const { changelog, findsStatusByType } = interpreter.sdk;
  const hasStatus = ({ data }: Feature): boolean => (data.deprecated ?? data.experimental) !== undefined;
  return memberIndex(changelog)
    .instanceMembers(key)
    .filter((member) => interpreter.isLacking(member) || (findsStatusByType && hasStatus(member)));
});

const lackingExports = memoized((interpreter, key: string): readonly Feature[] =>
  memberIndex(interpreter.sdk.changelog)
    .staticMembers(key)
    .filter((member) => interpreter.isLacking(member)),
);

/** Whether there is reason to think that a receiver in untyped code could be of the member's class. */
function isPlausible(interpreter: Interpreter, member: Feature, receiver: Node, call: Invocation | undefined): boolean {
  const { changelog, commonClasses } = interpreter.sdk;
  const ownerId = instanceOwner(member) as string;
  const { distinctive, kind } = member.data;
  if (kind === 'function' && !call && isAccess(receiver.parent) && !isFeatureTest(receiver.parent)) return false;
  const given = call && argumentsOf(call);
  const count = given?.some((each) => each.kind === K.SpreadElement) ? undefined : given?.length;
  if (distinctive?.first === 'index' && !isProbable(interpreter, member, receiver, call))
    return annotationOf(receiver) !== '';
  if (distinctive && kind === 'function')
    return count === undefined || (count >= distinctive.arguments[0] && count <= distinctive.arguments[1]);
  if (distinctive?.near?.some((name) => treeOf(receiver).mentions(name)) === false)
    return mayBeInstance(interpreter, receiver, ownerId, false);
  const isEveryday = commonClasses.some((id) => {
    const twin = changelog.get(`${id}.prototype.${member.name}`);
    return twin !== undefined && !interpreter.isLacking(twin);
  });
  if (distinctive || commonClasses.includes(ownerId)) return !isEveryday;
  return mayBeInstance(interpreter, receiver, ownerId, isEveryday);
}

/** Whether to ask the checker for the type of a receiver in JavaScript. A name that arrays have too needs more evidence. */
export function mayBeInstance(interpreter: Interpreter, receiver: Node, id: string, isEveryday: boolean): boolean {
  const { changelog, commonClasses } = interpreter.sdk;
  const index = memberIndex(changelog);
  if (!mayMentionClass(interpreter, treeOf(receiver), id)) return false;
  // A pattern stands for the variable that it declares.
  const subject = isPattern(receiver) ? (firstNameIn(receiver) ?? receiver) : receiver;
  const names = index
    .family(id)
    .flatMap((each) => [each.slice(each.lastIndexOf('.') + 1), ...(changelog.get(each)?.data.typings ?? [])]);
  if (
    annotationOf(subject)
      .split(/\W+/)
      .some((word) => names.includes(word))
  )
    return true;
  if (!isEveryday && comesFromSdk(interpreter, subject)) return true;
  const producer = producerOf(receiver) ?? '';
  return (
    index.producerNames(id).has(producer) &&
    !commonClasses.some((each) => changelog.get(`${each}.prototype.${producer}`)?.data.type === each)
  );
}

function firstNameIn(pattern: Node): Node | undefined {
  return elementsOf(pattern)
    .map((element) => extractionOf(element)?.target)
    .find((target) => target?.kind === K.Identifier);
}

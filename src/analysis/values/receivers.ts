import type { Node } from 'typescript/ast';
import { instanceOwner, type Feature } from '../../changelog/changelog.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { perAnalysis, type Analysis } from '../analysis.ts';
import { isAccess, K, type Invocation } from '../syntax/kinds.ts';
import { invocationOf } from '../syntax/nodes.ts';
import { extractionOf } from '../syntax/patterns.ts';
import { treeOf, type Tree } from '../syntax/tree.ts';
import { memberIndex } from './member-index.ts';
import { featureValue } from './members.ts';
import { dottedKey, isProbable, producerOf } from './probable.ts';
import { originsByType } from './types.ts';
import { merge, restrict, UNKNOWN, type Origin, type Value } from './value.ts';

/**
 * The member of a receiver whose origin is unknown: by its type, or failing that by its name. Only for a name that some
 * promised release lacks, as types are costly. `site` is the access, the element of a pattern, or the receiver.
 */
export function memberByType(analysis: Analysis, site: Node, key: string, likely?: Feature): Value | undefined {
  const members = lackingMembers(analysis, key);
  const isTyped = analysis.code.sourceOf(site).file.language.startsWith('ts');
  if (members.length === 0 && !(isTyped && hasLackingExport(analysis, key))) return undefined;

  const receiver = isAccess(site) && dottedKey(site) === key ? site.expression : (extractionOf(site)?.pattern ?? site);
  const call = receiver === site ? undefined : invocationOf(site);
  const hinted = members.find((member) => instanceOwner(member) === likely?.id);
  const candidates = isTyped
    ? members
    : members.filter((member) => member === hinted || isPlausible(analysis, member, receiver, call));
  if (candidates.length === 0 && !isTyped) return undefined;

  const origins = originsByType(analysis, receiver, key);
  if (origins === 'other') return undefined;
  if (origins) return typedMember(analysis, origins, key);
  const named = hinted ?? members.find((member) => isProbable(analysis, member, receiver, call));
  const owner = named && analysis.sdk.changelog.get(instanceOwner(named) as string);
  return owner && typedMember(analysis, [{ kind: 'instance', feature: owner, probable: true }], key);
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

import type { Node } from 'typescript/ast';
import type { Interpreter } from '../../analysis/values/interpreter.ts';
import { reachOf, type ReachQuery } from '../../analysis/reach/reach.ts';
import type { MessageName } from '../../catalogue/index.ts';
import type { Feature } from '../../sdk/changelog.ts';
import type { Need } from '../../rule/index.ts';
import type { Sdk } from '../../sdk/sdk.ts';
import { ReleaseSet, type Version } from '../../versions/index.ts';
import type { Shortfall } from '../../findings/finding.ts';

/** Works out on which promised releases a need is not met, if on any. */
export function shortfallFor(
  interpreter: Interpreter,
  need: Need,
  floor: Shortfall['floor'],
): (Shortfall & { id: string; query: ReachQuery | undefined }) | undefined {
  const given = typeof need.feature === 'string' ? interpreter.sdk.changelog.get(need.feature) : need.feature;
  if (!given) return undefined;
  const feature = 'data' in given ? given : undefined;
  const { id, available } = given;
  if (feature && interpreter.available(feature) !== available) return undefined;

  const among = floor.promised.intersect(need.lacking ?? available.complement());
  const site = need.site === undefined && 'kind' in need.at ? (need.at as Node) : need.site;
  const query = site && !among.isEmpty ? { site, among, fails: need.fails ?? 'throw', feature } : undefined;
  const failing = query ? reachOf(interpreter, query) : among;
  const witness = witnessIn(interpreter.sdk, failing, floor.promised);
  if (witness === undefined) return undefined;
  const { notation } = interpreter.sdk.changelog;
  // Whether a release is too old or too new is a question about its own browser.
  const line = notation.lines.find((each) => each.has(witness)) ?? ReleaseSet.all;
  return {
    id,
    name: need.name ?? wordingFor(feature, available, failing, floor.promised, line),
    parameters: need.parameters ?? {},
    title:
      (feature ? titleFor(feature, need) : (given as { title?: string }).title) ??
      titleOf(interpreter.sdk, id, feature),
    available,
    failing,
    witness: notation.oldest(ReleaseSet.between(witness, witness + 1).union(failing.minus(line))),
    replacement: feature?.data.replacement,
    query: query && { ...query, among: failing },
    floor,
    containers: (need.containers ?? []).map((each) => (typeof each === 'string' ? each : each.id)),
  };
}

/** A real release in the set, to name as an example. A range between two releases has none, so it is not reported. */
export function witnessIn(
  { changelog: { releases }, listsEveryRelease }: Sdk,
  failing: ReleaseSet,
  promised: ReleaseSet,
): Version | undefined {
  if (failing.isEmpty) return undefined;
  const known = releases.find((release) => failing.has(release));
  if (!listsEveryRelease) return failing.first || (known ?? 0);
  const isFuture =
    (failing.intervals.at(-1)?.end ?? 0) > (releases.at(-1) ?? 0) || !releases.some((release) => promised.has(release));
  return known ?? (isFuture ? failing.first : undefined);
}

function wordingFor(
  feature: Feature | undefined,
  anywhere: ReleaseSet,
  failing: ReleaseSet,
  promised: ReleaseSet,
  line: ReleaseSet,
): MessageName {
  // The prefix of a module is part of its name, not of the language.
  const isSyntax = feature?.data.kind === 'language' && !feature.id.endsWith('Prefix');
  if (anywhere.isEmpty) return isSyntax ? 'syntaxNowhere' : 'apiNowhere';
  const available = anywhere.intersect(line);
  const first = failing.first as Version;
  const end = available.intervals.at(-1)?.end ?? Infinity;
  const isLater = first > (available.intersect(promised).first ?? Infinity);
  if (first >= end || (isLater && failing.intersect(line).overlaps(ReleaseSet.between(end)))) return 'apiRemoved';
  if (isLater) return 'backportGap';
  return isSyntax ? 'syntaxTooNew' : 'apiTooNew';
}

/** An option of several functions has the first in its title. This names the one that is called. */
function titleFor({ data: { title, when } }: Feature, { containers: [callee] = [] }: Need): string | undefined {
  const [first = '', ...others] = when?.on ?? [];
  const called = typeof callee === 'object' && others.includes(callee.id) ? callee.id : first;
  return title?.endsWith(` ${first}`) ? title.slice(0, -first.length) + called : title;
}

function titleOf({ prefix = '' }: Sdk, id: string, feature: Feature | undefined): string {
  if (feature?.data.kind === 'module') return `The module ${feature.data.prefixOnly ? prefix : ''}${id}`;
  return id.startsWith('globalThis.') ? `The global ${id.slice('globalThis.'.length)}` : id.replace('.[', '[');
}

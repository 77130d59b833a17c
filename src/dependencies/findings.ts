import type { Node } from 'typescript/ast';
import { chosenOn } from '../analysis/reach/callers.ts';
import { reachOf, type ReachQuery } from '../analysis/reach/reach.ts';
import { isAccess } from '../analysis/syntax/kinds.ts';
import { dottedName, memberNode } from '../analysis/syntax/nodes.ts';
import { spanOf } from '../analysis/syntax/tree.ts';
import type { Interpreter } from '../analysis/values/interpreter.ts';
import { messages } from '../catalogue/index.ts';
import { append } from '../collections/multimap.ts';
import type { Finding, Shortfall } from '../findings/finding.ts';
import { consequenceOf, severityFor } from '../findings/impact.ts';
import type { InstalledPackage } from '../project/index.ts';
import { labelOf, nameOf } from '../project/installed.ts';
import { listOf } from '../text/list.ts';
import { formatRange, formatVersion, makeVersion, ReleaseSet, versionParts, type Version } from '../versions/index.ts';
import { usesOfImport } from './summary/calls.ts';
import type { Behaviour, Failure } from './model.ts';
import type { PackageImport } from './summary/summarize.ts';

export interface Judge {
  interpreter: Interpreter;
  /** The folder of the checked package. */
  directory: string;
  /** The promise that a file is held to. */
  floorOf(path: string): Shortfall['floor'];
  /** A real release of a set, if it has one. */
  witnessIn(failing: ReleaseSet): Version | undefined;
}

/** A failure of a dependency that the package's own code runs into. */
export interface Hit {
  failure: Failure;
  load: PackageImport;
  file: string;
  /** The specifier, or the function that is called. */
  at: Node;
  query: ReachQuery;
  failing: ReleaseSet;
}

const FAILS = { static: 'load', dynamic: 'reject', require: 'throw' } as const;

/** Meets what an import leads to with the package's own guards, handlers and polyfills. */
export function hitsOf({ interpreter, floorOf, witnessIn }: Judge, load: PackageImport, behaviour: Behaviour): Hit[] {
  const { code, sdk } = interpreter;
  return behaviour.failures.flatMap((failure) => {
    const { call, cause, releases, rejects } = failure;
    const places = call
      ? usesOfImport(interpreter, load, call).flatMap((use) =>
          'call' in use ? [{ at: use.callee, site: use.call, when: use.releases }] : [],
        )
      : [{ at: load.literal ?? load.choice ?? load.site, site: load.site, when: chosenOn(interpreter, load) }];
    return places.flatMap(({ at, site, when }) => {
      const file = code.sourceOf(site).file.path;
      const among = floorOf(file).promised.intersect(releases).intersect(when);
      const fails = call ? (rejects ? 'reject' : 'throw') : FAILS[load.how];
      const feature = sdk.changelog.get(cause.feature);
      // An `import` runs after those before it, so a polyfill that one of them installs is in time for an API.
      const isApi = feature !== undefined && feature.data.kind !== 'language';
      const query = { site, among, fails: fails === 'load' && isApi ? 'throw' : fails, feature } as const;
      const failing = among.isEmpty ? among : reachOf(interpreter, query);
      return witnessIn(failing) === undefined ? [] : [{ failure, load, file, at, query, failing }];
    });
  });
}

/** A hit that is reported, with those that it stands for. */
interface Reported {
  hit: Hit;
  /** Other places in the package that run into the same dependency. */
  others: Hit[];
  /** Other packages behind the same place that use the same feature. */
  alike: Hit[];
}

/** One finding for each cause. It stands at the first place that runs into it, and the others are related to it. */
export function findingsOf(judge: Judge, hits: readonly Hit[]): Finding[] {
  const byCulprit = new Map<string, Reported[]>();
  const reported: Reported[] = [];
  for (const hit of hits.toSorted(bySeriousness)) {
    const { directory } = culpritOf(hit.failure);
    // A package that uses ten pieces of new syntax has one fault, which the piece that rules out most stands for.
    const cover = byCulprit.get(directory)?.find((each) => covers(judge, each.hit, hit));
    if (cover) {
      if (![cover.hit, ...cover.others].some(({ at }) => at === hit.at)) cover.others.push(hit);
      continue;
    }
    const { feature } = hit.failure.cause;
    const twin = reported.find(
      ({ hit: each }) => each.at === hit.at && each.failure.cause.feature === feature && covers(judge, each, hit),
    );
    if (twin) twin.alike.push(hit);
    else reported.push({ hit, others: [], alike: [] });
    append(byCulprit, directory, twin ?? (reported.at(-1) as Reported));
  }
  return reported.map((each) => findingFor(judge, each));
}

function covers({ floorOf }: Judge, kept: Hit, hit: Hit): boolean {
  // Two functions that fail for different reasons are mended apart.
  const isSameFault =
    !kept.failure.call || kept.at === hit.at || kept.failure.cause.feature === hit.failure.cause.feature;
  return isSameFault && hit.failing.isSubsetOf(kept.failing) && floorOf(kept.file).range === floorOf(hit.file).range;
}

/** Sure before probable, loads before calls, and wider sets before their subsets. */
function bySeriousness(a: Hit, b: Hit): number {
  const rank = ({ failure }: Hit): number => (failure.isProbable ? 2 : 0) + (failure.call ? 1 : 0);
  return rank(a) - rank(b) || widthOf(b.failing) - widthOf(a.failing);
}

function widthOf({ intervals }: ReleaseSet): number {
  return intervals.reduce((sum, { start, end }) => sum + Math.min(end, makeVersion(10_000)) - start, 0);
}

function findingFor(judge: Judge, { hit, others, alike }: Reported): Finding {
  const { interpreter, directory } = judge;
  const { sdk } = interpreter;
  const { failure, load, file, at, query, failing } = hit;
  const witness = formatVersion(judge.witnessIn(failing) as Version);
  const consequence = consequenceOf(interpreter, { ...query, among: failing }, witness, directory);
  const { cause, chain, call, isProbable } = failure;
  const culprit = culpritOf(failure);
  const names = chain.map(({ pkg }) => nameOf(pkg));
  // A title that is a phrase starts with a capital, which only the start of a sentence wants.
  const isPhrase = sdk.changelog.get(cause.feature)?.data.kind === 'language' || /^(?:The|An?|On) /.test(cause.title);
  const use = isPhrase ? cause.title.replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase()) : cause.title;
  const name = isProbable ? 'dependencyProbable' : call ? 'dependencyCall' : 'dependencyLoad';
  const links = chain.slice(0, -1).map(({ pkg, ...place }, index) => ({
    ...place,
    message: `${labelOf(pkg)} leads on to ${names[index + 1]} here.`,
  }));
  const causeOf = ({ failure: each }: Hit) => ({
    file: each.cause.file,
    span: each.cause.span,
    message: `${labelOf(culpritOf(each))} uses ${use} here.`,
  });
  return {
    code: messages[name].code,
    severity:
      !call && isOnOddLinesOnly(judge, failing) ? 'warning' : severityFor(messages[name].severity, consequence.impact),
    // The message of a probable failure is all that is known of it.
    consequence: isProbable ? { ...consequence, effect: undefined } : consequence,
    isOptional: consequence.impact === 'opt-in',
    ...placeOf(hit),
    sdk: sdk.host ?? sdk.name,
    feature: `${nameOf(culprit)}: ${cause.feature}`,
    related: [causeOf(hit), ...links, ...alike.map(causeOf)],
    others: others.map(placeOf),
    detail: {
      name,
      title: `${cause.title} in ${labelOf(culprit)}`,
      parameters: {
        action: call ? 'Calling' : 'Loading',
        subject: call ? (dottedName(at) ?? `a function of ${load.specifier}`) : load.specifier,
        dependency: names[0],
        culprit: labelOf(culprit),
        chain: names.slice(0, -1).join(' > ') || undefined,
        nested: names.length > 1 ? nameOf(culprit) : undefined,
        use,
        needed: cause.available.isEmpty ? undefined : formatRange(cause.available),
        alike: listOf(alike.map((each) => nameOf(culpritOf(each.failure)))),
      },
      available: cause.available,
      failing,
      witness,
      floor: judge.floorOf(file),
      containers: [],
    },
  };
}

function placeOf({ file, at }: Hit): Pick<Finding, 'file' | 'span'> {
  return { file, span: spanOf(isAccess(at) ? memberNode(at) : at) };
}

function culpritOf({ chain }: Failure): InstalledPackage {
  return (chain.at(-1) as Failure['chain'][number]).pkg;
}

/** Odd-numbered lines of Node.js live for months, and a range such as `>=20` admits them only in passing. */
function isOnOddLinesOnly({ interpreter, witnessIn }: Judge, failing: ReleaseSet): boolean {
  if (interpreter.sdk.host) return false;
  return failing.intervals.every(({ start, end }) => {
    const [major] = versionParts(start);
    const odd = major % 2 === 1 ? major : major + 1;
    const line = ReleaseSet.between(makeVersion(odd), makeVersion(odd + 1));
    return witnessIn(ReleaseSet.between(start, end).minus(line)) === undefined;
  });
}

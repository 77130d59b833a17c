import { PREFIX_FEATURES } from '../analysis/interpreter/modules.ts';
import { formatRange } from '../versions/index.ts';
import { releasesWithNewApi } from '../sdk/library/index.ts';
import { shortfallOf, type Finding } from './finding.ts';
import { isGraver } from './impact.ts';

/** Of two findings at one span the higher is kept. What is certain and fails the run comes first. */
const PRIORITIES: Readonly<Record<string, number>> = {
  sdk_version_syntax: 90,
  sdk_version_since: 80,
  sdk_version_manifest: 80,
  sdk_version_removed: 70,
  sdk_version_guard: 65,
  sdk_version_gap: 60,
  sdk_version_option: 50,
  sdk_version_probable: 40,
  deprecated_member_use: 30,
  experimental_member_use: 20,
};

const LOADER_FEATURES = new Set([...Object.values(PREFIX_FEATURES), 'modules.esm']);

const RANKS = { info: 0, warning: 1, error: 2 };

/** Drops repeats, and hides each finding that another says more usefully. */
export function resolveOverlaps(findings: readonly Finding[]): Finding[] {
  const unique = new Map<string, Finding>();
  for (const finding of findings) {
    const key = `${placeOf(finding)} ${finding.code} ${finding.feature ?? ''}`;
    const [earlier, later] = [unique.get(key), finding].map((each) => each && shortfallOf(each));
    if (earlier && later) earlier.failing = later.failing = earlier.failing.union(later.failing);
    if (!unique.has(key) || isGraver(finding, unique.get(key) as Finding)) unique.set(key, finding);
  }

  const distinct = [...unique.values()];
  const gravest = new Map<string, number>();
  for (const { file, feature, severity } of distinct.filter(shortfallOf)) {
    gravest.set(`${file} ${feature}`, Math.max(gravest.get(`${file} ${feature}`) ?? 0, RANKS[severity]));
  }
  const isImplied = (finding: Finding): boolean =>
    shortfallOf(finding)?.containers.some(
      (id) => (gravest.get(`${finding.file} ${id}`) ?? -1) >= RANKS[finding.severity],
    ) ?? false;

  const highest = new Map<string, number>();
  for (const finding of distinct.filter((each) => !isImplied(each))) {
    highest.set(
      placeOf(finding),
      Math.max(highest.get(placeOf(finding)) ?? -Infinity, priorityOf(finding) ?? -Infinity),
    );
  }
  const ranked = distinct.map((finding) => {
    const isOutranked = (priorityOf(finding) ?? Infinity) < (highest.get(placeOf(finding)) ?? -Infinity);
    return isOutranked || isImplied(finding) ? { ...finding, hidden: true } : finding;
  });
  return foldReplacedApi(foldLoaderGaps(ranked));
}

/**
 * A range with a hole where ES modules, or the prefix of built-in ones, are unknown is one fault of the range, and would
 * otherwise be reported in every file. The first stands for all, with the others as its related locations.
 */
function foldLoaderGaps(findings: readonly Finding[]): Finding[] {
  const firsts = new Map<string, Finding>();
  return findings.map((finding) => {
    const { feature = '', file, span, hidden } = finding;
    const shortfall = shortfallOf(finding);
    if (hidden || shortfall?.name !== 'backportGap' || !LOADER_FEATURES.has(feature)) return finding;
    const key = `${feature} ${formatRange(shortfall.failing)}`;
    if (firsts.get(key)?.others?.push({ file, span })) return { ...finding, hidden: true };
    return firsts.set(key, { ...finding, others: [] }).get(key) as Finding;
  });
}

const MOST_UNFOLDED = 5;

/** Where a release replaced its whole API, as TypeScript 7 did, the first use stands for all, with one more of each file. */
function foldReplacedApi(findings: readonly Finding[]): Finding[] {
  const [first, ...rest] = findings.filter(
    (finding) => !finding.hidden && shortfallOf(finding)?.failing.isSubsetOf(releasesWithNewApi(finding.sdk ?? '')),
  );
  const folded = new Set(rest.filter(({ sdk }) => sdk === first?.sdk));
  if (folded.size < MOST_UNFOLDED) return [...findings];
  const others = [...new Map([...folded].map(({ file, span }) => [file, { file, span }])).values()];
  return findings.map((finding) =>
    finding === first ? { ...finding, others } : folded.has(finding) ? { ...finding, hidden: true } : finding,
  );
}

function priorityOf({ priority, code }: Finding): number | undefined {
  return priority ?? PRIORITIES[code];
}

function placeOf({ file, span, sdk }: Finding): string {
  return `${file} ${span.start} ${span.end} ${sdk ?? ''}`;
}

// Turns what rules reported into diagnostics: source maps, suppression, overlaps and wording.
// It runs no rule and no analysis, and prints nothing.
import type { Package } from '../project/index.ts';
import { ReleaseSet } from '../versions/index.ts';
import { Describer, type Promised } from './describe.ts';
import { shortfallOf, type Finding } from './finding.ts';
import type { Diagnostic, SdkSummary } from './result.ts';
import { withSeverities } from './severities.ts';
import type { Texts } from './texts.ts';

/** Words the findings of a package, and sums up each promise. `isWhole`: all of the package was checked. */
export function describeFindings(
  pkg: Package,
  findings: readonly Finding[],
  promises: readonly Promised[],
  texts: Texts,
  isWhole: boolean,
): { diagnostics: Diagnostic[]; sdks: SdkSummary[] } {
  const describer = new Describer(texts, promises);
  const unpromised = new Set(pkg.floors.filter(({ origin }) => origin === 'missing').map(({ sdk }) => sdk));
  const implied = impliedFailures(findings);
  const diagnostics = findings
    .filter(
      (finding) =>
        !finding.hidden && !(unpromised.has(finding.sdk ?? '') && shortfallOf(finding)?.floor.isLocal === false),
    )
    .map((finding) =>
      describer.diagnostic(finding, implied.get(`${finding.file} ${finding.feature}`) ?? ReleaseSet.none),
    );
  const sdks = promises.map((promise) => {
    const { summary, passing } = describer.summary(promise, findings);
    const warning = promise.floor.origin === 'missing' && isWhole ? describer.noFloor(promise, passing) : undefined;
    if (warning) diagnostics.push(...withSeverities(pkg, [warning]));
    return summary;
  });
  return { diagnostics, sdks };
}

/** By file and feature, the releases that fail for the hidden findings about its members. */
function impliedFailures(findings: readonly Finding[]): Map<string, ReleaseSet> {
  const implied = new Map<string, ReleaseSet>();
  for (const finding of findings.filter(({ hidden }) => hidden)) {
    const { containers = [], failing = ReleaseSet.none } = shortfallOf(finding) ?? {};
    for (const key of containers.map((id) => `${finding.file} ${id}`))
      implied.set(key, failing.union(implied.get(key) ?? ReleaseSet.none));
  }
  return implied;
}

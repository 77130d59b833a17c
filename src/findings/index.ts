// Turns what rules reported into diagnostics: source maps, suppression, overlaps and wording.
// It runs no rule and no analysis, and prints nothing.
import { append } from '../collections/multimap.ts';
import type { Package } from '../project/index.ts';
import { Describer, type Promised } from './describe.ts';
import { shortfallOf, type Finding, type Shortfall } from './finding.ts';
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
  const unpromised = new Set(promises.flatMap(({ floor }) => (floor.origin === 'missing' ? floor.sdk : [])));
  const implied = impliedFailures(findings);
  const diagnostics = findings
    .filter(
      (finding) =>
        !finding.hidden && !(unpromised.has(finding.sdk ?? '') && shortfallOf(finding)?.floor.isLocal === false),
    )
    .map((finding) =>
      describer.diagnostic(finding, implied.get(`${finding.sdk} ${finding.file} ${finding.feature}`) ?? []),
    );
  const sdks = promises.map((promise) => {
    const { summary, passing } = describer.summary(promise, findings);
    const { origin, kind } = promise.floor;
    const warning =
      origin === 'missing' && kind !== 'typings' && isWhole
        ? describer.noFloor(promise, passing, summary.obstacles)
        : undefined;
    if (warning) diagnostics.push(...withSeverities(pkg, [warning]));
    return summary;
  });
  return { diagnostics, sdks };
}

/** By SDK, file and feature, the hidden findings about its members. */
function impliedFailures(findings: readonly Finding[]): Map<string, Shortfall[]> {
  const implied = new Map<string, Shortfall[]>();
  for (const finding of findings.filter(({ hidden }) => hidden)) {
    const shortfall = shortfallOf(finding);
    for (const id of shortfall?.containers ?? []) append(implied, `${finding.sdk} ${finding.file} ${id}`, shortfall);
  }
  return implied;
}

import type { PackageSummary, SdkSummary } from '../findings/result.ts';
import { constraintFor } from '../fix/narrowing.ts';
import { promisedReleases, workingReleases } from '../fix/needs.ts';
import { notationOf } from '../sdk/notations.ts';
import { parseVersion } from '../versions/index.ts';
import { coverageLines, foldedNotes } from './coverage.ts';
import { apartInSummary } from './needs.ts';
import { FOLDED_CODES, isFolded, tally, type Presentation, type Report } from './report.ts';
import { count, list, styleFor, type Style } from './style.ts';
import { describeTypings } from './typings.ts';

const ORIGINS: Readonly<Record<SdkSummary['origin'], string>> = {
  manifest: '',
  option: ' (from --sdk)',
  running: ' (the running release, as there is no manifest)',
  missing: ' (no range is declared)',
};

/** What was checked against what, what was not, the range that would pass, and the verdict. */
export function summaryLines(report: Report, presentation: Presentation): string[] {
  const style = styleFor(presentation);
  const { packages, notes } = report.result;
  // In a workspace, the packages that are in order would bury those that are not.
  const brief = packages.length > 1 && !presentation.verbose;
  const promises = packages.flatMap((summary) =>
    summary.sdks
      .filter((sdk) => !brief || !isInOrder(sdk))
      .flatMap((sdk) => [
        style.plain(`${packages.length > 1 ? `${labelOf(summary)}: ` : ''}${describe(sdk, report)}`),
        ...apartInSummary(sdk, style),
      ]),
  );
  return [
    ...foldedNotes(notes, packages, presentation).map((note) => style.dim(`Note: ${note}`)),
    ...foldedLines(report, presentation).map(style.dim),
    ...baselineLines(report).map(style.dim),
    ...skippedLines(packages).map(style.plain),
    ...coverageLines(packages, presentation).map(style.plain),
    ...promises,
    verdict(report, style),
  ];
}

export function labelOf({ name, directory }: { name?: string; directory: string }): string {
  return name ?? (directory || '.');
}

export function skippedLines(packages: readonly Pick<PackageSummary, 'name' | 'directory' | 'skipped'>[]): string[] {
  const reasons = new Set(packages.flatMap(({ skipped }) => skipped ?? []));
  return [...reasons].map(
    (reason) => `Skipped ${list(packages.filter(({ skipped }) => skipped === reason).map(labelOf))}: ${reason}`,
  );
}

function isInOrder(sdk: SdkSummary): boolean {
  if (sdk.origin === 'missing' && sdk.typings) return sdk.obstacles.length === 0;
  return (
    sdk.unchecked === undefined && sdk.origin === 'manifest' && sdk.obstacles.length === 0 && !startsBeforeData(sdk)
  );
}

function startsBeforeData(sdk: SdkSummary): boolean {
  return (promisedReleases(sdk).first ?? Infinity) < (parseVersion(sdk.knownFrom ?? '') ?? 0);
}

function describe(sdk: SdkSummary, { fix, baseline }: Report): string {
  const subject = `${sdk.title}${sdk.origin === 'missing' ? '' : ` ${sdk.range}`}${ORIGINS[sdk.origin]}`;
  if (sdk.unchecked !== undefined) return `${subject}: not checked: ${sdk.unchecked}`;
  if (sdk.typings?.isAlone) return describeTypings(sdk, !baseline && !fix);
  const promised = promisedReleases(sdk);
  const certain = workingReleases(sdk, false);
  const cautious = workingReleases(sdk, true);
  if (promised.isSubsetOf(cautious)) {
    const gap = startsBeforeData(sdk) ? ` from ${sdk.knownFrom} on. Older ones are not checked` : '';
    return `${subject}: ${sdk.obstacles.length > 0 ? 'no higher floor is required' : 'OK'}${gap}.`;
  }
  if (certain.isEmpty) return `${subject}: no release in it runs the code. sdkcheck min shows what would.`;

  const probableOnly = promised.isSubsetOf(certain);
  const works = probableOnly ? cautious : certain;
  if (works.isEmpty) return `${subject}: probably no release in it runs the code.`;
  const written = constraintFor(works, sdk);
  const writable = written !== undefined && sdk.constraint && sdk.origin !== 'option' && !baseline;
  const command = probableOnly ? 'sdkcheck --fix --probable' : 'sdkcheck --fix';
  const remedy = sdk.constraint?.shared
    ? ` The range is ${sdk.constraint.key.join('.')} in ${sdk.constraint.file}.`
    : ` ${command} declares it.`;
  const hint = writable && (probableOnly || !fix) ? remedy : '';
  const { advise, format } = notationOf(sdk.sdk);
  const needed = written ?? advise?.(works, sdk.range, promised) ?? format(works);
  return `${subject}: the code ${probableOnly ? 'probably needs' : 'needs'} ${needed}.${hint}`;
}

function foldedLines({ result }: Report, presentation: Presentation): string[] {
  const folded = result.diagnostics.filter((diagnostic) => isFolded(diagnostic, presentation));
  const counts = [...FOLDED_CODES].flatMap(([code, noun]) => {
    const amount = folded.filter((diagnostic) => diagnostic.code === code).length;
    return amount > 0 ? count(amount, noun) : [];
  });
  return counts.length > 0 ? [`Not shown without --verbose: ${list(counts)}.`] : [];
}

function baselineLines({ baseline }: Report): string[] {
  if (!baseline) return [];
  const gone = baseline.gone > 0 ? ` It lists ${baseline.gone} more, now gone: --update-baseline drops them.` : '';
  return [`The baseline hides ${count(baseline.known, 'finding')}.${gone}`];
}

function verdict(report: Report, style: Style): string {
  const { status, errors, warnings, files } = tally(report);
  const { faults, packages } = report.result;
  const checked = packages.filter(({ skipped }) => skipped === undefined).length;
  const scope = count(files, 'file') + (packages.length > 1 ? ` of ${count(checked, 'package')}` : '');
  const found = `${count(errors, 'error')} and ${count(warnings, 'warning')} in ${scope}`;
  if (status === 'incomplete')
    return `${style.error('Could not check everything')}: ${count(faults.length, 'fault')}, ${found}.`;
  if (status === 'failed') return `${style.error('Failed')}: ${found}${errors === 0 ? ', under --strict' : ''}.`;
  return `${style.good('Passed')}: ${found}.`;
}

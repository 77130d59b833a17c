import { posix } from 'node:path';
import compare from 'semver/functions/compare.js';
import { append } from '../collections/multimap.ts';
import type { CheckResult, Diagnostic, Location, PackageSummary } from '../findings/result.ts';
import { releasesIn } from '../fix/needs.ts';
import { resolvePath } from '../text/paths.ts';
import { parseVersion, type ReleaseSet } from '../versions/index.ts';
import type { Failure, JudgedFinding, VerifiedEntry } from './result.ts';

/** The errors and warnings which say that the package fails on a release of Node.js. */
export function nodeFindings({ diagnostics, packages }: CheckResult, pkg: PackageSummary): Diagnostic[] {
  const innermostFirst = packages.toSorted((a, b) => b.directory.length - a.directory.length);
  const ownerOf = (file: string): PackageSummary | undefined =>
    innermostFirst.find(({ directory }) => !posix.relative(directory, file).startsWith('../'));
  return diagnostics.filter(
    ({ code, severity, sdk, file }) =>
      code.startsWith('sdk_version_') && severity !== 'info' && sdk === 'node' && ownerOf(file) === pkg,
  );
}

/** What the module loader says when it lacks a feature. Such an error has no frame in the package. */
const LOADER_ERRORS: Readonly<Record<string, RegExp>> = {
  'manifest.exports': /Cannot find module/,
  'manifest.conditionalExports': /Cannot find module|Cannot resolve package exports/,
  'manifest.exportsPatterns': /ERR_PACKAGE_PATH_NOT_EXPORTED/,
  'manifest.exportsPatternTrailers': /ERR_PACKAGE_PATH_NOT_EXPORTED/,
  'manifest.imports': /Cannot find (?:module '#|package '.*node_modules\/')/,
  'modules.esm': /Cannot use import statement|Unexpected token '?(?:import|export)|ERR_REQUIRE_ESM/,
  'modules.importPrefix': /ERR_UNSUPPORTED_ESM_URL_SCHEME/,
  'modules.json': /Unknown file extension "\.json"/,
  'modules.typescript': /Unknown file extension "\.[cm]?ts"/,
};
/** How far from a finding V8 may put the error: in `a.b.c(d)` it can point at `a` or at `c`. */
const NEARBY_COLUMNS = 60;
const DEPENDENCY = 'node_modules/';

/** Says for each static finding which releases really failed there. */
export function judgeFindings(result: CheckResult, pkg: PackageSummary, entries: VerifiedEntry[]): JudgedFinding[] {
  const findings = nodeFindings(result, pkg);
  const confirmed = new Map<Diagnostic, string[]>();
  for (const { runs } of entries.filter(({ verdict }) => verdict === 'failed')) {
    for (const [version, run] of Object.entries(runs)) {
      if (run.passed) continue;
      const suspects = findings.filter((finding) => failingReleases(finding, pkg).has(parseVersion(version) ?? -1));
      for (const cause of causesOf(run, suspects, result, pkg)) append(confirmed, cause, version);
    }
  }
  return findings.map((finding) => {
    const { code, message, file, line, column, endLine, endColumn } = finding;
    const confirmedOn = [...new Set(confirmed.get(finding))].sort(compare);
    return { code, message, file, line, column, endLine, endColumn, confirmedOn };
  });
}

/** The releases that a finding says fail. */
export function failingReleases({ file, line, column, available }: Diagnostic, { sdks }: PackageSummary): ReleaseSet {
  const here = (sdks.find(({ sdk }) => sdk === 'node')?.obstacles ?? []).filter(
    (each) => each.file === file && each.line === line && each.column === column,
  );
  if (here.length === 0) return releasesIn(available ?? '<0').complement();
  return releasesIn(here.map(({ failing }) => failing).join(' || '));
}

function causesOf(
  failure: Failure,
  suspects: Diagnostic[],
  { sources, root }: CheckResult,
  pkg: PackageSummary,
): Diagnostic[] {
  const text = failure.lines.join('\n');
  const isQuoted = ({ file, line, column, endColumn }: Diagnostic): boolean => {
    const code = sources[file]?.split('\n')[line - 1]?.slice(column - 1, endColumn - 1) ?? '';
    const word = code.replace(/^['"`](?:\.\.?\/)*|['"`]$/g, '');
    return word.length > 2 && text.includes(word);
  };
  const [top] = failure.stack;
  if (!top) return suspects.filter((each) => LOADER_ERRORS[each.feature ?? '']?.test(text) || isQuoted(each));

  // One line, minified perhaps, can hold many findings. Only one of them threw.
  const [nearest] = suspects
    .map((finding) => ({ finding, distance: distanceOf(finding, top, root, pkg.directory) }))
    .filter(({ distance }) => distance <= NEARBY_COLUMNS)
    .sort((a, b) => Number(isQuoted(b.finding)) - Number(isQuoted(a.finding)) || a.distance - b.distance);
  if (nearest) return [nearest.finding];
  return suspects.filter(({ feature = '' }) => feature === 'modules.esm' && LOADER_ERRORS[feature]?.test(text));
}

/** The columns between a frame and the finding, or the place in a dependency that it points to. */
function distanceOf(finding: Diagnostic, frame: Failure['stack'][number], root: string, directory: string): number {
  const own = finding.generated ?? finding;
  const places: (Pick<Location, 'file' | 'line' | 'column'> & Partial<Location>)[] = frame.file.includes(DEPENDENCY)
    ? (finding.related ?? []).filter(({ file }) => inPackage(resolvePath(root, file)) === inPackage(frame.file))
    : [own].filter(({ file }) => posix.relative(directory, file) === frame.file);
  const distances = places
    .filter(({ line, endLine = line }) => line <= frame.line && frame.line <= endLine)
    .map(({ line, column }) => (line === frame.line ? Math.abs(column - (frame.column ?? column)) : 0));
  return Math.min(...distances);
}

/** Two installs hoist differently, so only the end of a dependency's path is compared. */
function inPackage(file: string): string {
  return file.split(DEPENDENCY).at(-1) ?? file;
}

import { groupBy } from '../collections/multimap.ts';
import {
  isBroken,
  type Compilation,
  type Reason,
  type Release,
  type Verification,
  type VerifiedEntry,
  type VerifiedPackage,
} from '../verify/index.ts';
import type { Presentation } from './report.ts';
import { count, list, paragraphs, styleFor, type Style } from './style.ts';

type Cell = [text: string, paint: 'plain' | 'dim' | 'bold' | 'good' | 'error' | 'warning'];

const REASONS: Readonly<Record<Reason, string>> = {
  floor: 'floor',
  major: 'new major',
  newest: 'newest',
  finding: 'finding',
  remedy: 'proposed floor',
  named: '--node',
  'stand-in': 'nearest to floor',
  control: 'control',
};
/** Entries get a column each while their titles fit in this width. Beyond it, each kind gets one. */
const ENTRY_COLUMNS = 76;

export function renderVerification(verification: Verification, presentation: Presentation): string {
  const style = styleFor(presentation);
  return paragraphs([
    ...verification.packages.flatMap((pkg) => packageBlocks(pkg, style)),
    [verdict(verification, style)],
  ]);
}

function packageBlocks(pkg: VerifiedPackage, style: Style): string[][] {
  const title = style.bold(pkg.name ?? pkg.directory);
  if (pkg.skipped) return [[`${title} was skipped: ${style.plain(pkg.skipped)}.`]];
  const tried = pkg.entries.filter((entry) => entry.verdict !== 'skipped');
  return [
    [pkg.range ? `${title} promises Node.js ${style.plain(pkg.range)}` : title],
    pkg.releases.length > 0 ? table(pkg.releases, tried, style) : [],
    ...failures(pkg, style),
    findings(pkg, style),
    pkg.typescript ? compilation(pkg.typescript, style) : [],
    remarks(pkg, style),
  ];
}

function table(releases: readonly Release[], entries: readonly VerifiedEntry[], style: Style): string[] {
  const fits = entries.map(titleOf).join('  ').length <= ENTRY_COLUMNS;
  const columns = groupBy(entries, (entry) => (fits ? titleOf(entry) : entry.kind));
  const rows: Cell[][] = [
    ['Node.js', ...columns.keys(), 'Chosen as'].map((text) => [text, 'bold']),
    ...releases.map(({ version, reasons, unavailable }): Cell[] => [
      [version, 'plain'],
      ...[...columns.values()].map((group): Cell => (unavailable ? ['no binary', 'warning'] : cell(group, version))),
      [reasons.map((reason) => REASONS[reason]).join(', '), 'dim'],
    ]),
  ];
  const width = (i: number): number => Math.max(...rows.map((row) => row[i]?.[0].length ?? 0));
  return rows.map((row) =>
    row.map(([text, paint], i) => `  ${style[paint](i === row.length - 1 ? text : text.padEnd(width(i)))}`).join(''),
  );
}

function cell(entries: readonly VerifiedEntry[], version: string): Cell {
  const runs = entries.flatMap((entry) => entry.runs[version] ?? []);
  const failed = runs.filter(({ passed }) => !passed).length;
  if (runs.length === 0) return ['-', 'dim'];
  if (failed === 0) return [entries.length > 1 ? `${runs.length} ok` : 'ok', 'good'];
  return [entries.length > 1 ? `${failed} of ${runs.length} FAIL` : 'FAIL', 'error'];
}

/** One paragraph for each distinct error. */
function failures(pkg: VerifiedPackage, style: Style): string[][] {
  const all = pkg.entries.flatMap((entry) => {
    const everywhere = entry.verdict === 'fails-everywhere';
    const failed = (entry.verdict === 'skipped' ? [] : everywhere ? pkg.releases : counted(pkg)).flatMap(
      ({ version }) => {
        const run = entry.runs[version];
        return run && !run.passed ? [{ entry, version, lines: run.lines, everywhere }] : [];
      },
    );
    // An old release may stop earlier for a reason of its own, which would hide the one that all share.
    return everywhere ? failed.slice(-1) : failed;
  });
  const groups = [...groupBy(all, ({ lines, everywhere }) => [everywhere, ...lines].join('\n')).values()];
  const { shown, more } = style.some(groups, 8);
  const blocks = shown.map((group) => {
    const titles = style.some([...new Set(group.map(({ entry }) => titleOf(entry)))], 3);
    const what = list([...titles.shown, ...(titles.more > 0 ? [`${titles.more} more`] : [])]);
    const where = group[0]?.everywhere
      ? 'Fails on every release, so the range is not the cause'
      : `Fails on ${list([...new Set(group.map(({ version }) => version))])}`;
    const paint = group.some(({ entry }) => isBroken(entry)) ? style.error : style.warning;
    return [`${paint(where)}: ${style.plain(what)}`, ...indent(group[0]?.lines ?? [], style)];
  });
  return more > 0 ? [...blocks, [style.dim(`${more} more errors; --verbose shows them.`)]] : blocks;
}

function findings({ findings: all }: VerifiedPackage, style: Style): string[] {
  if (all.length === 0) return [];
  const confirmed = all.filter(({ confirmedOn }) => confirmedOn.length > 0);
  const { shown, more } = style.some([...confirmed, ...all.filter((each) => !confirmed.includes(each))], 8);
  const hint =
    'A run stops at its first error, and loading calls few functions. To run more: sdkcheck verify -- npm test';
  return [
    style.bold(`Static findings: ${confirmed.length} of ${all.length} confirmed`),
    ...shown.map((finding) => {
      const { confirmedOn, message } = finding;
      const mark =
        confirmedOn.length > 0 ? style.error(`confirmed on ${list(confirmedOn)}`) : style.dim('not confirmed');
      return `  ${style.plain(style.place(finding))}  ${mark}  ${style.plain(message.split(/, but |\n/)[0] ?? '')}`;
    }),
    ...(more > 0 ? [style.dim(`  and ${more} more`)] : []),
    ...(confirmed.length < all.length ? [style.dim(`  ${hint}`)] : []),
  ];
}

function compilation({ version, range, declared, verdict: outcome, lines }: Compilation, style: Style): string[] {
  const floor = `the floor of ${range}${declared ? '' : ', which is not declared'}`;
  const bad = declared ? style.error : style.warning;
  const said = {
    passed: style.good('a consumer compiles'),
    failed: bad('a consumer does not compile'),
    'fails-everywhere': bad('a consumer does not compile, nor with the newest, so the range is not the cause'),
    unavailable: style.warning('could not be run'),
  }[outcome];
  const { shown, more } = style.some(lines, 4);
  const title = style.plain(`TypeScript ${version ? `${version} ` : ''}(${floor})`);
  return [`${title}: ${said}`, ...indent([...shown, ...(more > 0 ? [`and ${more} more`] : [])], style)];
}

function remarks({ releases, entries, notes }: VerifiedPackage, style: Style): string[] {
  const missing = groupBy(
    releases.filter(({ unavailable }) => unavailable),
    ({ unavailable = '' }) => unavailable,
  );
  const skipped = groupBy(
    entries.filter(({ reason }) => reason),
    ({ reason = '' }) => reason,
  );
  return [
    ...[...missing].map(([why, group]) =>
      style.warning(`Not run on ${list(group.map(({ version }) => version))}. ${why}`),
    ),
    ...[...skipped].map(([why, group]) =>
      style.dim(`Skipped ${list([...new Set(group.map(({ name, pattern }) => pattern ?? name))])}: ${why}`),
    ),
    ...notes.map((note) => style.dim(note)),
  ];
}

function verdict({ status, packages }: Verification, style: Style): string {
  const entries = packages.flatMap((pkg) => pkg.entries);
  if (status === 'incomplete') return style.warning('Incomplete: not everything could be run.');
  if (status === 'passed') {
    const releases = new Set(packages.flatMap((pkg) => counted(pkg).map(({ version }) => version))).size;
    const passed = entries.filter((entry) => entry.verdict === 'passed').length;
    const ran = `${passed} ${passed === 1 ? 'entry' : 'entries'} on ${count(releases, 'release')} of Node.js`;
    return style.good(releases > 0 ? `Passed: ${ran}.` : 'Passed.');
  }
  const failing = packages.flatMap((pkg) =>
    counted(pkg).filter(({ version }) =>
      pkg.entries.some((entry) => entry.verdict === 'failed' && entry.runs[version]?.passed === false),
    ),
  );
  const versions = [...new Set(failing.map(({ version }) => version))];
  return style.error(versions.length > 0 ? `Failed on Node.js ${list(versions)}.` : 'Failed.');
}

function counted({ releases }: VerifiedPackage): Release[] {
  return releases.filter(({ reasons }) => !reasons.includes('control'));
}

function titleOf({ kind, name }: VerifiedEntry): string {
  return kind === 'command' ? name : `${kind} ${name}`;
}

function indent(lines: readonly string[], style: Style): string[] {
  return lines.map((line) => `    ${style.plain(line)}`);
}

import { resolve } from 'node:path';
import { append } from '../collections/multimap.ts';
import type { CheckResult, Diagnostic, Fix } from '../findings/result.ts';
import { EditSet } from '../rewrite/edits.ts';
import { formatFault, InputError } from '../text/input-error.ts';
import type { SpanEdit } from '../text/json-edit.ts';
import { Lines } from '../text/lines.ts';
import type { Revision } from './revision.ts';
import { openFile } from './saved-file.ts';

/** What `--rewrite` does. */
export interface Rewriting {
  /** How many uses of a feature in a file were rewritten in one way. `title` names the feature for people. */
  changes: { file: string; feature: string; title: string; how: string; uses: number }[];
  /** The findings that remain, at their places after the changes. */
  left: { file: string; line: number; column: number; feature: string; title: string; reason: string }[];
}

export interface RewritePlan extends Rewriting {
  before: CheckResult;
  after: CheckResult;
  revisions: Revision[];
}

/** A rewrite inside another waits for the next pass, so this bounds how deeply uses may nest. */
const MOST_PASSES = 30;

/** Rewrites in memory, and checks again, until nothing more can be rewritten. Nothing is written. */
export async function planRewrites(
  check: (overlay: Record<string, string>) => Promise<CheckResult>,
  trustNames: boolean,
): Promise<RewritePlan> {
  const before = await check({});
  const revisions = new Map<string, Revision>();
  const changes = new Map<string, Rewriting['changes'][number]>();
  const obstacles = before.packages.flatMap(({ sdks }) => sdks.flatMap((sdk) => sdk.obstacles));
  const titles = new Map(obstacles.map(({ feature, title }) => [feature, title]));
  let after = before;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const chosen = after.diagnostics.flatMap((diagnostic) => {
      const fix = rewriteOf(diagnostic, trustNames);
      return fix ? [{ diagnostic, fix }] : [];
    });
    if (chosen.length === 0) break;
    // Positions hold only in the text that was checked, so a file that reads otherwise now is checked again first.
    const files = new Set(chosen.flatMap(({ fix }) => fix.edits.map(({ file }) => file)));
    if ([...files].map((file) => open(revisions, after, file)).every(Boolean)) {
      for (const { diagnostic, fix } of applyFixes(revisions, chosen)) {
        const { file, feature = diagnostic.code } = diagnostic;
        const key = [file, feature, fix.title].join('\0');
        const uses = (changes.get(key)?.uses ?? 0) + 1;
        changes.set(key, { file, feature, title: titles.get(feature) ?? feature, how: fix.title, uses });
      }
    }
    after = await check(Object.fromEntries([...revisions.values()].map(({ saved, text }) => [saved.path, text])));
    refuseNewFaults(before, after);
  }
  return {
    before,
    after,
    revisions: [...revisions.values()].filter(({ saved, text }) => text !== saved.text),
    changes: [...changes.values()].sort((a, b) => (a.file < b.file ? -1 : Number(a.file > b.file))),
    left: after.diagnostics.filter(isVersionFinding).map((each) => leftAlone(each, titles)),
  };
}

function isVersionFinding({ code, severity }: Diagnostic): boolean {
  return code.startsWith('sdk_version_') && severity !== 'info';
}

/** The fix that `--rewrite` applies. A later one covers more places, or is shorter. */
export function rewriteOf(diagnostic: Diagnostic, trustNames = false): Fix | undefined {
  if (!isVersionFinding(diagnostic)) return undefined;
  return diagnostic.fixes?.findLast(({ kind, assumesBuiltIn }) => kind === 'edit' && (trustNames || !assumesBuiltIn));
}

/** Whether the text in hand is the one that `result` is of. */
function open(revisions: Map<string, Revision>, result: CheckResult, file: string): boolean {
  if (revisions.has(file)) return true;
  const saved = openFile(resolve(result.root, file));
  revisions.set(file, { file, saved, text: saved.text });
  return Object.hasOwn(result.sources, file) && result.sources[file] === saved.text;
}

/** Applies the fixes that do not overlap, and returns them. */
function applyFixes<Chosen extends { fix: Fix }>(
  revisions: Map<string, Revision>,
  chosen: readonly Chosen[],
): Chosen[] {
  const files = new Map(
    [...revisions].map(([file, { text }]) => [file, { lines: new Lines(text), set: new EditSet() }]),
  );
  const applied = chosen.filter(({ fix }) => {
    const parts = new Map<EditSet, SpanEdit[]>();
    for (const { file, line, column, endLine, endColumn, newText } of fix.edits) {
      const { lines, set } = files.get(file) as { lines: Lines; set: EditSet };
      const [start, end] = [lines.offsetAt({ line, column }), lines.offsetAt({ line: endLine, column: endColumn })];
      append(parts, set, { start, end, newText });
    }
    return [...parts].every(([set, edits]) => set.admits(edits)) && [...parts].every(([set, edits]) => set.add(edits));
  });
  for (const revision of revisions.values()) revision.text = files.get(revision.file)?.set.applyTo(revision.text) ?? '';
  return applied;
}

function refuseNewFaults(before: CheckResult, after: CheckResult): void {
  const fault = after.faults.find(({ file }) => !before.faults.some((each) => each.file === file));
  if (fault)
    throw new InputError({ message: `--rewrite changed nothing, as the result would not pass: ${formatFault(fault)}` });
}

function leftAlone(diagnostic: Diagnostic, titles: ReadonlyMap<string, string>): Rewriting['left'][number] {
  const { file, line, column, feature = diagnostic.code, notRewritten } = diagnostic;
  const otherwise = rewriteOf(diagnostic)
    ? 'it is nested deeply. Run --rewrite again'
    : 'sdkcheck knows no exact equivalent';
  return { file, line, column, feature, title: titles.get(feature) ?? feature, reason: notRewritten ?? otherwise };
}

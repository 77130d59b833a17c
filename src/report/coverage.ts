import { posix } from 'node:path';
import { groupBy } from '../collections/multimap.ts';
import type { PackageSummary } from '../findings/result.ts';
import type { Presentation } from './report.ts';
import { count, list } from './style.ts';

/** What was not read or not checked: in a line or two, or with `--verbose` file by file. */
export function coverageLines(packages: readonly PackageSummary[], { verbose, folder }: Presentation): string[] {
  const all = packages.flatMap(({ coverage }) => coverage ?? []);
  const checked = all.flatMap((each) => each.checked);
  const skipped = groupBy(
    all.flatMap((each) => each.skipped),
    ({ reason }) => reason,
  );
  const unchecked = groupBy(
    all.flatMap((each) => each.unchecked),
    ({ reason }) => reason,
  );
  const promises = [...unchecked].map(
    ([reason, items]) =>
      `Not checked: ${some(
        items.map(({ name }) => name),
        verbose,
      )}: ${reason}.`,
  );
  if (verbose) {
    const indented = (file: string): string => `  ${posix.join(folder, file)}`;
    return [
      ...(checked.length > 0 ? [`Checked ${count(checked.length, 'file')}:`, ...checked.map(indented)] : []),
      ...[...skipped].flatMap(([reason, items]) => [
        `Skipped ${count(items.length, 'file')} (${reason}):`,
        ...items.map(({ file }) => indented(file)),
      ]),
      ...promises,
    ];
  }
  if (skipped.size === 0) return promises;
  const total = [...skipped.values()].flat().length;
  const reasons = [...skipped]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([reason, { length }]) => (skipped.size > 1 ? `${length}: ${reason}` : reason));
  const shown = reasons.length > MOST_NAMED ? [...reasons.slice(0, MOST_NAMED - 1), 'others'] : reasons;
  return [
    `Checked ${count(checked.length, 'file')}, skipped ${total} (${shown.join('; ')}). --verbose lists them.`,
    ...promises,
  ];
}

const MOST_NAMED = 4;

/** Notes that several packages of a workspace share, but for the details after the colon, become one. */
export function foldedNotes(
  notes: readonly string[],
  packages: readonly PackageSummary[],
  { verbose }: Presentation,
): string[] {
  if (verbose || packages.length < 2) return [...notes];
  const parts = notes.map((note) => {
    const [, name = '', text = note] = /^(\S+): (.+?)(?:: .*|\.)?$/.exec(note) ?? [];
    return { note, name, text };
  });
  return [...groupBy(parts, ({ text }) => text)].flatMap(([text, same]) =>
    same.length < 3
      ? same.map(({ note }) => note)
      : `${some(
          same.map(({ name }) => name),
          false,
        )}: ${text}. --verbose has the details.`,
  );
}

function some(items: readonly string[], isAll: boolean): string {
  const names = [...new Set(items)];
  return list(
    isAll || names.length <= MOST_NAMED
      ? names
      : [...names.slice(0, MOST_NAMED - 1), `${names.length - MOST_NAMED + 1} more`],
  );
}

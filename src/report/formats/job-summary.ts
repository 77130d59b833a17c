import { appendFileSync } from 'node:fs';
import { posix } from 'node:path';
import { fullMessage } from '../full-message.ts';
import { printable } from '../printable.ts';
import type { Presentation, Report } from '../report.ts';
import { summaryLines } from '../summary.ts';
import { shownGravestFirst } from './github.ts';

/** GitHub drops the summary of a step when it is over 1 MiB. */
const MOST_BYTES = 1_000_000;

/** Adds every finding to the summary of the running GitHub job, if there is one. Gives the reason if it could not. */
export function writeJobSummary(report: Report, presentation: Presentation): string | undefined {
  const file = process.env.GITHUB_STEP_SUMMARY;
  try {
    if (file) appendFileSync(file, renderJobSummary(report, presentation));
    return undefined;
  } catch (error) {
    return `The job summary could not be written: ${(error as Error).message}`;
  }
}

export function renderJobSummary(report: Report, presentation: Presentation): string {
  const place = (file?: string, line?: number): string =>
    file === undefined ? '' : [posix.join(presentation.folder, file), line].filter(Boolean).join(':');
  const rows = [
    ...report.result.faults.map(({ file, line, message }) => ['could not check', place(file, line), message, '']),
    ...shownGravestFirst(report, presentation).map((each) => [
      each.severity,
      place(each.file, each.line),
      fullMessage(each),
      each.code,
    ]),
  ].map((cells) => `| ${cells.map(markdown).join(' | ')} |`);

  const verdict = summaryLines(report, { ...presentation, colour: false }).map((line) => `${markdown(line)}  `);
  let bytes = Buffer.byteLength(verdict.join('\n'));
  const fitting = rows.filter((row) => (bytes += Buffer.byteLength(row) + 1) < MOST_BYTES);
  const table =
    rows.length === 0 ? [] : ['', '| Level | Place | Finding | Code |', '| --- | --- | --- | --- |', ...fitting];
  const rest =
    rows.length > fitting.length ? ['', `${rows.length - fitting.length} more are in the log of this step.`] : [];
  return `${['### sdkcheck', '', ...verdict, ...table, ...rest].join('\n')}\n\n`;
}

/** Text that shows as it is, apart from code in backticks. Names from the checked code must not become links or HTML. */
function markdown(text: string): string {
  return printable(text).replace(/`([^`|\\]+)`|[\\`*_[\]<>|&~$#]/g, (match, code?: string) =>
    code ? match : `\\${match}`,
  );
}

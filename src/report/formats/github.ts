import { posix } from 'node:path';
import type { Diagnostic } from '../../findings/result.ts';
import { fullMessage } from '../full-message.ts';
import { printable } from '../printable.ts';
import { gravityOf, isFolded, type Presentation, type Report } from '../report.ts';
import { paragraphs } from '../style.ts';
import { summaryLines } from '../summary.ts';

const LEVELS = { error: 'error', warning: 'warning', info: 'notice' } as const;

/** Workflow commands, which GitHub Actions shows as annotations, and then the summary. */
export function render(report: Report, presentation: Presentation): string {
  const { faults } = report.result;
  const placed = (file: string | undefined): string | undefined => file && posix.join(presentation.folder, file);
  const annotations = [
    ...faults.map(({ message, file, line, column }) =>
      command('error', { file: placed(file), line, col: column, title: 'sdkcheck could not check' }, message),
    ),
    ...shownGravestFirst(report, presentation).map((diagnostic) =>
      annotation({ ...diagnostic, file: placed(diagnostic.file) ?? '' }),
    ),
  ];
  return paragraphs([annotations, summaryLines(report, { ...presentation, colour: false })]);
}

/** GitHub shows ten annotations of each level, so the first use of each feature also goes before any second one. */
export function shownGravestFirst({ result }: Report, presentation: Presentation): Diagnostic[] {
  const seen = new Set<string>();
  return result.diagnostics
    .filter((diagnostic) => !isFolded(diagnostic, presentation))
    .sort((a, b) => gravityOf(a) - gravityOf(b))
    .map((diagnostic) => {
      const key = `${diagnostic.code} ${diagnostic.feature ?? diagnostic.message}`;
      const repeats = Number(seen.has(key));
      seen.add(key);
      return { diagnostic, repeats };
    })
    .sort((a, b) => gravityOf(a.diagnostic) - gravityOf(b.diagnostic) || a.repeats - b.repeats)
    .map(({ diagnostic }) => diagnostic);
}

function annotation(diagnostic: Diagnostic): string {
  const { severity, code, file, line, column, endLine, endColumn } = diagnostic;
  // GitHub takes columns only within one line.
  const columns = line === endLine ? { col: column, endColumn } : {};
  return command(LEVELS[severity], { file, line, endLine, ...columns, title: code }, fullMessage(diagnostic));
}

function command(level: string, properties: Record<string, string | number | undefined>, message: string): string {
  const pairs = Object.entries(properties).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${escape(String(value)).replace(/[:,]/g, encodeURIComponent)}`,
  );
  return `::${level} ${pairs.join(',')}::${escape(message)}`;
}

/** A line break is not encoded but spelt out, as the runner would decode it and print the rest as a line of its own. */
function escape(text: string): string {
  return printable(text).replaceAll('%', '%25');
}

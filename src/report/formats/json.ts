import { printableJson } from '../printable.ts';
import { tally, type Report } from '../report.ts';

export function render(report: Report): string {
  const { diagnostics, faults, notes, packages } = report.result;
  return printableJson({
    version: 1,
    diagnostics,
    summary: {
      ...tally(report),
      faults,
      notes,
      packages: packages.map((summary) => ({
        ...summary,
        sdks: summary.sdks.map((sdk) => ({ ...sdk, obstacles: undefined })),
      })),
      baseline: report.baseline,
      fix: report.fix,
      rewrite: report.rewrite,
    },
  });
}

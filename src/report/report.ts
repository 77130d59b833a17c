import type { CheckResult } from '../check/result.ts';

/** What a format prints. */
export interface Report {
  result: CheckResult;
  /** Warnings fail too. */
  strict: boolean;
  /** How many findings the baseline hid, and how many that it lists are gone. */
  baseline?: { known: number; gone: number };
}

export interface Presentation {
  /** The way from where the reader stands to the checked folder, POSIX. It goes before each path. */
  folder: string;
  colour: boolean;
  verbose: boolean;
  /** The version of sdkcheck. */
  version: string;
}

export interface Tally {
  /** `incomplete`: something could not be checked. */
  status: 'passed' | 'failed' | 'incomplete';
  errors: number;
  warnings: number;
  infos: number;
  files: number;
}

export function tally({ result: { diagnostics, faults, packages }, strict }: Report): Tally {
  const counts = { error: 0, warning: 0, info: 0 };
  for (const { severity } of diagnostics) counts[severity]++;
  const verdict = counts.error > 0 || (strict && counts.warning > 0) ? 'failed' : 'passed';
  return {
    status: faults.length > 0 ? 'incomplete' : verdict,
    errors: counts.error,
    warnings: counts.warning,
    infos: counts.info,
    files: packages.reduce((sum, { files }) => sum + files, 0),
  };
}

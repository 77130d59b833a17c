// This folder turns a result into text, with one file in `formats` for each output format.
// It reads no file and decides no finding.
import { IMPACTS } from '../findings/impact.ts';
import type { CheckResult, Diagnostic } from '../findings/result.ts';
import type { Narrowing } from '../fix/narrowing.ts';
import type { Rewriting } from '../fix/rewriting.ts';

/** What a format prints. */
export interface Report {
  result: CheckResult;
  /** Warnings fail too. */
  strict: boolean;
  /** How many findings the baseline hid, and how many that it lists are gone. */
  baseline?: { known: number; gone: number };
  /** What `--fix` did or would do. Once it is `written`, `result` is of a fresh check. */
  fix?: { written: boolean; narrowings: Narrowing[] };
  /** The same for `--rewrite`. */
  rewrite?: { written: boolean } & Rewriting;
}

export interface Presentation {
  /** The way from where the reader stands to the checked folder, POSIX. It goes before each path. */
  folder: string;
  /** The checked folder, when the way to it climbs out of the working directory. Paths then start from it. */
  outside?: string;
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

/** Codes that can be many and ask for no action, with what the summary calls one of each. */
export const FOLDED_CODES: ReadonlyMap<string, string> = new Map([
  ['deprecated_member_use', 'deprecated use'],
  ['experimental_member_use', 'experimental use'],
  ['unnecessary_guard', 'unnecessary guard'],
]);

/** Whether the summary counts it in place of the report showing it. A raised severity asks to see it. */
export function isFolded({ code, severity }: Diagnostic, { verbose }: Presentation): boolean {
  return !verbose && severity === 'info' && FOLDED_CODES.has(code);
}

const SEVERITIES = ['error', 'warning', 'info'];

/** Lower is graver. A finding with no impact comes last among those of its severity. */
export function gravityOf({ severity, impact }: Diagnostic): number {
  return SEVERITIES.indexOf(severity) * (IMPACTS.length + 1) + (impact ? IMPACTS.indexOf(impact) : IMPACTS.length);
}

import type { CheckResult, Diagnostic } from '../../src/findings/result.ts';
import { failingReleases, judgeFindings, nodeFindings } from '../../src/verify/findings.ts';
import { parseVersion } from '../../src/versions/index.ts';
import type { RealRuns } from './real-runs.ts';

export interface Comparison {
  /** The promised releases that ran. */
  ran: string[];
  /** Those on which an entry failed that works on some release. */
  failed: string[];
  /** Those on which, by an error of the check, loading fails. */
  predicted: string[];
  /** Errors in code that loading the entries does not run, which these runs can neither confirm nor refute. */
  beyondLoading: number;
  /** Whether a failure was traced to the very place of an error. */
  isPlaced: boolean;
  outcome: 'both-pass' | 'both-fail' | 'partly' | 'miss' | 'false-alarm' | 'unchecked';
}

/** Compares the errors of a check with real runs of the same files. Warnings count for nothing. */
export function compareVerdicts(checked: CheckResult, { verified, entryFiles }: RealRuns): Comparison {
  const result = { ...checked, diagnostics: checked.diagnostics.filter(({ severity }) => severity === 'error') };
  const [pkg] = result.packages;
  const ran = verified.releases
    .filter(({ reasons, unavailable }) => !unavailable && !reasons.includes('control'))
    .map(({ version }) => version);
  const failed = ran.filter((version) =>
    verified.entries.some(({ verdict, runs }) => verdict === 'failed' && runs[version]?.passed === false),
  );
  if (!pkg || result.faults.length > 0) {
    return { ran, failed, predicted: [], beyondLoading: 0, isPlaced: false, outcome: 'unchecked' };
  }

  const errors = nodeFindings(result, pkg);
  const atLoad = errors.filter((error) => error.impact === 'load' && isExercised(error, entryFiles));
  const predicted = ran.filter((version) =>
    atLoad.some((error) => failingReleases(error, pkg).has(parseVersion(version) ?? -1)),
  );
  const isPlaced = judgeFindings(result, pkg, verified.entries).some(({ confirmedOn }) => confirmedOn.length > 0);
  const beyondLoading = errors.length - atLoad.length;
  return { ran, failed, predicted, beyondLoading, isPlaced, outcome: outcomeOf(failed, predicted) };
}

/** `verify` loads no file that only a deep import reaches, runs no install script, and only parses a `bin`. */
function isExercised(
  { effect = '', code, trace = [] }: Diagnostic,
  entryFiles: ReadonlySet<string | undefined>,
): boolean {
  if (effect.startsWith('Starting')) return code === 'sdk_version_syntax' && trace.length <= 1;
  const [, file] = /^Importing (\S+) fails/.exec(effect) ?? [];
  return file ? entryFiles.has(file) : !/^(?:Installing|Loading)/.test(effect);
}

function outcomeOf(failed: readonly string[], predicted: readonly string[]): Comparison['outcome'] {
  if (failed.join() === predicted.join()) return failed.length === 0 ? 'both-pass' : 'both-fail';
  if (failed.some((version) => predicted.includes(version))) return 'partly';
  return failed.length === 0 ? 'false-alarm' : 'miss';
}

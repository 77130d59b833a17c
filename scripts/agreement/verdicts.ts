import type { CheckResult } from '../../src/findings/result.ts';
import { failingReleases, judgeFindings, nodeFindings } from '../../src/verify/findings.ts';
import type { VerifiedPackage } from '../../src/verify/index.ts';
import { parseVersion } from '../../src/versions/index.ts';

export interface Comparison {
  /** The promised releases that ran. */
  ran: string[];
  /** Those on which an entry failed that works on some release. */
  failed: string[];
  /** Those on which, by an error of the check, loading fails. */
  predicted: string[];
  /** Errors about functions that loading does not call, which these runs can neither confirm nor refute. */
  beyondLoading: number;
  /** Whether a failure was traced to the very place of an error. */
  isPlaced: boolean;
  outcome: 'both-pass' | 'both-fail' | 'miss' | 'false-alarm' | 'unchecked';
}

/** Compares the errors of a check with real runs of the same files. Warnings count for nothing. */
export function compareVerdicts(checked: CheckResult, verified: VerifiedPackage): Comparison {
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
  const atLoad = errors.filter((error) => Reflect.get(error, 'impact') !== 'call');
  const predicted = ran.filter((version) =>
    atLoad.some((error) => failingReleases(error, pkg).has(parseVersion(version) ?? -1)),
  );
  const isPlaced = judgeFindings(result, pkg, verified.entries).some(({ confirmedOn }) => confirmedOn.length > 0);
  const beyondLoading = errors.length - atLoad.length;
  return { ran, failed, predicted, beyondLoading, isPlaced, outcome: outcomeOf(failed, predicted) };
}

/** To agree that a package breaks, both sides must name the same release. */
function outcomeOf(failed: readonly string[], predicted: readonly string[]): Comparison['outcome'] {
  if (failed.length === 0) return predicted.length === 0 ? 'both-pass' : 'false-alarm';
  return failed.some((version) => predicted.includes(version)) ? 'both-fail' : 'miss';
}

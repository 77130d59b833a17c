export type Severity = 'error' | 'warning' | 'info';

/** An entry of rules/messages.yaml, without its documentation. */
export interface Message {
  /** What users see and configure. Several wordings may share one. */
  code: string;
  title: string;
  group: string;
  /** The default. */
  severity: Severity;
  /** `hasFix`: the diagnostic can carry a `raise` or an `edit` fix. `needsFix`: it should, and does not yet. */
  fix: 'hasFix' | 'needsFix' | 'noFix' | 'needsEvaluation';
  problem: string;
  correction: string;
}

import type { Location } from '../findings/result.ts';
import type { Fault } from '../text/input-error.ts';

/** Plain data: `verify --format json` prints it. Paths are POSIX, and relative to the verified folder. */
export interface Verification {
  /** `incomplete`: a release could not be had, or a package could not be installed. */
  status: 'passed' | 'failed' | 'incomplete';
  packages: VerifiedPackage[];
  faults: Fault[];
}

export interface VerifiedPackage {
  name?: string;
  directory: string;
  /** Why nothing of it was run. */
  skipped?: string;
  /** The promised releases of Node.js. */
  range?: string;
  releases: Release[];
  entries: VerifiedEntry[];
  findings: JudgedFinding[];
  typescript?: Compilation;
  notes: string[];
}

/**
 * `floor`: the lowest of a stretch of the range. `finding`: a static finding says that it fails. `remedy`: the lowest
 * of the range that the check proposes. `stand-in`: it replaces a release with no binary. `control`: it is outside
 * the range, and only shows whether an entry works anywhere.
 */
export type Reason = 'floor' | 'major' | 'newest' | 'finding' | 'remedy' | 'named' | 'stand-in' | 'control';

export interface Release {
  version: string;
  reasons: Reason[];
  /** Where the binary came from: `running`, `cache`, `registry`, or the name of a version manager. */
  source?: string;
  /** Why it could not be had. */
  unavailable?: string;
}

export interface VerifiedEntry {
  kind: 'require' | 'import' | 'bin' | 'command';
  /** A specifier, the name of a `bin`, or the command line. */
  name: string;
  /** The pattern in `exports` that covers it. */
  pattern?: string;
  /** `fails-everywhere`: it works on no release that was tried, so the range is not the cause. */
  verdict: 'passed' | 'failed' | 'fails-everywhere' | 'skipped';
  /** Why it was skipped. */
  reason?: string;
  /** By version. A release that the package does not offer the entry to has none. */
  runs: Record<string, Run>;
}

export type Run = { passed: true } | Failure;

export interface Failure {
  passed: false;
  /** The first lines of the error. */
  lines: string[];
  /** The stack, innermost first, without the frames of Node.js itself. Paths are relative to the package. */
  stack: { file: string; line: number; column?: number }[];
}

export interface JudgedFinding extends Location {
  code: string;
  message: string;
  /** The releases that failed at this finding. With none it may still be true: loading runs few functions. */
  confirmedOn: string[];
}

export interface Compilation {
  /** The declared range, or else the one that the check worked out. */
  range: string;
  /** A floor that is not declared fails nothing. */
  declared: boolean;
  version?: string;
  /** `fails-everywhere`: the newest TypeScript gives the same errors. */
  verdict: 'passed' | 'failed' | 'fails-everywhere' | 'unavailable';
  /** The compiler's errors, or why it could not be had. */
  lines: string[];
}

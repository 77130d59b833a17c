import type { Severity } from '../project/model.ts';
import type { Fault } from '../text/input-error.ts';
import type { Impact } from './impact.ts';

export interface CheckOptions {
  /** A package, a workspace root, a file in one, or a `.tgz`. Default: `.`. */
  path?: string;
  /** What relative paths start from. Default: the working directory. */
  cwd?: string;
  /** Ranges that replace the declared ones, by SDK: `{ node: '>=18' }`. */
  sdk?: Readonly<Record<string, string>>;
  /** Text to use instead of what is on disk, by path. The files need not exist. */
  overlay?: Readonly<Record<string, string>>;
  /** Files to check as entry points, whether or not they ship. */
  include?: readonly string[];
  /** `false` refuses the `rules` of the configuration, which are code from the project. Default: `true`. */
  customRules?: boolean;
  /** `false`: the disk cache is neither read nor written. It changes no result. */
  cache?: boolean;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export interface Progress {
  /** The name or the folder of the package being checked. */
  package: string;
  done: number;
  total: number;
  /** The dependency in hand, if any. `done` and `total` then count the package's imports of other packages. */
  dependency?: string;
}

/** Plain data. Every `file` and `directory` in it is POSIX, and relative to `root`. */
export interface CheckResult {
  /** The checked folder, absolute. */
  root: string;
  /** By file, position and code. */
  diagnostics: Diagnostic[];
  /** What could not be checked. With any, the run has not passed. */
  faults: Fault[];
  /** Remarks that do not fail the run, such as a source map that was ignored. */
  notes: string[];
  packages: PackageSummary[];
  /** The text of each file that a diagnostic stands in, as it was checked. */
  sources: Record<string, string>;
}

/** Lines and columns count from 1, columns in UTF-16 code units. The end is exclusive. */
export interface Location {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface Diagnostic extends Location {
  code: string;
  severity: Severity;
  message: string;
  sdk?: string;
  feature?: string;
  /** The releases that have the feature, as a semver range, or for browsers as in `chrome >= 92, safari >= 15.4`. */
  available?: string;
  /** How it fails. `opt-in` and `silent` findings are warnings at most, unless the configuration raises their code. */
  impact?: Impact;
  /** The impact in words: "Importing the package fails on 14.0.0." */
  effect?: string;
  /** The imports and calls on one shortest way from an entry point. The last step is the use. */
  trace?: RelatedLocation[];
  related?: RelatedLocation[];
  fixes?: Fix[];
  /** Why there is no `edit` among the fixes, although the feature has a recipe. */
  notRewritten?: string;
  /** The place in the shipped file, when a source map led from there to this source file. */
  generated?: { file: string; line: number; column: number };
}

export interface RelatedLocation extends Location {
  message: string;
}

export interface Fix {
  /** `raise` the constraint, `suppress` the finding here, or `edit` the code and keep the floor. */
  kind: 'raise' | 'suppress' | 'edit';
  title: string;
  edits: TextEdit[];
  /** It keeps the meaning only if a probable use really is one of the built-in method. */
  assumesBuiltIn?: boolean;
}

export interface TextEdit extends Location {
  newText: string;
}

export interface PackageSummary {
  name?: string;
  directory: string;
  /** Why it was not checked. */
  skipped?: string;
  /** How many files were checked. */
  files: number;
  sdks: SdkSummary[];
  /** Absent for a package that was skipped. */
  coverage?: Coverage;
  /** The packages of its workspace that it depends on, each at its key in the manifest. */
  siblings?: (Location & { name: string; directory: string })[];
}

/** What a pass rests on. Every shipped file of code is in one of the first two lists. */
export interface Coverage {
  checked: string[];
  skipped: { file: string; reason: string }[];
  /** What the manifest promises or relies on that has no entry in `sdks`, such as `engines.bun`. */
  unchecked: { name: string; reason: string }[];
}

export interface SdkSummary {
  sdk: string;
  /** For people: `Node.js`. */
  title: string;
  /** The range that was checked; `*` when none is declared. */
  range: string;
  /** The releases that `range` came to, where it is a query such as `defaults`. */
  resolved?: string;
  origin: 'manifest' | 'option' | 'running' | 'missing';
  /** Where the promise is written, or would be. A `version` is a bare minimum, such as `minAppVersion`. */
  constraint?: {
    file: string;
    key: string[];
    notation: 'range' | 'version' | 'query';
    /** It is an entry of a workspace's catalog, which other packages may use, so no fix writes it. */
    shared?: boolean;
  };
  /** The oldest release that the data describes. Nothing is known of what older ones lack. */
  knownFrom?: string;
  /** Why nothing could be checked against this SDK, and the command that would change that. */
  unchecked?: string;
  /**
   * For TypeScript, if the package publishes typings: how many of their files were read, and whether the promise is about
   * them alone. `impliedBy` is the field that `range` follows from, where `constraint` is not written yet.
   */
  typings?: { files: number; isAlone: boolean; impliedBy?: string };
  /** The widest range inside `range` that only probable and optional obstacles touch; `null` when there is none. */
  passing: string | null;
  /** Every use that rules out a release in `range`, also those that another diagnostic stands for. */
  obstacles: Obstacle[];
}

export interface Obstacle extends Location {
  code: string;
  feature: string;
  title: string;
  /** The releases that reach the use and lack the feature, as a semver range. */
  failing: string;
  /** It rests on a name alone. */
  probable: boolean;
  impact?: Impact;
  /** It is opt-in, or a missing property that is only passed on. */
  optional?: boolean;
  replacement?: string;
}

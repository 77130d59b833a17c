// The producers of diagnostics that an expectation file can run against. They know nothing of markers.
import type { Location, RelatedLocation } from '../../findings/result.ts';
import type { Fault } from '../../text/input-error.ts';

/** A producer of diagnostics. Its `name` is the one in the markers that it answers to, so several may share one. */
export interface FrontEnd {
  name: string;
  run(project: TestProject): Promise<Findings>;
}

/** What a front end is run on. */
export interface TestProject {
  /** Absolute and real, with forward slashes. */
  root: string;
  /** The text of each file under test, by POSIX path relative to `root`. In place, the first is the one to report on. */
  files: ReadonlyMap<string, string>;
  /** `true`: `files` are laid over what is on disk, in the package around `root`. `false`: they are all of `root`. */
  inPlace: boolean;
  /** Ranges that replace the declared ones. */
  sdk?: Readonly<Record<string, string>>;
}

/** Every `file` is POSIX, and relative to the project's root. */
export interface Findings {
  diagnostics: readonly Finding[];
  faults: readonly Fault[];
}

export interface Finding extends Location {
  code: string;
  message: string;
  related?: readonly RelatedLocation[];
}

/** The front end that a code belongs to, where nothing else says. */
export function frontEndOf(code: string): 'tsc' | 'sdkcheck' {
  return /^TS\d+$/.test(code) ? 'tsc' : 'sdkcheck';
}

import type { CompilerOptions } from 'typescript/sync';
import type { PackageRoot } from '../../project/package-root.ts';
import type { Target } from '../../sdk/target.ts';
import type { Fault } from '../../text/input-error.ts';
import type { ResolvedFile, Resolver } from '../resolver.ts';

/** A package's folder, with the target that is to load it. */
export interface TargetRoot extends PackageRoot {
  target: Target;
}

/** The files of a package as one target sees them. */
export interface Layout {
  target: Target;
  /** Every file of code that ships, and every source of one, by path. */
  files: ReadonlyMap<string, CodeFile>;
  entries: Entry[];
  /** Shipped declaration files. */
  declarations: string[];
  /** Entry points that are not built yet, and the like. They keep the run from passing. */
  faults: Fault[];
  notes: string[];
  /** Resolves specifiers among the package's own files: a built-in module or a dependency leads to none. */
  resolver: Resolver;
}

export interface Entry extends ResolvedFile {
  /** `script`: an install script runs it. `included`: the caller asked for it. */
  via: 'main' | 'exports' | 'bin' | 'script' | 'included';
  /** A pattern in `exports` covers it, which lays it open but does not say that anyone loads it. */
  isMatched?: boolean;
  /** The manifest names it for browsers alone. */
  isForBrowsers?: boolean;
}

export interface CodeFile {
  path: string;
  language: 'js' | 'jsx' | 'ts' | 'tsx';
  /** What it, or its output, runs as. `undecided`: neither extension nor manifest says, so its syntax does. */
  format: 'commonjs' | 'module' | 'undecided';
  /**
   * How it could be loaded when no import visibly leads to it. `importable`: by a deep import. `private`: only by a
   * computed path, as `exports` hides it. `foreign`: it is for a browser, a bundler, a test runner or a reader.
   */
  role: 'importable' | 'private' | 'foreign';
  /** Present when the file does not run as it is, but is compiled first. */
  build?: Build;
}

export interface Build {
  /** `tsc`: `options` decide what is emitted. `other`: a bundler or a loader, whose settings are unknown. */
  compiler: 'tsc' | 'other';
  options: CompilerOptions;
  tsconfig?: string;
  /** What `tsc` emits for it, built yet or not. */
  outputs: string[];
  /** It has no output: whatever loads it must compile it. */
  shipsAsIs?: boolean;
}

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
  /** The code that ships or, before a build, will be compiled to ship. Each file is either checked or named as skipped. */
  accountable: readonly string[];
  /** Scripts that a page of the package loads. */
  pageScripts: ReadonlySet<string>;
  /** The build folder that a path leads into, if that is still to be built. */
  unbuiltFolderOf(path: string): string | undefined;
  /** Entry points that are not built yet, and the like. They keep the run from passing. */
  faults: Fault[];
  notes: string[];
  /** Resolves specifiers among the package's own files: a built-in module or a dependency leads to none. */
  resolver: Resolver;
}

export interface Entry extends ResolvedFile {
  /** `script`: an install script runs it. `included`: the caller asked for it. */
  via: 'main' | 'exports' | 'bin' | 'script' | 'included';
  /** A pattern in `exports` matches it: it can be imported, but nothing says that it is. */
  isMatched?: boolean;
  /** The manifest names it for browsers alone. */
  isForBrowsers?: boolean;
  /** That pattern gives it a name other than its path, which is done only for what users are meant to import. */
  isMapped?: boolean;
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
  /** Why a `foreign` file is taken to be so. */
  exclusion?: Exclusion;
  /** Present when the file does not run as it is, but is compiled first. */
  build?: Build;
}

/** A reason not to check a file that nothing is seen to load. */
export interface Exclusion {
  /**
   * What it rests on. `manifest`: package.json names the file for another consumer. `tooling`: it is a test or a tool's
   * setting. `name` and `folder`: a naming convention, which any evidence that the file is loaded overrules.
   */
  evidence: 'manifest' | 'tooling' | 'name' | 'folder';
  /** For people: `a test`. */
  reason: string;
  /** For `folder`, the deepest one with such a name. Absolute. */
  folder?: string;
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

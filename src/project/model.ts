import type { CompilerOptions } from 'typescript/sync';
import type { Fault } from '../text/input-error.ts';
import type { Span } from '../text/lines.ts';
import type { ReleaseSet } from '../versions/index.ts';

// Every path in this model is absolute and real, with forward slashes on every platform, as the compiler spells them.

/** What one run checks. */
export interface Project {
  /** The folder that reported paths are relative to. */
  root: string;
  packages: Package[];
  skipped: { directory: string; name?: string; reason: string }[];
  /** Packages of a workspace that could not be read. The others are still checked. */
  faults: Fault[];
  /** The one file to report on, when the path named a file. */
  only?: string;
  /** The one folder to report on, when the path named a folder inside a package. */
  within?: string;
  /** The tarball that `root` was unpacked from. */
  archive?: string;
  /** Removes what was unpacked. */
  dispose(): void;
}

export interface Package {
  directory: string;
  name?: string;
  manifest?: JsonFile;
  config: Config;
  floors: Floor[];
  layout: Layout;
}

export interface JsonFile {
  path: string;
  text: string;
  value: Record<string, unknown>;
  /** Where a key or its value stands in `text`. */
  spanOf(key: readonly (string | number)[], part?: 'key' | 'value'): Span | undefined;
}

/** One promise of a package. */
export interface Floor {
  /** `node`, `vscode`, a package's name, or the name of a configured SDK. */
  sdk: string;
  kind: 'engine' | 'peer' | 'dependency' | 'configured';
  /** `missing`: the manifest promises nothing, and `promised` is every release. `running`: there is no manifest. */
  origin: 'manifest' | 'option' | 'running' | 'missing';
  /** As written; `*` when missing. */
  range: string;
  promised: ReleaseSet;
  /**
   * Where the promise is written, or would be. A `version` is a bare minimum, such as `minAppVersion`. A `prefix` stands
   * before `range` in the value, as in `workspace:^1.2` or `npm:other@^1.2`.
   */
  constraint?: { file: JsonFile; key: string[]; notation: 'range' | 'version'; prefix?: string };
}

export interface Layout {
  /** Every file of code that ships, and every source of one, by path. */
  files: ReadonlyMap<string, CodeFile>;
  entries: Entry[];
  /** Shipped declaration files. */
  declarations: string[];
  /** Entry points that are not built yet, and the like. They keep the run from passing. */
  faults: Fault[];
  notes: string[];
  /** The package's own files that a specifier leads to: none for a built-in module or a dependency. */
  resolve(specifier: string, from: string, how: 'require' | 'import'): Target[];
}

/** A file, and the releases that are led to it: those with every feature of `needs` and none of `unless`. */
export interface Target {
  file: string;
  needs: readonly string[];
  unless: readonly string[];
}

export interface Entry extends Target {
  /** `script`: an install script runs it. `included`: the caller asked for it. */
  via: 'main' | 'exports' | 'bin' | 'script' | 'included';
  /** A pattern in `exports` covers it, which lays it open but does not say that anyone loads it. */
  isMatched?: boolean;
}

export interface CodeFile {
  path: string;
  language: 'js' | 'jsx' | 'ts' | 'tsx';
  /** What it, or its output, runs as. `undecided`: neither extension nor manifest says, so its syntax does. */
  format: 'commonjs' | 'module' | 'undecided';
  /**
   * How it could be loaded when no import visibly leads to it. `open`: by a deep import. `sealed`: only by a computed
   * path, as `exports` hides it. `foreign`: it is for a browser, a bundler, a test runner or a reader.
   */
  standing: 'open' | 'sealed' | 'foreign';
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

export type Severity = 'error' | 'warning' | 'info';

/** The configuration, with defaults filled in and paths resolved. */
export interface Config {
  /** The file that holds it. */
  file?: string;
  severity: Readonly<Record<string, Severity | 'off'>>;
  /** Features that are taken to be present everywhere. */
  polyfills: readonly string[];
  ignores(path: string): boolean;
  /** The floor that configuration sets for this file instead of the package's. */
  floorFor(path: string, sdk: string): string | undefined;
  /** Functions that vouch for releases, by name: a call is true on `range`, or from the version in that argument on. */
  guards: Readonly<Record<string, { sdk: string; range: string } | { sdk: string; argument: number }>>;
  /** Modules whose default export is a rule, or an array of rules. */
  rules: readonly string[];
  /** Handed to rules as it is, by rule name. */
  settings: Readonly<Record<string, unknown>>;
  /** Whether the package's own `@deprecated` and `@experimental` declarations are reported too. */
  ownDeclarations: boolean;
  /** Which `dependencies` are checked like peers. */
  dependencies: boolean | readonly string[];
  sdks: readonly ConfiguredSdk[];
}

export interface ConfiguredSdk {
  name: string;
  floor: { file: string; key: string[] };
  /** A package's name, or the path of a declaration file. */
  typings?: string;
  changelog?: string;
}

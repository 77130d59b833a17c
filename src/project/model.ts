import type { Severity } from '../catalogue/message.ts';
import type { Fault } from '../text/input-error.ts';
import type { Span } from '../text/lines.ts';
import type { ConstraintForm, ReleaseSet } from '../versions/index.ts';
import type { PackageRoot } from './package-root.ts';

// Every path in this model is absolute and real, with forward slashes on every platform, as the compiler spells them.

/** What one run checks. */
export interface Project {
  /** The folder that reported paths are relative to. */
  root: string;
  packages: Package[];
  isWorkspace?: boolean;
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
  /** Where it is, and what of it ships. */
  root: PackageRoot;
  /** Remarks on its manifest or configuration that do not fail the run. */
  notes: string[];
}

export interface JsonFile {
  path: string;
  text: string;
  value: Record<string, unknown>;
  /** Where a key or its value stands in `text`. */
  spanOf(key: readonly (string | number)[], part?: 'key' | 'value'): Span | undefined;
  /** Where in `text` a key of `value` is written, if that can be elsewhere, as under `publishConfig`. */
  writtenKey?(key: readonly string[]): string[];
}

/** One promise of a package. */
export interface Floor {
  /** `node`, `vscode`, a package's name, or the name of a configured SDK. */
  sdk: string;
  /** `typings`: it holds for the published declarations alone, as `typeScriptVersion` does. */
  kind: 'engine' | 'peer' | 'dependency' | 'configured' | 'typings';
  /** `missing`: the manifest promises nothing, and `promised` is every release. `running`: there is no manifest. */
  origin: 'manifest' | 'option' | 'running' | 'missing';
  /** As written; `*` when missing. */
  range: string;
  promised: ReleaseSet;
  /** Of a query, the part of `promised` that does not move with time. A failure outside it is only a warning. */
  fixed?: ReleaseSet;
  /** Why the promise cannot be checked. */
  unchecked?: string;
  note?: string;
  /**
   * Where the promise is written, or would be. A `version` is a bare minimum, such as `minAppVersion`. A `prefix` stands
   * before `range` in the value, as in `workspace:^1.2` or `npm:other@^1.2`. A `shared` one is an entry of a catalog.
   */
  constraint?: { file: JsonFile; key: string[]; notation: ConstraintForm; prefix?: string; shared?: boolean };
  /** The key of the manifest that implies the promise where none is written, such as a range in `typesVersions`. */
  impliedBy?: readonly (string | number)[];
}

export type { Severity };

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
  /** The SDKs that configuration sets a floor of for this file. */
  floorNames(path: string): string[];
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
  /** Where it has the queries that take the place of a browserslist. */
  browsers?: { file: JsonFile; key: string[] };
}

export interface ConfiguredSdk {
  name: string;
  floor: { file: string; key: string[] };
  /** A package's name, or the path of a declaration file. */
  typings?: string;
  changelog?: string;
}

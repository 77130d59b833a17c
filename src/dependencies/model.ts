import type { Source } from '../analysis/program/source.ts';
import type { Interpreter } from '../analysis/values/interpreter.ts';
import type { Shortfall } from '../findings/finding.ts';
import type { CodeFile, Layout } from '../modules/index.ts';
import type { Disk, InstalledPackage } from '../project/index.ts';
import type { Need } from '../rule/index.ts';
import type { Span } from '../text/lines.ts';
import type { ReleaseSet } from '../versions/index.ts';

/** A file of a dependency that another package imports, with all that it loads from its own package. */
export interface DependencyModule {
  pkg: InstalledPackage;
  entry: string;
}

/** Parses a module and sets the rules up for it. The pipeline supplies this. */
export type Analyse = (layout: Layout, pkg: InstalledPackage, disk: Disk) => Analysis;

export interface Analysis {
  interpreter: Interpreter;
  /** Runs the rules on a file, and returns what they say that it needs. */
  needsIn(source: Source): Need[];
  /** The promised releases that lack a need and may get to it, if there are any. */
  shortfallOf(need: Need): (Shortfall & { id: string }) | undefined;
}

/** What a module's user does that makes a place in it run, with no handler on the way to catch a failure there. */
export interface Trigger {
  /** The export that is called, as keys from the module's exports: `['copy']`. Absent: the module is loaded. */
  call?: readonly string[];
  releases: ReleaseSet;
  /** The place is on the main path, but an early `return` or an empty loop may skip it. */
  isProbable: boolean;
  /** A failure comes out as a rejected promise. */
  rejects: boolean;
}

/** In a summary, `file` is relative to the package. */
export interface Place {
  file: string;
  span: Span;
}

/** A use of a feature that some promised release lacks. */
export interface Cause extends Place {
  feature: string;
  title: string;
  available: ReleaseSet;
}

/** An import of another package. */
export interface Request extends Place {
  specifier: string;
  how: 'static' | 'require' | 'dynamic';
  triggers: Trigger[];
  /** Only `import` declarations lead to it from the entry, so its top-level `await` is the module's too. */
  isLinked: boolean;
}

/** A place that calls an export of another package, or passes it on as an export of its own. */
export interface Call extends Place {
  triggers: Trigger[];
}

/** What the files of one module say, whatever the packages that it imports do. It is cached. */
export interface Summary {
  /** What the loader goes by. Absent if the entry could not be read. */
  entry?: { declared: CodeFile['format']; moduleSyntax?: Place };
  /** A top-level `await` in the entry or in a file that it imports. */
  topLevelAwait?: Place;
  /** The releases of a trigger are those that fail. */
  failures: { cause: Cause; triggers: Trigger[] }[];
  requests: Request[];
  /** The features that loading it polyfills, by id. */
  polyfills: Record<string, ReleaseSet>;
  /** The files that could not be read or parsed. */
  unread: { file: string; problem: string }[];
}

/** A failure of a module, in its own files or in a package that it imports. Paths are absolute. */
export interface Failure extends Trigger {
  cause: Cause;
  /** The packages from the module's own to the one with the cause, each with the place that leads on or fails. */
  chain: readonly (Place & { pkg: InstalledPackage })[];
}

/** A summary, composed with those of all that the module imports. */
export interface Behaviour {
  /** The folder of the module's package. Absent if none of its code was read. */
  directory?: string;
  topLevelAwait?: Failure['chain'];
  failures: readonly Failure[];
  polyfills: ReadonlyMap<string, ReleaseSet>;
}

// This folder says what an SDK and a target are, has the changelog format, and a folder for each kind of SDK.
// It knows nothing of packages or syntax trees.
import type { Changelog, Feature } from './changelog.ts';
import type { ReleaseSet, Version } from '../versions/index.ts';

/** All that analysis knows of something that a package promises a version of. */
export interface Sdk {
  readonly name: string;
  /** For people: `Node.js`. */
  readonly title: string;
  readonly changelog: Changelog;
  /** The oldest release that its changelog describes. Whatever is in that one is taken to be in older ones too. */
  readonly knownFrom?: Version;
  /** The application that embeds it, such as `vscode`. The changelog is then dated in the versions of that host. */
  readonly host?: string;
  /** What an import of one of its modules may start with, such as `node:`. */
  readonly prefix?: string;
  /** Whether the changelog lists every release, so that a version which it leaves out does not exist. */
  readonly listsEveryRelease: boolean;
  /** Values that tell the release, by API path. */
  readonly versionValues: Readonly<Record<string, (release: Version) => string>>;
  /** The names of functions that say whether the SDK is at least the version that they are given. */
  readonly versionPredicates: ReadonlySet<string>;
  /** Values that are truthy just where a feature is available, by API path, or as a call of one with a string. */
  readonly featureValues: Readonly<Record<string, string>>;
  /** Values that are the same on every release, by API path or as `typeof` of one. Those of other platforms are `undefined`. */
  readonly fixedValues: ReadonlyMap<string, string | undefined>;
  /** Features that depend on the operating system or on how the process was started, so that a test goes either way. */
  readonly sometimesAbsent: ReadonlySet<string>;
  /** Values whose absence is harmless unless code reads a member of them. */
  readonly harmlessWhenAbsent: ReadonlySet<string>;
  /** Booleans that say which role the code has. Where one is absent, a test of it quietly takes the wrong branch. */
  readonly roleFlags?: ReadonlySet<string>;
  /** What `typeof` can give only where a feature is available. */
  readonly typeFeatures: ReadonlyMap<string, string>;
  /** Packages that export one of its modules as it is, but for patches. */
  readonly wrappers: ReadonlyMap<string, string>;
  /** The assumed value of an imported flag such as `isBrowser`, matched by name. */
  readonly platformFlags: readonly (readonly [name: RegExp, value: boolean])[];
  /** Flags that tell some releases from others, such as `isSafari`. */
  readonly releaseFlags?: readonly ReleaseFlag[];
  /** Globals that only code for another platform reads with no test. */
  readonly foreignGlobals: readonly string[];
  /** Globals that it took over from another platform, so that a test of one no longer tells the two apart. */
  readonly borrowedGlobals?: readonly string[];
  /** Methods, as `owner.name`, that say whether a release would take a command-line flag, or was given it. */
  readonly flagTests?: ReadonlyMap<string, 'accepted' | 'given'>;
  /** Classes, such as `Array`, whose instances occur in code that never names them. */
  readonly commonClasses: readonly string[];
  /**
   * For each class whose instances code receives without naming it, a pattern that the text of such code matches. With
   * no table, any class of an imported module may occur.
   */
  readonly classSigns?: ReadonlyMap<string, RegExp>;
  /**
   * Whether an instance comes only from the SDK at run time. If so, one that is typed as a class which a release lacks
   * is a stand-in there, and its members are not held against that release.
   */
  readonly hasStandIns: boolean;
  /** The exceptions: a browser with no `HTMLDialogElement` still makes a `<dialog>`, which has none of its members. */
  readonly withoutStandIns?: RegExp;
  /** Whether to ask for the type of a receiver even for a member that is only deprecated or experimental. */
  readonly findsStatusByType?: boolean;
  /** Whether a declaration file is part of its typings. */
  declares(path: string): boolean;
  /** Whether importing a package installs the feature. */
  installs(specifier: string, feature: Feature): boolean;
}

/** The assumed value of a flag that is tested and cannot be worked out, matched by its dotted name. */
export interface ReleaseFlag {
  name: RegExp;
  mayBeTrue: ReleaseSet;
  mayBeFalse: ReleaseSet;
}

/** Whether an instance of this class is a stand-in on the releases that lack the class. */
export function mayStandIn({ hasStandIns, withoutStandIns }: Sdk, id: string): boolean {
  return hasStandIns && !withoutStandIns?.test(id);
}

/** The module of an SDK that a specifier names. */
export function moduleOf(sdk: Sdk, specifier: string): { feature: Feature; prefixed: boolean } | undefined {
  const prefixed = sdk.prefix !== undefined && specifier.startsWith(sdk.prefix);
  const feature = sdk.changelog.module(prefixed ? specifier.slice(sdk.prefix.length) : specifier);
  return feature && (prefixed || !feature.data.prefixOnly) ? { feature, prefixed } : undefined;
}

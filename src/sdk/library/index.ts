// What libraries and hosts of plugins have in common as SDKs. Their features and dates are in changelogs.
import type { Changelog } from '../changelog.ts';
import { formatVersion, parseRange, ReleaseSet } from '../../versions/index.ts';
import type { Sdk } from '../sdk.ts';
import conventions from './conventions.json' with { type: 'json' };

const TITLES = new Map(Object.entries(conventions.titles));

export const titleOf = (name: string): string => TITLES.get(name) ?? name;

const REPLACED = new Map(Object.entries(conventions.replacedApi).map(([name, range]) => [name, parseRange(range)]));

/** The releases that have none of a library's earlier API. */
export const releasesWithNewApi = (name: string): ReleaseSet => REPLACED.get(name) ?? ReleaseSet.none;

/** An SDK that is imported as a package: a peer, or the API of a host application. */
export function librarySdk(
  name: string,
  changelog: Changelog,
  typings?: { module: string; declares: Sdk['declares'] },
): Sdk {
  const module = typings?.module ?? name;
  const versionPaths = [
    ...conventions.versionExports.map((key) => `${module}.${key}`),
    `${module}/package.json.version`,
    // An entry that says what it holds is dated as well.
  ].filter((path) => changelog.get(path)?.data.value === undefined);
  return {
    name,
    title: titleOf(name),
    changelog,
    listsEveryRelease: false,
    versionValues: Object.fromEntries(versionPaths.map((path) => [path, formatVersion])),
    versionPredicates: new Set(conventions.versionPredicates),
    featureValues: {},
    fixedValues: new Map(),
    sometimesAbsent: new Set(),
    harmlessWhenAbsent: new Set(),
    typeFeatures: new Map(),
    wrappers: new Map(),
    platformFlags: [],
    foreignGlobals: [],
    commonClasses: [],
    hasStandIns: false,
    findsStatusByType: true,
    declares: typings?.declares ?? (() => false),
    installs: () => false,
  };
}

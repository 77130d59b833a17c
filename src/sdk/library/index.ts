import type { Changelog } from '../changelog.ts';
import { formatVersion } from '../../versions/index.ts';
import type { Sdk } from '../sdk.ts';

const TITLES: Readonly<Record<string, string>> = { vscode: 'VS Code', react: 'React', obsidian: 'Obsidian' };
/** The exports under which libraries give their own version. */
const VERSION_EXPORTS = ['version', 'VERSION', 'apiVersion'];

/** An SDK that is imported as a package: a peer, or the API of a host application. */
export function librarySdk(
  name: string,
  changelog: Changelog,
  typings?: { module: string; declares: Sdk['declares'] },
): Sdk {
  const module = typings?.module ?? name;
  const versionPaths = [...VERSION_EXPORTS.map((key) => `${module}.${key}`), `${module}/package.json.version`];
  return {
    name,
    title: Object.hasOwn(TITLES, name) ? (TITLES[name] as string) : name,
    changelog,
    listsEveryRelease: false,
    versionValues: Object.fromEntries(versionPaths.map((path) => [path, formatVersion])),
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

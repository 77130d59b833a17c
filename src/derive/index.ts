// `sdkcheck changelog`: derives a changelog by comparing the typings of a package's releases. No check depends on it.
import { resolve } from 'node:path';
import { flatName, isPackageName } from '../project/package-names.ts';
import { InputError } from '../text/input-error.ts';
import { formatVersion, parseVersion } from '../versions/index.ts';
import { writeChangelog } from './changelog-file.ts';
import { localEditions, publishedEditions } from './published-releases.ts';
import { featuresOf } from './features.ts';
import { readSnapshots } from './history.ts';
import { PackageCache } from './package-cache.ts';

export interface DeriveOptions {
  /** The package, such as `react` or `@scope/name`. */
  name: string;
  /** The oldest release to read. Default: the oldest that has typings. */
  from?: string;
  /** Unpacked releases to read instead of asking npm, each with a package.json that gives its version. */
  folders?: readonly string[];
  /** The project: npm runs here, and relative paths start here. */
  cwd: string;
  /** The file to write. Default: `api-changelog/<name>.json`. */
  output?: string;
  /** Gets one line for each step. */
  onProgress?: (message: string) => void;
}

export interface DeriveResult {
  /** The absolute path of the changelog. */
  file: string;
  /** The minor releases that were read, ascending. */
  releases: string[];
  /** How many features it lists. */
  features: number;
}

/** Writes the API changelog of a package, from the typings of each of its minor releases. */
export async function deriveChangelog(options: DeriveOptions): Promise<DeriveResult> {
  const { name, from, folders = [], cwd, onProgress = () => {} } = options;
  if (!isPackageName(name)) throw new InputError({ message: `"${name}" is not the name of a package` });
  const oldest = from === undefined ? 0 : parseVersion(from);
  if (oldest === undefined) throw new InputError({ message: `"${from}" is not a version, such as 2.1` });

  const editions =
    folders.length > 0
      ? localEditions(folders, oldest, cwd)
      : await publishedEditions(name, oldest, new PackageCache(cwd, onProgress));
  if (editions.length === 0) {
    throw new InputError({ message: `no release of ${name}${from ? ` from ${from} on` : ''} has typings` });
  }

  const snapshots = readSnapshots(name, editions, onProgress);
  const features = featuresOf(snapshots);
  const file = resolve(cwd, options.output ?? `api-changelog/${flatName(name)}.json`);
  const listed = snapshots.flatMap(({ edition }, i) =>
    i === 0 ? [edition.version, ...edition.releases] : edition.releases,
  );
  const releases = [...new Set(listed)].map(formatVersion);
  await writeChangelog(file, { version: 1, sdk: name, releases, features: Object.fromEntries(features) });
  return { file, releases: snapshots.map(({ edition }) => formatVersion(edition.version)), features: features.length };
}

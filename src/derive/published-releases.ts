import { resolve } from 'node:path';
import { typingsEntries } from '../modules/declaration-entries.ts';
import { typingsPackage } from '../project/package-names.ts';
import { InputError } from '../text/input-error.ts';
import { formatVersion, makeVersion, parseVersion, versionParts, type Version } from '../versions/index.ts';
import type { PackageCache } from './package-cache.ts';
import { codeEntries, codeFiles, readManifest } from './package-folder.ts';

/** One minor release of an SDK, and the folders that tell what it has. */
export interface Edition {
  /** The first version of the minor. */
  version: Version;
  /** Every known version of it. */
  releases: Version[];
  typings: string;
  /** The package itself, unless a host supplies the SDK. */
  code?: string;
}

/** The last patch of each minor from `from` on, with its own typings or else those of `@types`. */
export async function publishedEditions(name: string, from: Version, cache: PackageCache): Promise<Edition[]> {
  const typingsName = typingsPackage(name);
  const own = minorsOf(await cache.versions(name));
  const separate = minorsOf(await cache.versions(typingsName));
  if (own.length === 0 && separate.length === 0) {
    throw new InputError({ message: `npm finds no stable release of ${name} or of ${typingsName}` });
  }

  const hosted = separate.length > 0 && (await isNamesake(name, own.at(-1), separate[0] as Minor, cache));
  const wanted = (hosted ? separate : own).filter(({ start }) => start >= startOfMinor(from));
  if (!hosted) await cache.download(name, wanted.map(lastPatch));

  const borrowed: string[] = [];
  const editions = wanted.flatMap((minor): Edition[] => {
    const code = hosted ? undefined : cache.folder(name, lastPatch(minor));
    const releases = hosted ? [minor.start] : minor.versions;
    // TypeScript 4.8 starts with 4.8.2, and `>=4.8` must not be blamed for a 4.8.0 that never was.
    const edition = { version: minor.start, releases, code };
    if (code && typingsEntries(code).size > 0) return [{ ...edition, typings: code }];
    const nearest = nearestInMajor(separate, minor);
    if (!nearest) return [];
    // Later patches of a host's typings leak the API of its next release, and there is no code to correct them.
    const patch = hosted ? formatVersion(nearest.versions[0] as Version) : lastPatch(nearest);
    borrowed.push(patch);
    return [{ ...edition, typings: cache.folder(typingsName, patch) }];
  });
  await cache.download(typingsName, borrowed);
  for (const { typings } of editions) await cache.linkDependencies(typings);
  return editions;
}

/** A package that ends before the typings begin, and has nothing to import, is not the SDK: a host such as VS Code is. */
async function isNamesake(name: string, last: Minor | undefined, first: Minor, cache: PackageCache): Promise<boolean> {
  if (!last) return true;
  if (last.start >= first.start) return false;
  await cache.download(name, [lastPatch(last)]);
  const folder = cache.folder(name, lastPatch(last));
  return codeEntries(folder, readManifest(folder), '.').length === 0;
}

/** A release may be given twice: as the package, and as its `@types`. */
export function localEditions(folders: readonly string[], from: Version, cwd: string): Edition[] {
  const given = folders.map((path) => readFolder(resolve(cwd, path)));
  for (const { folder, version, typed } of given) {
    if (typed || given.some((other) => other.typed && startOfMinor(other.version) === startOfMinor(version))) continue;
    throw new InputError({ file: folder, message: 'has no typings, and no other folder has those of its release' });
  }
  const editions = new Map<Version, Edition>();
  for (const { folder, version, typed, runs } of given.sort((a, b) => a.version - b.version)) {
    if (!typed || version < startOfMinor(from)) continue;
    const code = runs
      ? folder
      : given.find((it) => !it.typed && startOfMinor(it.version) === startOfMinor(version))?.folder;
    // The patch number of `@types` counts edits to the typings, and says nothing of the SDK.
    const release = code === folder ? version : startOfMinor(version);
    editions.set(release, { version: release, releases: [release], typings: folder, code });
  }
  return [...editions.values()].sort((a, b) => a.version - b.version);
}

function readFolder(folder: string): { folder: string; version: Version; typed: boolean; runs: boolean } {
  const manifest = readManifest(folder);
  const version = parseVersion(String(manifest.version));
  if (version === undefined) {
    throw new InputError({
      file: resolve(folder, 'package.json'),
      message: '"version" must say which release this is',
    });
  }
  return { folder, version, typed: typingsEntries(folder).size > 0, runs: codeFiles(folder).length > 0 };
}

interface Minor {
  start: Version;
  versions: Version[];
}

function minorsOf(published: string[]): Minor[] {
  const minors = new Map<Version, Version[]>();
  for (const version of published.flatMap((text) => parseVersion(text) || []).sort((a, b) => a - b)) {
    minors.set(startOfMinor(version), [...(minors.get(startOfMinor(version)) ?? []), version]);
  }
  return [...minors].map(([start, versions]) => ({ start, versions }));
}

/** `@types` skips the minors that changed no typings, so an earlier one stands for them. */
function nearestInMajor(typings: Minor[], { start }: Minor): Minor | undefined {
  const major = typings.filter((minor) => versionParts(minor.start)[0] === versionParts(start)[0]);
  const earlier = (minor: Minor): boolean => minor.start <= start;
  return major.findLast(earlier) ?? major[0] ?? typings.findLast(earlier);
}

function lastPatch({ versions }: Minor): string {
  return formatVersion(versions.at(-1) as Version);
}

function startOfMinor(version: Version): Version {
  const [major, minor] = versionParts(version);
  return makeVersion(major, minor);
}

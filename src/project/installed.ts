import { basename } from 'node:path';
import { InputError } from '../text/input-error.ts';
import { ancestorsOf, normalizePath, parentOf, resolvePath } from '../text/paths.ts';
import type { ReleaseSet } from '../versions/index.ts';
import type { Disk } from './disk.ts';
import { readJsonFileIfSound, stringsIn } from './json-file.ts';
import type { JsonFile, Package } from './model.ts';

export interface InstalledPackage {
  directory: string;
  manifest: JsonFile;
}

export interface Dependency {
  /** The name that it is installed under, which for an alias is not the one in its manifest. */
  name: string;
  version?: string;
  directory: string;
  /** Ranges as written, by engine. */
  engines: Readonly<Record<string, string>>;
  /** Whether the package installs without it: every chain to it has an optional link. */
  optional: boolean;
  /** The shortest chain of names that brings it in, from a direct dependency to itself. */
  chain: string[];
  /** For a direct one whose code was checked: the promised releases on which the package's use of it fails. */
  failing?: ReleaseSet;
}

type FindPackage = (name: string, importer: InstalledPackage) => InstalledPackage | undefined;

/** `name@version`, for messages. */
export function labelOf(pkg: InstalledPackage): string {
  const { version } = pkg.manifest.value;
  return typeof version === 'string' ? `${nameOf(pkg)}@${version}` : nameOf(pkg);
}

export function nameOf({ directory, manifest }: InstalledPackage): string {
  return typeof manifest.value.name === 'string' ? manifest.value.name : basename(directory);
}

/** The package that `name` means to code in `fromDirectory`, found as Node.js does. */
export function installedPackage(name: string, fromDirectory: string, disk: Disk): InstalledPackage | undefined {
  const link = installedManifest(name, fromDirectory, disk);
  if (link === undefined) return undefined;
  // pnpm keeps a package's dependencies beside its real folder, not beside the link.
  const directory = normalizePath(parentOf(link));
  const manifest = readJsonFileIfSound(`${directory}/package.json`, disk);
  // Caches go by what was read. Reading through the link too lets them notice when it leads to another version.
  if (manifest && manifest.path !== link) readJsonFileIfSound(link, disk);
  return manifest && { directory, manifest };
}

/** The path of that package's manifest, which may be broken. Links are not followed. */
export function installedManifest(name: string, fromDirectory: string, disk: Disk): string | undefined {
  if (!/^(?:@[^/\\]+\/)?[^./\\][^/\\]*$/.test(name)) return undefined;
  for (const ancestor of ancestorsOf(fromDirectory)) {
    if (basename(ancestor) === 'node_modules') continue;
    const path = resolvePath(ancestor, 'node_modules', name, 'package.json');
    try {
      if (disk.isFile(path)) return path;
    } catch (error) {
      // Something is there that cannot be read, such as a link to itself.
      if (error instanceof InputError) return path;
      throw error;
    }
  }
  return undefined;
}

/** What installing the package brings along, as far as it is installed here. Nearest first. */
export function productionDependencies(
  pkg: Pick<Package, 'directory' | 'manifest'>,
  disk: Disk,
  find: FindPackage = (name, { directory }) => installedPackage(name, directory, disk),
): Dependency[] {
  if (!pkg.manifest) return [];
  const seen = new Set([pkg.directory]);
  const dependencies: Dependency[] = [];
  const root = { directory: pkg.directory, manifest: pkg.manifest, chain: [] as string[] };
  const reached = [root];
  // Required links go first, so that what is required at all gets a chain that shows it.
  for (const optional of [false, true]) {
    const queue = [...reached];
    for (const parent of queue) {
      for (const name of productionNames(parent.manifest, optional)) {
        const found = find(name, parent);
        if (!found || seen.has(found.directory)) continue;
        seen.add(found.directory);
        const chain = [...parent.chain, name];
        const { version, engines } = found.manifest.value;
        dependencies.push({
          name,
          version: typeof version === 'string' ? version : undefined,
          directory: found.directory,
          engines: Array.isArray(engines) ? {} : Object.fromEntries(stringsIn(engines)),
          optional,
          chain,
        });
        const next = { ...found, chain };
        reached.push(next);
        const deeper = optional ? queue.findIndex((other) => other.chain.length > chain.length) : -1;
        queue.splice(deeper < 0 ? queue.length : deeper, 0, next);
      }
    }
  }
  return dependencies.sort((a, b) => a.chain.length - b.chain.length);
}

/** The names that a package installs or bundles. Peers are left out: the user picks their version. */
export function productionNames({ value }: JsonFile, withOptional = true): string[] {
  const optional = stringsIn(value.optionalDependencies).map(([name]) => name);
  const bundled = stringsIn(value.bundleDependencies ?? value.bundledDependencies).map(([, name]) => name);
  const listed = [...new Set([...stringsIn(value.dependencies).map(([name]) => name), ...bundled])];
  return withOptional ? [...listed, ...optional] : listed.filter((name) => !optional.includes(name));
}

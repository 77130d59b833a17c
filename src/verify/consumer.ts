import satisfies from 'semver/functions/satisfies.js';
import { installedPackage, readJsonFile, type Disk, type InstalledPackage } from '../project/index.ts';
import { readJsonFileIfSound, stringsIn, valueAt } from '../project/json-file.ts';
import { enclosingWorkspace, workspaceMembers } from '../project/workspace.ts';
import { InputError } from '../text/input-error.ts';
import { normalizePath, toPosix } from '../text/paths.ts';
import type { Npm } from './npm.ts';

/** A project that has installed the package, as a user's would. */
export interface Consumer {
  folder: string;
  name: string;
  installed: InstalledPackage;
}

export type Subject = { directory: string } | { tarball: string };

const DEPENDENCY_FIELDS = ['dependencies', 'optionalDependencies', 'peerDependencies'];

/** Packs the package, and installs it into the empty `folder` with its production dependencies and `extras`. */
export async function installConsumer(
  subject: Subject,
  folder: string,
  extras: readonly string[],
  npm: Npm,
  disk: Disk,
): Promise<Consumer> {
  const tarball = 'tarball' in subject ? subject.tarball : await npm.pack(subject.directory);
  const overrides = 'tarball' in subject ? {} : await workspaceOverrides(subject.directory, npm, disk);
  await npm.install(folder, [fileSpec(tarball), ...extras], { overrides });
  // npm has recorded each package under its name, and only the tarball's is unknown to us.
  const saved = stringsIn(readJsonFile(normalizePath('package.json', folder), disk)?.value.dependencies);
  const [name = ''] =
    saved.find(([, spec]) => normalizePath(spec.replace(/^file:/, ''), folder) === normalizePath(tarball)) ?? [];
  const installed = installedPackage(name, normalizePath(folder), disk);
  if (!installed) throw new InputError({ message: 'npm reported no error, but did not install the package.' });
  return { folder: normalizePath(folder), name, installed };
}

/**
 * Replacements for the dependencies that only make sense inside the workspace. A sibling is packed too, as it may not
 * be published yet. A `catalog:` entry becomes the version that is installed.
 */
async function workspaceOverrides(directory: string, npm: Npm, disk: Disk): Promise<Record<string, string>> {
  const manifestIn = (folder: string) => readJsonFileIfSound(`${folder}/package.json`, disk);
  const { root, manifest } = (await enclosingWorkspace(directory, disk)) ?? {
    root: directory,
    manifest: manifestIn(directory),
  };
  const members = [root, ...(await workspaceMembers(root, manifest, disk))];
  const siblings = new Map(members.map((member) => [manifestIn(member)?.value.name, member]));
  const overrides: Record<string, string> = {};
  const packed = new Set([directory]);
  for (const folder of packed) {
    const fields = manifestIn(folder)?.value;
    for (const [name, spec] of DEPENDENCY_FIELDS.flatMap((field) => stringsIn(valueAt(fields, [field])))) {
      const sibling = siblings.get(name);
      if (sibling && (spec.startsWith('workspace:') || satisfies(String(manifestIn(sibling)?.value.version), spec))) {
        if (!packed.has(sibling)) overrides[name] = fileSpec(await npm.pack(sibling));
        packed.add(sibling);
      } else if (spec.startsWith('catalog:')) {
        const version = installedPackage(name, folder, disk)?.manifest.value.version;
        if (typeof version === 'string') overrides[name] = version;
      }
    }
  }
  return overrides;
}

function fileSpec(path: string): string {
  return `file:${toPosix(path)}`;
}

import type { Disk } from '../../project/disk.ts';
import { faultAt, isObject, readJsonFile, stringsIn } from '../../project/json-file.ts';
import type { JsonFile } from '../../project/model.ts';
import { isPackedByVsce } from '../../project/packing/vscode.ts';
import { workspaceMembers } from '../../project/workspace.ts';
import { InputError } from '../../text/input-error.ts';
import { parentOf, relativePath, resolvePath } from '../../text/paths.ts';
import type { Scripts } from './scripts.ts';

/** A package as `init` sees it. */
export interface LocalPackage {
  manifest: JsonFile;
  /** From the folder that `init` was given. Empty for the package there. */
  folder: string;
  scripts: Scripts;
  /** What publishes it, or why nothing does. */
  kind: 'npm' | 'vsce' | 'private' | 'nameless';
}

export interface Workspace {
  root: LocalPackage;
  /** Each comes after the members that it depends on. None for a single package. */
  members: LocalPackage[];
}

export async function readWorkspace(manifest: JsonFile, disk: Disk): Promise<Workspace> {
  const directory = parentOf(manifest.path);
  const describe = (each: JsonFile): LocalPackage => ({
    manifest: each,
    folder: relativePath(directory, parentOf(each.path)),
    scripts: scriptsOf(each),
    kind: kindOf(each, disk),
  });
  const members = (await workspaceMembers(directory, manifest, disk)).flatMap(
    (member) => readJsonFile(resolvePath(member, 'package.json'), disk) ?? [],
  );
  return { root: describe(manifest), members: dependenciesFirst(members.map(describe)) };
}

export function isPublished({ kind }: LocalPackage): boolean {
  return kind === 'npm' || kind === 'vsce';
}

export function dependsOn({ value }: JsonFile, name: unknown): boolean {
  return [value.dependencies, value.devDependencies, value.peerDependencies].some(
    (field) => isObject(field) && typeof name === 'string' && Object.hasOwn(field, name),
  );
}

function kindOf(manifest: JsonFile, disk: Disk): LocalPackage['kind'] {
  // vsce does not heed "private", which many extensions set to stay off npm.
  if (isPackedByVsce(manifest, disk)) return 'vsce';
  if (manifest.value.private) return 'private';
  return manifest.value.name ? 'npm' : 'nameless';
}

function scriptsOf(manifest: JsonFile): Scripts {
  const { scripts = {} } = manifest.value;
  if (!isObject(scripts)) throw new InputError(faultAt(manifest, ['scripts'], '"scripts" must be an object.'));
  return Object.fromEntries(stringsIn(scripts));
}

function dependenciesFirst(members: readonly LocalPackage[]): LocalPackage[] {
  const seen = new Set<LocalPackage>();
  const visit = (member: LocalPackage): LocalPackage[] => {
    if (seen.has(member)) return [];
    seen.add(member);
    const needed = members.filter((other) => dependsOn(member.manifest, other.manifest.value.name));
    return [...needed.flatMap(visit), member];
  };
  return members.flatMap(visit);
}

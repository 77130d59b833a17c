import { fileURLToPath } from 'node:url';
import { Changelog } from '../sdk/changelog.ts';
import type { ChangelogData, FeatureData } from '../sdk/changelog-schema.ts';
import { faultAt, readJsonFile, type Disk } from '../project/index.ts';
import { InputError } from '../text/input-error.ts';
import { didYouMean } from '../text/nearest.ts';
import { ancestorsOf, normalizePath, resolvePath } from '../text/paths.ts';

export const BUNDLED_FOLDER: string = normalizePath(fileURLToPath(new URL('../../../api-changelog', import.meta.url)));

/** The `api-changelog` folders of a package and of the packages around it, such as its workspace. Nearest first. */
export function changelogFolders(directory: string, disk: Disk): string[] {
  return ancestorsOf(directory)
    .filter((folder) => disk.isDirectory(resolvePath(folder, 'api-changelog')))
    .filter((folder) => ['package.json', 'pnpm-workspace.yaml'].some((name) => disk.isFile(resolvePath(folder, name))))
    .map((folder) => resolvePath(folder, 'api-changelog'))
    .filter((folder) => folder !== BUNDLED_FOLDER);
}

/** The changelogs that a project keeps for an SDK, the one that counts most first. */
export async function projectChangelogs(sdk: string, directory: string, disk: Disk): Promise<ChangelogData[]> {
  const name = `${sdk.replace(/^@(.+)\//, '$1__')}.json`;
  const paths = changelogFolders(directory, disk).map((folder) => resolvePath(folder, name));
  return Promise.all(paths.filter(disk.isFile).map((path) => readChangelog(path, disk, sdk)));
}

/** Reads a file that somebody wrote. Throws at its first fault, or if it is not about `sdk`. */
export async function readChangelog(path: string, disk: Disk, sdk?: string): Promise<ChangelogData> {
  const file = readJsonFile(path, disk);
  if (!file) throw new InputError({ file: path, message: 'No such file. It is named as an API changelog.' });
  const { changelogSchema } = await import('../sdk/changelog-schema.ts');
  const { data, error } = changelogSchema.safeParse(file.value);
  if (data && (sdk ?? data.sdk) === data.sdk) return data;
  if (!error) {
    const message = `This is the changelog of "${data.sdk}", but its name says "${sdk}".`;
    throw new InputError(faultAt(file, ['sdk'], message));
  }
  // A misspelt key also shows as a missing one, and explains it.
  const issue = error.issues.find(({ code }) => code === 'unrecognized_keys') ?? error.issues[0];
  const key = issue?.path.filter((step) => typeof step !== 'symbol') ?? [];
  if (issue?.code !== 'unrecognized_keys')
    throw new InputError(faultAt(file, key, `Not an API changelog: "${key.join('.')}": ${issue?.message}.`));
  const [name = ''] = issue.keys;
  const { shape } = key.length > 0 ? changelogSchema.shape.features.valueType : changelogSchema;
  const message = `Not an API changelog: unknown key "${name}".${didYouMean(name, Object.keys(shape))}`;
  throw new InputError(faultAt(file, [...key, name], message, 'key'));
}

/** One changelog from several, of which the first counts most. */
export function layered(layers: readonly ChangelogData[]): Changelog {
  return new Changelog(layers.reduceRight((lower, upper) => overrule(lower, upper)));
}

function overrule(lower: ChangelogData, upper: ChangelogData): ChangelogData {
  const features = { ...lower.features };
  const isGenerated = ({ evidence }: FeatureData): boolean =>
    upper.evidence !== undefined || (evidence?.includes('typings') ?? false);
  for (const [id, entry] of Object.entries(upper.features))
    features[id] = corrected(features[id], entry, isGenerated(entry));
  // A derived changelog lists an inherited member only on its base, where an entry from below would hide it.
  const above = new Changelog(upper);
  for (const id of Object.keys(lower.features)) {
    const [, owner = '', instance, name = ''] = /^(.+?)(\.prototype)?\.([\w$]+)$/.exec(id) ?? [];
    const holder = above.get(id) ? undefined : above.get(owner);
    if (!holder || !isGenerated(holder.data)) continue;
    if (instance ? above.instanceMember(holder, name) : above.member(holder, name)) delete features[id];
  }
  const releases = [...new Set([...lower.releases, ...upper.releases])];
  const hands = [...(upper.hands ?? []), ...(lower.hands ?? [])];
  return { evidence: lower.evidence, ...upper, releases, hands, features };
}

/** A generated entry is complete. One that a person wrote changes only the fields that it has. */
function corrected(lower: FeatureData | undefined, upper: FeatureData, isGenerated: boolean): FeatureData {
  if (!lower) return upper;
  if (isGenerated) return { deprecated: lower.deprecated, experimental: lower.experimental, ...upper };
  return { ...lower, ...(upper.available !== undefined && { importable: undefined, evidence: undefined }), ...upper };
}

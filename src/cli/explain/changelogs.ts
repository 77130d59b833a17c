import { fileURLToPath } from 'node:url';
import { bundledChangelog, Changelog } from '../../changelog/changelog.ts';
import { changelogSchema } from '../../changelog/schema.ts';
import { createDisk, type Disk } from '../../project/disk.ts';
import { faultAt, readJsonFile, type JsonKey } from '../../project/json-file.ts';
import { InputError } from '../../text/input-error.ts';
import { ancestorsOf, normalizePath, resolvePath } from '../../text/paths.ts';

const BUNDLED = fileURLToPath(new URL('../../../../api-changelog', import.meta.url));

/** Everything that `explain` searches, one changelog for each SDK. The nearest of the project's own wins. */
export function knownChangelogs(cwd: string): Changelog[] {
  const disk = createDisk();
  const jsonFiles = (folder: string): string[] =>
    disk.isDirectory(folder) ? disk.list(folder).files.filter((name) => name.endsWith('.json')) : [];

  const bundled = jsonFiles(BUNDLED).flatMap((name) => bundledChangelog(name.slice(0, -'.json'.length)) ?? []);
  const own = ancestorsOf(normalizePath(cwd))
    .filter((folder) => disk.isFile(resolvePath(folder, 'package.json')))
    .map((folder) => resolvePath(folder, 'api-changelog'))
    .filter((folder) => folder !== normalizePath(BUNDLED))
    .flatMap((folder) => jsonFiles(folder).flatMap((name) => readChangelog(resolvePath(folder, name), disk) ?? []));
  return [...new Map([...bundled, ...own.reverse()].map((changelog) => [changelog.data.sdk, changelog])).values()];
}

function readChangelog(path: string, disk: Disk): Changelog | undefined {
  const file = readJsonFile(path, disk);
  if (!file) return undefined;
  const { data, error } = changelogSchema.safeParse(file.value);
  if (data) return new Changelog(data);
  const { path: key = [], message } = error.issues[0] ?? {};
  throw new InputError(faultAt(file, key as JsonKey, `Not an API changelog: "${key.join('.')}": ${message}.`));
}

import { codes } from '../../catalogue/index.ts';
import { bundledChangelog, type Changelog } from '../../sdk/changelog.ts';
import { Compiler } from '../../compiler/compiler.ts';
import { readConfig, resolveConfig } from '../../project/config/load.ts';
import { createDisk, type Disk } from '../../project/disk.ts';
import { readJsonFile, stringsIn } from '../../project/json-file.ts';
import type { ConfiguredSdk } from '../../project/model.ts';
import { ancestorsOf, normalizePath, resolvePath } from '../../text/paths.ts';
import { BUNDLED_FOLDER, changelogFolders, readChangelog } from '../../typings/changelog-files.ts';
import { knowledgeOf } from '../../typings/knowledge.ts';

/**
 * Everything that `explain` searches for `name`, one changelog for each SDK, made as a check in `cwd` would make it:
 * the bundled ones, the project's own, and those of the package's peers and configured SDKs.
 */
export async function knownChangelogs(cwd: string, name: string): Promise<Changelog[]> {
  const disk = createDisk();
  const start = normalizePath(cwd);
  const directory = ancestorsOf(start).find((folder) => disk.isFile(resolvePath(folder, 'package.json'))) ?? start;
  const jsonFiles = (folder: string): string[] => disk.list(folder).files.filter((file) => file.endsWith('.json'));
  const bundled = jsonFiles(BUNDLED_FOLDER).map((file) => file.slice(0, -'.json'.length).replace(/^(.+)__/, '@$1/'));
  const own = await Promise.all(
    changelogFolders(directory, disk).flatMap((folder) =>
      jsonFiles(folder).map(async (file) => (await readChangelog(resolvePath(folder, file), disk)).sdk),
    ),
  );
  const { promised, configured } = await promisedSdks(directory, disk);

  const compiler = new Compiler();
  const changelogs: Changelog[] = [];
  try {
    for (const sdk of new Set([...bundled, ...own, ...promised])) {
      const { changelog = bundledChangelog(sdk) } = await knowledgeOf({
        sdk,
        configured: configured.find((each) => each.name === sdk),
        directory,
        interest: ({ module, versions }) => {
          const subpath = name.startsWith(`${module}/`)
            ? module + name.slice(module.length).replace(/[.#].*/, '')
            : module;
          return versions.size > 0 ? { directory, specifiers: [subpath], mentions: () => true } : undefined;
        },
        compiler,
        disk,
      });
      if (changelog) changelogs.push(changelog);
    }
  } finally {
    compiler.close();
  }
  return changelogs;
}

async function promisedSdks(
  directory: string,
  disk: Disk,
): Promise<{ promised: string[]; configured: readonly ConfiguredSdk[] }> {
  const manifestIn = (folder: string): ReturnType<typeof readJsonFile> =>
    readJsonFile(resolvePath(folder, 'package.json'), disk);
  let source: Awaited<ReturnType<typeof readConfig>>;
  for (const folder of ancestorsOf(directory)) source ??= await readConfig(folder, manifestIn(folder), disk, codes);
  const { sdks, dependencies } = await resolveConfig(source, directory, disk);
  const namesIn = (field: string): string[] => stringsIn(manifestIn(directory)?.value[field]).map(([key]) => key);
  const chosen = typeof dependencies === 'boolean' ? (dependencies ? namesIn('dependencies') : []) : dependencies;
  return { promised: [...sdks.map((sdk) => sdk.name), ...namesIn('peerDependencies'), ...chosen], configured: sdks };
}

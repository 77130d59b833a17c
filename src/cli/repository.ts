import { createDisk, type Disk } from '../project/disk.ts';
import { ancestorsOf, isInside, normalizePath, resolvePath } from '../text/paths.ts';

/** The root of the git repository that holds `directory`. */
export function repositoryOf(directory: string, disk: Disk): string | undefined {
  return ancestorsOf(directory).find((folder) => {
    const git = resolvePath(folder, '.git');
    return disk.isDirectory(git) || disk.isFile(git);
  });
}

/** The folder that the paths of annotations and of code scanning start from: the repository's root, wherever it is run. */
export function reportBaseOf(root: string, { GITHUB_WORKSPACE }: NodeJS.ProcessEnv = process.env): string {
  const disk = createDisk();
  const workspace = GITHUB_WORKSPACE ? normalizePath(GITHUB_WORKSPACE) : undefined;
  // The checked folder may be a submodule of the workflow's repository.
  if (workspace && isInside(workspace, root) && repositoryOf(workspace, disk) === workspace) return workspace;
  return repositoryOf(root, disk) ?? workspace ?? normalizePath('.');
}

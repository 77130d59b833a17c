import { setJsonValue } from '../../fix/revision.ts';
import { openFile, writeFiles } from '../../fix/saved-file.ts';
import { createDisk, type Disk } from '../../project/disk.ts';
import { readJsonFile, readJsonFileIfSound } from '../../project/json-file.ts';
import type { JsonFile } from '../../project/model.ts';
import { printable } from '../../report/printable.ts';
import { InputError } from '../../text/input-error.ts';
import { ancestorsOf, normalizePath, parentOf, relativePath, resolvePath } from '../../text/paths.ts';
import { Exit, type Given } from '../command.ts';
import { readWorkflows } from '../init/existing-workflows.ts';
import { planHook } from '../init/hook.ts';
import { detectPackageManager, EXTENSION_LIFECYCLE, type PackageManager } from '../init/package-manager.ts';
import { dependsOn, isPublished, readWorkspace, type LocalPackage, type Workspace } from '../init/packages.ts';
import { checkCommand, workflowSteps } from '../init/workflow-steps.ts';
import { workflowFile, workflowText } from '../init/workflow.ts';
import { deferringSignals } from '../interrupts.ts';
import { repositoryOf } from '../repository.ts';
import { print, printError } from '../terminal.ts';

/** What to say of a file, and its new content if it changes. */
interface Outcome {
  path: string;
  remark: string;
  content?: Buffer | string;
  /** The file runs the check, now or from before. */
  checks?: boolean;
}

const NEVER_PUBLISHED: Partial<Record<LocalPackage['kind'], string>> = {
  private: 'is private',
  nameless: 'has no name',
};

export async function run(given: Given): Promise<Exit> {
  const disk = createDisk();
  const manifest = nearestManifest(given.operands[0] ?? '.', disk);
  const directory = parentOf(manifest.path);
  const manager = detectPackageManager(directory, disk);
  const workspace = await readWorkspace(manifest, disk);
  const { root, members } = workspace;

  const checkIn = (pkg: LocalPackage): string => {
    const isBorrowed = !dependsOn(pkg.manifest, 'sdkcheck') && (pkg !== root || isInstalledAbove(directory, disk));
    // At the root of a workspace, the plain command would check every member too, built or not.
    const operand = pkg === root && members.length > 0 ? ' package.json' : '';
    return `${(isBorrowed && manager.sdkcheckOfRoot) || 'sdkcheck'} --strict${operand}`;
  };
  const outcomes = [
    ...[root, ...members].map((pkg) => hook(pkg, manager, checkIn(pkg))),
    ...(given.has('github') ? workflow(workspace, manager, disk) : []),
  ];
  const checks = outcomes.some((outcome) => outcome.checks);
  if (![root, ...members].some((pkg) => dependsOn(pkg.manifest, 'sdkcheck')) && !isInstalledAbove(directory, disk)) {
    outcomes.push({ path: manifest.path, remark: 'add sdkcheck to "devDependencies", or the check cannot run.' });
  }

  const files = outcomes.flatMap(({ path, content }) => (content === undefined ? [] : { path, content }));
  await deferringSignals(() => writeFiles(files));
  const cwd = normalizePath('.');
  print(outcomes.map(({ path, remark }) => `${printable(`${relativePath(cwd, path)}: ${remark}`)}\n`).join(''));
  if (!given.has('github') && [root, ...members].some((pkg) => !isPublished(pkg) && (pkg !== root || !checks))) {
    print(`To check a package that is never published, run sdkcheck init --github, or add this step to CI after the build:
  - run: ${checkCommand(manager)}\n`);
  }
  if (checks) return Exit.passed;
  printError('Nothing runs the check yet.');
  return Exit.unchecked;
}

function nearestManifest(folder: string, disk: Disk): JsonFile {
  const start = normalizePath(folder);
  if (!disk.isDirectory(start)) throw new InputError({ file: folder, message: 'No such folder.' });
  for (const directory of ancestorsOf(start)) {
    const manifest = readJsonFile(resolvePath(directory, 'package.json'), disk);
    if (manifest) return manifest;
  }
  throw new InputError({ file: folder, message: 'There is no package.json here or above to add the hook to.' });
}

function hook({ manifest: { path }, kind, scripts }: LocalPackage, manager: PackageManager, check: string): Outcome {
  const reason = NEVER_PUBLISHED[kind];
  if (reason) return { path, remark: `skipped, as it ${reason}.` };
  const { script, changes } = planHook(scripts, kind === 'vsce' ? EXTENSION_LIFECYCLE : manager.lifecycle, check);
  if (changes.size === 0) return { path, remark: `"${script}" already runs sdkcheck.`, checks: true };

  const saved = openFile(path);
  let { text } = saved;
  for (const [name, command] of changes) text = setJsonValue(saved, text, ['scripts', name], command);
  const moved = changes.size > 1 ? ' It ran too early where it was.' : '';
  const remark = `"${script}" is now ${JSON.stringify(changes.get(script))}.${moved}`;
  return { path, remark, content: saved.encode(text), checks: true };
}

function workflow(workspace: Workspace, manager: PackageManager, disk: Disk): Outcome[] {
  const { root, members } = workspace;
  const directory = parentOf(root.manifest.path);
  const repository = repositoryOf(directory, disk) ?? directory;
  const folder = resolvePath(repository, '.github/workflows');
  const published = [root, ...members].filter(isPublished);
  const kind = published.length > 0 ? 'publish' : 'check';
  const path = resolvePath(folder, workflowFile(kind));

  const existing = readWorkflows(folder, root.scripts, disk);
  // A second workflow would publish each release twice.
  const rivals = existing.filter((each) => each.path === path || (kind === 'publish' ? each.publishes : each.checks));
  if (rivals.length > 0) {
    return rivals.map(({ path: rival, checks, publishes }) => {
      const advice = `left as it is${publishes ? ', as it publishes already' : ''}. Add after its build: - run: ${checkCommand(manager)}`;
      return { path: rival, remark: checks ? 'already runs sdkcheck.' : advice, checks };
    });
  }

  const content = workflowText(kind, relativePath(repository, directory), workflowSteps(workspace, manager));
  if (kind === 'check')
    return [{ path, remark: 'written. It checks each push and pull request.', content, checks: true }];
  const stores = new Set(published.map((pkg) => (pkg.kind === 'vsce' ? 'the Visual Studio Marketplace' : 'npm')));
  const remark = `written. Make it a trusted publisher in the package's settings on ${[...stores].join(' and ')}.`;
  const warning = `may handle releases too. If it publishes, delete ${workflowFile(kind)} and add after its build: - run: ${checkCommand(manager)}`;
  return [
    { path, remark, content, checks: true },
    ...existing.filter(({ isForReleases }) => isForReleases).map((other) => ({ path: other.path, remark: warning })),
  ];
}

function isInstalledAbove(directory: string, disk: Disk): boolean {
  return ancestorsOf(parentOf(directory)).some((folder) => {
    const manifest = readJsonFileIfSound(resolvePath(folder, 'package.json'), disk);
    return manifest !== undefined && dependsOn(manifest, 'sdkcheck');
  });
}

import { openFile, writeFiles } from '../../fix/saved-file.ts';
import { createDisk, type Disk } from '../../project/disk.ts';
import { faultAt, isObject, readJsonFile, readJsonFileIfSound, stringsIn, valueAt } from '../../project/json-file.ts';
import type { JsonFile } from '../../project/model.ts';
import { workspaceMembers } from '../../project/workspace.ts';
import { printable } from '../../report/printable.ts';
import { InputError } from '../../text/input-error.ts';
import { applyEdit, jsonRemovalEdit, jsonValueEdit } from '../../text/json-edit.ts';
import { ancestorsOf, normalizePath, parentOf, relativePath, resolvePath } from '../../text/paths.ts';
import { Exit, type Given } from '../command.ts';
import { CHECK, planHook } from '../init/hook.ts';
import { detectPackageManager, repositoryOf, type PackageManager } from '../init/package-manager.ts';
import { checkStep, workflowText } from '../init/workflow.ts';
import { deferringSignals } from '../interrupts.ts';
import { print } from '../terminal.ts';

/** What to say of a file, and its new content if it changes. */
interface Step {
  path: string;
  remark: string;
  content?: Buffer | string;
}

export async function run(given: Given): Promise<Exit> {
  const disk = createDisk();
  const root = nearestManifest(given.operands[0] ?? '.', disk);
  const directory = parentOf(root.path);
  const manager = detectPackageManager(directory, disk);
  const members = (await workspaceMembers(directory, root, disk)).flatMap(
    (member) => readJsonFile(resolvePath(member, 'package.json'), disk) ?? [],
  );

  // The root of a workspace is seldom published, and a check there covers every member anyway.
  const steps = (members.length > 0 ? members : [root]).map((manifest) =>
    members.length > 0 && manifest.value.private === true
      ? { path: manifest.path, remark: 'skipped, as it is private.' }
      : hookStep(manifest, manager),
  );
  if (given.has('github')) steps.push(workflowStep(root, manager, members.length > 0, disk));
  if (!isDependedOn(directory, disk)) {
    steps.push({ path: root.path, remark: 'add sdkcheck to "devDependencies", or the hook will not find it.' });
  }

  const files = steps.flatMap(({ path, content }: Step) => (content === undefined ? [] : { path, content }));
  await deferringSignals(() => writeFiles(files));
  const cwd = normalizePath('.');
  print(steps.map(({ path, remark }) => `${printable(`${relativePath(cwd, path)}: ${remark}`)}\n`).join(''));
  return Exit.passed;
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

function hookStep(manifest: JsonFile, { lifecycle }: PackageManager): Step {
  const { path } = manifest;
  const { script, changes } = planHook(scriptsOf(manifest), lifecycle);
  if (changes.size === 0) return { path, remark: `"${script}" already runs sdkcheck.` };

  const saved = openFile(path);
  let { text } = saved;
  for (const [name, command] of changes) {
    const key = ['scripts', name];
    const edit = command === undefined ? jsonRemovalEdit(text, key) : jsonValueEdit(text, key, command);
    if (edit) text = applyEdit(text, edit);
  }
  const moved = changes.size > 1 ? ' It ran too early where it was.' : '';
  const remark = `"${script}" is now ${JSON.stringify(changes.get(script))}.${moved}`;
  return { path, remark, content: saved.encode(text) };
}

function workflowStep(root: JsonFile, manager: PackageManager, workspace: boolean, disk: Disk): Step {
  const directory = parentOf(root.path);
  const repository = repositoryOf(directory, disk) ?? directory;
  const path = resolvePath(repository, '.github/workflows/publish.yml');
  const existing = disk.read(path);
  if (existing?.includes('sdkcheck')) return { path, remark: 'already runs sdkcheck.' };
  if (existing !== undefined)
    return { path, remark: `left as it is. Add after its build: - run: ${checkStep(manager)}` };

  const scripts = scriptsOf(root);
  const hooks = ['prepublishOnly', 'prepack'].filter((name) => scripts[name] && scripts[name] !== CHECK);
  const builds = scripts.build ? ['build'] : hooks;
  const content = workflowText({ manager, folder: relativePath(repository, directory), builds, workspace });
  return { path, remark: 'written. Make it a trusted publisher in the settings of the package on npm.', content };
}

function scriptsOf(manifest: JsonFile): Record<string, string> {
  const { scripts = {} } = manifest.value;
  if (!isObject(scripts)) throw new InputError(faultAt(manifest, ['scripts'], '"scripts" must be an object.'));
  return Object.fromEntries(stringsIn(scripts));
}

function isDependedOn(directory: string, disk: Disk): boolean {
  return ancestorsOf(directory).some((folder) => {
    const manifest = readJsonFileIfSound(resolvePath(folder, 'package.json'), disk)?.value;
    return ['devDependencies', 'dependencies'].some((field) => valueAt(manifest, [field, 'sdkcheck']) !== undefined);
  });
}

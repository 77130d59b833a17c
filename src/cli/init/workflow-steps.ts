import { withoutCheck } from './hook.ts';
import { EXTENSION_LIFECYCLE, type PackageManager } from './package-manager.ts';
import { dependsOn, isPublished, type LocalPackage, type Workspace } from './packages.ts';
import { runs } from './scripts.ts';

export interface Step {
  run: string;
  /** An expression of GitHub's. */
  condition?: string;
  /** Where it runs, from the root of the workspace. */
  folder?: string;
}

/** A hook that does this is no build, and must not run before the check. */
const RELEASE_CHORE = /\bgit\s+(?:push|tag|commit)\b/;
const IS_PRERELEASE = 'github.event.release.prerelease';
/** The first major release that signs in by OIDC. */
const VSCE = 'npx --yes @vscode/vsce@4 publish --oidc';

export function checkCommand({ sdkcheck }: PackageManager): string {
  return `${sdkcheck} --strict --format github`;
}

/** Installs, builds, checks, and publishes whatever the workspace has to publish. */
export function workflowSteps(workspace: Workspace, manager: PackageManager): Step[] {
  const builds = buildSteps(workspace, manager);
  const buildsByHook = [workspace.root, ...workspace.members].some((pkg) => buildScriptsOf(pkg, manager).some(isHook));
  return [
    ...(manager.setUp ? [{ run: manager.setUp }] : []),
    { run: manager.install },
    ...builds,
    // A hook that builds ends in the check, so findings fail the build step. This step still annotates them.
    { run: checkCommand(manager), condition: buildsByHook ? '!cancelled()' : undefined },
    ...publishSteps(workspace, manager),
  ];
}

function buildSteps({ root, members }: Workspace, manager: PackageManager): Step[] {
  const own = (pkg: LocalPackage): Step[] =>
    buildScriptsOf(pkg, manager).map((script) => ({ run: `${manager.run} ${script}`, folder: pkg.folder }));
  const byHook = members.filter(({ scripts }) => !scripts.build).flatMap(own);
  // The build of a root that is not published can only be there to build the members.
  if (root.scripts.build && !isPublished(root)) return [...own(root), ...byHook];

  const building = members.filter(({ scripts }) => scripts.build);
  const all = manager.buildAll ?? `npm run build ${workspaceFlags(building)}`;
  const ofMembers = [...(building.length > 0 ? [{ run: all }] : []), ...byHook];
  const isRootNeeded = members.some(({ manifest }) => dependsOn(manifest, root.manifest.value.name));
  return isRootNeeded ? [...own(root), ...ofMembers] : [...ofMembers, ...own(root)];
}

/** `prepare` is not among them, as installing runs it. */
function buildScriptsOf(pkg: LocalPackage, { lifecycle }: PackageManager): string[] {
  const { kind, scripts } = pkg;
  const doing = (names: readonly string[]): string[] =>
    names.filter((name) => withoutCheck(scripts[name]) && !runs(RELEASE_CHORE, scripts[name], scripts));
  // An extension's `build` often makes a development bundle, which is not what ships.
  const ofExtension = kind === 'vsce' ? doing(EXTENSION_LIFECYCLE) : [];
  if (ofExtension.length > 0) return ofExtension;
  if (scripts.build) return ['build'];
  return kind === 'npm' ? doing(lifecycle.filter((name) => name !== 'prepare' && name !== 'postpack')) : [];
}

function isHook(script: string): boolean {
  return script !== 'build';
}

function publishSteps({ root, members }: Workspace, manager: PackageManager): Step[] {
  // npm refuses a prerelease that has no tag. Naming `latest` for the others would turn that protection off.
  const both = (run: string, prereleaseFlags: string, folder?: string): Step[] => [
    { run, condition: `!${IS_PRERELEASE}`, folder },
    { run: `${run} ${prereleaseFlags}`, condition: IS_PRERELEASE, folder },
  ];
  const all = [root, ...members];
  // vsce can list dependencies only in the layouts of npm and Yarn 1.
  const vsce = manager.hasFlatModules ? VSCE : `${VSCE} --no-dependencies`;
  return [
    ...npmPublishCommands(root, members, manager).flatMap((command) => both(command, '--tag next')),
    ...all.filter(({ kind }) => kind === 'vsce').flatMap(({ folder }) => both(vsce, '--pre-release', folder)),
  ];
}

function npmPublishCommands(root: LocalPackage, members: readonly LocalPackage[], manager: PackageManager): string[] {
  const published = members.filter(({ kind }) => kind === 'npm');
  if (published.length === 0) return root.kind === 'npm' ? [manager.publish] : [];
  // Left to itself, a client would also take an extension, or stop at a package that has no name.
  const excluded = [root, ...members].filter(({ kind, manifest }) => kind !== 'npm' && !manifest.value.private);
  if (manager.publishAll) {
    const { command, excluding } = manager.publishAll;
    const names = excluded.flatMap(({ manifest: { value } }) => (typeof value.name === 'string' ? [value.name] : []));
    return [command(names.map((name) => ` ${excluding(name).map(shellWord).join(' ')}`).join(''))];
  }
  const selection = excluded.some((pkg) => pkg !== root) ? workspaceFlags(published) : '--workspaces';
  return [...(root.kind === 'npm' ? [manager.publish] : []), `${manager.publish} ${selection}`];
}

/** npm takes the members in the order given, and knows nothing of their dependencies. */
function workspaceFlags(members: readonly LocalPackage[]): string {
  return members.map(({ folder }) => `--workspace ${shellWord(`./${folder}`)}`).join(' ');
}

function shellWord(text: string): string {
  return /^[\w@./-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

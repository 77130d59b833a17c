import type { Disk } from '../../project/disk.ts';
import { readJsonFileIfSound } from '../../project/json-file.ts';
import { ancestorsOf, resolvePath } from '../../text/paths.ts';
import { repositoryOf } from '../repository.ts';

export interface PackageManager {
  /** The scripts that publishing runs before the upload, in order. */
  lifecycle: readonly string[];
  /** What a workflow runs before `install`, to have the manager at all. */
  setUp?: string;
  install: string;
  run: string;
  /** Starts the installed sdkcheck, and never fetches one. */
  sdkcheck: string;
  /** How a member's script starts the sdkcheck of the workspace's root, where that is not on its PATH. */
  sdkcheckOfRoot?: string;
  publish: string;
  /** Builds the members of a workspace, dependencies first. Without it, npm is given them one by one. */
  buildAll?: string;
  /** Publishes every public package of a workspace, its root included. Without it, npm does. */
  publishAll?: { command(exclusions: string): string; excluding(name: string): string[] };
  /** `npm list` or `yarn list` can tell the production dependencies. */
  hasFlatModules: boolean;
}

// This is pnpm's order. npm leaves out `prepublish`, and Yarn 1 runs it and `prepare` first of all. A place that is
// late enough in this list is therefore late enough in all three, whichever of them someone publishes with.
const LIFECYCLE = ['prepublishOnly', 'prepublish', 'prepack', 'prepare', 'postpack'];

/** The only script that vsce runs. */
export const EXTENSION_LIFECYCLE: readonly string[] = ['vscode:prepublish'];

const npm: PackageManager = {
  lifecycle: LIFECYCLE,
  install: 'npm ci',
  run: 'npm run',
  sdkcheck: 'npm exec --no --offline -- sdkcheck',
  publish: 'npm publish',
  hasFlatModules: true,
};

const packageManagers = {
  npm,
  npmUnlocked: { ...npm, install: 'npm install' },
  pnpm: {
    ...npm,
    setUp: 'npm install --global pnpm',
    install: 'pnpm install --frozen-lockfile',
    run: 'pnpm run',
    sdkcheck: 'pnpm exec sdkcheck',
    publish: 'pnpm publish --no-git-checks',
    buildAll: 'pnpm --recursive run build',
    publishAll: {
      command: (exclusions) => `pnpm publish --recursive --no-git-checks${exclusions}`,
      excluding: (name) => ['--filter', `!${name}`],
    },
    hasFlatModules: false,
  },
  yarn: { ...npm, install: 'yarn install --frozen-lockfile', run: 'yarn run', sdkcheck: 'yarn run sdkcheck' },
  berry: {
    // It runs neither `prepublishOnly` nor `prepare`, and `postpack` only after the upload.
    lifecycle: ['prepublish', 'prepack'],
    setUp: 'npm install --global --force corepack && corepack enable',
    install: 'yarn install --immutable',
    run: 'yarn run',
    sdkcheck: 'yarn run sdkcheck',
    sdkcheckOfRoot: 'yarn run -T sdkcheck',
    publish: 'yarn npm publish',
    buildAll: 'yarn workspaces foreach --all --topological-dev --exclude . run build',
    publishAll: {
      command: (exclusions) =>
        `yarn workspaces foreach --all --no-private${exclusions} npm publish --tolerate-republish`,
      excluding: (name) => ['--exclude', name],
    },
    hasFlatModules: false,
  },
} satisfies Record<string, PackageManager>;

type Sign = readonly [pattern: RegExp, manager: PackageManager];

const DECLARED: readonly Sign[] = [
  [/^pnpm@/, packageManagers.pnpm],
  [/^yarn@1\./, packageManagers.yarn],
  [/^yarn@/, packageManagers.berry],
];

const FILES: readonly (readonly [name: string, ...Sign])[] = [
  ['pnpm-lock.yaml', /^/, packageManagers.pnpm],
  ['pnpm-workspace.yaml', /^/, packageManagers.pnpm],
  ['.yarnrc.yml', /^/, packageManagers.berry],
  ['yarn.lock', /^__metadata:/m, packageManagers.berry],
  ['yarn.lock', /^/, packageManagers.yarn],
  ['package-lock.json', /^/, npm],
  ['npm-shrinkwrap.json', /^/, npm],
];

/** By the nearest `packageManager` field or lock file, within the repository. */
export function detectPackageManager(directory: string, disk: Disk): PackageManager {
  const top = repositoryOf(directory, disk);
  for (const folder of ancestorsOf(directory)) {
    const declared = readJsonFileIfSound(resolvePath(folder, 'package.json'), disk)?.value.packageManager;
    const byField = DECLARED.find(([pattern]) => pattern.test(String(declared)))?.[1];
    const byFile = FILES.find(([name, pattern]) => {
      const text = disk.read(resolvePath(folder, name));
      return text !== undefined && pattern.test(text);
    })?.[2];
    const manager = byField ?? byFile;
    if (manager) return manager;
    if (folder === top) break;
  }
  return packageManagers.npmUnlocked;
}

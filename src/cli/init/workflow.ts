import type { PackageManager } from './package-manager.ts';

export interface WorkflowPlan {
  manager: PackageManager;
  /** The way from the repository to the package. Empty when they are the same. */
  folder: string;
  /** The scripts that build, in order. */
  builds: readonly string[];
  workspace: boolean;
}

export function checkStep({ sdkcheck }: PackageManager): string {
  return `${sdkcheck} --strict --format github`;
}

/** A GitHub workflow that builds, checks and publishes each release. It signs in by OIDC, so it holds no token. */
export function workflowText({ manager, folder, builds, workspace }: WorkflowPlan): string {
  const commands = [
    ...(manager.setUp ? [manager.setUp] : []),
    manager.install,
    ...builds.map((script) => `${manager.run} ${script}`),
    checkStep(manager),
    workspace ? manager.publishAll : manager.publish,
  ];
  const defaults = `    defaults:\n      run:\n        working-directory: ${JSON.stringify(folder)}\n`;
  return `name: Publish

on:
  release:
    types: [published]

permissions:
  contents: read
  id-token: write

jobs:
  publish:
    runs-on: ubuntu-latest
${folder ? defaults : ''}    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: lts/*
          package-manager-cache: false
${commands.map((command) => `      - run: ${command}`).join('\n')}
`;
}

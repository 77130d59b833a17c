import { posix } from 'node:path';
import { stringify } from 'yaml';
import type { Step } from './workflow-steps.ts';

const KINDS = {
  // It signs in by OIDC, so it holds no token.
  publish: {
    file: 'publish.yml',
    head: `name: Publish

on:
  release:
    types: [published]

permissions:
  contents: read
  id-token: write`,
  },
  check: {
    file: 'sdkcheck.yml',
    head: `name: sdkcheck

on: [push, pull_request]

permissions:
  contents: read`,
  },
};

export type WorkflowKind = keyof typeof KINDS;

export function workflowFile(kind: WorkflowKind): string {
  return KINDS[kind].file;
}

/** A GitHub workflow. `folder` leads from the repository to the package, and is empty when they are the same. */
export function workflowText(kind: WorkflowKind, folder: string, steps: readonly Step[]): string {
  const defaults = `    defaults:\n      run:\n        working-directory: ${literal(folder)}\n`;
  return `${KINDS[kind].head}

jobs:
  ${kind}:
    runs-on: ubuntu-latest
${folder ? defaults : ''}    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: lts/*
          package-manager-cache: false
${steps.map((step) => stepText(step, folder)).join('')}`;
}

function stepText({ run, condition, folder }: Step, base: string): string {
  return [
    `      - run: ${literal(run)}\n`,
    folder ? `        working-directory: ${literal(posix.join(base, folder))}\n` : '',
    condition ? `        if: \${{ ${condition} }}\n` : '',
  ].join('');
}

/** A YAML string that GitHub takes as it is. It expands `${{ }}` even inside quotes. */
function literal(text: string): string {
  const escaped = text.replaceAll('${{', () => "${{ '${{' }}");
  return stringify(escaped, { lineWidth: 0 }) === `${escaped}\n` ? escaped : JSON.stringify(escaped);
}

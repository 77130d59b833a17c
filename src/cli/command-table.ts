import type { Command, Flag } from './command.ts';

export const commonFlags: Readonly<Record<string, Flag>> = {
  help: { short: 'h', summary: 'Show this help' },
  version: { short: 'v', summary: 'Show the version of sdkcheck' },
};

/** What runs when no command is named. */
export const checkCommand: Command = {
  name: 'check',
  summary: 'Check a package, a workspace, a file in one, or a .tgz (default ".")',
  operands: '[path]',
  arity: [0, 1],
  flags: {
    format: { value: ['pretty', 'json', 'sarif', 'github'], summary: 'How to print the report' },
    strict: { summary: 'Fail on warnings too' },
    sdk: { value: 'NAME=RANGE', summary: 'Check this range instead of the declared one; repeatable' },
    verbose: { summary: 'Show every finding in full' },
    fix: { summary: 'Narrow the declared range to where the code works' },
    'dry-run': { needs: 'fix', summary: 'With --fix: show the diff and write nothing' },
    probable: { needs: 'fix', summary: 'With --fix: count findings that rest on a name alone' },
    baseline: { value: 'FILE', summary: 'Leave out the findings that FILE lists' },
    'update-baseline': { needs: 'baseline', summary: 'With --baseline: write the present findings to FILE' },
  },
  load: () => import('./commands/check.ts'),
};

export const commands: readonly Command[] = [checkCommand];

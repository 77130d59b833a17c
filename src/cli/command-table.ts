import type { Command, Flag } from './command.ts';

export const commonFlags: Readonly<Record<string, Flag>> = {
  help: { short: 'h', summary: 'Show this help' },
  version: { short: 'v', summary: 'Show the version of sdkcheck' },
};

const noCustomRules: Flag = { summary: 'Do not run the rules that the project configures; for untrusted code' };

/** What runs when no command is named. */
export const checkCommand: Command = {
  name: 'check',
  summary: 'Check a package, a workspace, a file in one, or a .tgz (default ".")',
  operands: '[path]',
  arity: [0, 1],
  flags: {
    format: { value: ['pretty', 'json', 'sarif', 'github'], summary: 'How to print the report' },
    strict: { summary: 'Fail on warnings too. With --fix: count opt-in findings' },
    sdk: { value: 'NAME=RANGE', summary: 'Check this range instead of the declared one; repeatable' },
    verbose: { summary: 'Show every finding in full' },
    'no-custom-rules': noCustomRules,
    'no-cache': { summary: 'Neither read nor write the disk cache' },
    fix: { summary: 'Narrow the declared range to where the code works' },
    rewrite: { summary: 'Replace too-new code with equivalents that the range has' },
    'dry-run': { needs: ['fix', 'rewrite'], summary: 'With either: show the diff and write nothing' },
    probable: { needs: ['fix', 'rewrite'], summary: 'With either: trust findings that rest on a name alone' },
    baseline: { value: 'FILE', summary: 'Leave out the findings that FILE lists' },
    'update-baseline': { needs: 'baseline', summary: 'With --baseline: write the present findings to FILE' },
  },
  load: () => import('./commands/check.ts'),
};

export const commands: readonly Command[] = [
  checkCommand,
  {
    name: 'min',
    summary: 'Print the range that the code really needs, and the uses that set it',
    operands: '[path]',
    arity: [0, 1],
    flags: {
      format: { value: ['pretty', 'json'], summary: 'How to print it' },
      probable: { summary: 'Count findings that rest on a name alone' },
      strict: { summary: 'Count opt-in findings, and missing properties that are only passed on' },
      verbose: { summary: 'Show every release line and every use' },
      'no-custom-rules': noCustomRules,
      'no-cache': { summary: 'Neither read nor write the disk cache' },
    },
    load: () => import('./commands/min.ts'),
  },
  {
    name: 'verify',
    summary: "Load the packed package on real releases. This runs the package's code",
    details:
      'It installs the package and its dependencies from your registry, and runs them with your rights and no sandbox.\n' +
      'COMMAND runs in the project once for each release, with that release first on the PATH.\n' +
      'Exit status: 0 passed, 1 a release fails, 2 a release could not be had.',
    operands: '[path] [-- COMMAND]',
    arity: [0, 1],
    takesCommand: true,
    flags: {
      node: { value: 'VERSION', summary: 'Run this release instead of the chosen ones; repeatable' },
      sdk: { value: 'NAME=RANGE', summary: 'Verify this range instead of the declared one; repeatable' },
      with: { value: 'PACKAGE', summary: 'Install this too, such as an optional peer; repeatable' },
      skip: { value: 'ENTRY', summary: 'Leave out this specifier, bin or pattern of exports; repeatable' },
      'all-entries': { summary: 'Load every file that a pattern in exports covers, not five of each' },
      timeout: { value: 'SECONDS', summary: 'The limit of each run (default 60, and 600 for COMMAND)' },
      keep: { value: 'FOLDER', summary: 'Install into this new folder, and leave it there' },
      format: { value: ['pretty', 'json'], summary: 'How to print the result' },
      verbose: { summary: 'Show every failure and finding' },
    },
    load: () => import('./commands/verify.ts'),
  },
  {
    name: 'explain',
    summary: 'Describe a diagnostic code, or a feature such as fs.cpSync',
    operands: 'NAME',
    arity: [1, 1],
    flags: {},
    load: () => import('./commands/explain.ts'),
  },
  {
    name: 'init',
    summary: 'Install the pre-publish hook',
    operands: '[folder]',
    arity: [0, 1],
    flags: { github: { summary: 'Also write a GitHub workflow that checks and publishes' } },
    load: () => import('./commands/init.ts'),
  },
  {
    name: 'test',
    summary: 'Run diagnostic-expectation files',
    operands: 'FILES...',
    arity: [1, Infinity],
    flags: {
      update: { summary: 'Rewrite the markers that are wrong' },
      'dry-run': { needs: 'update', summary: 'With --update: say what would change and write nothing' },
      'front-end': { value: 'NAME', summary: 'Run only this front end, sdkcheck or tsc; repeatable' },
    },
    load: () => import('./commands/test.ts'),
  },
  {
    name: 'changelog',
    summary: "Derive an API changelog from a package's typings",
    operands: 'PACKAGE [FOLDERS...]',
    arity: [1, Infinity],
    flags: {
      from: { value: 'VERSION', summary: 'The oldest release to read' },
      output: { value: 'FILE', summary: 'Write here instead of api-changelog/PACKAGE.json' },
    },
    load: () => import('./commands/changelog.ts'),
  },
  {
    name: 'lsp',
    summary: 'Run the language server, for an editor',
    operands: '',
    arity: [0, 0],
    flags: {
      stdio: { summary: 'Talk over stdin and stdout (the default, and the only way)' },
      clientProcessId: { value: 'PID', summary: 'End when this process does' },
      'no-custom-rules': noCustomRules,
    },
    load: () => import('./commands/lsp.ts'),
  },
];

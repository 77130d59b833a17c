import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { repositoryPath } from '../node-data/repository.ts';
import { BENCH_FOLDER } from './inputs.ts';
import type { Command } from './measure.ts';

const PEERS = { eslint: '9.39.5', 'eslint-plugin-n': '18.6.0', 'es-check': '9.9.1' };
const PEERS_FOLDER = join(BENCH_FOLDER, `peers-${Object.values(PEERS).join('-')}`);

const ESLINT_CONFIG = `import n from 'eslint-plugin-n';
const rules = ['es-builtins', 'es-syntax', 'node-builtins'].map((name) => ['n/no-unsupported-features/' + name, 'error']);
export default [
  { plugins: { n }, rules: Object.fromEntries(rules), languageOptions: { globals: n.configs['flat/recommended-script'].languageOptions.globals } },
];`;

/** A check that starts with an empty cache, or with the one that the run before it left. */
export function sdkcheckCommand(cwd: string, cache: 'empty' | 'kept' = 'empty'): Command {
  const folder = join(BENCH_FOLDER, 'cache');
  return {
    cwd,
    args: [repositoryPath('bin/sdkcheck.js'), '--format', 'json'],
    env: { SDKCHECK_CACHE: folder },
    prepare: cache === 'empty' ? () => rmSync(folder, { recursive: true, force: true }) : undefined,
  };
}

/** The command of each tool for one input. The peers are installed on first use, apart from the project. */
export function commandsFor(cwd: string, files: readonly string[]): Record<string, Command> {
  const modules = join(PEERS_FOLDER, 'node_modules');
  const config = join(PEERS_FOLDER, 'eslint.config.mjs');
  mkdirSync(PEERS_FOLDER, { recursive: true });
  writeFileSync(config, ESLINT_CONFIG);
  if (!existsSync(join(modules, '.package-lock.json'))) {
    writeFileSync(join(PEERS_FOLDER, 'package.json'), JSON.stringify({ private: true, dependencies: PEERS }));
    execSync('npm install --ignore-scripts', { cwd: PEERS_FOLDER, stdio: ['ignore', 2, 2] });
  }
  return {
    'sdkcheck, empty cache': sdkcheckCommand(cwd),
    'sdkcheck, nothing changed': sdkcheckCommand(cwd, 'kept'),
    'eslint-plugin-n': {
      cwd,
      args: [
        join(modules, 'eslint/bin/eslint.js'),
        '--config',
        config,
        '--no-inline-config',
        '--format',
        'json',
        ...files,
      ],
    },
    'es-check': {
      cwd,
      args: [
        join(modules, 'es-check/lib/cli/index.js'),
        'es2022',
        '--checkFeatures',
        '--module',
        '--allowHashBang',
        ...files,
      ],
    },
    'parse and bind': { cwd, args: [repositoryPath('dist/scripts/bench/parse-and-bind.js'), ...files] },
  };
}

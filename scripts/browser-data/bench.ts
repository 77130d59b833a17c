// Usage: npm run bench:browsers. Runs sdkcheck and eslint-plugin-compat in turn, as whole processes, on real libraries.
import { execSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { PackageCache } from '../../src/derive/package-cache.ts';
import { repositoryPath } from '../node-data/repository.ts';

const RUNS = Number(process.env['RUNS'] ?? 5);
const PEERS = { eslint: '9.39.5', 'eslint-plugin-compat': '7.0.2' };
/** Each release, and the file or folder that is its build for browsers. Both tools get that and nothing else. */
const INPUTS = [
  ['ky', '1.8.1', 'distribution/index.js', 'distribution'],
  ['axios', '1.9.0', 'index.js', 'lib'],
  ['@hotwired/turbo', '8.0.13', 'dist/turbo.es2017-esm.js'],
] as const;
const CONFIG = `import compat from 'eslint-plugin-compat';
export default [{ ...compat.configs['flat/recommended'], settings: { lintAllEsApis: true } }];`;

const home = join(process.env['XDG_CACHE_HOME'] ?? join(homedir(), '.cache'), 'sdkcheck', 'bench', 'browsers');
const peers = join(home, `peers-${Object.values(PEERS).join('-')}`);
mkdirSync(peers, { recursive: true });
writeFileSync(join(peers, 'eslint.config.mjs'), CONFIG);
if (!existsSync(join(peers, 'node_modules/.package-lock.json'))) {
  writeFileSync(join(peers, 'package.json'), JSON.stringify({ private: true, dependencies: PEERS }));
  execSync('npm install --ignore-scripts', { cwd: peers, stdio: ['ignore', 2, 2] });
}

const commands = [
  [repositoryPath('bin/sdkcheck.js'), '--no-cache', '--format', 'json'],
  [
    join(peers, 'node_modules/eslint/bin/eslint.js'),
    '--config',
    join(peers, 'eslint.config.mjs'),
    '--no-inline-config',
    '--format',
    'json',
    '.',
  ],
];
console.log(`Median CPU time of ${RUNS} runs, with child processes.\n`);
console.log('| Input | sdkcheck | eslint-plugin-compat |\n| --- | --- | --- |');
for (const [name, version, ...paths] of INPUTS) {
  const folder = await prepare(name, version, paths);
  const runs = Array.from({ length: RUNS }, () => commands.map((args) => cpuSeconds(args, folder)));
  const [own = 0, other = 0] = commands.map((_, i) => runs.map((run) => run[i] ?? 0).sort((a, b) => a - b)[RUNS >> 1]);
  console.log(`| ${name}@${version} | ${own.toFixed(2)} s | ${other.toFixed(2)} s, ${(other / own).toFixed(1)}× |`);
}

async function prepare(name: string, version: string, paths: readonly string[]): Promise<string> {
  const cache = new PackageCache(process.cwd(), console.error);
  await cache.download(name, [version]);
  const [source, folder] = [cache.folder(name, version), join(home, `${name.replace('/', '-')}-${version}`)];
  for (const path of paths) cpSync(join(source, path), join(folder, path), { recursive: true });
  const { browser } = JSON.parse(readFileSync(join(source, 'package.json'), 'utf8')) as { browser?: unknown };
  const manifest = { name, version, type: 'module', main: paths[0], browserslist: ['baseline 2020'] };
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ ...manifest, ...(browser instanceof Object && { browser }) }),
  );
  return folder;
}

/** Node.js cannot ask what a child has used, and the shell can. */
function cpuSeconds(args: readonly string[], cwd: string): number {
  const script = 'TIMEFORMAT="%U %S"; time "$@" >/dev/null';
  const { status, stderr } = spawnSync('bash', ['-c', script, 'bash', process.execPath, ...args], {
    cwd,
    encoding: 'utf8',
  });
  // 1 is findings. Anything else is a tool that did not do the work, and whose time would flatter it.
  if (status !== 0 && status !== 1) throw new Error(`${args[0]} ended with ${status}: ${stderr.slice(0, 500)}`);
  const [user = NaN, system = NaN] = stderr.trim().split(/\s+/).slice(-2).map(Number);
  return user + system;
}

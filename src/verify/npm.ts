import { copyFileSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { npmCommand } from '../project/npm-command.ts';
import { InputError } from '../text/input-error.ts';
import { ancestorsOf, normalizePath } from '../text/paths.ts';
import { runProcess, type Job } from './subprocess.ts';

const SECONDS = 600;
/** Under `npm publish --dry-run` or `npm run -w`, these settings arrive through the environment. */
const INHERITED = /^npm_config_(?:dry.run|global|location|workspaces?|include.workspace.root|package.lock.only)$/i;
const INSTALL_FLAGS = ['--omit=dev', '--engine-strict=false', '--no-audit', '--no-fund', '--no-package-lock', '--save'];

/** The user's own npm, which knows the registry, proxy and credentials of the project. It is told to run no scripts. */
export class Npm {
  readonly #project: string;
  readonly #job: Job;
  readonly #versions = new Map<string, Promise<string[]>>();

  constructor(project: string, job: Job) {
    this.#project = project;
    this.#job = job;
  }

  /** The stable versions of a package, in any order. */
  versions(name: string): Promise<string[]> {
    const ask = async (): Promise<string[]> =>
      (await this.view(name, 'versions')).map(String).filter((version) => /^\d+\.\d+\.\d+$/.test(version));
    const versions = this.#versions.get(name) ?? ask();
    this.#versions.set(name, versions);
    return versions;
  }

  /** Fields of each version that `spec` matches. */
  async view(spec: string, ...fields: string[]): Promise<unknown[]> {
    const text = await this.#run(`look up ${spec}`, ['view', spec, ...fields, '--workspaces=false'], this.#project);
    // npm prints a lone answer without the list around it.
    return text.trim() === '' ? [] : [JSON.parse(text)].flat(2);
  }

  /** Downloads a tarball into `folder`. npm checks it against the registry's checksum. */
  async download(spec: string, folder: string): Promise<string> {
    // With a cache of its own, npm keeps no second copy of each binary.
    const flags = ['--workspaces=false', '--cache', join(folder, 'npm-cache')];
    return this.#pack(`download ${spec}`, [spec, ...flags], this.#project, folder);
  }

  pack(directory: string): Promise<string> {
    // npm 10 runs `prepare` in spite of --ignore-scripts. With `true` for a shell, that does nothing.
    const flags = process.platform === 'win32' ? [] : ['--script-shell=true'];
    return this.#pack('pack the package', flags, directory, this.#job.scratch);
  }

  /** Makes `folder` a project with that manifest, and installs `specs` into it. */
  async install(folder: string, specs: readonly string[], manifest: object = {}): Promise<void> {
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, ...manifest }));
    // npm reads a project's settings only from the folder that it installs into.
    const settings = ancestorsOf(this.#project)
      .filter((directory) => directory !== normalizePath(homedir()) && existsSync(join(directory, 'package.json')))
      .map((directory) => join(directory, '.npmrc'))
      .find((file) => existsSync(file));
    if (settings) copyFileSync(settings, join(folder, '.npmrc'));
    try {
      await this.#run('install', ['install', ...specs, '--prefix', folder, ...INSTALL_FLAGS], folder);
    } finally {
      // It may hold a token, and the folder may be kept.
      rmSync(join(folder, '.npmrc'), { force: true });
    }
  }

  async #pack(task: string, args: string[], cwd: string, parent: string): Promise<string> {
    const folder = mkdtempSync(join(parent, 'pack-'));
    await this.#run(task, ['pack', ...args, '--pack-destination', folder], cwd);
    const [tarball] = readdirSync(folder);
    if (!tarball) throw new InputError({ message: `npm could not ${task}: it wrote no tarball.` });
    return join(folder, tarball);
  }

  async #run(task: string, args: string[], cwd: string): Promise<string> {
    const argv = [...npmCommand(), ...args, '--json', '--ignore-scripts', '--dry-run=false', '--no-update-notifier'];
    const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name)));
    const { stdout, stderr, problem, isAbrupt } = await runProcess({ argv, cwd, env, seconds: SECONDS }, this.#job);
    if (!problem) return stdout;
    const cause = isAbrupt ? problem : (summaryIn(stdout) ?? (stderr.trim() || problem));
    throw new InputError({ message: `npm could not ${task}: ${cause.split('\n')[0]}` });
  }
}

function summaryIn(json: string): string | undefined {
  try {
    const { error } = JSON.parse(json) as { error?: { summary?: string; code?: string } };
    return error?.summary || error?.code;
  } catch {
    return undefined;
  }
}

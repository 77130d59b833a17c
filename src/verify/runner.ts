import { existsSync, mkdtempSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, extname, join } from 'node:path';
import { formatReader } from '../modules/file-kinds.ts';
import { createDisk } from '../project/index.ts';
import { ancestorsOf, resolvePath } from '../text/paths.ts';
import { makeVersion, type Version } from '../versions/index.ts';
import type { Consumer } from './consumer.ts';
import type { Entry } from './entries.ts';
import { failureOf } from './failure.ts';
import { hasFeature } from './releases.ts';
import type { Run } from './result.ts';
import { runProcess, type Invocation, type Job } from './subprocess.ts';

export interface RunOptions {
  /** The user's command, and the folder to run it in. */
  command: readonly string[];
  project: string;
  /** The time limit of each run, in place of the defaults. */
  seconds?: number;
}

const LOAD_SECONDS = 60;
const COMMAND_SECONDS = 600;
/** Gives an error that follows the load a moment to show, and then ends a process that a server or a timer holds. */
const EPILOGUE = 'setTimeout(function () { process.exit(); }, 200).unref();\n';
/** `node --check` for CommonJS, where that flag is missing or wrong. */
const PARSE = `var file = process.argv[1], text = require('fs').readFileSync(file, 'utf8').replace(/^#!.*/, '');
require('vm').runInThisContext(require('module').wrap(text), file);`;
/** `--check` for an ES module. On some releases of 16 and 17, such as 16.13.2, that flag parses one as CommonJS. */
const PARSE_MODULE = `new (require('vm').SourceTextModule)(require('fs').readFileSync(process.argv[1], 'utf8'));`;
const HAS_CHECK_FLAG = makeVersion(6);
/** They need a recent Node.js themselves, and run scripts with the first `node` on the PATH. */
const PACKAGE_MANAGERS = ['npm', 'npx', 'pnpm'];

/** Runs the entries of one installed package, each in a process of its own so that none helps another. */
export class Runner {
  readonly #consumer: Consumer;
  readonly #options: RunOptions;
  readonly #job: Job;
  readonly #temporary: string;
  readonly #scripts = new Map<Entry, string>();

  constructor(consumer: Consumer, options: RunOptions, job: Job) {
    this.#consumer = consumer;
    this.#options = options;
    this.#job = job;
    this.#temporary = mkdtempSync(join(job.scratch, 'tmp-'));
  }

  async run(entry: Entry, release: Version, node: string): Promise<Run> {
    const invocation = entry.kind === 'command' ? this.#command(node) : this.#load(entry, release, node);
    const ending = await runProcess(invocation, this.#job);
    if (!ending.problem || (await this.#parsesAsModule(entry, release, invocation))) return { passed: true };
    const { installed, folder } = this.#consumer;
    return failureOf(ending, entry.kind === 'command' ? [invocation.cwd] : [installed.directory, folder]);
  }

  /** A second opinion on a `bin` that `--check` refused. */
  async #parsesAsModule(entry: Entry, release: Version, checking: Invocation): Promise<boolean> {
    const path = this.#pathOf(entry);
    if (entry.kind !== 'bin' || extname(path) === '' || !hasFeature(release, 'modules.esm')) return false;
    if (!this.#isDeclaredModule(path)) return false;
    const argv = checking.argv.flatMap((word) =>
      word === '--check' ? ['--experimental-vm-modules', '-e', PARSE_MODULE] : word,
    );
    return !(await runProcess({ ...checking, argv }, this.#job)).problem;
  }

  #load(entry: Entry, release: Version, node: string): Invocation {
    const args = entry.kind === 'bin' ? this.#parseArguments(entry, release) : [this.#scriptFor(entry)];
    // A preload or an extra search path would not be there for a user.
    const env = { ...this.#environment([dirname(node)]), NODE_OPTIONS: undefined, NODE_PATH: undefined };
    return { argv: [node, ...args], cwd: this.#consumer.folder, env, seconds: this.#options.seconds ?? LOAD_SECONDS };
  }

  #scriptFor(entry: Entry): string {
    let script = this.#scripts.get(entry);
    if (script) return script;
    const [specifier, isImport] = [JSON.stringify(entry.name), entry.kind === 'import'];
    script = join(this.#consumer.folder, `sdkcheck-load-${this.#scripts.size + 1}.${isImport ? 'mjs' : 'js'}`);
    writeFileSync(script, `${isImport ? `import ${specifier}` : `require(${specifier})`};\n${EPILOGUE}`);
    this.#scripts.set(entry, script);
    return script;
  }

  #parseArguments(entry: Entry, release: Version): string[] {
    const path = this.#pathOf(entry);
    const hashbang = existsSync(path) ? /^#!.*?\bnode\b(.*)/.exec(readFileSync(path, 'utf8')) : undefined;
    const flags = hashbang?.[1]?.match(/(?<=\s)--[\w-]+(?:=\S+)?(?=\s+-|\s*$)/g) ?? [];
    // Releases 14 to 20.0 run a CommonJS file that has no extension, but refuse to check it.
    const isRefused = extname(path) === '' && !this.#isDeclaredModule(path);
    const canCheck = isRefused ? hasFeature(release, 'modules.detectSyntax') : release >= HAS_CHECK_FLAG;
    return [...flags, ...(canCheck ? ['--check'] : ['-e', PARSE]), path];
  }

  #pathOf({ file = '' }: Entry): string {
    return resolvePath(this.#consumer.installed.directory, file);
  }

  #isDeclaredModule(path: string): boolean {
    return formatReader(this.#consumer.installed.directory, createDisk())(path) === 'module';
  }

  #command(node: string): Invocation {
    const { command, project, seconds = COMMAND_SECONDS } = this.#options;
    const tools = ancestorsOf(project).map((folder) => join(folder, 'node_modules', '.bin'));
    const env = this.#environment([this.#packageManagerShims(), dirname(node), ...tools]);
    // On Windows most tools are batch files. Elsewhere a lone argument may be a whole command line.
    const shell = process.platform === 'win32' || command.length === 1;
    const argv =
      command.length > 1 && shell ? [command.map((word) => word.replace(/.*\s.*/, '"$&"')).join(' ')] : command;
    return { argv, cwd: project, env, seconds, shell };
  }

  /** A folder of scripts that start each package manager on the Node.js that runs sdkcheck. */
  #packageManagerShims(): string {
    const folder = mkdtempSync(join(this.#job.scratch, 'shims-'));
    const quote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
    for (const name of process.platform === 'win32' ? [] : PACKAGE_MANAGERS) {
      const found = searchPath().find((directory) => existsSync(join(directory, name)));
      const script = found && realpathSync(join(found, name));
      if (!script || !/\.[cm]?js$/.test(script)) continue;
      const text = `#!/bin/sh\nexec ${quote(process.execPath)} ${quote(script)} "$@"\n`;
      writeFileSync(join(folder, name), text, { mode: 0o755 });
    }
    return folder;
  }

  #environment(first: readonly string[]): NodeJS.ProcessEnv {
    const inherited = Object.entries(process.env).filter(([name]) => name.toUpperCase() !== 'PATH');
    const temporary = { TMPDIR: this.#temporary, TEMP: this.#temporary, TMP: this.#temporary };
    return { ...Object.fromEntries(inherited), ...temporary, PATH: [...first, ...searchPath()].join(delimiter) };
  }
}

function searchPath(): string[] {
  return (process.env.PATH ?? '').split(delimiter).filter(Boolean);
}

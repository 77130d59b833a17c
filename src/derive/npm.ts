import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { npmCommand } from '../project/npm-command.ts';
import { InputError } from '../text/input-error.ts';

/** The stable versions of a package, in any order. None when the registry does not know it. */
export async function publishedVersions(name: string, cwd: string): Promise<string[]> {
  const answer = await npm(['view', name, 'versions'], cwd);
  if (failureOf(answer)?.code === 'E404') return [];
  assertSuccess(answer, `list the versions of ${name}`);
  // npm prints a lone version without the list around it.
  return [answer].flat(2).filter((version): version is string => /^\d+\.\d+\.\d+$/.test(String(version)));
}

/** Downloads tarballs into `folder`. Going through npm keeps the project's registry, proxy and credentials. */
export async function pack(name: string, versions: readonly string[], folder: string, cwd: string): Promise<string[]> {
  const specs = versions.map((version) => `${name}@${version}`);
  const flags = ['--ignore-scripts', '--dry-run=false', '--pack-destination', folder];
  assertSuccess(await npm(['pack', ...specs, ...flags], cwd), `download ${specs.join(', ')}`);
  return versions.map((version) => join(folder, `${name.replace('@', '').replace('/', '-')}-${version}.tgz`));
}

interface Failure {
  code?: string;
  summary?: string;
}

function failureOf(answer: unknown): Failure | undefined {
  return (answer as { error?: Failure } | undefined)?.error;
}

function assertSuccess(answer: unknown, task: string): void {
  const failure = failureOf(answer);
  if (failure) throw new InputError({ message: `npm could not ${task}: ${failure.summary || failure.code}` });
}

/** What npm prints as JSON. Every failure takes the shape that npm gives its own. */
function npm(args: string[], cwd: string): Promise<unknown> {
  const [command, ...script] = npmCommand();
  const argv = [...script, ...args, '--json', '--workspaces=false', '--no-update-notifier'];
  return new Promise((resolve) => {
    execFile(command, argv, { cwd, maxBuffer: 2 ** 28, windowsHide: true }, (error, stdout, stderr) => {
      const answer = parseAnswer(stdout);
      if (!error || failureOf(answer)) return resolve(answer);
      const summary = error.code === 'ENOENT' ? 'there is no npm on the PATH' : stderr.trim() || error.message;
      resolve({ error: { summary } });
    });
  });
}

function parseAnswer(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { closeSync, fstatSync, mkdtempSync, openSync, readSync, rmSync } from 'node:fs';
import { join } from 'node:path';

/** What every step of one verification shares. */
export interface Job {
  /** A temporary folder, which goes when the job ends. */
  scratch: string;
  signal?: AbortSignal;
  /** `isDownload` marks a step that is worth a line in a log too. */
  progress(text: string, isDownload?: boolean): void;
}

export interface Invocation {
  argv: readonly string[];
  cwd: string;
  env?: NodeJS.ProcessEnv;
  seconds: number;
  shell?: boolean;
}

export interface Ending {
  stdout: string;
  stderr: string;
  /** How it went wrong, such as `exit status 1`. */
  problem?: string;
  /** It was killed or never started, so its output does not say why it ended. */
  isAbrupt?: boolean;
}

const OUTPUT_LIMIT = 2 ** 24;

/** Runs a program within a time limit, and then ends whatever it started. Rejects only when the job is aborted. */
export async function runProcess(invocation: Invocation, { scratch, signal }: Job): Promise<Ending> {
  signal?.throwIfAborted();
  // Files, because a crashing Node.js cuts short what it writes to a pipe, and a grandchild can hold a pipe open.
  const folder = mkdtempSync(join(scratch, 'output-'));
  const [out, err] = [openSync(join(folder, 'out'), 'a+'), openSync(join(folder, 'err'), 'a+')];
  try {
    const ending = await waitFor(invocation, [out, err], signal);
    signal?.throwIfAborted();
    return { ...ending, stdout: readEnd(out), stderr: readEnd(err) };
  } finally {
    [out, err].forEach((file) => closeSync(file));
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

function waitFor(
  { argv: [program = '', ...args], cwd, env, seconds, shell }: Invocation,
  output: number[],
  signal: AbortSignal | undefined,
): Promise<Pick<Ending, 'problem' | 'isAbrupt'>> {
  return new Promise((resolve) => {
    // Detached, it leads a process group, which can be killed as one.
    const detached = process.platform !== 'win32';
    const child = spawn(program, args, { cwd, env, shell, detached, stdio: ['ignore', ...output], windowsHide: true });
    const kill = (): void => killTree(child);
    let timedOut = false;
    const timer = setTimeout(() => ((timedOut = true), kill()), seconds * 1000);
    signal?.addEventListener('abort', kill);
    const finish = (problem: string | undefined, isAbrupt: boolean): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', kill);
      kill();
      resolve({ problem, isAbrupt });
    };
    child.on('error', ({ code, message }: NodeJS.ErrnoException) =>
      finish(code === 'ENOENT' ? `${program} was not found` : `${program} could not start: ${code ?? message}`, true),
    );
    child.on('exit', (status, killedBy) => {
      if (timedOut) finish(`timed out after ${seconds} s`, true);
      else if (killedBy) finish(`killed by ${killedBy}`, true);
      else finish(status === 0 ? undefined : `exit status ${status}`, false);
    });
  });
}

function killTree({ pid, exitCode }: ChildProcess): void {
  if (pid === undefined) return;
  if (process.platform === 'win32') {
    if (exitCode === null) spawnSync('taskkill', ['/pid', String(pid), '/t', '/f'], { windowsHide: true });
    return;
  }
  try {
    process.kill(-pid, 'SIGKILL');
  } catch {
    // The group has ended.
  }
}

function readEnd(file: number): string {
  const { size } = fstatSync(file);
  const bytes = Buffer.alloc(Math.min(size, OUTPUT_LIMIT));
  readSync(file, bytes, 0, bytes.length, size - bytes.length);
  return bytes.toString();
}

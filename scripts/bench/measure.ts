import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';

/** A Node.js process to run. */
export interface Command {
  args: string[];
  cwd: string;
  /** Variables to add to the environment. */
  env?: Record<string, string>;
  /** Called before each run, and not measured. */
  prepare?: () => void;
}

/** The seconds that a whole process takes. */
export async function secondsOf(command: Command): Promise<number> {
  command.prepare?.();
  const start = performance.now();
  await run(command, () => {});
  return (performance.now() - start) / 1000;
}

/** What a process and its children used, added up. */
export interface Usage {
  /** The peaks of resident memory, in MiB. */
  memory: number;
  /** In user and kernel mode. Unlike the time that passes, it changes little when the machine is busy. */
  cpuSeconds: number;
}

const TICKS_PER_SECOND = 100;

/** Watching slows a process, so it is not timed by the clock. */
export async function usageOf(command: Command): Promise<Usage> {
  command.prepare?.();
  const latest = new Map<number, Usage>();
  let timer: NodeJS.Timeout | undefined;
  const watch = (pid: number): void => {
    const peak = /VmHWM:\s*(\d+)/.exec(readProc(`${pid}/status`))?.[1];
    const [user, kernel] = (readProc(`${pid}/stat`).split(') ')[1] ?? '').split(' ').slice(11, 13);
    if (peak && user)
      latest.set(pid, { memory: Number(peak) / 1024, cpuSeconds: (Number(user) + Number(kernel)) / TICKS_PER_SECOND });
    for (const child of readProc(`${pid}/task/${pid}/children`).split(' ').filter(Boolean)) watch(Number(child));
  };
  await run(command, (pid) => (timer = setInterval(() => watch(pid), 5)));
  clearInterval(timer);
  const total = (key: keyof Usage): number => [...latest.values()].reduce((sum, each) => sum + each[key], 0);
  return { memory: total('memory'), cpuSeconds: total('cpuSeconds') };
}

async function run({ args, cwd, env }: Command, onStart: (pid: number) => void): Promise<void> {
  const child = spawn(process.execPath, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let errors = '';
  child.stderr.on('data', (chunk: Buffer) => (errors += chunk.toString()));
  onStart(child.pid as number);
  const [status] = (await once(child, 'close')) as [number | null];
  // 1 is findings. Anything else is a tool that did not do the work, and whose time would flatter it.
  if (status !== 0 && status !== 1) throw new Error(`${args[0]} ended with ${status}: ${errors.slice(0, 500)}`);
}

function readProc(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, 'utf8');
  } catch {
    return '';
  }
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
}

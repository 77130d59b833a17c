import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';

/** A Node.js process to run. */
export interface Command {
  args: string[];
  cwd: string;
}

/** The seconds that a whole process takes. */
export async function secondsOf(command: Command): Promise<number> {
  const start = performance.now();
  await run(command, () => {});
  return (performance.now() - start) / 1000;
}

/** The peaks of resident memory of a process and of its children, added up, in MiB. Watching slows it, so it is not timed. */
export async function peakMemoryOf(command: Command): Promise<number> {
  const peaks = new Map<number, number>();
  let timer: NodeJS.Timeout | undefined;
  const watch = (pid: number): void => {
    const peak = /VmHWM:\s*(\d+)/.exec(readProc(`${pid}/status`))?.[1];
    if (peak) peaks.set(pid, Number(peak) / 1024);
    for (const child of readProc(`${pid}/task/${pid}/children`).split(' ').filter(Boolean)) watch(Number(child));
  };
  await run(command, (pid) => (timer = setInterval(() => watch(pid), 5)));
  clearInterval(timer);
  return [...peaks.values()].reduce((sum, peak) => sum + peak, 0);
}

async function run({ args, cwd }: Command, onStart: (pid: number) => void): Promise<void> {
  const child = spawn(process.execPath, args, { cwd, stdio: ['ignore', 'ignore', 'pipe'] });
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

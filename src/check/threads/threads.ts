// This folder spreads the packages of a large workspace over threads. It knows nothing of how one is checked.
import { availableParallelism } from 'node:os';
import { isMainThread, Worker } from 'node:worker_threads';
import type { CheckOptions } from '../../findings/result.ts';
import type { InputLog } from '../../project/input-log.ts';
import { type Inputs } from '../../project/input-log.ts';
import type { Project } from '../../project/model.ts';
import type { PackageResult, Sharing } from '../check-project.ts';

/** A thread loads the code, the data and the project again, and starts a compiler. Fewer packages would not repay that. */
const PACKAGES_PER_THREAD = 16;
const MOST_THREADS = 4;

/** What a worker thread is given. */
export interface ThreadTask {
  options: CheckOptions;
  /** The folders of the packages, by which the threads agree on their indexes. */
  directories: string[];
  /** The index of the next package to take, shared by all threads. */
  counter: Int32Array;
  isLogged: boolean;
}

/** What it sends for each package, with what it has read since the last one. */
export interface ThreadMessage {
  index: number;
  result: PackageResult;
  inputs: Inputs;
  isComplete: boolean;
}

function threadsFor({ packages }: Project): number {
  return Math.min(availableParallelism(), MOST_THREADS, Math.floor(packages.length / PACKAGES_PER_THREAD));
}

/** A custom rule may keep state between packages, so it runs on one thread. */
export function isWorthSharing(project: Project): boolean {
  return isMainThread && threadsFor(project) > 1 && project.packages.every(({ config }) => config.rules.length === 0);
}

/** Worker threads that take packages of a large workspace from the same counter as this thread. */
export class Threads implements Sharing {
  readonly #counter = new Int32Array(new SharedArrayBuffer(4));
  readonly #workers = new Set<Worker>();
  readonly #results = new Map<number, PackageResult>();
  readonly #signal: AbortSignal | undefined;
  #wake: (() => void) | undefined;

  constructor(project: Project, { signal, ...given }: CheckOptions, log: InputLog | undefined) {
    this.#signal = signal;
    signal?.addEventListener('abort', this.#notify);
    const options = { ...given, onProgress: undefined };
    const directories = project.packages.map(({ directory }) => directory);
    const workerData: ThreadTask = { options, directories, counter: this.#counter, isLogged: log !== undefined };
    for (let count = threadsFor(project); count > 1; count--) {
      const worker = new Worker(new URL('./check-thread.js', import.meta.url), { workerData });
      this.#workers.add(worker);
      worker.on('message', ({ index, result, inputs, isComplete }: ThreadMessage) => {
        this.#results.set(index, result);
        log?.add(inputs);
        if (log && !isComplete) log.isComplete = false;
        this.#notify();
      });
      // This thread checks whatever a failed one took, and so meets the same error itself.
      worker.on('error', () => undefined);
      worker.on('exit', () => {
        this.#workers.delete(worker);
        this.#notify();
      });
    }
  }

  take(): number {
    return Atomics.add(this.#counter, 0, 1);
  }

  async resultOf(index: number): Promise<PackageResult | undefined> {
    while (!this.#results.has(index) && this.#workers.size > 0) {
      this.#signal?.throwIfAborted();
      await new Promise<void>((resolve) => (this.#wake = resolve));
    }
    return this.#results.get(index);
  }

  close(): void {
    this.#signal?.removeEventListener('abort', this.#notify);
    for (const worker of this.#workers) void worker.terminate();
  }

  readonly #notify = (): void => this.#wake?.();
}

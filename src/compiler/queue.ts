import type { Compiler } from './compiler.ts';
import { InputError } from '../text/input-error.ts';

export type Enqueue = <Result>(signal: AbortSignal | undefined, work: () => Promise<Result>) => Promise<Result>;

/** A queue that runs one job on the compiler at a time. If its process dies, the work is tried once more with a new one. */
export function createQueue(compiler: Compiler): Enqueue {
  let last: Promise<unknown> = Promise.resolve();
  return (signal, work) => {
    const attempt = async (isLast: boolean): ReturnType<typeof work> => {
      signal?.throwIfAborted();
      try {
        return await work();
      } catch (error) {
        if (signal?.aborted || compiler.isAlive()) throw error;
        compiler.close();
        if (!isLast) return attempt(true);
        throw new InputError({
          message: 'The native TypeScript compiler ended unexpectedly. It may have been killed, or run out of memory.',
        });
      }
    };
    const result = last.then(() => attempt(false));
    last = result.catch(() => undefined);
    return result;
  };
}

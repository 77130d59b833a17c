import { setImmediate } from 'node:timers/promises';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Runs work that has something to clean up. A signal aborts it, and ends the process once it has unwound. Other work
 * is better off without: a handler cannot run while the checker computes, whereas the default ends it at once.
 */
export async function deferringSignals<T>(work: (signal: AbortSignal) => Promise<T> | T): Promise<T> {
  const controller = new AbortController();
  let received: NodeJS.Signals | undefined;
  const onSignal = (name: NodeJS.Signals): void => {
    received = name;
    controller.abort();
  };
  for (const name of SIGNALS) process.on(name, onSignal);
  try {
    return await work(controller.signal);
  } finally {
    // A signal that came during synchronous work is delivered by the next full turn of the event loop.
    await setImmediate();
    await setImmediate();
    for (const name of SIGNALS) process.off(name, onSignal);
    if (received) process.kill(process.pid, received);
  }
}

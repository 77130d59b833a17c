import { statSync } from 'node:fs';

/** The clock of a file system lags the process's by up to a tick. */
const CLOCK_LAG_MS = 20;

/** Whether a file that is there may have changed since a time that `Date.now` gave. */
export function changedSince(path: string, time: number): boolean {
  try {
    return (statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? 0) >= time - CLOCK_LAG_MS;
  } catch {
    return false;
  }
}

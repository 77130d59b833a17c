import { isAbsolute, posix, relative, sep } from 'node:path';
import type { CheckOptions, CheckResult } from '../check/result.ts';
import { formatFault } from '../text/input-error.ts';
import { deferringSignals } from './interrupts.ts';
import { progressLine } from './progress.ts';
import { printError } from './terminal.ts';

export interface Checker {
  check(options: CheckOptions): Promise<CheckResult>;
}

/** Runs one check with a progress line. */
export async function runCheck(checker: Checker, options: CheckOptions & { path: string }): Promise<CheckResult> {
  const line = progressLine();
  const onProgress: CheckOptions['onProgress'] = ({ package: name, done, total }) =>
    line.show(`Checking ${name} (${done}/${total})`);
  try {
    if (!isTarball(options.path)) return await checker.check({ ...options, onProgress });
    // A tarball is unpacked into a temporary folder.
    return await deferringSignals((signal) => checker.check({ ...options, onProgress, signal }));
  } finally {
    line.clear();
  }
}

export function isTarball(path: string): boolean {
  return /\.(?:tgz|tar\.gz|tar)$/i.test(path);
}

/** The way from `base` to the checked folder, as a POSIX prefix. The files of a tarball have no such place. */
export function folderFrom(base: string, path: string, { root }: CheckResult): string {
  return isTarball(path) ? '' : relative(base, root).replaceAll(sep, '/');
}

export function printFaults({ faults }: CheckResult, folder: string): void {
  for (const fault of faults) {
    const file = fault.file === undefined || isAbsolute(fault.file) ? fault.file : posix.join(folder, fault.file);
    printError(formatFault({ ...fault, file }));
  }
}

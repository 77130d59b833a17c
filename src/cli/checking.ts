import { isAbsolute, posix } from 'node:path';
import type { CheckOptions, CheckResult } from '../findings/result.ts';
import type { Presentation } from '../report/report.ts';
import { formatFault } from '../text/input-error.ts';
import { normalizePath, relativePath } from '../text/paths.ts';
import type { Given } from './command.ts';
import { deferringSignals } from './interrupts.ts';
import { ownVersion } from '../project/own-version.ts';
import { progressLine } from './progress.ts';
import { printError, wantsColour } from './terminal.ts';

export interface Checker {
  check(options: CheckOptions): Promise<CheckResult>;
}

/** Runs one check with a progress line. */
export async function runCheck(
  checker: Checker,
  given: Given,
  asked: CheckOptions & { path: string },
): Promise<CheckResult> {
  const options = { ...asked, customRules: !given.has('no-custom-rules'), cache: !given.has('no-cache') };
  const line = progressLine();
  const onProgress: CheckOptions['onProgress'] = ({ package: name, done, total, dependency }) =>
    line.show(
      dependency
        ? `Checking the dependencies of ${name} (${done}/${total}): ${dependency}`
        : `Checking ${name} (${done}/${total})`,
    );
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

export function presentationFor(given: Given, path: string, result: CheckResult): Presentation {
  const folder = folderFrom(process.cwd(), path, result);
  const place = /^\.\.(?:\/|$)/.test(folder) ? { folder: '', outside: result.root } : { folder };
  return { ...place, colour: wantsColour(), verbose: given.has('verbose'), version: ownVersion() };
}

/** The way from `base` to the checked folder, as a POSIX prefix. The files of a tarball have no such place. */
export function folderFrom(base: string, path: string, { root }: CheckResult): string {
  return isTarball(path) ? '' : relativePath(normalizePath(base), root);
}

export function printFaults({ faults }: CheckResult, folder: string): void {
  for (const fault of faults) {
    const file = fault.file === undefined || isAbsolute(fault.file) ? fault.file : posix.join(folder, fault.file);
    printError(formatFault({ ...fault, file }));
  }
}

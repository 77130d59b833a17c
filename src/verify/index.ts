// `sdkcheck verify`: installs the packed package and runs it on real releases, to prove or refute a check's result.
// It is the only code that runs the checked package. It knows a check by its result alone, and prints nothing.
import { existsSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import type { CheckResult } from '../findings/result.ts';
import { InputError, type Fault } from '../text/input-error.ts';
import { normalizePath } from '../text/paths.ts';
import { Npm } from './npm.ts';
import type { Verification, VerifiedEntry, VerifiedPackage } from './result.ts';
import type { Job } from './subprocess.ts';
import { verifyPackage, type VerifyOptions } from './verify-package.ts';

export type * from './result.ts';

/** Verifies each package that `result` covers. Its processes and temporary files are gone when it settles. */
export async function verify(
  result: CheckResult,
  options: VerifyOptions & Omit<Job, 'scratch'>,
): Promise<Verification> {
  const { keep, tarball, signal, progress } = options;
  if (keep && existsSync(keep) && (!statSync(keep).isDirectory() || readdirSync(keep).length > 0)) {
    throw new InputError({ file: keep, message: '--keep needs a folder that is new or empty.' });
  }
  const job: Job = { scratch: normalizePath(mkdtempSync(join(tmpdir(), 'sdkcheck-verify-'))), signal, progress };
  const npm = new Npm(tarball ? normalizePath('.') : result.root, job);
  const packages: VerifiedPackage[] = [];
  const faults: Fault[] = [];
  try {
    for (const pkg of result.packages) {
      try {
        packages.push(await verifyPackage(result, pkg, options, npm, job));
      } catch (error) {
        if (!(error instanceof InputError) || result.packages.length === 1) throw error;
        faults.push({ file: posix.join(pkg.directory, 'package.json'), message: error.message });
      }
    }
  } finally {
    rmSync(job.scratch, { recursive: true, force: true, maxRetries: 3 });
  }
  faults.push(...result.faults);
  if (faults.length === 0 && !packages.some(ranSomething)) faults.push({ message: 'Nothing was run.' });
  return { status: statusOf(packages, faults), packages, faults };
}

/** Whether an entry fails the run. A pattern such as `./*` also covers files that nobody is meant to load. */
export function isBroken({ verdict, pattern }: VerifiedEntry): boolean {
  return verdict === 'failed' || (verdict === 'fails-everywhere' && !pattern);
}

function ranSomething({ entries, releases, typescript }: VerifiedPackage): boolean {
  const decided = entries.some((entry) => entry.verdict === 'passed' || isBroken(entry));
  return decided || typescript?.declared === true || releases.some(({ unavailable }) => unavailable);
}

/** A failure is certain whatever else is missing, so it comes first. */
function statusOf(packages: readonly VerifiedPackage[], faults: readonly Fault[]): Verification['status'] {
  const compiled = packages.flatMap(({ typescript }) => (typescript?.declared ? typescript.verdict : []));
  if (packages.some(({ entries }) => entries.some(isBroken))) return 'failed';
  if (compiled.includes('failed') || compiled.includes('fails-everywhere')) return 'failed';
  const lacksRelease = packages.some(({ releases }) => releases.some(({ unavailable }) => unavailable));
  return lacksRelease || compiled.includes('unavailable') || faults.length > 0 ? 'incomplete' : 'passed';
}

import { homeOf, LiveChecker, type LiveFindings, type LiveOptions } from '../session/live.ts';
import type { Diagnostic } from '../findings/result.ts';
import { createDisk } from '../project/index.ts';
import { languageOf } from '../modules/file-kinds.ts';
import { changedSince } from '../text/changed-since.ts';
import type { Fault } from '../text/input-error.ts';
import { normalizePath } from '../text/paths.ts';

export interface FileFindings {
  /** Normalised, as in the findings. */
  path: string;
  diagnostics: Diagnostic[];
  /** What kept this file from being checked, or from being checked in full. */
  faults: Fault[];
}

export type FindingsIn = typeof findingsIn;

/** One check of a package, and the files that have been answered from it. */
interface Run {
  key: string;
  findings: LiveFindings;
  served: Set<string>;
  start: number;
  end: number;
}

/** Files that are linted within this time of a check reuse it. */
const SAME_RUN_MS = 1000;

const checker = new LiveChecker();
const disk = createDisk();
let run: Run | undefined;

export async function findingsIn(file: string, text: string, range: string | undefined): Promise<FileFindings> {
  const path = normalizePath(file);
  const home = homeOf(path);
  if (home === undefined) return { path, diagnostics: [], faults: [] };
  const options = { home, sdk: range === undefined ? undefined : { node: range }, overlay: {} };
  const { diagnostics, faults } =
    disk.read(path) === text
      ? await savedFindings(path, options)
      : await checker.single(path, { ...options, overlay: { [path]: text } });
  return {
    path,
    diagnostics: diagnostics?.filter((diagnostic) => diagnostic.file === path) ?? [],
    // A fault in another source file is reported when that file is linted.
    faults: faults.filter((fault) => !diagnostics || fault.file === path || !languageOf(fault.file ?? '')),
  };
}

/**
 * One check of a package serves all of its files. Validating it would read every file again for each file linted, so
 * it is kept until the manifest changes, or a file is new or is linted a second time.
 */
async function savedFindings(path: string, options: LiveOptions): Promise<LiveFindings> {
  const key = JSON.stringify([options, disk.read(`${options.home}/package.json`)]);
  const isServedBy = ({ findings, served, start, end }: Run): boolean =>
    Date.now() - end < SAME_RUN_MS &&
    !served.has(path) &&
    !changedSince(path, start) &&
    (findings.covers?.(path) ?? false);
  if (run?.key !== key || !isServedBy(run)) {
    const start = Date.now();
    const findings = await checker.whole([path], options);
    run = { key, findings, served: new Set(), start, end: Date.now() };
  }
  run.served.add(path);
  return run.findings;
}

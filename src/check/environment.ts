import type { PackageCode } from '../analysis/program/package-code.ts';
import type { Source } from '../analysis/program/source.ts';
import type { Compiler } from '../compiler/compiler.ts';
import type { Finding } from '../findings/finding.ts';
import type { Disk } from '../project/disk.ts';
import type { Project } from '../project/model.ts';
import type { Rule } from '../rule/rule.ts';
import { isInside } from '../text/paths.ts';

/** What a check of one package runs in. */
export interface Environment {
  project: Project;
  compiler: Compiler;
  disk: Disk;
  signal: AbortSignal | undefined;
  /** `false`: the disk cache is neither read nor written. */
  cache?: boolean;
  /** Called between files, and between the modules of dependencies. It may throw to cancel. */
  onFile(done: number, total: number, dependency?: string): Promise<void> | void;
  /** Runs rules on these files alone, and none on the package as a whole. `rules` replace the usual ones. */
  part?: { files: ReadonlySet<string>; rules?: readonly Rule[] };
  /** Told of each finding as it is made, and of the file that the rules were looking at. */
  onFinding?(finding: Finding, from: string | undefined): void;
}

/** Whether the path that the user named takes in a file. */
export function isAsked({ only, within }: Project, path: string): boolean {
  return (only ?? path) === path && (!within || isInside(within, path));
}

/** The sources that rules run on. */
export function askedSources(code: PackageCode, { project, part }: Environment): Source[] {
  return [...code.sources.values()].filter(
    ({ file }) => isAsked(project, file.path) && (part?.files.has(file.path) ?? true),
  );
}

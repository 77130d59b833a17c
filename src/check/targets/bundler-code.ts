import type { PackageCode } from '../../analysis/program/package-code.ts';
import type { Source } from '../../analysis/program/source.ts';
import type { Promised } from '../../findings/describe.ts';
import { bundlerTarget } from '../../sdk/library/target.ts';
import { formatFault } from '../../text/input-error.ts';
import { relativePath } from '../../text/paths.ts';

export const isBundlerCode = ({ layout }: PackageCode): boolean => layout.target === bundlerTarget;

/** A bundler's graph mostly repeats the others, so only the files that it alone has are checked in it. */
export function unshared(
  sources: readonly Source[],
  code: PackageCode,
  graphs: readonly PackageCode[],
): readonly Source[] {
  if (!isBundlerCode(code)) return sources;
  return sources.filter(({ file }) => graphs.every((other) => other === code || !other.sources.has(file.path)));
}

/** Code for bundlers counts as checked only if something is known of a promise that holds for it. */
export function examinedGraphs(graphs: readonly PackageCode[], promises: readonly Promised[]): readonly PackageCode[] {
  const isTarget = (name: string): boolean => graphs.some(({ layout }) => layout.target.name === name);
  const isKnown = promises.some(({ floor, unchecked }) => unchecked === undefined && !isTarget(floor.sdk));
  return graphs.filter((code) => isKnown || !isBundlerCode(code));
}

/** `module` may name sources in a dialect that only a bundler reads. That is worth a note, but does not fail the run. */
export function bundlerNotes(graphs: readonly PackageCode[], directory: string): string[] {
  const faultsOf = (code: PackageCode): string[] =>
    [...code.layout.faults, ...code.faults].map((fault) =>
      formatFault({ ...fault, file: fault.file && relativePath(directory, fault.file) }),
    );
  const reported = new Set(graphs.filter((code) => !isBundlerCode(code)).flatMap(faultsOf));
  const [first, ...others] = graphs
    .filter(isBundlerCode)
    .flatMap(faultsOf)
    .filter((fault) => !reported.has(fault));
  if (first === undefined) return [];
  return [
    `Peers are not checked in some code for bundlers: ${first}${others.length > 0 ? ` (and ${others.length} more)` : ''}`,
  ];
}

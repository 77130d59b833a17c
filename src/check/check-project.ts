import { setImmediate } from 'node:timers/promises';
import type { Compiler } from '../compiler/compiler.ts';
import { layoutsOf } from '../modules/index.ts';
import type { Layout } from '../modules/layout/model.ts';
import type { Disk } from '../project/disk.ts';
import type { Project } from '../project/index.ts';
import type { Package } from '../project/model.ts';
import { InputError, type Fault } from '../text/input-error.ts';
import { relativePath } from '../text/paths.ts';
import { checkPackage } from './check-package.ts';
import type { CheckOptions, CheckResult, Diagnostic, PackageSummary } from '../findings/result.ts';
import type { Environment } from './environment.ts';

/** How long a check keeps the event loop, and with it signals and cancellation, waiting. */
const LONGEST_TURN_MS = 40;

export interface OpenProject {
  project: Project;
  disk: Disk;
}

type ProjectOptions = Pick<CheckOptions, 'signal' | 'onProgress' | 'cache'> & Pick<Environment, 'part' | 'onFinding'>;

/** What one package adds to a result. */
export type PackageResult = Omit<CheckResult, 'root'>;

/** Other threads that check some of a project's packages. */
export interface Sharing {
  /** The index of a package that no thread has taken, or one past the last. */
  take(): number;
  /** The result of a package that another thread took. `undefined` if that thread failed. */
  resultOf(index: number): Promise<PackageResult | undefined>;
}

/** Checks each package of a project, and then disposes of it. */
export async function checkProject(
  compiler: Compiler,
  opened: OpenProject,
  options: ProjectOptions,
  sharing?: Sharing,
): Promise<CheckResult> {
  const { project } = opened;
  const result = emptyResult(project);
  const checkAt = memberChecker(compiler, opened, options);
  const own = new Map<number, PackageResult>();
  try {
    for (let index = sharing?.take() ?? Infinity; index < project.packages.length; index = sharing?.take() ?? Infinity)
      own.set(index, await checkAt(index));
    for (const index of project.packages.keys()) {
      const part = own.get(index) ?? (await sharing?.resultOf(index)) ?? (await checkAt(index));
      for (const diagnostic of part.diagnostics) result.diagnostics.push(diagnostic);
      result.faults.push(...part.faults);
      result.notes.push(...part.notes);
      result.packages.push(...part.packages);
      Object.assign(result.sources, part.sources);
    }
  } finally {
    project.dispose();
  }
  if (result.packages.every(({ skipped }) => skipped) && result.faults.length === 0) {
    result.faults.push({
      file: project.root,
      message: 'Nothing to check: every package of the workspace was skipped.',
    });
  }
  result.diagnostics.sort(byPlace);
  result.packages.sort((a, b) => compare(a.directory, b.directory));
  return { ...result, faults: result.faults.map((fault) => relativeFault(project, fault)) };
}

/** Gives a function that checks the package at an index. In a workspace, one that cannot be read is only a fault. */
export function memberChecker(
  compiler: Compiler,
  { project, disk }: OpenProject,
  options: ProjectOptions,
): (index: number) => Promise<PackageResult> {
  const { signal, onProgress } = options;
  const nothing: PackageResult = { diagnostics: [], faults: [], notes: [], packages: [], sources: {} };
  let turnStart = performance.now();
  return async (index) => {
    const pkg = project.packages[index] as Package;
    const label = pkg.name ?? (relativePath(project.root, pkg.directory) || '.');
    const onFile = async (done: number, total: number, dependency?: string): Promise<void> => {
      onProgress?.({ package: label, done, total, ...(dependency && { dependency }) });
      if (performance.now() - turnStart > LONGEST_TURN_MS) {
        await setImmediate();
        turnStart = performance.now();
      }
      signal?.throwIfAborted();
    };
    try {
      if (project.isWorkspace && isIdle(pkg))
        return { ...nothing, packages: [skippedSummary(project, { ...pkg, reason: 'no code to check' })] };
      const part = await checkPackage(pkg, { ...options, project, compiler, disk, signal, onFile });
      return project.packages.length > 1 ? { ...part, notes: part.notes.map((note) => `${label}: ${note}`) } : part;
    } catch (error) {
      if (!(error instanceof InputError) || !project.isWorkspace) throw error;
      return { ...nothing, faults: [error.fault] };
    } finally {
      compiler.endRound(pkg.directory);
    }
  };
}

/** A private member is left out for having no code. Any other is checked just as it is alone. */
function isIdle(pkg: Package): boolean {
  const hasCode = ({ faults, files }: Layout): boolean =>
    faults.length > 0 || [...files.values()].some(({ role }) => role !== 'foreign');
  return pkg.manifest?.value.private === true && !layoutsOf(pkg).some(hasCode);
}

function skippedSummary({ root }: Project, { directory, name, reason }: Project['skipped'][number]): PackageSummary {
  return {
    ...(name !== undefined && { name }),
    directory: relativePath(root, directory) || '.',
    skipped: reason,
    files: 0,
    sdks: [],
  };
}

function emptyResult(project: Project): CheckResult {
  const { root, faults, skipped } = project;
  const packages = skipped.map((each) => skippedSummary(project, each));
  return { root, diagnostics: [], faults: [...faults], notes: [], packages, sources: {} };
}

function relativeFault({ root }: Project, fault: Fault): Fault {
  return fault.file === undefined ? fault : { ...fault, file: relativePath(root, fault.file) || '.' };
}

const compare = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

function byPlace(a: Diagnostic, b: Diagnostic): number {
  return (
    compare(a.file, b.file) ||
    a.line - b.line ||
    a.column - b.column ||
    compare(a.code, b.code) ||
    compare(a.message, b.message)
  );
}

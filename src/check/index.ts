import { setImmediate } from 'node:timers/promises';
import { codes } from '../catalogue/index.ts';
import { Compiler } from '../compiler/compiler.ts';
import { createDisk, loadProject, type Project } from '../project/index.ts';
import { InputError, type Fault } from '../text/input-error.ts';
import { normalizePath, relativePath } from '../text/paths.ts';
import { checkPackage } from './check-package.ts';
import type { CheckOptions, CheckResult, Diagnostic } from './result.ts';

/** Checks a package or a workspace. Rejects with an `InputError` when nothing can be checked. */
export async function check(options: CheckOptions = {}): Promise<CheckResult> {
  const session = createSession();
  try {
    return await session.check(options);
  } finally {
    session.close();
  }
}

/** Many checks with one compiler process, which keeps the files that have not changed. They run one after another. */
export interface Session {
  check(options?: CheckOptions): Promise<CheckResult>;
  close(): void;
}

export function createSession(): Session {
  const compiler = new Compiler();
  let last: Promise<unknown> = Promise.resolve();
  return {
    check(options = {}) {
      const result = last.then(() => checkWith(compiler, options));
      last = result.catch(() => undefined);
      return result;
    },
    close: () => compiler.close(),
  };
}

async function checkWith(compiler: Compiler, options: CheckOptions): Promise<CheckResult> {
  try {
    return await checkProject(compiler, options);
  } catch (error) {
    if (error instanceof InputError || options.signal?.aborted || compiler.isAlive()) throw error;
    // The next check starts another.
    compiler.close();
    throw new InputError({
      message: 'The native TypeScript compiler ended unexpectedly. It may have been killed, or run out of memory.',
    });
  }
}

/** How long a check keeps the event loop, and with it signals and cancellation, waiting. */
const LONGEST_TURN_MS = 40;

async function checkProject(compiler: Compiler, options: CheckOptions): Promise<CheckResult> {
  const { path = '.', cwd = process.cwd(), sdk, include, overlay = {}, signal, onProgress } = options;
  signal?.throwIfAborted();
  const disk = createDisk(
    Object.fromEntries(Object.entries(overlay).map(([file, text]) => [normalizePath(file, cwd), text])),
  );
  const project = await loadProject({
    path,
    cwd,
    sdk,
    include,
    disk,
    codes,
    parseTsconfig: (file) => compiler.parseTsconfig(file),
  });
  const result = emptyResult(project);
  let turnStart = performance.now();
  try {
    for (const pkg of project.packages) {
      const onFile = async (done: number, total: number): Promise<void> => {
        onProgress?.({ package: pkg.name ?? (relativePath(project.root, pkg.directory) || '.'), done, total });
        if (performance.now() - turnStart > LONGEST_TURN_MS) {
          await setImmediate();
          turnStart = performance.now();
        }
        signal?.throwIfAborted();
      };
      try {
        const part = await checkPackage(pkg, { project, compiler, disk, signal, onFile });
        for (const diagnostic of part.diagnostics) result.diagnostics.push(diagnostic);
        result.faults.push(...part.faults);
        result.notes.push(
          ...part.notes.map((note) =>
            project.packages.length > 1 ? `${pkg.name ?? part.packages[0]?.directory}: ${note}` : note,
          ),
        );
        result.packages.push(...part.packages);
        Object.assign(result.sources, part.sources);
      } catch (error) {
        if (!(error instanceof InputError) || project.packages.length === 1) throw error;
        result.faults.push(error.fault);
      }
      compiler.endRound();
    }
  } finally {
    project.dispose();
  }
  if (project.packages.length === 0 && result.faults.length === 0) {
    result.faults.push({
      file: project.root,
      message: 'Nothing to check: every package of the workspace was skipped.',
    });
  }
  result.diagnostics.sort(byPlace);
  result.packages.sort((a, b) => compare(a.directory, b.directory));
  return { ...result, faults: result.faults.map((fault) => relativeFault(project, fault)) };
}

function emptyResult({ root, faults, skipped }: Project): CheckResult {
  const packages = skipped.map(({ directory, name, reason }) => ({
    ...(name !== undefined && { name }),
    directory: relativePath(root, directory) || '.',
    skipped: reason,
    files: 0,
    sdks: [],
  }));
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

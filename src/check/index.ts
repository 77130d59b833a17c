import { codes } from '../catalogue/index.ts';
import { Compiler } from '../compiler/compiler.ts';
import { createDisk, loadProject } from '../project/index.ts';
import { normalizePath } from '../text/paths.ts';
import { checkProject } from './check-project.ts';
import { KeptProjects, type ProjectQuery } from '../session/project-cache.ts';
import type { CheckOptions, CheckResult } from '../findings/result.ts';
import { takingTurns } from '../compiler/queue.ts';

/** Checks a package or a workspace. Rejects with an `InputError` when nothing can be checked. */
export async function check(options: CheckOptions = {}): Promise<CheckResult> {
  const compiler = new Compiler();
  try {
    return await takingTurns(compiler)(options.signal, async () => {
      const disk = createDisk(overlayOf(options));
      const project = await loadProject({
        ...queryOf(options),
        disk,
        codes,
        parseTsconfig: (file) => compiler.parseTsconfig(file, disk),
      });
      return checkProject(compiler, { project, disk }, options);
    });
  } finally {
    compiler.close();
  }
}

/** Many checks with one compiler process. They run one after another, and reuse what has not changed. */
export interface Session {
  check(options?: CheckOptions): Promise<CheckResult>;
  close(): void;
}

export function createSession(): Session {
  const compiler = new Compiler();
  const projects = new KeptProjects(compiler);
  const inTurn = takingTurns(compiler);
  return {
    check: (options = {}) =>
      inTurn(options.signal, async () =>
        checkProject(compiler, await projects.open(queryOf(options), overlayOf(options)), options),
      ),
    close: () => compiler.close(),
  };
}

function queryOf({ path = '.', cwd = process.cwd(), sdk, include }: CheckOptions): ProjectQuery {
  // A link may lead elsewhere by the next check.
  return { path: normalizePath(path, cwd), cwd, sdk, include };
}

function overlayOf({ overlay = {}, cwd }: CheckOptions): Record<string, string> {
  return Object.fromEntries(Object.entries(overlay).map(([file, text]) => [normalizePath(file, cwd), text]));
}

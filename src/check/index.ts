// The pipeline of a check: load the project, read its code, run the rules, describe the findings.
// It keeps nothing between checks, and prints nothing.
import { codes } from '../catalogue/index.ts';
import { Compiler } from '../compiler/compiler.ts';
import { createDisk, loadProject } from '../project/index.ts';
import type { LoadOptions } from '../project/load.ts';
import { normalizePath } from '../text/paths.ts';
import { checkProject } from './check-project.ts';
import type { CheckOptions, CheckResult } from '../findings/result.ts';
import { createQueue } from '../compiler/queue.ts';

/** Checks a package or a workspace. Rejects with an `InputError` when nothing can be checked. */
export async function check(options: CheckOptions = {}): Promise<CheckResult> {
  const compiler = new Compiler();
  try {
    return await createQueue(compiler)(options.signal, async () => {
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

export type ProjectQuery = Pick<LoadOptions, 'path' | 'cwd' | 'sdk' | 'include' | 'alone' | 'customRules'>;

export function queryOf({ path = '.', cwd = process.cwd(), sdk, include, customRules }: CheckOptions): ProjectQuery {
  // A link may lead elsewhere by the next check.
  return { path: normalizePath(path, cwd), cwd, sdk, include, customRules };
}

export function overlayOf({ overlay = {}, cwd }: CheckOptions): Record<string, string> {
  return Object.fromEntries(Object.entries(overlay).map(([file, text]) => [normalizePath(file, cwd), text]));
}

// What is kept between checks: the compiler's process, loaded projects, and the state of an editor.
// A check gives the same result with it as without.
import { checkProject } from '../check/check-project.ts';
import { overlayOf, queryOf } from '../check/options.ts';
import { Compiler } from '../compiler/compiler.ts';
import { createQueue } from '../compiler/queue.ts';
import type { CheckOptions, CheckResult } from '../findings/result.ts';
import { ProjectCache } from './project-cache.ts';

/** Many checks with one compiler process. They run one after another, and reuse what has not changed. */
export interface Session {
  check(options?: CheckOptions): Promise<CheckResult>;
  close(): void;
}

export function createSession(): Session {
  const compiler = new Compiler();
  const projects = new ProjectCache(compiler);
  const enqueue = createQueue(compiler);
  return {
    check: (options = {}) =>
      enqueue(options.signal, async () =>
        checkProject(compiler, await projects.open(queryOf(options), overlayOf(options)), options),
      ),
    close: () => compiler.close(),
  };
}

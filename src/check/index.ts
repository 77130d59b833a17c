// The pipeline of a check: load the project, read its code, run the rules, describe the findings.
// It keeps nothing between checks, and prints nothing.
import { candidatesOf } from '../analysis/uses/candidates.ts';
import { Compiler } from '../compiler/compiler.ts';
import type { Disk } from '../project/disk.ts';
import type { InputLog } from '../project/input-log.ts';
import type { Changelog } from '../sdk/changelog.ts';
import { bundledChangelog } from '../sdk/changelog.ts';
import { memberIndex } from '../sdk/member-index.ts';
import { nodeTarget } from '../sdk/node/target.ts';
import { checkProject } from './check-project.ts';
import type { CheckOptions, CheckResult } from '../findings/result.ts';
import { createQueue } from '../compiler/queue.ts';
import { openProject } from './open-project.ts';
import { isWorthSharing, Threads } from './threads/threads.ts';

/** One check with a compiler of its own. `log`, if given, is the source of `disk`, and is told what else was read. */
export async function checkAfresh(options: CheckOptions, disk: Disk, log?: InputLog): Promise<CheckResult> {
  const compiler = new Compiler({ isForOneCheck: true });
  compiler.whileParsing = prepareNodeData;
  try {
    return await createQueue(compiler)(options.signal, async () => {
      compiler.startEarly();
      const project = await openProject(compiler, options, disk, log);
      // A custom rule may read anything, and an archive's files are gone afterwards.
      if (log && (project.archive || project.packages.some(({ config }) => config.rules.length > 0)))
        log.isComplete = false;
      if (project.packages.length > 1) compiler.expectGarbage();
      const threads = isWorthSharing(project) ? new Threads(project, options, log) : undefined;
      try {
        return await checkProject(compiler, { project, disk }, options, threads);
      } finally {
        threads?.close();
      }
    });
  } finally {
    compiler.close();
  }
}

/** Nearly every check needs the changelog of Node.js and its indexes. */
function prepareNodeData(): void {
  const changelog = bundledChangelog('node') as Changelog;
  memberIndex(changelog);
  candidatesOf(changelog)(nodeTarget.runtime.prefix);
}

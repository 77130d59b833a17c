// The entry of a worker thread that checks packages of a workspace. See threads.ts.
import { parentPort, workerData } from 'node:worker_threads';
import { Compiler } from '../../compiler/compiler.ts';
import { createDisk } from '../../project/disk.ts';
import { InputLog } from '../../project/input-log.ts';
import { memberChecker } from '../check-project.ts';
import { openProject } from '../open-project.ts';
import { overlayOf } from '../options.ts';
import type { ThreadMessage, ThreadTask } from './threads.ts';

const { options, directories, counter, isLogged } = workerData as ThreadTask;
const compiler = new Compiler({ isForOneCheck: true });
compiler.expectGarbage();
try {
  const plain = createDisk(overlayOf(options));
  const log = isLogged ? new InputLog(plain) : undefined;
  const disk = log?.disk ?? plain;
  const project = await openProject(compiler, options, disk, log);
  const checkAt = memberChecker(compiler, { project, disk }, options);
  const isSame = project.packages.map(({ directory }) => directory).join() === directories.join();
  const take = (): number => (isSame ? Atomics.add(counter, 0, 1) : Infinity);
  let sent = 0;
  for (let index = take(); index < directories.length; index = take()) {
    const result = await checkAt(index);
    const inputs = log?.inputs.slice(sent) ?? [];
    sent += inputs.length;
    parentPort?.postMessage({ index, result, inputs, isComplete: log?.isComplete ?? false } satisfies ThreadMessage);
  }
} finally {
  compiler.close();
}

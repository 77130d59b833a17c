// The thread of `WorkerClient`. It imports the checker only when asked, so that a failure to load is answered too.
import { workerData } from 'node:worker_threads';
import type { FindingsIn } from './file-findings.ts';
import type { Channel, Reply } from './worker-client.ts';

const { port, replied } = workerData as Channel;

function reply(message: Reply): void {
  port.postMessage(message);
  Atomics.store(replied, 0, 1);
  Atomics.notify(replied, 0);
}

port.on('message', async (args: Parameters<FindingsIn>) => {
  try {
    const { findingsIn } = await import('./file-findings.ts');
    reply({ findings: await findingsIn(...args) });
  } catch (error) {
    reply({ failure: error instanceof Error ? (error.stack ?? error.message) : String(error) });
  }
});
// The other thread cannot hear the `exit` event while it waits.
process.on('exit', () => reply({ failure: 'Its worker thread ended.' }));

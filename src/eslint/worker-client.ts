import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import type { FileFindings, FindingsIn } from './file-findings.ts';

export interface Channel {
  port: MessagePort;
  /** One shared number, which the worker sets to 1 once its reply is on the port. */
  replied: Int32Array;
}

export type Reply = { findings: FileFindings } | { failure: string };

/** A worker that ran out of memory never replies. */
const LONGEST_CHECK_MS = 600_000;

/** ESLint's rules cannot wait for a promise, so the checker runs in a worker while ESLint's thread is blocked. */
export class WorkerClient {
  #running: (Channel & { worker: Worker }) | undefined;

  findingsIn(...args: Parameters<FindingsIn>): FileFindings {
    const { port, replied, worker } = (this.#running ??= start());
    Atomics.store(replied, 0, 0);
    port.postMessage(args);
    // A worker that ended between two requests has left its last reply already.
    const early = receiveMessageOnPort(port);
    if (!early || 'findings' in (early.message as Reply)) Atomics.wait(replied, 0, 0, LONGEST_CHECK_MS);
    const reply = (early ?? receiveMessageOnPort(port))?.message as Reply | undefined;
    if (reply && 'findings' in reply) return reply.findings;
    this.#running = undefined;
    void worker.terminate();
    throw new Error(`sdkcheck failed. ${reply?.failure ?? 'Its worker thread did not reply.'}`);
  }
}

function start(): Channel & { worker: Worker } {
  const { port1, port2 } = new MessageChannel();
  const replied = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const workerData: Channel = { port: port2, replied };
  const worker = new Worker(new URL('./worker.js', import.meta.url), {
    workerData,
    transferList: [port2],
    execArgv: [],
  });
  // Its end is reported through the port, and it must not keep ESLint alive.
  worker.on('error', () => {}).unref();
  return { port: port1, replied, worker };
}

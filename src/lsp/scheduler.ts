import { setTimeout as sleep } from 'node:timers/promises';
import type { OpenFiles } from './open-files.ts';
import { isSettings, type Publisher } from './publisher.ts';

/** Long enough for messages that have queued up to be taken as one. */
const GATHERING_MS = 2;
/** Longer than the time between two keystrokes. */
const PAUSE_MS = 400;

/**
 * Decides what is checked when. An edited file is checked at once, by itself. Its whole package follows when typing
 * pauses, as the edit may change findings elsewhere. Any further change cancels the running check.
 */
export class Scheduler {
  readonly #publisher: Publisher;
  readonly #openFiles: () => OpenFiles;
  readonly #edited = new Set<string>();
  /** The file that was edited last does not parse, so what it does to others cannot be told. */
  #isHalfTyped = false;
  #running: AbortController | undefined;
  #wholeAfter = 0;

  constructor(publisher: Publisher, openFiles: () => OpenFiles) {
    this.#publisher = publisher;
    this.#openFiles = openFiles;
  }

  edited(uri: string): void {
    if (isSettings(uri)) return this.openedOrClosed();
    this.#edited.add(uri);
    this.restart();
  }

  openedOrClosed(): void {
    this.#isHalfTyped = false;
    this.#wholeAfter = 0;
    this.restart();
  }

  restart(): void {
    this.stop();
    const controller = (this.#running = new AbortController());
    void this.#run(controller.signal)
      .catch((error: unknown) => {
        if (!controller.signal.aborted)
          this.#publisher.logError(error instanceof Error ? (error.stack ?? error.message) : String(error));
      })
      .finally(() => {
        if (this.#running === controller) this.#running = undefined;
      });
  }

  startIfIdle(): void {
    if (!this.#running) this.restart();
  }

  stop(): void {
    this.#running?.abort();
    this.#running = undefined;
  }

  /** Runs a request, such as a hover, first, and then restarts the check that it interrupted. */
  ahead<Result>(request: () => Promise<Result>): Promise<Result> {
    const wasRunning = this.#running !== undefined;
    this.stop();
    const result = request();
    if (wasRunning) this.restart();
    return result;
  }

  async #run(signal: AbortSignal): Promise<void> {
    await sleep(GATHERING_MS, undefined, { signal });
    const files = this.#openFiles();
    for (const uri of this.#edited) {
      const file = files.withUri(uri);
      if (file) this.#isHalfTyped = !(await this.#publisher.one(file, files, signal));
      this.#edited.delete(uri);
      this.#wholeAfter = performance.now() + PAUSE_MS;
    }
    if (this.#isHalfTyped) return;
    await sleep(Math.max(this.#wholeAfter - performance.now(), 0), undefined, { signal });
    await this.#publisher.all(files, signal);
  }
}

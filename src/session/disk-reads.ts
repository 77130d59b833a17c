import { isDeepStrictEqual } from 'node:util';
import type { Disk } from '../project/index.ts';
import { InputError } from '../text/input-error.ts';

/**
 * The reads that some work made of the disk, and their results. Its own result is valid for as long as those hold, so nothing has to
 * know which files matter, and no change has to be announced.
 */
export class DiskReads {
  /** The disk for the work to use. */
  readonly disk: Disk;
  #current: Disk;
  readonly #answers = new Map<string, { ask(disk: Disk): unknown; answer: unknown }>();

  constructor(disk: Disk) {
    this.#current = disk;
    const current = (): Disk => this.#current;
    this.disk = {
      get overlay() {
        return current().overlay;
      },
      read: (path) => this.observe(`read ${path}`, (now) => now.read(path)),
      isFile: (path) => this.observe(`file ${path}`, (now) => now.isFile(path)),
      isDirectory: (path) => this.observe(`folder ${path}`, (now) => now.isDirectory(path)),
      list: (path) => this.observe(`list ${path}`, (now) => now.list(path)),
      isUtf16: (path) => this.observe(`encoding ${path}`, (now) => now.isUtf16(path)),
    };
  }

  observe<Answer>(question: string, ask: (disk: Disk) => Answer): Answer {
    const entry = { ask, answer: undefined as unknown };
    if (!this.#answers.has(question)) this.#answers.set(question, entry);
    try {
      return (entry.answer = ask(this.#current));
    } catch (error) {
      entry.answer = error instanceof InputError ? error.fault : error;
      throw error;
    }
  }

  /** Whether `disk` gives the same answers. From now on it is the one that is asked. */
  areCurrentOn(disk: Disk): boolean {
    this.#current = disk;
    for (const { ask, answer } of this.#answers.values()) {
      const now = answerOf(ask, disk);
      if (now !== answer && !isDeepStrictEqual(now, answer)) return false;
    }
    return true;
  }
}

function answerOf(ask: (disk: Disk) => unknown, disk: Disk): unknown {
  try {
    return ask(disk);
  } catch (error) {
    if (error instanceof InputError) return error.fault;
    throw error;
  }
}

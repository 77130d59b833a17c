import { contentHash } from '../cache/index.ts';
import { normalizePath } from '../text/paths.ts';
import type { Disk } from './disk.ts';

/** What was asked of the disk, as `kind path`, each with a digest of the answer. */
export type Inputs = [question: string, digest: string][];

type Kind = 'read' | 'isFile' | 'isDirectory' | 'list' | 'isUtf16';

/** Records what a check reads, so that its result can be reused for as long as the disk gives the same answers. */
export class InputLog {
  /** The disk for the check to use. */
  readonly disk: Disk;
  /** `false` once the result may depend on something that is not recorded, or a file changed during the check. */
  isComplete = true;
  readonly #digests = new Map<string, string>();
  readonly #answers = new Map<string, unknown>();

  constructor(disk: Disk) {
    const ask = <K extends Kind>(kind: K, path: string): ReturnType<Disk[K]> => {
      const question = `${kind} ${path}`;
      if (this.#answers.has(question)) return this.#answers.get(question) as ReturnType<Disk[K]>;
      try {
        const answer = disk[kind](path);
        this.add([[question, digestOf(answer, path)]]);
        // Texts are too large to keep.
        if (kind !== 'read') this.#answers.set(question, answer);
        return answer as ReturnType<Disk[K]>;
      } catch (error) {
        this.isComplete = false;
        throw error;
      }
    };
    this.disk = {
      overlay: disk.overlay,
      read: (path) => ask('read', path),
      isFile: (path) => ask('isFile', path),
      isDirectory: (path) => ask('isDirectory', path),
      list: (path) => ask('list', path),
      isUtf16: (path) => ask('isUtf16', path),
    };
  }

  get inputs(): Inputs {
    return [...this.#digests];
  }

  hasRead(path: string): boolean {
    return this.#digests.has(`read ${path}`);
  }

  add(inputs: Inputs): void {
    for (const [question, digest] of inputs) {
      if ((this.#digests.get(question) ?? digest) !== digest) this.isComplete = false;
      this.#digests.set(question, digest);
    }
  }
}

/** Whether the disk still gives the recorded answers. */
export function areUnchanged(inputs: Inputs, disk: Disk): boolean {
  try {
    return inputs.every(([question, digest]) => {
      const space = question.indexOf(' ');
      const path = question.slice(space + 1);
      return digestOf(disk[question.slice(0, space) as Kind](path), path) === digest;
    });
  } catch {
    return false;
  }
}

/** A link may come to lead elsewhere, so where it leads is part of the answer. */
function digestOf(answer: ReturnType<Disk[Kind]>, path: string): string {
  if (typeof answer === 'string') return contentHash(answer);
  if (typeof answer !== 'object')
    return answer && /\/node_modules\/.+\/package\.json$/.test(path)
      ? contentHash(normalizePath(path))
      : String(answer);
  const links = answer.links.map((name) => `${name} ${normalizePath(`${path}/${name}`)}`);
  return contentHash(JSON.stringify([answer.files, answer.directories, links, answer.special]));
}

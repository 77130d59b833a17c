import { statSync } from 'node:fs';
import { createDisk, type Disk } from '../project/index.ts';
import { isInside } from '../text/paths.ts';

/** A file that is this young may change again and keep its stamp, as the clocks of file systems are coarse. */
const SETTLED_MS = 2000;

/** Texts and listings that were read before. Each is given again for as long as its file has the same stamp. */
export class ReadCache {
  readonly #texts = new Map<string, Stamped<string | undefined>>();
  readonly #listings = new Map<string, Stamped<ReturnType<Disk['list']>>>();

  open(overlay: Readonly<Record<string, string>>): Disk {
    const disk = createDisk(overlay);
    const overlaid = Object.keys(disk.overlay);
    return {
      ...disk,
      read: (path) => disk.overlay[path] ?? recall(this.#texts, path, disk.read),
      list: (path) =>
        overlaid.some((file) => isInside(path, file)) ? disk.list(path) : recall(this.#listings, path, disk.list),
    };
  }
}

interface Stamped<Content> {
  stamp: string | undefined;
  content: Content;
}

function recall<Content>(known: Map<string, Stamped<Content>>, path: string, read: (path: string) => Content): Content {
  const stamp = stampOf(path);
  const earlier = known.get(path);
  if (earlier && stamp !== undefined && earlier.stamp === stamp) return earlier.content;
  const content = read(path);
  known.set(path, { stamp, content });
  return content;
}

function stampOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats || Date.now() - stats.ctimeMs < SETTLED_MS) return undefined;
    return `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
  } catch {
    // Reading it says what is wrong.
    return undefined;
  }
}

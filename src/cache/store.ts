import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buildHash, contentHash } from './hash.ts';

/** Texts by key. An entry may be gone at any time. */
export interface Store {
  get(key: string): string | undefined;
  set(key: string, text: string): void;
}

const DEFAULT_LIMIT = 128 * 2 ** 20;
/** Entries are spread over folders that each keep their share of the limit, so a write never lists the whole store. */
const DEFAULT_SHARDS = 64;
/** What the smallest file takes on disk. */
const BLOCK = 4096;

/**
 * One file for each entry. A file is renamed into place, so concurrent runs see all of it or none, and it starts with a
 * checksum, so a damaged one is a miss. Entries of another build of sdkcheck are never found, and age out.
 */
export class DiskStore implements Store {
  readonly #folder: string;
  readonly #shards: number;
  readonly #shardLimit: number;
  /** The bytes that each shard holds, as far as this run knows. */
  readonly #sizes = new Map<string, number>();
  #build: string | undefined;

  constructor(folder: string, limit: number = DEFAULT_LIMIT, shards: number = DEFAULT_SHARDS) {
    this.#folder = folder;
    this.#shards = shards;
    this.#shardLimit = limit / shards;
  }

  get(key: string): string | undefined {
    try {
      const { path, name } = this.#locate(key);
      const content = readFileSync(path, 'utf8');
      const text = content.slice(content.indexOf('\n') + 1);
      return content.startsWith(`${contentHash(name + text)}\n`) ? text : undefined;
    } catch {
      return undefined;
    }
  }

  set(key: string, text: string): void {
    try {
      const { path, name } = this.#locate(key);
      const content = `${contentHash(name + text)}\n${text}`;
      const size = onDisk(Buffer.byteLength(content));
      if (size > this.#shardLimit) return;
      this.#makeRoom(dirname(path), size);
      // One that a crash leaves behind is evicted like any entry.
      const temporary = `${path}.${randomUUID()}`;
      writeFileSync(temporary, content);
      renameSync(temporary, path);
    } catch {
      // The folder is read-only or the disk is full. The result is computed again next time.
    }
  }

  #locate(key: string): { path: string; name: string } {
    const name = contentHash(`${(this.#build ??= buildHash())} ${key}`);
    const shard = Number.parseInt(name.slice(0, 2), 16) % this.#shards;
    return { path: join(this.#folder, String(shard), name), name };
  }

  #makeRoom(shard: string, size: number): void {
    let used = this.#sizes.get(shard);
    if (used === undefined) mkdirSync(shard, { recursive: true, mode: 0o700 });
    if (used === undefined || used + size > this.#shardLimit) used = evict(shard, this.#shardLimit - size);
    this.#sizes.set(shard, used + size);
  }
}

/** Removes the oldest files until the rest fit in `room`, and returns their size. */
function evict(shard: string, room: number): number {
  const files = readdirSync(shard).flatMap((name) => {
    const path = join(shard, name);
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() ? [{ path, size: onDisk(stats.size), time: stats.mtimeMs }] : [];
  });
  let used = files.reduce((sum, { size }) => sum + size, 0);
  for (const { path, size } of files.sort((a, b) => a.time - b.time)) {
    if (used <= room) break;
    rmSync(path, { force: true });
    used -= size;
  }
  return used;
}

function onDisk(bytes: number): number {
  return Math.ceil(bytes / BLOCK) * BLOCK;
}

import { codes } from '../catalogue/index.ts';
import type { OpenProject } from '../check/check-project.ts';
import type { ProjectQuery } from '../check/options.ts';
import type { Compiler } from '../compiler/compiler.ts';
import { loadProject, type Project } from '../project/index.ts';
import { ReadCache } from './read-cache.ts';
import { DiskReads } from './disk-reads.ts';

interface Kept {
  memory: ReadCache;
  loaded?: { project: Project; reads: DiskReads };
}

const MOST_KEPT = 32;

/** The projects that were asked for last. One is loaded again only when something that it was made from has changed. */
export class ProjectCache {
  readonly #compiler: Compiler;
  readonly #kept = new Map<string, Kept>();

  constructor(compiler: Compiler) {
    this.#compiler = compiler;
  }

  async open(query: ProjectQuery, overlay: Readonly<Record<string, string>>): Promise<OpenProject> {
    const kept = this.#entryFor(JSON.stringify(query));
    const disk = kept.memory.open(overlay);
    if (kept.loaded?.reads.areCurrentOn(disk)) return { project: kept.loaded.project, disk };

    kept.loaded = undefined;
    const reads = new DiskReads(disk);
    const project = await loadProject({
      ...query,
      codes,
      disk: reads.disk,
      parseTsconfig: (path) => reads.observe(`tsconfig ${path}`, (now) => this.#compiler.parseTsconfig(path, now)),
    });
    // An archive's folder is removed after its check.
    if (!project.archive) kept.loaded = { project, reads };
    return { project, disk };
  }

  #entryFor(key: string): Kept {
    const kept = this.#kept.get(key) ?? { memory: new ReadCache() };
    this.#kept.delete(key);
    this.#kept.set(key, kept);
    const [oldest = key] = this.#kept.keys();
    if (this.#kept.size > MOST_KEPT) this.#kept.delete(oldest);
    return kept;
  }
}

import { codes } from '../catalogue/index.ts';
import type { Compiler } from '../compiler/compiler.ts';
import { loadProject, type Disk, type LoadOptions, type Project } from '../project/index.ts';
import { DiskMemory } from './read-cache.ts';
import { Observations } from './disk-reads.ts';

export type ProjectQuery = Pick<LoadOptions, 'path' | 'cwd' | 'sdk' | 'include' | 'alone'>;

export interface OpenProject {
  project: Project;
  disk: Disk;
}

interface Kept {
  memory: DiskMemory;
  loaded?: { project: Project; observations: Observations };
}

const MOST_KEPT = 32;

/** The projects that were asked for last. One is loaded again only when something that it was made from has changed. */
export class KeptProjects {
  readonly #compiler: Compiler;
  readonly #kept = new Map<string, Kept>();

  constructor(compiler: Compiler) {
    this.#compiler = compiler;
  }

  async open(query: ProjectQuery, overlay: Readonly<Record<string, string>>): Promise<OpenProject> {
    const kept = this.#entryFor(JSON.stringify(query));
    const disk = kept.memory.open(overlay);
    if (kept.loaded?.observations.holdOn(disk)) return { project: kept.loaded.project, disk };

    kept.loaded = undefined;
    const observations = new Observations(disk);
    const project = await loadProject({
      ...query,
      codes,
      disk: observations.disk,
      parseTsconfig: (path) =>
        observations.observe(`tsconfig ${path}`, (now) => this.#compiler.parseTsconfig(path, now)),
    });
    // An archive's folder is removed after its check.
    if (!project.archive) kept.loaded = { project, observations };
    return { project, disk };
  }

  #entryFor(key: string): Kept {
    const kept = this.#kept.get(key) ?? { memory: new DiskMemory() };
    this.#kept.delete(key);
    this.#kept.set(key, kept);
    const [oldest = key] = this.#kept.keys();
    if (this.#kept.size > MOST_KEPT) this.#kept.delete(oldest);
    return kept;
  }
}

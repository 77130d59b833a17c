import { append } from '../collections/multimap.ts';
import type { CodeFile, Layout } from './layout/model.ts';
import type { ResolvedFile } from './resolver.ts';

/** A request for a module, with the files of the package that it leads to. */
export interface GraphEdge {
  /** `guessed`: a computed path, or a path that is handed to a worker, a child process or a helper. */
  how: 'static' | 'require' | 'dynamic' | 'guessed';
  /** A `guessed` one whose files surely run, as that of a worker does. */
  isCertain?: boolean;
  targets: readonly ResolvedFile[];
}

/** Parses files for the graph, which knows nothing of syntax. */
export interface ModuleReader<Module, Edge> {
  /** Parses files in one batch, ahead of `moduleAt`. */
  read(paths: readonly string[]): void;
  /** `undefined` if the file cannot be read, or is not `certain` to be loaded and looks made for another tool. */
  moduleAt(path: string, certain: boolean): Module | undefined;
  edgesOf(module: Module): Edge[];
  /** The files that a module reads as text. */
  textsReadBy?(module: Module): readonly string[];
}

/** The files of a package that a target may load, and which loads which. */
export class ModuleGraph<Module extends { file: CodeFile }, Edge extends GraphEdge> {
  readonly layout: Layout;
  readonly sources = new Map<string, Module>();
  /** The files that are certain to be loaded, and could not be read. */
  readonly unreadable: string[] = [];
  /** The files that nothing loads, and that checked code reads as text. */
  readonly texts = new Set<string>();
  readonly #reader: ModuleReader<Module, Edge>;
  readonly #loads = new Map<Module, Edge[]>();
  readonly #loaders = new Map<string, { load: Edge; target: ResolvedFile }[]>();
  readonly #roots = new Map<string, ResolvedFile[]>();
  readonly #orphans = new Set<Module>();
  /** Entries, and the files that they are seen to load. */
  readonly #certain = new Set<string>();
  /** The files that entries load. An unreferenced file that imports one does not undo the guards around it. */
  #settled: ReadonlySet<string> = new Set();

  constructor(layout: Layout, reader: ModuleReader<Module, Edge>) {
    this.layout = layout;
    this.#reader = reader;

    const named = layout.entries.filter(({ isMatched }) => !isMatched);
    const open = [...layout.files.values()].filter(({ role }) => role === 'importable');
    const deep = [
      ...layout.entries.filter(({ isMatched }) => isMatched),
      ...open.map(({ path }) => ({ file: path, needs: [], unless: [] })),
    ];
    // Most of what `exports` hides is loaded in the end, and one batch is parsed faster than one for each level of imports.
    const hidden = [...layout.files.values()].flatMap(({ path, role }) =>
      role === 'private' && layout.target.checksUnreferencedFiles ? path : [],
    );
    reader.read([...[...named, ...deep].map(({ file }) => file), ...hidden]);
    for (const entry of named) append(this.#roots, entry.file, entry);
    this.#admit(
      named.map(({ file }) => file),
      true,
    );
    this.#settled = new Set(this.#certain);
    this.#admitOrphans(deep);
  }

  loadsBy(source: Module): readonly Edge[] {
    return this.#loads.get(source) ?? [];
  }

  loadersOf({ file }: Module): readonly { load: Edge; target: ResolvedFile }[] {
    return this.#loaders.get(file.path) ?? [];
  }

  /** The ways in from outside the package. */
  rootsOf({ file }: Module): readonly ResolvedFile[] {
    return this.#roots.get(file.path) ?? [];
  }

  /** Whether it is checked only because a deep import could load it. */
  isOrphan(source: Module): boolean {
    return this.#orphans.has(source);
  }

  isCertainlyLoaded({ file }: Module): boolean {
    return this.#certain.has(file.path);
  }

  /** Adds files and all that they load, breadth first, so that each level is parsed in one batch. */
  #admit(paths: readonly string[], certain: boolean): void {
    for (let wave = paths.map((path) => ({ path, certain })); wave.length > 0;) {
      this.#reader.read(wave.map(({ path }) => path));
      wave = wave.flatMap(({ path, certain: sure }) => {
        const becomesCertain = sure && !this.#certain.has(path);
        if (becomesCertain) this.#certain.add(path);
        if (this.sources.has(path) && !becomesCertain) return [];
        const source = this.#reader.moduleAt(path, sure);
        if (!source) {
          if (becomesCertain) this.unreadable.push(path);
          return [];
        }
        if (!this.sources.has(path)) this.#add(source);
        return this.loadsBy(source).flatMap(({ how, isCertain, targets }) =>
          targets.map(({ file }) => ({ path: file, certain: sure && (how !== 'guessed' || isCertain === true) })),
        );
      });
    }
  }

  #add(source: Module): void {
    this.sources.set(source.file.path, source);
    for (const load of this.#loadsOf(source)) {
      for (const target of load.targets) {
        if (!this.#settled.has(target.file)) append(this.#loaders, target.file, { load, target });
      }
    }
  }

  #loadsOf(source: Module): Edge[] {
    let loads = this.#loads.get(source);
    if (!loads) this.#loads.set(source, (loads = this.#reader.edgesOf(source)));
    return loads;
  }

  /** Adds the files that only a deep import could load. Importers come first, so that their guards cover what they load. */
  #admitOrphans(deep: readonly ResolvedFile[]): void {
    const ways = new Map<string, ResolvedFile[]>();
    for (const target of deep) if (!this.sources.has(target.file)) append(ways, target.file, target);
    if (ways.size === 0) return;
    const read = [...this.sources.values()].flatMap((source) => this.#reader.textsReadBy?.(source) ?? []);
    for (const path of read) if (ways.delete(path)) this.texts.add(path);
    const left = [...ways.keys()].flatMap((path) => this.#reader.moduleAt(path, false) ?? []);
    const visible = left.flatMap((source) => this.#loadsOf(source)).filter(({ how }) => how !== 'guessed');
    const loaded = new Set(visible.flatMap(({ targets }) => targets.map(({ file }) => file)));
    const isLoaded = ({ file }: Module): number => Number(loaded.has(file.path));
    for (const source of left.toSorted((a, b) => isLoaded(a) - isLoaded(b))) {
      const { path } = source.file;
      if (this.sources.has(path)) continue;
      this.#orphans.add(source);
      this.#roots.set(path, ways.get(path) ?? []);
      this.#admit([path], false);
    }
  }
}

import type { Node } from 'typescript/ast';
import { append } from '../../collections/multimap.ts';
import type { Compiler, SourceText } from '../../compiler/compiler.ts';
import type { CodeFile, Layout, Target } from '../../project/model.ts';
import type { Fault } from '../../text/input-error.ts';
import { Lines } from '../../text/lines.ts';
import { parseAsEngines } from './engine-syntax.ts';
import { loadsIn, type Load } from './loads.ts';
import { hasJsx, makeSource, type Source } from './source.ts';

/** The files of a package that its SDK may load, and which loads which. It is the same for every SDK. */
export class PackageCode {
  readonly layout: Layout;
  readonly sources = new Map<string, Source>();
  readonly faults: Fault[] = [];
  readonly notes: string[] = [];
  readonly #compiler: Compiler;
  readonly #read: (path: string) => SourceText | Fault;
  readonly #parsed = new Map<string, Source | undefined>();
  readonly #byRoot = new Map<Node, Source>();
  readonly #loads = new Map<Source, Load[]>();
  readonly #loaders = new Map<string, { load: Load; target: Target }[]>();
  readonly #roots = new Map<string, Target[]>();
  readonly #orphans = new Set<Source>();
  /** Entries, and the files that they are seen to load. */
  readonly #certain = new Set<string>();
  readonly #unread = new Map<string, Fault>();
  /** The files whose guards, as the entries have them, are not overruled by what a stray file does. */
  #settled: ReadonlySet<string> = new Set();
  #hashes: Set<number> | undefined;

  constructor(layout: Layout, compiler: Compiler, read: (path: string) => SourceText | Fault) {
    this.layout = layout;
    this.#compiler = compiler;
    this.#read = read;

    const named = layout.entries.filter(({ isMatched }) => !isMatched);
    const open = [...layout.files.values()].filter(({ standing }) => standing === 'open');
    const deep = [
      ...layout.entries.filter(({ isMatched }) => isMatched),
      ...open.map(({ path }) => ({ file: path, needs: [], unless: [] })),
    ];
    this.#parse([...named, ...deep].map(({ file }) => file));
    for (const entry of named) append(this.#roots, entry.file, entry);
    this.#admit(
      named.map(({ file }) => file),
      true,
    );
    this.#settled = new Set(this.#certain);
    this.#admitOrphans(deep);
  }

  sourceOf(node: Node): Source {
    return this.#byRoot.get(node.getSourceFile()) as Source;
  }

  loadsBy(source: Source): readonly Load[] {
    return this.#loads.get(source) ?? [];
  }

  loadersOf({ file }: Source): readonly { load: Load; target: Target }[] {
    return this.#loaders.get(file.path) ?? [];
  }

  /** The ways in from outside the package. */
  rootsOf({ file }: Source): readonly Target[] {
    return this.#roots.get(file.path) ?? [];
  }

  /** Whether it is checked only because a deep import could load it. */
  isOrphan(source: Source): boolean {
    return this.#orphans.has(source);
  }

  isCertainlyLoaded({ file }: Source): boolean {
    return this.#certain.has(file.path);
  }

  /** The hashes of the names in all files. */
  get nameHashes(): ReadonlySet<number> {
    if (!this.#hashes) {
      this.#hashes = new Set();
      for (const { tree } of this.sources.values()) for (const hash of tree.nameHashes()) this.#hashes.add(hash);
    }
    return this.#hashes;
  }

  /** Takes in files and all that they load, a wave at a time, as the compiler parses a wave side by side. */
  #admit(paths: readonly string[], certain: boolean): void {
    for (let wave = paths.map((path) => ({ path, certain })); wave.length > 0;) {
      this.#parse(wave.map(({ path }) => path));
      wave = wave.flatMap(({ path, certain: sure }) => {
        const becomesCertain = sure && !this.#certain.has(path);
        if (becomesCertain) this.#certain.add(path);
        if (this.sources.has(path) && !becomesCertain) return [];
        const source = this.#usable(path, sure);
        if (!source) {
          if (becomesCertain) this.#addFault(path);
          return [];
        }
        if (!this.sources.has(path)) this.#add(source);
        return this.loadsBy(source).flatMap(({ how, targets }) =>
          targets.map(({ file }) => ({ path: file, certain: sure && how !== 'guessed' })),
        );
      });
    }
  }

  #add(source: Source): void {
    this.sources.set(source.file.path, source);
    this.#byRoot.set(source.tree.root, source);
    for (const load of this.#loadsOf(source)) {
      for (const target of load.targets) {
        if (!this.#settled.has(target.file)) append(this.#loaders, target.file, { load, target });
      }
    }
  }

  #loadsOf(source: Source): Load[] {
    let loads = this.#loads.get(source);
    if (!loads) this.#loads.set(source, (loads = loadsIn(source, this.layout)));
    return loads;
  }

  /** Those that no other loads come first, so that a guard in one of them still covers what it loads. */
  #admitOrphans(deep: readonly Target[]): void {
    const ways = new Map<string, Target[]>();
    for (const target of deep) append(ways, target.file, target);
    const left = [...ways.keys()].flatMap((path) => (this.sources.has(path) ? [] : (this.#usable(path, false) ?? [])));
    const visible = left.flatMap((source) => this.#loadsOf(source)).filter(({ how }) => how !== 'guessed');
    const loaded = new Set(visible.flatMap(({ targets }) => targets.map(({ file }) => file)));
    const isLoaded = ({ file }: Source): number => Number(loaded.has(file.path));
    for (const source of left.toSorted((a, b) => isLoaded(a) - isLoaded(b))) {
      const { path } = source.file;
      if (this.sources.has(path)) continue;
      this.#orphans.add(source);
      this.#roots.set(path, ways.get(path) ?? []);
      this.#admit([path], false);
    }
  }

  /** A file that nothing is seen to load, and that could not run as it is or is made for a browser, is for some other tool. */
  #usable(path: string, certain: boolean): Source | undefined {
    const source = this.#parsed.get(path);
    if (!source || source.error) return undefined;
    const { file, format, tree } = source;
    if (certain || file.build || file.language !== 'js') return source;
    const isForScriptTag = tree.text.slice(0, 2000).includes('define.amd');
    return (format === 'module' && file.format !== 'module') || hasJsx(tree) || isForScriptTag ? undefined : source;
  }

  #addFault(path: string): void {
    const { error, tree } = this.#parsed.get(path) ?? {};
    const unread = this.#unread.get(path);
    if (unread) this.faults.push(unread);
    if (!error || !tree) return;
    const position = new Lines(tree.text).positionAt(error.pos);
    this.faults.push({ file: path, ...position, message: error.problem });
  }

  #parse(paths: readonly string[]): void {
    const texts: SourceText[] = [];
    for (const path of paths) {
      if (this.#parsed.has(path) || !this.layout.files.has(path)) continue;
      this.#parsed.set(path, undefined);
      const text = this.#read(path);
      if ('text' in text) texts.push(text);
      else this.#unread.set(path, text);
    }
    for (const parsed of parseAsEngines(this.#compiler, texts)) {
      this.#parsed.set(parsed.path, makeSource(this.layout.files.get(parsed.path) as CodeFile, parsed));
    }
  }
}

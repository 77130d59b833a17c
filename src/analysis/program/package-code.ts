// This folder has a package's parsed sources, with their imports, exports and bundled modules.
// It goes by syntax alone, and knows no SDK.
import type { Node } from 'typescript/ast';
import { cached } from '../../collections/cached.ts';
import type { Compiler } from '../../compiler/compiler.ts';
import { type SourceText } from '../../compiler/compiler.ts';
import { languageOf } from '../../modules/file-kinds.ts';
import { ModuleGraph } from '../../modules/graph.ts';
import type { Layout } from '../../modules/layout/model.ts';
import type { Fault } from '../../text/input-error.ts';
import { Lines } from '../../text/lines.ts';
import { hashName } from '../syntax/node-table.ts';
import type { Tree } from '../syntax/tree.ts';
import { spanOf } from '../syntax/tree.ts';
import type { Load } from './loads.ts';
import { NameIndex } from './name-index.ts';
import { SourceReader } from './source-reader.ts';
import type { Source } from './source.ts';

/** One for the package in hand, so that it keeps no trees of those before. */
const namesIn = cached((_compiler: Compiler) => cached((_target: Layout['target']) => new NameIndex()));

/** The module graph of a package for one target, with syntax trees. It is the same for every SDK. */
export class PackageCode extends ModuleGraph<Source, Load> {
  readonly faults: readonly Fault[];
  /** The faults of files that only a deep import would load. */
  readonly strayFaults: readonly Fault[];
  readonly #reader: SourceReader;
  readonly #byRoot: ReadonlyMap<Node, Source>;
  readonly #trees: readonly Tree[];
  readonly #names: NameIndex;

  constructor(layout: Layout, compiler: Compiler, readText: (path: string) => SourceText | Fault) {
    const reader = new SourceReader(layout, compiler, readText);
    super(layout, reader);
    this.#reader = reader;
    const faultsOf = (paths: Iterable<string>): Fault[] => [...paths].flatMap((path) => reader.faultOf(path) ?? []);
    const isForNode = (path: string): boolean => reader.otherToolOf(path) === undefined && !this.texts.has(path);
    const exported = layout.entries.map(({ file }) => file).filter(isForNode);
    const required = new Set([...this.unreadable, ...exported]);
    this.faults = [...faultsOf(required), ...this.#unbuiltFaults()];
    // A file that is not named like code, and only may be run, shows by not parsing that it is data.
    const named = [...layout.files.values()].filter(({ path, role }) => role !== 'private' && languageOf(path));
    this.strayFaults = faultsOf(named.map(({ path }) => path).filter((path) => !required.has(path) && isForNode(path)));
    this.#trees = [...this.sources.values()].map(({ tree }) => tree);
    this.#names = namesIn(compiler)(layout.target);
    this.#byRoot = new Map([...this.sources.values()].map((source) => [source.tree.root, source]));
  }

  /** Why a file that was tried is not among the sources. */
  reasonToSkip(path: string): string | undefined {
    if (this.texts.has(path)) return 'only read as text';
    return this.#reader.otherToolOf(path) ?? (this.#reader.faultOf(path) && 'it cannot be read or parsed');
  }

  /** The first load of each path that is still to be built. */
  #unbuiltFaults(): Fault[] {
    const faults = new Map<string, Fault>();
    for (const source of this.sources.values()) {
      for (const { unbuilt, site, literal = site } of this.isCertainlyLoaded(source) ? this.loadsBy(source) : []) {
        if (unbuilt === undefined || faults.has(unbuilt)) continue;
        const message = `This loads a file in ${this.layout.unbuiltFolderOf(unbuilt)}, which is not built. Build first, then check again.`;
        faults.set(unbuilt, {
          file: source.file.path,
          ...new Lines(source.tree.text).positionAt(spanOf(literal).start),
          message,
        });
      }
    }
    return [...faults.values()];
  }

  sourceOf(node: Node): Source {
    return this.#byRoot.get(node.getSourceFile()) as Source;
  }

  /** The files that have a name, in code, a type or JSDoc. Rarely one more, by a collision of hashes. */
  treesNaming(name: string): readonly Tree[] {
    return this.#names.placesOf(hashName(name), this.#trees).map((place) => this.#trees[place] as Tree);
  }

  /** Whether `treesNaming` has any. */
  isNamed(name: string): boolean {
    return this.#names.placesOf(hashName(name), this.#trees).length > 0;
  }
}

/** An ES module and those that its `import` declarations lead to, which are all evaluated as one. */
export function linkedModules(code: PackageCode, start: Source): Set<Source> {
  const linked = new Set([start]);
  for (const source of linked) {
    const targets = code.loadsBy(source).flatMap(({ how, targets: all }) => (how === 'static' ? all : []));
    for (const next of targets.map(({ file }) => code.sources.get(file)))
      if (next?.format === 'module') linked.add(next);
  }
  return linked;
}

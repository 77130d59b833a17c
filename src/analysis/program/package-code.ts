import type { Node } from 'typescript/ast';
import type { Compiler } from '../../compiler/compiler.ts';
import { type SourceText } from '../../compiler/compiler.ts';
import { ModuleGraph } from '../../modules/graph.ts';
import type { Layout } from '../../modules/layout/model.ts';
import type { Fault } from '../../text/input-error.ts';
import type { Load } from './loads.ts';
import { SourceReader } from './source-reader.ts';
import type { Source } from './source.ts';

/** The module graph of a package for one target, with syntax trees. It is the same for every SDK. */
export class PackageCode extends ModuleGraph<Source, Load> {
  readonly faults: readonly Fault[];
  readonly #byRoot: ReadonlyMap<Node, Source>;
  #hashes: Set<number> | undefined;

  constructor(layout: Layout, compiler: Compiler, readText: (path: string) => SourceText | Fault) {
    const reader = new SourceReader(layout, compiler, readText);
    super(layout, reader);
    this.faults = this.unreadable.flatMap((path) => reader.faultOf(path) ?? []);
    this.#byRoot = new Map([...this.sources.values()].map((source) => [source.tree.root, source]));
  }

  sourceOf(node: Node): Source {
    return this.#byRoot.get(node.getSourceFile()) as Source;
  }

  /** The hashes of the names in all files. */
  get nameHashes(): ReadonlySet<number> {
    if (!this.#hashes) {
      this.#hashes = new Set();
      for (const { tree } of this.sources.values()) for (const hash of tree.nameHashes()) this.#hashes.add(hash);
    }
    return this.#hashes;
  }
}

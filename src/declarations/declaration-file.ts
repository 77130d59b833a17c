import { skipTrivia, type Node, type SourceFile } from 'typescript/ast';
import { K } from '../analysis/syntax/kinds.ts';
import { tableOf, type NodeTable } from '../analysis/syntax/node-table.ts';
import { append } from '../collections/multimap.ts';
import type { ParsedFile } from '../compiler/compiler.ts';
import type { Span } from '../text/lines.ts';

/** A file that a consumer's compiler reads, indexed by kind of node. Unlike `Tree`, it has the types. */
export class DeclarationFile {
  readonly path: string;
  readonly text: string;
  readonly root: SourceFile;
  readonly #table: NodeTable;
  readonly #rows = new Map<number, number[]>();

  constructor({ path, text, root }: ParsedFile) {
    this.path = path;
    this.text = text;
    this.root = root;
    const table = (this.#table = tableOf(root, text));
    // The compiler does not check the types in the JSDoc of a TypeScript file.
    for (let row = 2; row < table.length; row = table.kind(row) === K.JSDoc ? table.after(row) : row + 1) {
      append(this.#rows, table.kind(row), row);
    }
  }

  /** In source order. The caller names the type of the nodes. */
  ofKind<Kind extends Node = Node>(kind: Kind['kind'] & K): Kind[] {
    return (this.#rows.get(kind) ?? []).map((row) => this.#table.node(row) as Kind);
  }

  spanOf(node: Node): Span {
    return { start: Math.min(skipTrivia(this.text, node.pos), node.end), end: node.end };
  }

  textOf(node: Node): string {
    const { start, end } = this.spanOf(node);
    return this.text.slice(start, end);
  }
}

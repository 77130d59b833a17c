// This folder answers questions about one file: its nodes, scopes, patterns and JSDoc.
// It knows no other file and no SDK.
import { NodeFlags, skipTrivia, type Identifier, type Node, type SourceFile } from 'typescript/ast';
import { cached } from '../../collections/cached.ts';
import type { Span } from '../../text/lines.ts';
import { K, type NodeOf } from './kinds.ts';
import { hashName, rowOf, tableOf, type NodeTable } from './node-table.ts';
import { PLACES } from './places.ts';
import { isNameKind, RowIndex } from './row-index.ts';

/** An identifier, a private name or a string. */
export type Name = Node & Pick<Identifier, 'text'>;

export interface NameQuery {
  within?: Node;
  /** Leaves out, before any object is made for them, most places where the name is not written, tested, called or a key. */
  where?: 'written' | 'tested' | 'called' | 'keyed';
}

const REQUESTS = new Set<number>([K.ImportDeclaration, K.ExportDeclaration, K.ExternalModuleReference]);

const NO_ROWS: readonly number[] = [];

/** A file, indexed by kind and by name. Types, and whatever else is erased before the code runs, are not in the index. */
export class Tree {
  readonly root: SourceFile;
  readonly text: string;
  readonly table: NodeTable;
  readonly #index: RowIndex;
  #requests: number[] | undefined;
  readonly #rowsOfName = new Map<string, readonly number[]>();

  constructor(root: SourceFile, text: string) {
    this.root = root;
    this.text = text;
    this.table = tableOf(root, text);
    this.#index = new RowIndex(this.table);
    (root as Indexed).tree = this;
  }

  /** The first row past a limit on depth. The rest of such a file is not indexed. */
  get tooDeep(): RowIndex['tooDeep'] {
    return this.#index.tooDeep;
  }

  /** In source order. `parentKind` skips the others before any is made into an object. */
  ofKind<Kind extends K>(kind: Kind, parentKind?: K): NodeOf<Kind>[] {
    const { table } = this;
    let rows = kind === K.SourceFile ? [1] : this.#index.ofKind(kind);
    if (parentKind !== undefined) rows = rows.filter((row) => table.kind(table.owner(row)) === parentKind);
    return rows.map((row) => table.node(row) as NodeOf<Kind>);
  }

  hasKind(kind: K): boolean {
    return this.#index.hasKind(kind);
  }

  /** False where `ofKind` has nothing. Unlike `hasKind`, it takes the kinds of names too. */
  mayHaveKind(kind: K): boolean {
    return kind === K.SourceFile || isNameKind(kind) || this.hasKind(kind);
  }

  /** The hashes of all names, also those that only types mention. */
  nameHashes(): readonly number[] {
    return this.#index.hashes;
  }

  /** Whether code, a type or JSDoc has this name. Rarely true by a collision. */
  mentions(name: string): boolean {
    return this.hasHash(hashName(name));
  }

  /** `mentions`, by `hashName`. */
  hasHash(hash: number): boolean {
    return this.#index.hasHash(hash);
  }

  named(name: string, query?: NameQuery): Name[] {
    return this.rowsNamed(name, query).map((row) => this.table.node(row) as Name);
  }

  /** The rows of what `named` gives, for a further test before any is made into an object. */
  rowsNamed(name: string, query?: NameQuery): readonly number[] {
    let rows = this.#rowsOf(name);
    if (!query || rows.length === 0) return rows;
    const { table } = this;
    const { within, where } = query;
    if (within) rows = rows.slice(lowerBound(rows, rowOf(within)), lowerBound(rows, table.after(rowOf(within))));
    const isThere = where && PLACES[where];
    return isThere ? rows.filter((row) => isThere(table, row)) : rows;
  }

  /** Whether a string with this text is the first argument of a call or the specifier of an import, or is in a type. */
  mayRequest(specifier: string): boolean {
    const { table } = this;
    const isRequest = (row: number): boolean =>
      isLoadArgument(table, row) || REQUESTS.has(table.kind(table.owner(row)));
    this.#requests ??= [
      ...this.#index.strings.filter(isRequest).map((row) => table.hash(row)),
      ...this.#index.typeImports,
    ];
    return this.#requests.includes(hashName(specifier));
  }

  count(name: string): number {
    return this.#rowsOf(name).length;
  }

  /** The strings that may be the path of a file. */
  pathStrings(): Name[] {
    const { table } = this;
    return this.#index.strings.filter((row) => table.looksLikePath(row)).map((row) => table.node(row) as Name);
  }

  /** The innermost node that holds the offset, with its leading trivia. */
  nodeAt(offset: number): Node {
    for (let node: Node = this.root; ;) {
      const holds = (each: Node): boolean =>
        each.pos <= offset && offset < each.end && !(each.flags & NodeFlags.Reparsed);
      const child: Node | undefined = node.forEachChild(
        (each) => (holds(each) ? each : undefined),
        (list) => (list.pos <= offset && offset < list.end ? elementAt(arrayOf(list), offset, holds) : undefined),
      );
      if (!child) return node;
      node = child;
    }
  }

  #rowsOf(name: string): readonly number[] {
    const known = this.#rowsOfName.get(name);
    if (known) return known;
    const hash = hashName(name);
    if (!this.#index.hasHash(hash)) return NO_ROWS;
    const rows = this.table.spelling(this.#index.ofHash(hash), name);
    this.#rowsOfName.set(name, rows);
    return rows;
  }
}

type Indexed = SourceFile & { tree?: Tree };

export function treeOf(node: Node): Tree {
  const { tree } = node.getSourceFile() as Indexed;
  if (!tree) throw new Error(`${node.getSourceFile().fileName} is not a checked file`);
  return tree;
}

export function spanOf(node: Node): Span {
  return { start: Math.min(skipTrivia(treeOf(node).text, node.pos), node.end), end: node.end };
}

export function textOf(node: Node): string {
  const { start, end } = spanOf(node);
  return treeOf(node).text.slice(start, end);
}

/** The first argument of a call that could load a module: any but that of an ordinary method. */
function isLoadArgument(table: NodeTable, row: number): boolean {
  const call = table.owner(row);
  if (table.kind(call) !== K.CallExpression || table.parent(row) !== row - 1) return false;
  return (
    table.kind(call + 1) !== K.PropertyAccessExpression ||
    (table.kind(row - 2) === K.Identifier && LOADING_METHODS.includes(table.hash(row - 2)))
  );
}

const LOADING_METHODS = ['require', 'getBuiltinModule'].map(hashName);

const arrayOf = cached((list: readonly Node[]) => [...list].filter(({ flags }) => !(flags & NodeFlags.Reparsed)));

function elementAt(elements: readonly Node[], offset: number, holds: (node: Node) => boolean): Node | undefined {
  let low = 0;
  for (let high = elements.length; low < high;) {
    const middle = (low + high) >> 1;
    if ((elements[middle] as Node).end <= offset) low = middle + 1;
    else high = middle;
  }
  return elements.slice(low, low + 1).find(holds);
}

function lowerBound(sorted: readonly number[], value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] as number) < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

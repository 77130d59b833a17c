// This folder answers questions about one file: its nodes, scopes, patterns and JSDoc.
// It knows no other file and no SDK.
import { NodeFlags, skipTrivia, type Identifier, type Node, type SourceFile } from 'typescript/ast';
import { cached } from '../../collections/cached.ts';
import type { Span } from '../../text/lines.ts';
import { K, type NodeOf } from './kinds.ts';
import { hashName, LIST, NodeTable, rowOf } from './node-table.ts';
import { PLACES } from './places.ts';

/** An identifier, a private name or a string. */
export type Name = Node & Pick<Identifier, 'text'>;

export interface NameQuery {
  within?: Node;
  /** Leaves out, before any object is made for them, most places where the name is not written, tested, called or a key. */
  where?: 'written' | 'tested' | 'called' | 'keyed';
}

const REQUESTS = new Set<number>([K.ImportDeclaration, K.ExportDeclaration, K.ExternalModuleReference]);

const trees = new WeakMap<SourceFile, Tree>();

/**
 * A file, indexed by kind and by name in its one walk. Types, and whatever else is erased before the code runs, are
 * not in the index.
 */
export class Tree {
  readonly root: SourceFile;
  readonly text: string;
  readonly #table: NodeTable;
  /** For each row, the previous row of its name or else of its kind. */
  readonly #previous: Int32Array;
  readonly #lastOfKind = new Int32Array(K.Count);
  /** By hash. A name that only types or JSDoc mention has row 0. */
  readonly #lastOfName = new Map<number, number>();
  readonly #rowsOfName = new Map<number, number[]>();
  readonly #declared = new Map<string, boolean>();
  readonly #typeStrings = new Set<number>();
  readonly #paths: number[] = [];

  constructor(root: SourceFile, text: string) {
    this.root = root;
    this.text = text;
    this.#table = new NodeTable(root);
    this.#previous = new Int32Array(this.#table.length);
    this.#index();
    trees.set(root, this);
  }

  #index(): void {
    const table = this.#table;
    const erased = new Uint8Array(table.length);
    for (let row = 2; row < table.length; row++) {
      const kind = table.kind(row);
      const inErased = erased[table.parent(row)] === 1;
      if (kind === LIST) {
        if (inErased) erased[row] = 1;
      } else if (isNameKind(kind)) {
        const hash = table.hash(row);
        if (inErased) {
          if (kind === K.StringLiteral && table.kind(table.parent(row - 1)) === K.ImportType)
            this.#typeStrings.add(hash);
          if (!this.#lastOfName.has(hash)) this.#lastOfName.set(hash, 0);
          continue;
        }
        this.#previous[row] = this.#lastOfName.get(hash) ?? 0;
        this.#lastOfName.set(hash, row);
        if (kind < K.Identifier && table.looksLikePath(row)) this.#paths.push(row);
      } else if (inErased || isErased(table, row, kind)) {
        erased[row] = 1;
      } else {
        this.#previous[row] = this.#lastOfKind[kind] as number;
        this.#lastOfKind[kind] = row;
      }
    }
  }

  /** In source order. `parentKind` skips the others before any is made into an object. */
  ofKind<Kind extends K>(kind: Kind, parentKind?: K): NodeOf<Kind>[] {
    const table = this.#table;
    let rows: number[];
    if (kind === K.SourceFile) rows = [1];
    else if (!isNameKind(kind)) rows = this.#chain(this.#lastOfKind[kind] as number);
    else {
      const named = [...this.#lastOfName.values()].flatMap((last) => this.#chain(last));
      rows = named.filter((row) => table.kind(row) === kind).sort((a, b) => a - b);
    }
    if (parentKind !== undefined) rows = rows.filter((row) => table.kind(table.owner(row)) === parentKind);
    return rows.map((row) => table.node(row) as NodeOf<Kind>);
  }

  hasKind(kind: K): boolean {
    return this.#lastOfKind[kind] !== 0;
  }

  /** The hashes of all names, also those that only types mention. */
  nameHashes(): Iterable<number> {
    return this.#lastOfName.keys();
  }

  /** Whether code, a type or JSDoc has this name. Rarely true by a collision. */
  mentions(name: string): boolean {
    return this.#lastOfName.has(hashName(name));
  }

  named(name: string, { within, where }: NameQuery = {}): Name[] {
    const rows = this.#rowsOf(name);
    const start = within ? rowOf(within) : 0;
    const end = within ? this.#table.after(start) : Infinity;
    const found: Name[] = [];
    for (let i = lowerBound(rows, start); (rows[i] ?? Infinity) < end; i++) {
      const row = rows[i] as number;
      if (where && !PLACES[where](this.#table, row)) continue;
      const node = this.#table.node(row) as Name;
      if (node.text === name) found.push(node);
    }
    return found;
  }

  /** Whether a string with this text is the first argument of a call or the specifier of an import, or is in a type. */
  mayRequest(specifier: string): boolean {
    const table = this.#table;
    const isRequest = (row: number): boolean =>
      table.kind(row) < K.Identifier && (isLoadArgument(table, row) || REQUESTS.has(table.kind(table.owner(row))));
    return this.#rowsOf(specifier).some(isRequest) || this.#typeStrings.has(hashName(specifier));
  }

  /** False when no scope of the file has the name, which is known without making any. */
  mayDeclare(name: string): boolean {
    let verdict = this.#declared.get(name);
    if (verdict === undefined)
      this.#declared.set(name, (verdict = this.#rowsOf(name).some((row) => PLACES.declared(this.#table, row))));
    return verdict;
  }

  count(name: string): number {
    return this.#rowsOf(name).length;
  }

  /** The strings that may be the path of a file. */
  pathStrings(): Name[] {
    return this.#paths.map((row) => this.#table.node(row) as Name);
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
    const hash = hashName(name);
    const last = this.#lastOfName.get(hash);
    if (!last) return [];
    let rows = this.#rowsOfName.get(hash);
    if (!rows) this.#rowsOfName.set(hash, (rows = this.#chain(last)));
    return rows;
  }

  #chain(last: number): number[] {
    const rows: number[] = [];
    for (let row = last; row !== 0; row = this.#previous[row] as number) rows.push(row);
    return rows.reverse();
  }
}

export function treeOf(node: Node): Tree {
  const tree = trees.get(node.getSourceFile());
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

function isNameKind(kind: K): boolean {
  return (
    kind === K.Identifier ||
    kind === K.StringLiteral ||
    kind === K.PrivateIdentifier ||
    kind === K.NoSubstitutionTemplateLiteral
  );
}

function isErased(table: NodeTable, row: number, kind: K): boolean {
  if ((kind >= K.FirstTypeNode && kind <= K.LastTypeNode) || kind >= K.FirstJSDocNode) return true;
  if (table.flags(row) & (NodeFlags.Ambient | NodeFlags.Reparsed)) return true;
  return (
    kind === K.InterfaceDeclaration ||
    kind === K.TypeAliasDeclaration ||
    kind === K.TypeParameter ||
    kind === K.IndexSignature ||
    (kind === K.HeritageClause && table.isImplementsClause(row))
  );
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

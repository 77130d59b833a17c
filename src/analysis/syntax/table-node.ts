// The client's nodes decode their kind, their text and the place of each child anew on every read.
// These answer the same from fields and typed arrays, and inherit all that is seldom used.
import type { Node, NodeArray, SourceFile } from 'typescript/ast';
import { K } from './kinds.ts';

/** The integers in a row of the table, and the place of each after the kind. */
export const WIDTH = 7;
export const POS = 1;
const END = 2;
export const NEXT = 3;
export const PARENT = 4;
export const DATA = 5;
export const FLAGS = 6;

/** The kind of the row that stands between a node and the elements of one of its lists. */
export const LIST = -1;

/** What the nodes of a file are made from. */
export interface NodeSource {
  readonly root: SourceFile;
  readonly cells: Int32Array;
  /** The nodes and lists that have been made. Most rows never become one. */
  readonly made: Child[];
  /** By row, its place in `made`, or 0. */
  readonly slots: RowArray;
  node(row: number): Node;
  text(row: number): string;
}

export type RowArray = Uint16Array | Uint32Array;
export type Child = Node | NodeArray<Node>;
type Visit<Item> = (item: Item) => unknown;

/** The parts of the client's class of nodes that are used here. The exact pin on `typescript` keeps this true. */
interface ClientNode {
  getNamedChild(name: string): number | undefined;
  forEachChild(visitNode: Visit<Node>, visitList?: Visit<NodeArray<Node>>): unknown;
  childrenIter(): Generator<Node, unknown, unknown>;
}

let client: ClientNode | undefined;

export class TableNode {
  declare readonly kind: K;
  declare readonly parent: Node;
  declare readonly index: number;
  declare readonly table: NodeSource;
  declare decoded: string | undefined;
  /** For an identifier, its binding: that is asked too often to look it up in a `WeakMap`. */
  declare binding: unknown;

  /** The node in a row, which is made only once. */
  static at(table: NodeSource, row: number, parent: Node): Node {
    const { made, slots } = table;
    return made[(slots[row] ||= made.push(new TableNode(table, row, parent) as unknown as Node) - 1)] as Node;
  }

  private constructor(table: NodeSource, row: number, parent: Node) {
    this.kind = table.cells[row * WIDTH] as K;
    this.parent = parent;
    this.index = row;
    this.table = table;
    this.decoded = undefined;
    this.binding = undefined;
  }

  get pos(): number {
    return this.table.cells[this.index * WIDTH + POS] as number;
  }

  get end(): number {
    return this.table.cells[this.index * WIDTH + END] as number;
  }

  get flags(): number {
    return (this.table.cells[this.index * WIDTH + FLAGS] as number) >>> 0;
  }

  get text(): string | undefined {
    // The top two bits of the data are clear where it lists children.
    return (this.decoded ??=
      (this.table.cells[this.index * WIDTH + DATA] as number) >> 30 ? this.table.text(this.index) : undefined);
  }

  getSourceFile(): SourceFile {
    return this.table.root;
  }

  forEachChild(visitNode: Visit<Node>, visitList?: Visit<NodeArray<Node>>): unknown {
    if (hasOwnOrder(this)) return client?.forEachChild.call(this, visitNode, visitList);
    const { cells } = this.table;
    for (let row = firstChild(this); row !== 0; row = cells[row * WIDTH + NEXT] as number) {
      const kind = cells[row * WIDTH];
      if (kind === K.JSDoc) continue;
      const child = childAt(this, row);
      const result =
        kind === LIST ? visitAll(child as NodeArray<Node>, visitNode, visitList) : visitNode(child as Node);
      if (result) return result;
    }
    return undefined;
  }

  *childrenIter(): Generator<Node, unknown, unknown> {
    if (hasOwnOrder(this)) return yield* (client as ClientNode).childrenIter.call(this);
    const children: Node[] = [];
    this.forEachChild((child) => void children.push(child));
    for (const child of children) {
      const result = yield child;
      if (result) return result;
    }
    return undefined;
  }

  // What the inherited members read.

  getOrCreateChildAtNodeIndex(row: number): Child {
    return childAt(this, row);
  }

  get _sourceFile(): SourceFile {
    return this.table.root;
  }

  get view(): DataView {
    return (this.table.root as unknown as { view: DataView }).view;
  }

  get _byteIndex(): number {
    return this.view.byteLength - this.table.cells.byteLength + this.index * WIDTH * 4;
  }

  get jsDoc(): Node[] | undefined {
    const { cells } = this.table;
    let comments: Node[] | undefined;
    for (let row = firstChild(this); row !== 0; row = cells[row * WIDTH + NEXT] as number) {
      if (cells[row * WIDTH] === K.JSDoc) (comments ??= []).push(childAt(this, row) as Node);
    }
    return comments;
  }
}

/** Has a file make its nodes from a table, whoever asks for them. */
export function adopt(table: NodeSource): void {
  if (!client) inherit((client = Object.getPrototypeOf(Object.getPrototypeOf(table.root)) as ClientNode));
  const { forEachChild, childrenIter, getOrCreateChildAtNodeIndex } = TableNode.prototype;
  Object.assign(table.root, {
    table,
    forEachChild,
    childrenIter,
    getOrCreateChildAtNodeIndex,
    getOrCreateNodeAtIndex: (row: number) => table.node(row),
  });
}

/** Makes `TableNode` a subclass of the client's class, which is not exported, with quicker getters for its children. */
function inherit(base: ClientNode): void {
  const { prototype } = TableNode;
  Object.defineProperty(prototype, 'kind', { writable: true });
  for (const [name, { get }] of Object.entries(Object.getOwnPropertyDescriptors(base))) {
    if (String(get).includes('getNamedChild')) Object.defineProperty(prototype, name, { get: childGetter(name) });
  }
  Object.setPrototypeOf(prototype, base);
}

function childGetter(name: string): (this: TableNode) => Child | undefined {
  const bits = bitsOf(name);
  return function () {
    const row = childRow(this.table.cells, this.index, name, bits);
    if (row === 0) return undefined;
    const slot = this.table.slots[row] as number;
    return slot === 0 ? childAt(this, row) : this.table.made[slot];
  };
}

/** By kind, the bit that says in a row's data that it has a child: -1 for none, and 0 until the client is asked. */
const childBits = new Map<string, Int16Array>();

function bitsOf(name: string): Int16Array {
  let bits = childBits.get(name);
  if (!bits) childBits.set(name, (bits = new Int16Array(K.Count)));
  return bits;
}

/** The row of the child that a property of a node holds, or 0. */
export function childRow(cells: Int32Array, parent: number, name: string, bits: Int16Array = bitsOf(name)): number {
  const kind = cells[parent * WIDTH] as number;
  const bit = (bits[kind] ||= askForBit(kind, name));
  const data = cells[parent * WIDTH + DATA] as number;
  if (bit < 0) return 0;
  // A link in JSDoc has a text in place of the bits, and at most one child.
  if (data >> 30) return cells[(parent + 1) * WIDTH + PARENT] === parent ? parent + 1 : 0;
  if ((data & bit) === 0) return 0;
  let row = parent + 1;
  for (let before = data & (bit - 1); before !== 0; before &= before - 1) row = cells[row * WIDTH + NEXT] as number;
  return row;
}

function askForBit(kind: number, name: string): number {
  const order = client?.getNamedChild.call({ kind, getChildAtOrder: (each: number) => each }, name);
  return order === undefined ? -1 : 1 << order;
}

/** The row of the first child, or 0. */
function firstChild({ table, index }: TableNode): number {
  return table.cells[(index + 1) * WIDTH + PARENT] === index ? index + 1 : 0;
}

function childAt(parent: TableNode, row: number): Child {
  const { table } = parent;
  if (table.cells[row * WIDTH] !== LIST) return TableNode.at(table, row, parent as unknown as Node);
  const { made, slots } = table;
  return made[(slots[row] ||= made.push(listAt(table, row, parent as unknown as Node)) - 1)] as Child;
}

function listAt(table: NodeSource, row: number, parent: Node): NodeArray<Node> {
  const { cells } = table;
  // oxlint-disable-next-line unicorn/no-new-array -- one that grows keeps room for 16 more
  const list = new Array<Node>(cells[row * WIDTH + DATA] as number) as Node[] & Record<string, unknown>;
  for (let i = 0, at = row + 1; i < list.length; i++, at = cells[at * WIDTH + NEXT] as number)
    list[i] = TableNode.at(table, at, parent);
  list.pos = cells[row * WIDTH + POS];
  list.end = cells[row * WIDTH + END];
  list.hasTrailingComma = ((cells[row * WIDTH + FLAGS] as number) & 1) !== 0;
  list.transformFlags = 0;
  return list as unknown as NodeArray<Node>;
}

function visitAll(list: NodeArray<Node>, visitNode: Visit<Node>, visitList?: Visit<NodeArray<Node>>): unknown {
  if (visitList) return visitList(list);
  for (const node of list) {
    const result = visitNode(node);
    if (result) return result;
  }
  return undefined;
}

/** These tags are visited in the order in which they are written, and not in that of the table. */
function hasOwnOrder({ kind }: TableNode): boolean {
  return kind === K.JSDocParameterTag || kind === K.JSDocPropertyTag;
}

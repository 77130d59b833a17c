import { endianness } from 'node:os';
import type { Node, SourceFile } from 'typescript/ast';
import type { K } from './kinds.ts';
import {
  adopt,
  childRow,
  DATA,
  FLAGS,
  LIST,
  NEXT,
  PARENT,
  POS,
  TableNode,
  WIDTH,
  type Child,
  type NodeSource,
  type RowArray,
} from './table-node.ts';

export { LIST };

/** What a decoded source file holds besides its public face. The exact pin on `typescript` keeps this true. */
interface EncodedFile {
  view: DataView;
  nodes: (Node | undefined)[];
  _offsetNodes: number;
  _offsetStringTableOffsets: number;
  _offsetStringTable: number;
  _offsetExtendedData: number;
  _decoder: { decode(bytes: Uint8Array): string };
  table?: NodeTable;
}

const PAYLOAD = 0xff_ffff;
const LONGEST_NAME = 80;

/** The table of a file. `text`, the file's own, makes the names in it quicker to read. */
export function tableOf(root: SourceFile, text?: string): NodeTable {
  return ((root as unknown as EncodedFile).table ??= new NodeTable(root, text));
}

/**
 * The compiler's own flat table of a file's nodes, in source order. Reading rows costs a small part of what making an
 * object for each node does. Only this file and `table-node.ts` know the layout.
 */
class NodeTable implements NodeSource {
  readonly length: number;
  readonly root: SourceFile;
  readonly cells: Int32Array;
  readonly made: Child[];
  readonly slots: RowArray;
  readonly #file: EncodedFile;
  /** Where each string starts and ends in `#strings`. */
  readonly #bounds: Int32Array;
  readonly #extended: Int32Array;
  /** The text of the file, and after it the strings that it does not spell. */
  readonly #strings: Buffer;
  /** The text of the file if each character is a byte, and else nothing. */
  readonly #ascii: string;

  constructor(root: SourceFile, text = '') {
    const file = (this.#file = root as unknown as EncodedFile);
    const { view } = file;
    this.root = root;
    this.length = file.nodes.length;
    this.made = [root, root];
    this.slots = rowArray(this.length);
    this.slots[1] = 1;
    // The client's own list of what it has made has a place for every row.
    file.nodes = [undefined, root];
    this.cells = integers(view, file._offsetNodes, view.byteLength);
    this.#bounds = integers(view, file._offsetStringTableOffsets, file._offsetStringTable);
    this.#extended = integers(view, file._offsetExtendedData, file._offsetNodes);
    const size = file._offsetExtendedData - file._offsetStringTable;
    this.#strings = Buffer.from(view.buffer, view.byteOffset + file._offsetStringTable, size);
    const whole = this.#stringEntry(1);
    this.#ascii = this.#bounds[whole] === 0 && this.#bounds[whole + 1] === text.length ? text : '';
    adopt(this);
  }

  kind(row: number): K | typeof LIST {
    return this.cells[row * WIDTH] as number;
  }

  pos(row: number): number {
    return this.cells[row * WIDTH + POS] as number;
  }

  /** The next sibling, or 0. */
  next(row: number): number {
    return this.cells[row * WIDTH + NEXT] as number;
  }

  parent(row: number): number {
    return this.cells[row * WIDTH + PARENT] as number;
  }

  /** The parent node, past any list. */
  owner(row: number): number {
    const parent = this.parent(row);
    return this.kind(parent) === LIST ? this.parent(parent) : parent;
  }

  /** The child that a property of the node holds, or 0. */
  child(row: number, property: string): number {
    return childRow(this.cells, row, property);
  }

  flags(row: number): number {
    return this.cells[row * WIDTH + FLAGS] as number;
  }

  isImplementsClause(row: number): boolean {
    return ((this.#data(row) >> 24) & 1) === 1;
  }

  /** The first row after the descendants of `row`. */
  after(row: number): number {
    for (let at = row; at > 1; at = this.parent(at)) {
      const next = this.next(at);
      if (next) return next;
    }
    return this.length;
  }

  /** `hashName` of the text of a name or a string. */
  hash(row: number): number {
    const entry = this.#stringEntry(row);
    const strings = this.#strings;
    const start = this.#bounds[entry] as number;
    const end = Math.min(this.#bounds[entry + 1] as number, start + LONGEST_NAME);
    let hash = SEED;
    for (let i = start; i < end; i++) hash = Math.imul(hash ^ (strings[i] as number), PRIME);
    return finish(hash);
  }

  /** Whether a string starts with `.` or `#`, or ends in `js`. */
  looksLikePath(row: number): boolean {
    const entry = this.#stringEntry(row);
    const strings = this.#strings;
    const start = this.#bounds[entry] as number;
    const end = this.#bounds[entry + 1] as number;
    if (end === start) return false;
    const first = strings[start];
    return (
      first === 0x2e || first === 0x23 || (end - start > 3 && strings[end - 2] === 0x6a && strings[end - 1] === 0x73)
    );
  }

  /** Those of some names and strings that have this text, which is told without making a string of each. */
  spelling(rows: readonly number[], text: string): number[] {
    const [bounds, strings] = [this.#bounds, this.#strings];
    const found: number[] = [];
    for (const row of rows) {
      const entry = this.#stringEntry(row);
      const start = bounds[entry] as number;
      const length = (bounds[entry + 1] as number) - start;
      let same = 0;
      while (same < text.length && strings[start + same] === text.charCodeAt(same)) same++;
      // More bytes than characters: it is not ASCII, or is longer.
      if (length > text.length ? this.text(row) === text : same === text.length && length === same) found.push(row);
    }
    // A copy has no spare room, and these lists are kept.
    return found.slice();
  }

  /** The text of a name or of a literal. */
  text(row: number): string {
    const entry = this.#stringEntry(row);
    const start = this.#bounds[entry] as number;
    const end = this.#bounds[entry + 1] as number;
    if (end <= this.#ascii.length) return this.#ascii.slice(start, end);
    const text = this.#strings.toString('utf8', start, end);
    // Only the client's slower decoder reads half of a surrogate pair.
    return text.includes('\uFFFD') ? this.#file._decoder.decode(this.#strings.subarray(start, end)) : text;
  }

  node(row: number): Node {
    const { made, slots } = this;
    if (slots[row] !== 0) return made[slots[row] as number] as Node;
    // From the top down, as a long chain of operators would overflow the stack.
    const pending = [row];
    let at = this.owner(row);
    for (; slots[at] === 0; at = this.owner(at)) pending.push(at);
    let node = made[slots[at] as number] as Node;
    for (let i = pending.length - 1; i >= 0; i--) node = TableNode.at(this, pending[i] as number, node);
    return node;
  }

  #data(row: number): number {
    return this.cells[row * WIDTH + DATA] as number;
  }

  #stringEntry(row: number): number {
    const data = this.#data(row);
    // The top bit says that the text is the first of several fields, which are kept apart.
    return data < 0 ? (this.#extended[(data & PAYLOAD) >> 2] as number) : data & PAYLOAD;
  }
}

export type { NodeTable };

/** The smallest array that has a number up to `rows` for each row. */
export function rowArray(rows: number): RowArray {
  return rows < 0xffff ? new Uint16Array(rows) : new Uint32Array(rows);
}

const IS_BIG_ENDIAN = endianness() === 'BE';

/** The little-endian integers in a part of a view. They are copied only where they cannot be read in place. */
function integers({ buffer, byteOffset }: DataView, start: number, end: number): Int32Array {
  const [offset, count] = [byteOffset + start, (end - start) >> 2];
  if (offset % 4 === 0 && !IS_BIG_ENDIAN) return new Int32Array(buffer, offset, count);
  const copy = buffer.slice(offset, offset + count * 4);
  if (IS_BIG_ENDIAN) Buffer.from(copy).swap32();
  return new Int32Array(copy);
}

export function rowOf(node: Node): number {
  return (node as unknown as { index: number }).index;
}

const SEED = 0x811c9dc5 | 0;
const PRIME = 0x01000193;
// A small positive integer, which is the quickest key for a Map.
const finish = (hash: number): number => (hash ^ (hash >>> 15)) & 0x3fff_ffff || 1;

/** A hash of the first bytes of a name. */
export function hashName(name: string): number {
  let hash = SEED;
  for (let i = 0; i < name.length && i < LONGEST_NAME; i++) {
    const code = name.charCodeAt(i);
    if (code > 0x7f) return hashBytes(Buffer.from(name).subarray(0, LONGEST_NAME));
    hash = Math.imul(hash ^ code, PRIME);
  }
  return finish(hash);
}

function hashBytes(bytes: Uint8Array): number {
  return finish(bytes.reduce((hash, byte) => Math.imul(hash ^ byte, PRIME), SEED));
}

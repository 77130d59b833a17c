import type { Node, SourceFile } from 'typescript/ast';
import { K } from './kinds.ts';

/** What a decoded source file holds besides its public face. The exact pin on `typescript` keeps this true. */
interface EncodedFile {
  view: DataView;
  nodes: (Node | undefined)[];
  _offsetNodes: number;
  _offsetStringTableOffsets: number;
  _offsetStringTable: number;
  _offsetExtendedData: number;
  getOrCreateNodeAtIndex(index: number): Node;
  _decoder: { decode(bytes: Uint8Array): string };
}

const ROW_BYTES = 28;
const PAYLOAD = 0xff_ffff;
const LONGEST_NAME = 80;

/** The kind of the row that stands between a node and the elements of one of its lists. */
export const LIST = -1;

/**
 * The compiler's own flat table of a file's nodes, in source order. Reading rows costs a small part of what making an
 * object for each node does. This is the only file that knows the layout.
 */
export class NodeTable {
  readonly length: number;
  readonly #file: EncodedFile;
  readonly #view: DataView;
  readonly #rows: number;

  constructor(root: SourceFile) {
    this.#file = root as unknown as EncodedFile;
    this.#view = this.#file.view;
    this.#rows = this.#file._offsetNodes;
    this.length = this.#file.nodes.length;
    this.#file._decoder = quickly(this.#file._decoder);
  }

  kind(row: number): K | typeof LIST {
    return this.#view.getInt32(this.#rows + row * ROW_BYTES, true);
  }

  /** The next sibling, or 0. */
  next(row: number): number {
    return this.#view.getInt32(this.#rows + row * ROW_BYTES + 12, true);
  }

  parent(row: number): number {
    return this.#view.getInt32(this.#rows + row * ROW_BYTES + 16, true);
  }

  /** The parent node, past any list. */
  owner(row: number): number {
    const parent = this.parent(row);
    return this.kind(parent) === LIST ? this.parent(parent) : parent;
  }

  flags(row: number): number {
    return this.#view.getInt32(this.#rows + row * ROW_BYTES + 24, true);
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

  /** `hashName` of the text of a name or a string, or 0 for one too long to be a name. */
  hash(row: number): number {
    const entry = this.#stringEntry(row);
    const start = this.#stringOffset(entry);
    const end = this.#stringOffset(entry + 4);
    if (end - start > LONGEST_NAME) return 0;
    let hash = SEED;
    for (let i = start; i < end; i++) hash = mix(hash, this.#view.getUint8(i));
    return finish(hash);
  }

  /** Whether a string starts with `.` or `#`, or ends in `js`. */
  looksLikePath(row: number): boolean {
    const entry = this.#stringEntry(row);
    const start = this.#stringOffset(entry);
    const end = this.#stringOffset(entry + 4);
    if (end === start) return false;
    const first = this.#view.getUint8(start);
    return first === 0x2e || first === 0x23 || (end - start > 3 && this.#view.getUint16(end - 2) === 0x6a73);
  }

  node(row: number): Node {
    const { nodes } = this.#file;
    const made = nodes[row];
    if (made) return made;
    // From the top down, as the compiler would recurse once for each ancestor that is not made yet.
    const pending: number[] = [];
    for (let at = this.parent(row); !nodes[at]; at = this.parent(at)) {
      if (this.kind(at) !== LIST) pending.push(at);
    }
    for (let i = pending.length - 1; i >= 0; i--) this.#file.getOrCreateNodeAtIndex(pending[i] as number);
    return this.#file.getOrCreateNodeAtIndex(row);
  }

  #data(row: number): number {
    return this.#view.getInt32(this.#rows + row * ROW_BYTES + 20, true);
  }

  #stringEntry(row: number): number {
    const kind = this.kind(row);
    const payload = this.#data(row) & PAYLOAD;
    const index =
      kind === K.Identifier || kind === K.PrivateIdentifier
        ? payload
        : this.#view.getInt32(this.#file._offsetExtendedData + payload, true);
    return this.#file._offsetStringTableOffsets + index * 4;
  }

  #stringOffset(entry: number): number {
    return this.#file._offsetStringTable + this.#view.getInt32(entry, true);
  }
}

/** The text of a name is decoded anew each time that it is read, and for a short one the general decoder is slow. */
function quickly(general: EncodedFile['_decoder']): EncodedFile['_decoder'] {
  return {
    decode(bytes) {
      if (bytes.length > 12) return general.decode(bytes);
      let text = '';
      for (const byte of bytes) {
        if (byte > 0x7f) return general.decode(bytes);
        text += String.fromCharCode(byte);
      }
      return text;
    },
  };
}

export function rowOf(node: Node): number {
  return (node as unknown as { index: number }).index;
}

const SEED = 0x811c9dc5 | 0;
const mix = (hash: number, byte: number): number => Math.imul(hash ^ byte, 0x01000193);
// A small positive integer, which is the quickest key for a Map.
const finish = (hash: number): number => (hash ^ (hash >>> 15)) & 0x3fff_ffff || 1;

export function hashName(name: string): number {
  let hash = SEED;
  for (let i = 0; i < name.length; i++) {
    const code = name.charCodeAt(i);
    if (code > 0x7f) return finish(Buffer.from(name).reduce(mix, SEED));
    hash = mix(hash, code);
  }
  return finish(hash);
}

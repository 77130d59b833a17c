import { NodeFlags } from 'typescript/ast';
import { K } from './kinds.ts';
import { LIST, rowArray, type NodeTable } from './node-table.ts';
import type { RowArray } from './table-node.ts';

/** Limits on the levels of syntax, and on the blocks, parentheses, arrays and objects among them. */
export const DEEPEST_TREE = 25_000;
export const DEEPEST_NESTING = 2000;

/** What the walk does with each kind of row. */
const NAME = 1;
const ERASED = 2;
const BRACKETED = 3;
const TREATMENTS = new Uint8Array(K.Count)
  .fill(ERASED, K.FirstTypeNode, K.LastTypeNode + 1)
  .fill(ERASED, K.FirstJSDocNode);
for (const kind of [K.InterfaceDeclaration, K.TypeAliasDeclaration, K.TypeParameter, K.IndexSignature])
  TREATMENTS[kind] = ERASED;
for (const kind of [K.Identifier, K.StringLiteral, K.PrivateIdentifier, K.NoSubstitutionTemplateLiteral])
  TREATMENTS[kind] = NAME;
for (const kind of [K.Block, K.ParenthesizedExpression, K.ArrayLiteralExpression, K.ObjectLiteralExpression])
  TREATMENTS[kind] = BRACKETED;

export const isNameKind = (kind: K): boolean => TREATMENTS[kind] === NAME;

/** What a row inherits from its parent is one integer: its level, its brackets above that, and whether it is erased. */
const LEVEL = 0xffff;
const BRACKET = 1 << 16;
const IS_ERASED = 1 << 30;

/** For the walk of one file at a time. Fresh memory is slow to touch. */
const SCRATCH = new Int32Array(2 ** 16);

/** In place of the previous row, for a name that is erased. No name has the row of the file. */
const LEFT_OUT = 1;

/**
 * The rows of a file by kind and by the hash of their name, from one walk. Types, and whatever else is erased before the
 * code runs, are left out.
 */
export class RowIndex {
  /** The hashes of all names, also those that only types mention. */
  readonly hashes: number[] = [];
  /** The rows of strings, and of templates with no expression. */
  readonly strings: number[] = [];
  /** The hashes of the specifiers in `import('…')` types. */
  readonly typeImports: number[] = [];
  /** The first row past a limit on depth, where the walk ended. */
  readonly tooDeep: { row: number; limit: number } | undefined;
  readonly #table: NodeTable;
  /** For each row, the previous row of its name or else of its kind. */
  readonly #previous: RowArray;
  readonly #lastOfKind = new Int32Array(K.Count);
  /** A hash table of pairs: a hash, and its last row. That is 0 for a name that only types or JSDoc mention. */
  #lastOfName = new Int32Array(512);

  constructor(table: NodeTable) {
    this.#table = table;
    const previous = (this.#previous = rowArray(table.length));
    const lastOfKind = this.#lastOfKind;
    // A parent's row comes before those of its children.
    const states = table.length <= SCRATCH.length ? SCRATCH : new Int32Array(table.length);
    for (let row = 2; row < table.length; row++) {
      const kind = table.kind(row);
      let state = states[table.parent(row)] as number;
      if (kind !== LIST) {
        const treatment = TREATMENTS[kind];
        state += treatment === BRACKETED ? BRACKET + 1 : 1;
        if ((state & LEVEL) > DEEPEST_TREE || (state & ~IS_ERASED) >> 16 > DEEPEST_NESTING) {
          this.tooDeep = { row, limit: (state & LEVEL) > DEEPEST_TREE ? DEEPEST_TREE : DEEPEST_NESTING };
          return;
        }
        if (treatment === NAME) this.#addName(row, kind, state >= IS_ERASED);
        else if (state >= IS_ERASED || treatment === ERASED || isErased(table, row, kind)) state |= IS_ERASED;
        else {
          previous[row] = lastOfKind[kind] as number;
          lastOfKind[kind] = row;
        }
      }
      states[row] = state;
    }
  }

  hasKind(kind: K): boolean {
    return this.#lastOfKind[kind] !== 0;
  }

  /** In source order. */
  ofKind(kind: K): number[] {
    if (!isNameKind(kind)) return this.#chain(this.#lastOfKind[kind] as number);
    if (kind < K.Identifier) return this.strings.filter((row) => this.#table.kind(row) === kind);
    const rows: number[] = [];
    for (let row = 2; row < this.#table.length; row++)
      if (this.#table.kind(row) === kind && this.#previous[row] !== LEFT_OUT) rows.push(row);
    return rows;
  }

  hasHash(hash: number): boolean {
    return this.#lastOfName[this.#slotOf(hash)] !== 0;
  }

  /** In source order. */
  ofHash(hash: number): number[] {
    return this.#chain(this.#lastOfName[this.#slotOf(hash) + 1] as number);
  }

  #addName(row: number, kind: K, inErased: boolean): void {
    const table = this.#table;
    const hash = table.hash(row);
    const names = this.#lastOfName;
    const slot = this.#slotOf(hash);
    if (!inErased) {
      this.#previous[row] = names[slot + 1] as number;
      names[slot + 1] = row;
      if (kind < K.Identifier) this.strings.push(row);
    } else {
      this.#previous[row] = LEFT_OUT;
      if (kind === K.StringLiteral && table.kind(table.parent(row - 1)) === K.ImportType) this.typeImports.push(hash);
    }
    if (names[slot] !== 0) return;
    names[slot] = hash;
    if (this.hashes.push(hash) * 4 > names.length) this.#grow();
  }

  /** Where a hash is, or else the free place for it. */
  #slotOf(hash: number): number {
    const names = this.#lastOfName;
    const mask = names.length - 2;
    let slot = hash & mask;
    while (names[slot] !== 0 && names[slot] !== hash) slot = (slot + 2) & mask;
    return slot;
  }

  #grow(): void {
    const old = this.#lastOfName;
    const names = (this.#lastOfName = new Int32Array(old.length * 4));
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      const slot = this.#slotOf(old[from] as number);
      names[slot] = old[from] as number;
      names[slot + 1] = old[from + 1] as number;
    }
  }

  #chain(last: number): number[] {
    const rows: number[] = [];
    for (let row = last; row !== 0; row = this.#previous[row] as number) rows.push(row);
    return rows.reverse();
  }
}

function isErased(table: NodeTable, row: number, kind: K): boolean {
  if (table.flags(row) & (NodeFlags.Ambient | NodeFlags.Reparsed)) return true;
  return kind === K.HeritageClause && table.isImplementsClause(row);
}

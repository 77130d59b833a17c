import type { Node, SourceFile } from 'typescript/ast';
import { K } from '../syntax/kinds.ts';
import { LIST, NodeTable } from '../syntax/node-table.ts';

/** Blocks, parentheses, arrays and objects inside one another. */
export const DEEPEST_NESTING = 2000;
/** Levels of syntax. A term of a `+` chain or an `else if` is one, a call of a method chain two. */
const DEEPEST_TREE = 25_000;

export const NESTING_PROBLEM = 'Nested more deeply than the limit of 2,000 brackets.';
const CHAIN_PROBLEM = 'A chain of operators, calls or branches is longer than the limit of 25,000 levels.';

const IS_BRACKETED = new Uint8Array(K.Count);
for (const kind of [K.Block, K.ParenthesizedExpression, K.ArrayLiteralExpression, K.ObjectLiteralExpression])
  IS_BRACKETED[kind] = 1;

/** The first place where a file goes past a limit on depth. */
export function tooDeep(root: SourceFile): { pos: number; problem: string } | undefined {
  const table = new NodeTable(root);
  if (table.length <= DEEPEST_NESTING) return undefined;
  // A parent's row comes before those of its children.
  const levels = new Uint16Array(table.length);
  const brackets = new Uint16Array(table.length);
  for (let row = 2; row < table.length; row++) {
    const kind = table.kind(row);
    const parent = table.parent(row);
    const level = (levels[row] = (levels[parent] as number) + (kind === LIST ? 0 : 1));
    const nesting = (brackets[row] = (brackets[parent] as number) + (kind === LIST ? 0 : (IS_BRACKETED[kind] ?? 0)));
    if (level <= DEEPEST_TREE && nesting <= DEEPEST_NESTING) continue;
    const { pos }: Node = table.node(row);
    return { pos, problem: nesting > DEEPEST_NESTING ? NESTING_PROBLEM : CHAIN_PROBLEM };
  }
  return undefined;
}

import { DEEPEST_NESTING } from '../syntax/row-index.ts';
import type { Tree } from '../syntax/tree.ts';

export const NESTING_PROBLEM = 'Nested more deeply than the limit of 2,000 brackets.';
/** A term of a `+` chain or an `else if` is one level, a call of a method chain two. */
const CHAIN_PROBLEM = 'A chain of operators, calls or branches is longer than the limit of 25,000 levels.';

/** The first place where a file goes past a limit on depth. */
export function tooDeep({ tooDeep: past, table }: Tree): { pos: number; problem: string } | undefined {
  return (
    past && { pos: table.pos(past.row), problem: past.limit === DEEPEST_NESTING ? NESTING_PROBLEM : CHAIN_PROBLEM }
  );
}

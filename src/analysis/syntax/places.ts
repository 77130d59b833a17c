import { isAssignmentOperator, K, logicalOperator } from './kinds.ts';
import type { NodeTable } from './node-table.ts';

/** Quick tests on the row of a name. Each may let through more than it should, but never less. */
export const PLACES: Readonly<
  Record<'written' | 'tested' | 'called' | 'keyed', (table: NodeTable, row: number) => boolean>
> = {
  written(table, nameRow) {
    const row = expressionRow(table, nameRow);
    const kind = table.kind(table.owner(row)) as K;
    if (kind === K.BinaryExpression)
      return table.next(row) !== 0 && isAssignmentOperator(table.kind(table.next(row)) as K);
    return kind === K.CallExpression ? table.kind(row) === K.StringLiteral : !NEVER_WRITES.has(kind);
  },
  tested(table, nameRow) {
    const row = expressionRow(table, nameRow);
    const owner = table.owner(row);
    const kind = table.kind(owner) as K;
    if (kind === K.TypeOfExpression || kind === K.PrefixUnaryExpression) return true;
    if (row !== owner + 1) return false;
    if (kind === K.BinaryExpression) return logicalOperator(table.kind(table.next(row)) as K) !== undefined;
    return kind === K.IfStatement || kind === K.ConditionalExpression;
  },
  keyed(table, row) {
    const owner = table.owner(row);
    const kind = table.kind(owner);
    return (
      table.kind(row) !== K.Identifier || (kind === K.PropertyAccessExpression ? row !== owner + 1 : KEYED.has(kind))
    );
  },
  called(table, nameRow) {
    const row = expressionRow(table, nameRow);
    return table.kind(row - 1) === K.CallExpression && table.parent(row) === row - 1;
  },
};

const KEYED = new Set<number>([
  K.BindingElement,
  K.PropertyAssignment,
  K.ShorthandPropertyAssignment,
  K.ImportSpecifier,
  K.ExportSpecifier,
]);

const NEVER_WRITES = new Set([
  K.NewExpression,
  K.ReturnStatement,
  K.IfStatement,
  K.ConditionalExpression,
  K.VariableDeclaration,
  K.Parameter,
  K.CaseClause,
  K.SwitchStatement,
  K.PropertyAccessExpression,
  K.ElementAccessExpression,
]);

/** The access, for the name of its member. */
function expressionRow(table: NodeTable, row: number): number {
  const owner = table.owner(row);
  const kind = table.kind(owner);
  return (kind === K.PropertyAccessExpression || kind === K.ElementAccessExpression) && row !== owner + 1 ? owner : row;
}

import type { BinaryExpression, Node } from 'typescript/ast';
import { is, isAccess, K, logicalOperator } from '../../analysis/syntax/kinds.ts';
import { isBinary, unwrap } from '../../analysis/syntax/nodes.ts';
import { spanOf, textOf } from '../../analysis/syntax/tree.ts';
import { expandChain } from '../chains.ts';
import type { Draft } from '../draft.ts';
import { isStable, isWholeStatement } from '../expressions.ts';
import { refuse, type Recipe } from '../recipe.ts';

const LOSES_NARROWING = 'TypeScript would no longer narrow types by it. A lower `target` compiles it away';

const numericSeparator: Recipe = (draft, { node }) => {
  if (node.kind !== K.NumericLiteral && node.kind !== K.BigIntLiteral) refuse('it is not a number in this file');
  draft.edits.push({ ...spanOf(node), newText: textOf(node).replaceAll('_', '') });
  return 'Remove the separators';
};

const optionalCatchBinding: Recipe = (draft, { node }) => {
  if (!is(node, K.CatchClause) || node.variableDeclaration) refuse('it is not a bare `catch` in this file');
  const offset = spanOf(node).start + 'catch'.length;
  draft.edits.push({ start: offset, end: offset, newText: ` (${draft.names.claim('_error', 'catch')})` });
  return 'Name the error';
};

const optionalChaining: Recipe = (draft, { node }) => {
  if (node.kind !== K.QuestionDotToken) refuse('it is not an optional chain in this file');
  if (draft.file.isTypeChecked) refuse(LOSES_NARROWING);
  expandChain(draft, node.parent);
  return 'Compare with null';
};

const nullishCoalescing: Recipe = (draft, { node }) => {
  let whole = node.parent;
  if (!isBinary(whole, K.QuestionQuestionToken)) return refuse('it is not a `??` in this file');
  if (draft.file.isTypeChecked) refuse(LOSES_NARROWING);
  while (isBinary(whole.parent, K.QuestionQuestionToken)) whole = whole.parent;
  let link: Node = whole;
  let code = textOf((whole as BinaryExpression).right);
  let temporary: string | undefined;
  for (; isBinary(link, K.QuestionQuestionToken); link = link.left) {
    const operand: Node = isBinary(link.left, K.QuestionQuestionToken) ? link.left.right : link.left;
    const name = isStable(operand) ? textOf(operand) : (temporary ??= draft.temporary());
    code = `${isStable(operand) ? name : `(${name} = ${textOf(operand)})`} != null ? ${name} : ${code}`;
  }
  draft.replace(whole, code, 'assignment');
  return 'Compare with null';
};

/** It assigns only when the test says so, which `a = a ?? b` does not: a setter or a frozen object would tell. */
const logicalAssignment: Recipe = (draft, { node }) => {
  const assignment = node.parent;
  const operator = logicalOperator(node.kind);
  if (!is(assignment, K.BinaryExpression) || !operator || !textOf(node).endsWith('='))
    return refuse('it is not a logical assignment in this file');
  const { read, write } = splitTarget(draft, assignment.left);
  const assign = `${write} =${draft.tree.text.slice(node.end, assignment.end)}`;
  if (isWholeStatement(assignment)) {
    const test = { '??': `${read} == null`, '||': `!${read}`, '&&': read }[operator];
    draft.replace(assignment, `if (${test}) ${assign}`);
  } else if (operator === '??' && draft.file.lacks('syntax.nullishCoalescing')) {
    const value = isStable(assignment.left) ? read : draft.temporary();
    const test = value === read ? read : `(${value} = ${read})`;
    draft.replace(assignment, `${test} != null ? ${value} : (${assign})`, 'assignment');
  } else draft.replace(assignment, `${read} ${operator} (${assign})`, 'assignment');
  return 'Test, then assign';
};

/** A target as it is read and as it is then written, with its object and its key each evaluated once. */
function splitTarget(draft: Draft, target: Node): { read: string; write: string } {
  const access = unwrap(target);
  if (!isAccess(access)) return { read: textOf(target), write: textOf(target) };
  const key = is(access, K.ElementAccessExpression) ? access.argumentExpression : undefined;
  const once = (operand: Node, isRepeatable: boolean): [first: string, again: string] => {
    if (isRepeatable || operand.kind === K.SuperKeyword) return [textOf(operand), textOf(operand)];
    if (draft.file.isTypeChecked) refuse(LOSES_NARROWING);
    const name = draft.temporary();
    return [`(${name} = ${isBinary(operand, K.CommaToken) ? `(${textOf(operand)})` : textOf(operand)})`, name];
  };
  // A key such as `o = other` could change the variable that holds the object.
  const keyAssigns = key !== undefined && /=|\+\+|--/.test(textOf(key));
  const [object, sameObject] = once(access.expression, isStable(access.expression) && !keyAssigns);
  if (!key) {
    const member = draft.tree.text.slice(access.expression.end, access.end);
    return { read: object + member, write: sameObject + member };
  }
  const [index, sameIndex] = once(key, isStable(key));
  return { read: `${object}[${index}]`, write: `${sameObject}[${sameIndex}]` };
}

export const syntaxRecipes: [string, Recipe][] = Object.entries({
  logicalAssignment,
  nullishCoalescing,
  numericSeparator,
  optionalCatchBinding,
  optionalChaining,
}).map(([name, recipe]) => [`syntax.${name}`, recipe]);

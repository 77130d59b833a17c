import { NodeFlags, type AccessExpression, type CallExpression, type Node } from 'typescript/ast';
import { is, isAccess, K } from '../analysis/syntax/kinds.ts';
import { invocationOf, unwrap, wrapped } from '../analysis/syntax/nodes.ts';
import { spanOf, textOf, treeOf } from '../analysis/syntax/tree.ts';
import type { Draft } from './draft.ts';
import { isStable, isWholeStatement } from './expressions.ts';
import { refuse } from './recipe.ts';

/** One step of a chain such as `a?.b(c)[d]`. */
type Link = AccessExpression | CallExpression;

export function isInChain(node: Node): boolean {
  return (isAccess(node) || is(node, K.CallExpression)) && (node.flags & NodeFlags.OptionalChain) !== 0;
}

/** The text between the parentheses of a call, with its comments. */
export function argumentsText(call: CallExpression): string {
  return treeOf(call).text.slice(call.arguments.pos, call.end - 1);
}

/**
 * Writes the optional chain around `inside` without `?.`: `a?.b` becomes `a == null ? undefined : a.b`. With `method`,
 * that call in the chain is written by `write`, which is given its receiver.
 */
export function expandChain(
  draft: Draft,
  inside: Node,
  method?: { call: CallExpression; write(receiver: string): string },
): void {
  let end = inside;
  while (isInChain(end.parent) && (end.parent as Link).expression === end) end = end.parent;
  const links: Link[] = [];
  let base = end;
  for (; isInChain(base); base = (base as Link).expression) links.unshift(base as Link);
  if (base.kind === K.NonNullExpression || end.parent.kind === K.NonNullExpression)
    refuse('its optional chain has a non-null assertion');
  // `a.b?.()` passes `a` as `this`, so that access is a link too.
  if (links[0]?.kind === K.CallExpression && isAccess(unwrap(base))) {
    if (!isAccess(base)) refuse('parentheses around its method would change `this`');
    links.unshift(base);
    base = base.expression;
  }
  const outer = wrapped(end).parent;
  if (isAccess(end) && (invocationOf(end) || outer.kind === K.TaggedTemplateExpression))
    refuse('parentheses around its method would change `this`');
  if (outer.kind === K.DeleteExpression && outer !== end.parent) refuse('it is deleted through parentheses');
  if (textOf(base) === 'eval') refuse('the call would become a direct eval');

  const { tests, value } = expand(draft, base, links, method);
  const whole = outer.kind === K.DeleteExpression ? outer : end;
  const action = whole === end ? value : `delete ${value}`;
  const compared = (operator: string, joiner: string): string =>
    tests.map((test) => `${test} ${operator} null`).join(` ${joiner} `);
  if (isWholeStatement(whole)) return draft.replace(whole, `if (${compared('!=', '&&')}) ${action}`);
  const skipped = whole === end ? draft.global('undefined') : 'true';
  draft.replace(whole, `${compared('==', '||')} ? ${skipped} : ${action}`, 'assignment');
}

function expand(
  draft: Draft,
  base: Node,
  links: readonly Link[],
  method: Parameters<typeof expandChain>[2],
): { tests: string[]; value: string } {
  const tests: string[] = [];
  let value = textOf(base);
  let isRepeatable = isStable(base) && base.kind !== K.NumericLiteral;
  /** Makes `value` safe to repeat, and returns the text for its first use. */
  const capture = (): string => {
    if (isRepeatable) return value;
    const name = draft.temporary();
    const first = `(${name} = ${value})`;
    [value, isRepeatable] = [name, true];
    return first;
  };

  let receiver: string | undefined;
  for (const [index, link] of links.entries()) {
    if (link.questionDotToken) tests.push(capture());
    const next = links[index + 1];
    if (link === method?.call) value = method.write(value);
    else if (link === method?.call.expression) continue;
    else if (is(link, K.CallExpression) && receiver !== undefined)
      value += `.call(${receiver}${link.arguments.length > 0 ? ', ' : ''}${argumentsText(link)})`;
    else if (isAccess(link) && is(next, K.CallExpression) && next.questionDotToken) {
      const first = value === 'super' ? value : capture();
      receiver = value === 'super' ? 'this' : value;
      value = first + linkText(link);
    } else value += linkText(link);
    if (is(link, K.CallExpression)) receiver = undefined;
    isRepeatable = false;
  }
  return { tests, value };
}

/** `.b`, `[b]` or `(b)`, without its `?.`. */
function linkText(link: Link): string {
  const { text } = treeOf(link);
  const { expression, questionDotToken: token } = link;
  if (!token) return text.slice(expression.end, link.end);
  const dot = is(link, K.PropertyAccessExpression) ? '.' : '';
  return text.slice(expression.end, spanOf(token).start) + dot + text.slice(token.end, link.end);
}

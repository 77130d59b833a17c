import { is, K } from '../../analysis/syntax/kinds.ts';
import { invocationOf, stringOf, wrapped } from '../../analysis/syntax/nodes.ts';
import { spanOf, textOf } from '../../analysis/syntax/tree.ts';
import { argumentsText, isInChain } from '../chains.ts';
import type { Draft } from '../draft.ts';
import { integerOf, isInert } from '../expressions.ts';
import { refuse } from '../recipe.ts';
import type { Method, MethodCall } from './method-call.ts';

const LIST = '<L extends ArrayLike<unknown>>';
const ARRAY = '<L extends readonly unknown[]>';
const TEST = 'test: (item: L[number], index: number, list: L) => unknown, thisArg?: unknown';
/** All typed arrays share that `slice`. The one of a Buffer would not copy. */
const COPY =
  'const copy = Array.isArray(list) ? Array.from(list) : Reflect.apply(Uint8Array.prototype.slice, list, []);';

const searchBackwards = (found: string, otherwise: string): string[] => [
  "if (typeof test !== 'function') throw new TypeError('The test is not a function');",
  'for (let index = list.length - 1; index >= 0; index--) {',
  '  const item = list[index];',
  `  if (test.call(thisArg, item, index, list)) return ${found};`,
  '}',
  `return ${otherwise};`,
];

function setMethod(name: string, result: string, ...fallback: string[]): Method {
  return {
    name,
    classes: ['Set'],
    parameters: ['set', 'other'],
    signatures: [
      `<T, U>(set: ReadonlySet<T>, other: { size: number, has(item: U): boolean, keys(): Iterator<U> }): ${result}`,
    ],
    fallback: ["if (typeof other.size !== 'number') throw new TypeError('The argument is not a set');", ...fallback],
  };
}

export const methods: readonly Method[] = [
  {
    name: 'at',
    classes: ['Array', 'TypedArray', 'String'],
    parameters: ['list', 'index'],
    signatures: [`${LIST}(list: L, index: number): L[number] | undefined`],
    fallback: [
      'const position = Math.trunc(index) || 0;',
      'return list[position < 0 ? position + list.length : position];',
    ],
    inline: inlineAt,
  },
  {
    name: 'replaceAll',
    classes: ['String'],
    parameters: ['text', 'search', 'replacement'],
    signatures: [
      '(text: string, search: string | RegExp, replacement: string | ((match: string, ...rest: any[]) => string)): string',
    ],
    fallback: [
      'const isPattern = search instanceof RegExp;',
      "if (isPattern && !search.global) throw new TypeError('replaceAll must be called with a global RegExp');",
      "const pattern = isPattern ? search : new RegExp(`${search}`.replace(/[$()*+.?[\\\\\\]^{|}]/g, '\\\\$&'), 'g');",
      'return text.replace(pattern, replacement);',
    ],
    inline: inlineReplaceAll,
  },
  {
    name: 'findLast',
    classes: ['Array', 'TypedArray'],
    parameters: ['list', 'test', 'thisArg'],
    signatures: [
      '<L extends ArrayLike<unknown>, S extends L[number]>(list: L, test: (item: L[number], index: number, list: L) => item is S, thisArg?: unknown): S | undefined',
      `${LIST}(list: L, ${TEST}): L[number] | undefined`,
    ],
    fallback: searchBackwards('item', 'undefined'),
  },
  {
    name: 'findLastIndex',
    classes: ['Array', 'TypedArray'],
    parameters: ['list', 'test', 'thisArg'],
    signatures: [`${LIST}(list: L, ${TEST}): number`],
    fallback: searchBackwards('index', '-1'),
  },
  {
    name: 'toSorted',
    classes: ['Array', 'TypedArray'],
    parameters: ['list', 'compare'],
    signatures: [`${ARRAY}(list: L, compare?: (a: L[number], b: L[number]) => number): L[number][]`],
    fallback: [COPY, 'return copy.sort(compare);'],
    // `sort` became stable in the release of V8 that brought `flat`.
    needs: ['Array.prototype.flat'],
    inline: (draft, call) => inlineCopy(draft, call, 'sort'),
  },
  {
    name: 'toReversed',
    classes: ['Array', 'TypedArray'],
    parameters: ['list'],
    signatures: [`${ARRAY}(list: L): L[number][]`],
    fallback: [COPY, 'return copy.reverse();'],
    inline: (draft, call) => inlineCopy(draft, call, 'reverse'),
  },
  {
    name: 'toSpliced',
    classes: ['Array'],
    parameters: ['list', '...args'],
    signatures: [`${ARRAY}(list: L, start: number, count?: number, ...items: L[number][]): L[number][]`],
    fallback: ['const copy = Array.from(list);', 'Reflect.apply(copy.splice, copy, args);', 'return copy;'],
  },
  {
    name: 'with',
    helper: 'withItem',
    classes: ['Array', 'TypedArray'],
    parameters: ['list', 'index', 'item'],
    signatures: [`${ARRAY}(list: L, index: number, item: L[number]): L[number][]`],
    fallback: [
      'const position = Math.trunc(index) || 0;',
      "if (position < -list.length || position >= list.length) throw new RangeError('Invalid index');",
      COPY,
      'copy[position < 0 ? position + list.length : position] = item;',
      'return copy;',
    ],
    inline: refuseTypedArrays,
  },
  setMethod('union', 'Set<T | U>', 'return new Set([...set, ...other.keys()]);'),
  setMethod(
    'intersection',
    'Set<T & U>',
    'const [smaller, larger] = set.size <= other.size ? [set, other] : [other, set];',
    'return new Set([...smaller.keys()].filter((item) => larger.has(item)));',
  ),
  setMethod('difference', 'Set<T>', 'return new Set([...set].filter((item) => !other.has(item)));'),
  setMethod(
    'symmetricDifference',
    'Set<T | U>',
    'return new Set([...set, ...other.keys()].filter((item) => !set.has(item) || !other.has(item)));',
  ),
  setMethod('isSubsetOf', 'boolean', 'return [...set].every((item) => other.has(item));'),
  setMethod('isSupersetOf', 'boolean', 'return [...other.keys()].every((item) => set.has(item));'),
  setMethod('isDisjointFrom', 'boolean', 'return [...set].every((item) => !other.has(item));'),
];

/** `list.at(-1)` is `list.slice(-1)[0]`, for strings too. */
function inlineAt(draft: Draft, { node, args, classes, replaceMethod }: MethodCall): string | undefined {
  const index = integerOf(args[0]);
  // `list[0]()` would pass the list as `this`, and `delete list[0]` would change it.
  const isValue = !invocationOf(node) && !HAVE_REFERENCE_OPERAND.has(wrapped(node).parent.kind);
  if (index === undefined || !isValue) return undefined;
  const slice = `slice(${index === -1 ? index : `${index}, ${index + 1}`})`;
  if (draft.file.isTypeChecked) {
    // `pop` has the type of `at`, which includes `undefined`.
    if (classes.join() !== 'Array') return undefined;
    replaceMethod(`${slice}.pop()`);
    return `Use .${slice}.pop()`;
  }
  const access = node.expression;
  if (index >= 0 && is(access, K.PropertyAccessExpression)) {
    draft.replaceText(access.expression.end, node.end, `${access.questionDotToken ? '?.' : ''}[${index}]`);
    return `Use [${index}]`;
  }
  replaceMethod(`${slice}[0]`);
  return `Use .${slice}[0]`;
}

const HAVE_REFERENCE_OPERAND = new Set([K.DeleteExpression, K.TaggedTemplateExpression]);

/** `replace` with a global pattern treats `$&` and a replacing function just as `replaceAll` does. */
function inlineReplaceAll(draft: Draft, { node, args: [search] }: MethodCall): string | undefined {
  const literal = stringOf(search);
  const isGlobalPattern = search?.kind === K.RegularExpressionLiteral && /g[a-z]*$/.test(textOf(search));
  if (!search || (literal === undefined && !isGlobalPattern)) return undefined;
  const nameEnd = node.expression.end;
  draft.edits.push({ start: nameEnd - 'All'.length, end: nameEnd, newText: '' });
  if (literal !== undefined)
    draft.edits.push({ ...spanOf(search), newText: `/${patternFor(literal, textOf(search))}/g` });
  return 'Use .replace() with a global pattern';
}

/** A letter that the source spells out stays as it is, as the file's encoding is seen to hold it. */
function patternFor(literal: string, source: string): string {
  const escaped = literal.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&').replace(/[^ -~]/g, (unit) => {
    const named = { '\n': '\\n', '\r': '\\r', '\t': '\\t' }[unit];
    if (/\p{L}/u.test(unit) && source.includes(unit)) return unit;
    return named ?? `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
  return escaped || '(?:)';
}

/** The copy is made before the argument is evaluated, so that must have no effect. */
function inlineCopy(draft: Draft, call: MethodCall, method: string): string | undefined {
  const { node, receiver, args, classes } = call;
  refuseTypedArrays(draft, call);
  if (classes.join() !== 'Array' || isInChain(node) || !args.every(isInert) || draft.file.lacks('syntax.spread'))
    return undefined;
  draft.replace(node, `[...${textOf(receiver)}].${method}(${argumentsText(node)})`);
  return `Use .${method}() on a copy`;
}

function refuseTypedArrays({ file }: Draft, { classes }: MethodCall): undefined {
  if (file.isTypeChecked && classes.includes('TypedArray')) refuse('the helper is not typed for typed arrays');
}

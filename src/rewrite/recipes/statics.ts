import { K, type Invocation } from '../../analysis/syntax/kinds.ts';
import { argumentsOf } from '../../analysis/syntax/nodes.ts';
import { spanOf, textOf } from '../../analysis/syntax/tree.ts';
import type { Draft } from '../draft.ts';
import { operandText } from '../expressions.ts';
import { imported } from '../imports.ts';
import type { StaticMember } from './static-member.ts';

/** One of the `util.is*` functions, whose test is on `value`. */
function typeTest(name: string, type: string | undefined, test: string): [string, StaticMember] {
  const value = {
    name,
    parameters: ['value'],
    signatures: [`(value: unknown): ${type ? `value is ${type}` : 'boolean'}`],
    body: [`return ${test};`],
  };
  const inline = (draft: Draft, call: Invocation): string | undefined => {
    const [argument, ...more] = argumentsOf(call);
    const isOnce = test.split('value').length === 2;
    // At the start of a statement or an arrow's body, these would no longer be expressions.
    const isLiteral = argument !== undefined && /^(\{|function\b|class\b|async\b)/.test(textOf(argument));
    if (call.kind !== K.CallExpression || !argument || more.length > 0 || !isOnce || isLiteral) return undefined;
    const spelt = test.replaceAll("'", draft.style.quote).replace(/undefined$/, () => draft.global('undefined'));
    draft.replace(
      call,
      spelt.replace('value', () => operandText(argument)),
      'comparison',
    );
    return `Use ${test}`;
  };
  return [`util.${name}`, { value: () => value, inline }];
}

/** Calls another function with the same arguments. */
function callInstead(draft: Draft, call: Invocation, callee: string): string {
  const hasParentheses = call.arguments !== undefined;
  draft.replaceText(spanOf(call).start, call.expression.end, hasParentheses ? callee : `${callee}()`);
  return `Use ${callee}()`;
}

function parsingUrl(name: string, type: string, result: string, otherwise: string): StaticMember {
  return {
    value: () => ({
      name,
      parameters: ['...args'],
      signatures: [`(url: string | URL, base?: string | URL): ${type}`],
      needs: ['URL'],
      body: [
        "if (args.length === 0) throw new TypeError('The url argument must be specified');",
        'const url = `${args[0]}`;',
        'const base = args[1] === undefined ? undefined : `${args[1]}`;',
        'try {',
        `  return ${result};`,
        '} catch (error) {',
        `  if (error instanceof TypeError) return ${otherwise};`,
        '  throw error;',
        '}',
      ],
    }),
  };
}

function grouping(name: string, key: string, result: string, ...body: string[]): StaticMember {
  return {
    value: () => ({
      name,
      parameters: ['items', 'keyOf'],
      signatures: [`<${key}, T>(items: Iterable<T>, keyOf: (item: T, index: number) => K): ${result}`],
      body: ["if (typeof keyOf !== 'function') throw new TypeError('The callback is not a function');", ...body],
    }),
  };
}

const filename = (draft: Draft): string => `${imported(draft, 'url', 'fileURLToPath')}(import.meta.url)`;

function sibling(name: string, needs: string): StaticMember {
  const [first = '', ...rest] = name.split('.');
  return { value: (draft, beside) => (draft.require(needs), [beside(first), ...rest].join('.')) };
}

export const statics: Readonly<Record<string, StaticMember>> = {
  'Object.hasOwn': {
    value: () => ({
      name: 'hasOwn',
      parameters: ['object', 'key'],
      signatures: ['(object: object, key: PropertyKey): boolean'],
      body: ['return Object.prototype.hasOwnProperty.call(object, key);'],
    }),
    inline: (draft, call, beside) =>
      call.kind === K.CallExpression
        ? callInstead(draft, call, `${beside('prototype')}.hasOwnProperty.call`)
        : undefined,
  },
  'Object.fromEntries': {
    value: () => ({
      name: 'fromEntries',
      parameters: ['entries'],
      signatures: [
        '<T>(entries: Iterable<readonly [PropertyKey, T]>): Record<string, T>',
        '(entries: Iterable<readonly any[]>): any',
      ],
      body: [
        'const object = {};',
        'for (const entry of entries) {',
        "  if (Object(entry) !== entry) throw new TypeError('An entry is not an object');",
        '  Object.defineProperty(object, entry[0], { value: entry[1], writable: true, enumerable: true, configurable: true });',
        '}',
        'return object;',
      ],
    }),
  },
  'Object.groupBy': grouping(
    'groupBy',
    'K extends PropertyKey',
    'Partial<Record<K, T[]>>',
    'const groups = Object.create(null);',
    'let index = 0;',
    'for (const item of items) {',
    '  const result = keyOf(item, index++);',
    "  const key = typeof result === 'symbol' ? result : `${result}`;",
    '  if (!groups[key]) groups[key] = [];',
    '  groups[key].push(item);',
    '}',
    'return groups;',
  ),
  'Map.groupBy': grouping(
    'groupInMap',
    'K',
    'Map<K, T[]>',
    'const groups = new Map();',
    'let index = 0;',
    'for (const item of items) {',
    '  const key = keyOf(item, index++);',
    '  if (!groups.has(key)) groups.set(key, []);',
    '  groups.get(key).push(item);',
    '}',
    'return groups;',
  ),
  'Promise.withResolvers': {
    receiver: 'Promise',
    value: () => ({
      name: 'withResolvers',
      parameters: [],
      signatures: [
        '<T>(): { promise: Promise<T>, resolve: (value: T | PromiseLike<T>) => void, reject: (reason?: any) => void }',
      ],
      body: [
        'let resolve, reject;',
        'const promise = new Promise((onValue, onError) => {',
        '  resolve = onValue;',
        '  reject = onError;',
        '});',
        'return { promise, resolve, reject };',
      ],
    }),
  },
  'URL.canParse': parsingUrl('canParseUrl', 'boolean', 'Boolean(new URL(url, base))', 'false'),
  'URL.parse': parsingUrl('parseUrl', 'URL | null', 'new URL(url, base)', 'null'),
  'import.meta.filename': { value: filename },
  'import.meta.dirname': { value: (draft) => `${imported(draft, 'path', 'dirname')}(${filename(draft)})` },
  'os.availableParallelism': {
    // The count of processors ignores the limits of a container, so it is only the fallback.
    value(draft) {
      const os = imported(draft, 'os', undefined, draft.tree.root.endOfFileToken);
      return {
        name: 'availableParallelism',
        parameters: [],
        signatures: ['(): number'],
        body: [
          `if (typeof ${os}.availableParallelism === 'function') return ${os}.availableParallelism();`,
          `return Math.max(${os}.cpus().length, 1);`,
        ],
      };
    },
  },
  'cluster.isPrimary': sibling('isMaster', 'cluster.isMaster'),
  'buffer.SlowBuffer': {
    isOnlyCallable: true,
    value: () => ({
      name: 'slowBuffer',
      parameters: ['size'],
      signatures: ['(size: number): Buffer'],
      needs: ['Buffer.allocUnsafeSlow'],
      body: ['return Buffer.allocUnsafeSlow(size);'],
    }),
    inline(draft, call) {
      draft.require('Buffer.allocUnsafeSlow');
      return callInstead(draft, call, `${draft.global('Buffer')}.allocUnsafeSlow`);
    },
  },
  ...Object.fromEntries(
    ['F_OK', 'R_OK', 'W_OK', 'X_OK'].map((name) => [
      `fs.${name}`,
      sibling(`constants.${name}`, `fs.constants.${name}`),
    ]),
  ),
  'util.isDate': sibling('types.isDate', 'util.types.isDate'),
  'util.isRegExp': sibling('types.isRegExp', 'util.types.isRegExp'),
  'util.isBuffer': { value: (draft) => `${draft.global('Buffer')}.isBuffer` },
  ...Object.fromEntries([
    typeTest('isBoolean', 'boolean', "typeof value === 'boolean'"),
    typeTest('isFunction', undefined, "typeof value === 'function'"),
    typeTest('isNumber', 'number', "typeof value === 'number'"),
    typeTest('isString', 'string', "typeof value === 'string'"),
    typeTest('isSymbol', 'symbol', "typeof value === 'symbol'"),
    typeTest('isNull', 'null', 'value === null'),
    typeTest('isNullOrUndefined', 'null | undefined', 'value == null'),
    typeTest('isUndefined', 'undefined', 'value === undefined'),
    typeTest('isObject', undefined, "value !== null && typeof value === 'object'"),
    typeTest('isPrimitive', undefined, "value === null || (typeof value !== 'object' && typeof value !== 'function')"),
    typeTest(
      'isError',
      'Error',
      "Object.prototype.toString.call(value) === '[object Error]' || value instanceof Error",
    ),
  ]),
};

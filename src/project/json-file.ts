import type { Node, ParseError } from 'jsonc-parser';
import { InputError, type Fault } from '../text/input-error.ts';
import { jsonc } from '../text/jsonc.ts';
import { Lines } from '../text/lines.ts';
import type { Disk } from './disk.ts';
import type { JsonFile } from './model.ts';

export type JsonKey = readonly (string | number)[];

/** Reads a file that must hold a JSON object. Gives `undefined` when there is no such file. */
export function readJsonFile(path: string, disk: Disk): JsonFile | undefined {
  const text = disk.read(path);
  if (text === undefined) return undefined;
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new InputError(syntaxFault(path, text, 'json') ?? { file: path, message: 'Not valid JSON.' });
  }
  if (!isObject(value)) {
    throw new InputError({ file: path, line: 1, column: 1, message: `Must hold an object, not ${kindOf(value)}.` });
  }
  let tree: Node | undefined;
  return {
    path,
    text,
    value,
    spanOf(key, part = 'value') {
      tree ??= jsonc().parseTree(text);
      const found = key.reduce(childOf, tree);
      const node = part === 'key' && found?.parent?.type === 'property' ? found.parent.children?.[0] : found;
      return node && { start: node.offset, end: node.offset + node.length };
    },
  };
}

/** For files that are not the user's to mend, or that may be templates: a broken one counts as absent. */
export function readJsonFileIfSound(path: string, disk: Disk): JsonFile | undefined {
  try {
    return readJsonFile(path, disk);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A fault at `key`, or at the nearest thing around it that exists. */
export function faultAt(file: JsonFile, key: JsonKey, message: string, part: 'key' | 'value' = 'value'): Fault {
  const span = file.spanOf(key, part);
  if (!span && key.length > 0) return faultAt(file, key.slice(0, -1), message);
  return { file: file.path, ...new Lines(file.text).positionAt(span?.start ?? 0), message };
}

export function valueAt(root: unknown, key: JsonKey): unknown {
  return key.reduce<unknown>(
    (value, step) => (value instanceof Object && Object.hasOwn(value, step) ? Reflect.get(value, step) : undefined),
    root,
  );
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The strings of an array, or the string-valued members of an object, by key. */
export function stringsIn(value: unknown): [key: string, value: string][] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).filter((entry): entry is [string, string] => typeof entry[1] === 'string');
}

/** `a number`, `an array`: for messages. */
export function kindOf(value: unknown): string {
  if (value === null) return 'null';
  if (typeof value === 'object') return Array.isArray(value) ? 'an array' : 'an object';
  return `a ${typeof value}`;
}

/** Of two equal keys the last counts, as for `JSON.parse`. */
function childOf(node: Node | undefined, step: string | number): Node | undefined {
  if (node?.type === 'array') return node.children?.[Number(step)];
  return node?.children?.findLast((property) => property.children?.[0]?.value === step)?.children?.[1];
}

const SYNTAX_CAUSES: Readonly<Record<string, string>> = {
  InvalidSymbol: 'this is no JSON value; names and strings take double quotes',
  InvalidCommentToken: 'comments are not allowed',
  CloseBraceExpected: 'a closing brace is missing',
  CloseBracketExpected: 'a closing bracket is missing',
  UnexpectedEndOfString: 'the string is not closed',
  EndOfFileExpected: 'there is text after the end',
};

/** The first thing that keeps `text` from parsing. `jsonc` may be empty, and have comments and trailing commas. */
export function syntaxFault(file: string, text: string, dialect: 'json' | 'jsonc'): Fault | undefined {
  const errors: ParseError[] = [];
  const isLax = dialect === 'jsonc';
  jsonc().parse(text, errors, { disallowComments: !isLax, allowTrailingComma: isLax, allowEmptyContent: isLax });
  const [error] = errors;
  if (!error) return undefined;
  if (text.trim() === '') return { file, line: 1, column: 1, message: 'Not valid JSON: the file is empty.' };
  const before = text.slice(0, error.offset).trimEnd();
  const trailingComma = before.endsWith(',') && /[\]}]/.test(text.charAt(error.offset));
  const name = jsonc().printParseErrorCode(error.error);
  const cause = trailingComma
    ? 'a trailing comma is not allowed'
    : (SYNTAX_CAUSES[name] ?? name.replace(/\B[A-Z]/g, ' $&').toLowerCase());
  const position = new Lines(text).positionAt(trailingComma ? before.length - 1 : error.offset);
  return { file, ...position, message: `Not valid JSON: ${cause}.` };
}

import type { Node } from 'jsonc-parser';
import { jsonc } from './jsonc.ts';
import type { Span } from './lines.ts';

export interface SpanEdit extends Span {
  newText: string;
}

/**
 * The smallest edit that sets `key` to the string `value` in the JSON object `text`. Missing objects on the way are
 * added, in the file's own indentation and line ends.
 */
export function jsonValueEdit(text: string, key: readonly string[], value: string): SpanEdit {
  const root = jsonc().parseTree(text, [], { allowTrailingComma: true });
  const style = styleOf(text, root);
  if (!root) return { start: 0, end: text.length, newText: nested(key, value, '', style) };

  let node = root;
  for (const [depth, name] of key.entries()) {
    if (node.type !== 'object') return replace(node, nested(key.slice(depth), value, indentAt(text, node), style));
    // Of duplicate keys, `JSON.parse` keeps the last.
    const child = node.children?.findLast((property) => property.children?.[0]?.value === name)?.children?.[1];
    if (!child) return addProperty(text, node, key.slice(depth), value, style);
    node = child;
  }
  return replace(node, speltLike(text.slice(node.offset, node.offset + node.length), value));
}

/** A string literal that keeps the escapes of the `old` one. A file that is not UTF-8 may have no other way to say them. */
function speltLike(old: string, value: string): string {
  const escapes = new Map(
    old.match(/\\(?:u[\da-f]{4}|[\\"])/gi)?.map((escape) => [JSON.parse(`"${escape}"`) as string, escape]),
  );
  return JSON.stringify(value).replace(/[\x7f-\uffff]/g, (unit) => escapes.get(unit) ?? unit);
}

/** The edit that takes `key` out, with its comma. `undefined` when there is no such key. */
export function jsonRemovalEdit(text: string, key: readonly string[]): SpanEdit | undefined {
  const root = jsonc().parseTree(text);
  const doomed = root && jsonc().findNodeAtLocation(root, [...key])?.parent;
  const siblings = doomed?.parent?.children;
  if (!doomed || !siblings) return undefined;
  const index = siblings.indexOf(doomed);
  const [previous, next] = [siblings[index - 1], siblings[index + 1]];
  if (next) return { start: doomed.offset, end: next.offset, newText: '' };
  const start = previous ? previous.offset + previous.length : doomed.offset;
  return { start, end: doomed.offset + doomed.length, newText: '' };
}

export function applyEdit(text: string, { start, end, newText }: SpanEdit): string {
  return text.slice(0, start) + newText + text.slice(end);
}

/** `lineEnd` and `indent` are empty where an object is written on one line. */
interface Style {
  lineEnd: string;
  indent: string;
  space: string;
}

function styleOf(text: string, root: Node | undefined): Style {
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const first = root?.children?.[0];
  if (!root || !first) return { lineEnd, indent: '  ', space: ' ' };
  const space = /"\s*:\s/.test(text) ? ' ' : '';
  return isInline(text, root) ? { lineEnd: '', indent: '', space } : { lineEnd, indent: indentAt(text, first), space };
}

function addProperty(text: string, object: Node, key: readonly string[], value: string, style: Style): SpanEdit {
  const last = object.children?.at(-1);
  if (!last) return replace(object, nested(key, value, indentAt(text, object), style));
  const end = last.offset + last.length;
  if (isInline(text, object)) {
    const inline = { ...style, lineEnd: '', indent: '' };
    return { start: end, end, newText: `,${style.space}${property(key, value, '', inline)}` };
  }
  const margin = indentAt(text, last);
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  return { start: end, end, newText: `,${lineEnd}${margin}${property(key, value, margin, style)}` };
}

function property([name, ...rest]: readonly string[], value: string, margin: string, style: Style): string {
  return `${JSON.stringify(name)}:${style.space}${nested(rest, value, margin, style)}`;
}

function nested(key: readonly string[], value: string, margin: string, style: Style): string {
  if (key.length === 0) return JSON.stringify(value);
  const inner = property(key, value, margin + style.indent, style);
  if (style.lineEnd === '') return `{${style.space}${inner}${style.space}}`;
  return `{${style.lineEnd}${margin}${style.indent}${inner}${style.lineEnd}${margin}}`;
}

function replace({ offset, length }: Node, newText: string): SpanEdit {
  return { start: offset, end: offset + length, newText };
}

function isInline(text: string, object: Node): boolean {
  return !/[\r\n]/.test(text.slice(object.offset, object.children?.at(-1)?.offset));
}

/** The white space that starts the line on which `node` starts. */
function indentAt(text: string, { offset }: Node): string {
  const lineStart = Math.max(text.lastIndexOf('\n', offset), text.lastIndexOf('\r', offset)) + 1;
  return /^[ \t]*/.exec(text.slice(lineStart, offset))?.[0] ?? '';
}

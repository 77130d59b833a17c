import { jsonc } from '../../text/jsonc.ts';
import type { SpanEdit } from '../../text/json-edit.ts';
import type { Span } from '../../text/lines.ts';
import { copyMinimums } from './minimums.ts';

/** What ships is built for `production`. Where that has no list of its own, browserslist takes `defaults`. */
const ENVIRONMENTS = ['production', 'defaults'];

/** The queries that hold for what ships, and the key that leads to them. */
export interface Queries {
  queries: string[];
  key: string[];
}

/** From a string, a list, or lists by environment. `malformed`: it is none of these. */
export function queriesIn(value: unknown): Queries | 'malformed' | undefined {
  const isByEnvironment = typeof value === 'object' && value !== null && !Array.isArray(value);
  const environment = isByEnvironment ? ENVIRONMENTS.find((name) => Object.hasOwn(value, name)) : undefined;
  if (isByEnvironment && environment === undefined) return undefined;
  const list: unknown[] = [environment === undefined ? value : Reflect.get(value as object, environment)].flat();
  if (!list.every((query) => typeof query === 'string')) return 'malformed';
  const queries = list.map((query) => query.trim()).filter(Boolean);
  return queries.length > 0 ? { queries, key: environment === undefined ? [] : [environment] } : undefined;
}

/** The environments of a .browserslistrc, each with its queries and the span from the first to the last of them. */
export function sectionsOf(text: string): Map<string, Span & { queries: string[] }> {
  const sections = new Map<string, Span & { queries: string[] }>();
  let names = ['defaults'];
  for (const { 0: token, index: start } of text.matchAll(/#.*|[^\s#,](?:[^\r\n#,]*[^\s#,])?/g)) {
    const heading = /^\[(.+)\]$/.exec(token)?.[1];
    if (heading) names = heading.trim().split(/\s+/);
    if (heading || token.startsWith('#')) continue;
    for (const name of names) {
      const before = sections.get(name);
      const queries = [...(before?.queries ?? []), token];
      sections.set(name, { start: before?.start ?? start, end: start + token.length, queries });
    }
  }
  return sections;
}

/**
 * The edit that raises the plain minimums under `key` to those of the query `to`, and leaves all else as it is written.
 * `text` is JSON, or a .browserslistrc, whose key is the name of a section.
 */
export function queryEdit(text: string, key: readonly string[], to: string): SpanEdit {
  const { start = 0, end = 0 } = (/^\s*\{/.test(text) ? jsonSpan(text, key) : sectionsOf(text).get(key[0] ?? '')) ?? {};
  return { start, end, newText: copyMinimums(text.slice(start, end), to) };
}

function jsonSpan(text: string, key: readonly string[]): Span | undefined {
  const root = jsonc().parseTree(text);
  const node = root && jsonc().findNodeAtLocation(root, [...key]);
  return node && { start: node.offset, end: node.offset + node.length };
}

import { createRequire } from 'node:module';
import type { CompatData, Identifier } from '@mdn/browser-compat-data';
import { parseVersion, ReleaseSet } from '../../src/versions/index.ts';
import type { Claim } from './claim.ts';

const data = createRequire(import.meta.url)('@mdn/browser-compat-data') as CompatData;

/** What MDN's compatibility data says of a global or a member of one. */
export function compatClaim(id: string): Claim | undefined {
  const path = id
    .replace(/^globalThis\./, '')
    .replace(/\[Symbol\.(\w+)\]/, '@@$1')
    .split('.')
    .filter((name) => name !== 'prototype');
  const isStatic = path.length > 1 && !id.includes('.prototype.');
  const entry =
    path[0] === 'WebAssembly'
      ? webEntry(data.webassembly['api'], path.slice(1), !id.includes('.prototype.'))
      : (descend(data.javascript['builtins'], path) ?? webEntry(data.api, path, isStatic));
  if (!entry?.__compat) return undefined;

  let since: ReleaseSet | undefined;
  for (const statement of [entry.__compat.support.nodejs ?? []].flat()) {
    const start = parseVersion(String(statement.version_added));
    if (start === undefined || statement.flags || statement.prefix || statement.alternative_name) continue;
    since = ReleaseSet.between(start, parseVersion(String(statement.version_removed))).union(since ?? ReleaseSet.none);
  }
  return { source: 'compat', since };
}

function webEntry(root: Identifier | undefined, path: string[], isStatic: boolean): Identifier | undefined {
  const marked = isStatic ? descend(root, [...path.slice(0, -1), `${path.at(-1)}_static`]) : undefined;
  return marked ?? descend(root, path);
}

function descend(root: Identifier | undefined, path: string[]): Identifier | undefined {
  return path.reduce((entry, name) => (entry && Object.hasOwn(entry, name) ? entry[name] : undefined), root);
}

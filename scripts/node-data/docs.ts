import { readFileSync } from 'node:fs';
import { makeVersion, ReleaseSet } from '../../src/versions/index.ts';
import type { Claim } from './claim.ts';
import { repositoryPath } from './repository.ts';
import { since } from './timeline.ts';

/** Keyed `page:owner.name`, `page:Class#name`, `page:` or `removed:id`. The strings list versions. */
export interface DocsEntry {
  added?: string | undefined;
  deprecated?: string | undefined;
  experimental?: true | undefined;
  stable?: string | undefined;
}

export const DOCS_FILE = repositoryPath('scripts/node-data/docs.generated.json');
/** The docs that were read are those of Node.js 20, and say nothing of the status in later majors. */
const DOCUMENTED = ReleaseSet.between(0, makeVersion(21));
const PAGES_OF_GLOBALS = ['global', 'buffer', 'url', 'util', 'events', 'perf_hooks', 'worker_threads', 'timers'];
const CLASSES_OF_MODULES: Record<string, string> = { events: 'EventEmitter', stream: 'Stream', module: 'Module' };

let entries: Record<string, DocsEntry> | undefined;

/** What the docs of Node.js say of an API, which is in a module or else under the global object. */
export function docsClaim(id: string, inModule: boolean): Claim | undefined {
  const known = (entries ??= JSON.parse(readFileSync(DOCS_FILE, 'utf8')) as Record<string, DocsEntry>);
  const entry = keysOf(id, inModule)
    .map((key) => known[key])
    .find(Boolean);
  if (!entry) return undefined;
  return {
    source: 'docs',
    since: since(entry.added ?? ''),
    deprecated: entry.deprecated === undefined ? undefined : (since(entry.deprecated) ?? ReleaseSet.all),
    experimental: entry.experimental ? DOCUMENTED : since(entry.stable ?? '')?.complement(),
  };
}

function keysOf(id: string, inModule: boolean): string[] {
  const path = id.replace(/^globalThis\./, '').split(/[./](?![^[]*\])/);
  const [root = ''] = path;
  const [name, holder = ''] = [path.at(-1), path.at(-2)];
  if (inModule && path.length === 1) return [`${root}:`];
  const pages = inModule ? [root] : PAGES_OF_GLOBALS;
  if (holder === 'prototype') {
    const owner = path.at(-3) ?? '';
    return [
      ...pages.map((page) => `${page}:${CLASSES_OF_MODULES[owner] ?? owner}#${name}`),
      `removed:${owner}.${name}`,
    ];
  }
  if (path.length === 1) return pages.map((page) => `${page}:${page}.${name}`);
  const owner = holder === 'promises' ? `${root}promises` : holder.toLowerCase();
  return [...pages.map((page) => `${page}:${owner}.${name}`), `removed:${id}`];
}

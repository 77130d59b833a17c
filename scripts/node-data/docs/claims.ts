import { readFileSync } from 'node:fs';
import { makeVersion, parseRange, ReleaseSet } from '../../../src/versions/index.ts';
import type { Claim } from '../claim.ts';
import { repositoryPath } from '../repository.ts';
import { since } from '../timeline.ts';

/** Keyed `page:owner.name`, `page:Class#name`, `page:`, `cli:--flag` or `removed:id`. */
export interface DocsEntry {
  /** A list of versions. */
  added?: string | undefined;
  /** Ranges. */
  deprecated?: string | undefined;
  experimental?: string | undefined;
}

export const DOCS_FILE = repositoryPath('scripts/node-data/docs/docs.generated.json');
/** The docs that were read are those of Node.js 24, and say nothing of later majors. */
export const AFTER_DOCS: ReleaseSet = ReleaseSet.between(makeVersion(25));
const PAGES_OF_GLOBALS = ['global', 'buffer', 'url', 'util', 'events', 'perf_hooks', 'worker_threads', 'timers'];
const CLASSES_OF_MODULES: Record<string, string> = { events: 'EventEmitter', stream: 'Stream', module: 'Module' };

let entries: Record<string, DocsEntry> | undefined;

export function storedDocs(): Record<string, DocsEntry> {
  return (entries ??= JSON.parse(readFileSync(DOCS_FILE, 'utf8')) as Record<string, DocsEntry>);
}

/** What the docs of Node.js say of an API, which is in a module or else under the global object. */
export function docsClaim(id: string, inModule: boolean): Claim | undefined {
  const entry = keysOf(id, inModule)
    .map((key) => storedDocs()[key])
    .find(Boolean);
  if (!entry) return undefined;
  const read = (range: string | undefined): ReleaseSet | undefined =>
    range === undefined ? undefined : parseRange(range);
  return {
    source: 'docs',
    since: since(entry.added ?? ''),
    deprecated: read(entry.deprecated),
    experimental: read(entry.experimental),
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
  const owners = holder === 'promises' ? [`${root}promises`] : [holder, holder.toLowerCase()];
  return [...pages.flatMap((page) => owners.map((owner) => `${page}:${owner}.${name}`)), `removed:${id}`];
}

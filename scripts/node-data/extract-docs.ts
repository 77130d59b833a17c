// Usage: npm run data:docs -- FOLDER, where FOLDER holds the Markdown API docs of Node.js.
// Keeps which names they document, and their versions and status, so that regeneration needs no docs.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { DOCS_FILE, type DocsEntry } from './docs.ts';

/** Pages that are not named after what they describe. */
const SUBJECTS: Record<string, string> = {
  async_context: 'async_hooks',
  globals: 'global',
  'single-executable-applications': 'sea',
  tracing: 'trace_events',
  webcrypto: 'global',
  webstreams: 'global',
};
const NO_API = /^(addons|cli|deprecations|errors|esm|n-api|packages|permissions)$/;

interface History {
  added?: string | string[];
  deprecated?: string | string[];
  changes?: { version: string | string[]; description: string }[];
}

const [folder] = process.argv.slice(2);
if (!folder) throw new Error('Give the folder of the Markdown API docs of Node.js');

const entries = new Map<string, DocsEntry>();
for (const file of readdirSync(folder).filter((name) => name.endsWith('.md'))) {
  const page = file.slice(0, -'.md'.length);
  const text = readFileSync(join(folder, file), 'utf8').replace(/^```[^]*?^```/gm, '');
  if (page === 'deprecations') readDeprecations(text);
  if (!NO_API.test(page)) readPage(SUBJECTS[page] ?? page, text, page === 'async_context');
}
const lines = [...entries]
  .sort(([a], [b]) => (a < b ? -1 : 1))
  .map(([key, entry]) => `"${key}":${JSON.stringify(entry)}`);
writeFileSync(DOCS_FILE, `{\n${lines.join(',\n')}\n}\n`);

function readPage(subject: string, text: string, isPartial: boolean): void {
  let owner: { name: string; level: number } | undefined;
  for (const section of text.split(/^(?=#+ )/m)) {
    const [, hashes = '', label = '', spelling = ''] = /^(#+) (?:([\w ]+): )?(?:`([^`]+)`)?/.exec(section) ?? [];
    if (owner && hashes.length <= owner.level) owner = undefined;
    if (hashes.length === 1 && !isPartial) keep(`${subject}:`, section);
    const path = spelling
      .replace(/\(.*/, '')
      .replace(/\[Symbol\.(\w+)\]/, '.@$1')
      .split('.');
    if (label === 'Event' || !path.every((name) => /^@?\w+$/.test(name))) continue;

    const name = (path.at(-1) ?? '').replace(/^@(\w+)/, '[Symbol.$1]');
    const holder = path.at(-2) ?? subject;
    if (label === 'Class') owner = { name, level: hashes.length };
    const onInstance = owner && label === '' && path.length === 2 && holder !== owner.name && holder !== subject;
    keep(onInstance ? `${subject}:${owner?.name}#${name}` : `${subject}:${holder.toLowerCase()}.${name}`, section);
  }
}

function keep(key: string, section: string): void {
  const history = (parse(/<!-- YAML\n([^]*?)-->/.exec(section)?.[1] ?? '') ?? {}) as History;
  const stability = /^> Stability: (\d)/m.exec(section)?.[1];
  const settled = history.changes?.find(({ description }) => /no longer experimental|is now stable/i.test(description));
  const list = (versions: string | string[] | undefined): string | undefined => versions && [versions].flat().join(' ');
  const entry: DocsEntry = {
    added: list(history.added),
    deprecated: stability === '0' ? (list(history.deprecated) ?? '') : undefined,
    experimental: stability === '1' || undefined,
    stable: list(settled?.version),
  };
  // The first of several headings for one name is its main form, but a name is deprecated only if every form is.
  const main = entries.get(key);
  entries.set(
    key,
    main ? { ...main, deprecated: entry.deprecated === undefined ? undefined : main.deprecated } : entry,
  );
}

/** The list of deprecations still names what has been taken out of the other pages. */
function readDeprecations(text: string): void {
  for (const section of text.split(/^(?=### DEP)/m)) {
    if (!section.includes('Type: End-of-Life')) continue;
    const history = (parse(/<!-- YAML\n([^]*?)-->/.exec(section)?.[1] ?? '') ?? {}) as History;
    const first = history.changes?.at(-1)?.version;
    for (const [, id] of section.slice(0, section.indexOf('\n')).matchAll(/`(\w+(?:\.\w+)+)(?:\(\))?`/g)) {
      entries.set(`removed:${id}`, { deprecated: [first ?? ''].flat().join(' ') });
    }
  }
}

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { formatRange, type ReleaseSet } from '../../../src/versions/index.ts';
import type { DocsEntry } from './claims.ts';
import { deprecatedOn, experimentalOn, type History } from './status.ts';

type DocsEntries = Map<string, DocsEntry>;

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

/** The names that one edition of the Markdown API docs has, with their dates and status. */
export function readDocs(folder: string): DocsEntries {
  const entries: DocsEntries = new Map();
  for (const file of readdirSync(folder).filter((name) => name.endsWith('.md'))) {
    const page = file.slice(0, -'.md'.length);
    const text = readFileSync(join(folder, file), 'utf8').replace(/^```[^]*?^```/gm, '');
    if (page === 'deprecations') readDeprecations(entries, text);
    if (page === 'cli') readFlags(entries, text);
    if (!NO_API.test(page)) readPage(entries, SUBJECTS[page] ?? page, text, page === 'async_context');
  }
  return entries;
}

function readPage(entries: DocsEntries, subject: string, text: string, isPartial: boolean): void {
  let owner: { name: string; level: number } | undefined;
  for (const section of text.split(/^(?=#+ )/m)) {
    const [, hashes = '', label = '', spelling = ''] = /^(#+) (?:([\w ]+): )?(?:`([^`]+)`)?/.exec(section) ?? [];
    if (owner && hashes.length <= owner.level) owner = undefined;
    if (hashes.length === 1 && !isPartial) keep(entries, `${subject}:`, section);
    const path = spelling
      .replace(/\(.*/, '')
      .replace(/\[Symbol\.(\w+)\]/, '.@$1')
      .split('.');
    if (label === 'Event' || !path.every((name) => /^@?\w+$/.test(name))) continue;

    const name = (path.at(-1) ?? '').replace(/^@(\w+)/, '[Symbol.$1]');
    const holder = path.at(-2) ?? subject;
    if (label === 'Class') owner = { name, level: hashes.length };
    const onInstance = owner && label === '' && path.length === 2 && holder !== owner.name && holder !== subject;
    keep(
      entries,
      onInstance ? `${subject}:${owner?.name}#${name}` : `${subject}:${holderKey(holder, subject)}.${name}`,
      section,
    );
  }
}

/** The docs spell an owner in either case, but `URL.parse` is not `url.parse`. */
function holderKey(holder: string, subject: string): string {
  return holder.toLowerCase() === subject ? holder : holder.toLowerCase();
}

function keep(entries: DocsEntries, key: string, section: string): void {
  const history = historyOf(section);
  const stability = /^> Stability: (\d)/m.exec(section)?.[1];
  const entry: DocsEntry = {
    added: history.added && [history.added].flat().join(' '),
    deprecated: rangeOf(deprecatedOn(history, stability)),
    experimental: rangeOf(experimentalOn(history, stability)),
  };
  // The first of several headings for one name is its main form, but a name is deprecated only if every form is.
  const main = entries.get(key);
  entries.set(
    key,
    main ? { ...main, deprecated: entry.deprecated === undefined ? undefined : main.deprecated } : entry,
  );
}

/** Only their dates are kept, which place a flag that came in a release with no binary. */
function readFlags(entries: DocsEntries, text: string): void {
  for (const section of text.split(/^(?=### `-)/m).slice(1)) {
    const { added } = historyOf(section);
    for (const [, flag] of section.slice(0, section.indexOf('\n')).matchAll(/`(--[\w.-]+)/g)) {
      if (added) entries.set(`cli:${flag}`, { added: [added].flat().join(' ') });
    }
  }
}

/** The list of deprecations still names what has been taken out of the other pages. */
function readDeprecations(entries: DocsEntries, text: string): void {
  for (const section of text.split(/^(?=### DEP)/m)) {
    if (!section.includes('Type: End-of-Life')) continue;
    const deprecated = rangeOf(deprecatedOn({ deprecated: historyOf(section).changes?.at(-1)?.version }, '0'));
    for (const [, id] of section.slice(0, section.indexOf('\n')).matchAll(/`(\w+(?:\.\w+)+)(?:\(\))?`/g)) {
      entries.set(`removed:${id}`, { deprecated });
    }
  }
}

function historyOf(section: string): History {
  return (parse(/<!-- YAML\n([^]*?)-->/.exec(section)?.[1] ?? '') ?? {}) as History;
}

export function rangeOf(set: ReleaseSet): string | undefined {
  return set.isEmpty ? undefined : formatRange(set);
}

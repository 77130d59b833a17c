// Usage: npm run data:docs -- 20=FOLDER 22=FOLDER 24=FOLDER, the Markdown API docs of those majors, oldest first.
// Keeps which names they document, and their versions and status, so that regeneration needs no docs.
import { writeFileSync } from 'node:fs';
import { makeVersion, parseRange, ReleaseSet } from '../../../src/versions/index.ts';
import { DOCS_FILE, type DocsEntry } from './claims.ts';
import { rangeOf, readDocs } from './pages.ts';

const editions = process.argv.slice(2).map((argument) => {
  const [, major, folder] = /^(\d+)=(.+)$/.exec(argument) ?? [];
  if (!folder) throw new Error(`"${argument}" is not MAJOR=FOLDER`);
  const line = ReleaseSet.between(makeVersion(Number(major)), makeVersion(Number(major) + 1));
  return { line, entries: readDocs(folder) };
});
if (editions.length === 0) throw new Error('Give the Markdown API docs of Node.js, as MAJOR=FOLDER');

const newest = new Map(editions.flatMap(({ entries }) => [...entries]));
const lines = [...newest]
  .sort(([a], [b]) => (a < b ? -1 : 1))
  .map(([key, entry]) => {
    const merged: DocsEntry = {
      ...entry,
      deprecated: withBackports(key, 'deprecated'),
      experimental: withBackports(key, 'experimental'),
    };
    return `"${key}":${JSON.stringify(merged)}`;
  });
writeFileSync(DOCS_FILE, `{\n${lines.join(',\n')}\n}\n`);

/** The docs of 24 do not say that `fs.glob` also became stable in 22.17, so each edition speaks for its own major. */
function withBackports(key: string, status: 'deprecated' | 'experimental'): string | undefined {
  const setOf = (entry: DocsEntry | undefined): ReleaseSet =>
    parseRange(entry?.[status] ?? '<0.0.0') ?? ReleaseSet.none;
  let set = setOf(newest.get(key));
  const isUndated = status === 'deprecated' && set.equals(ReleaseSet.all);
  for (const { line, entries } of editions) {
    const own = setOf(entries.get(key));
    // A section with no mark may stand under one that has it, which says nothing against the newest docs.
    if (!own.isEmpty) set = set.minus(line).union(own.intersect(line));
    else if (isUndated && entries.has(key)) set = set.intersect(ReleaseSet.between(line.intervals[0]?.end ?? 0));
  }
  return rangeOf(set);
}

import { createRequire } from 'node:module';
import type Browserslist from 'browserslist';
import { cached } from '../../collections/cached.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { browserNamed, EVERY_BROWSER, releaseOf, type Browser } from './bands.ts';

/** What a browserslist query comes to. */
export type Resolution =
  | {
      kind: 'resolved';
      releases: ReleaseSet;
      /** The part of `releases` that is named outright, and does not change with the date or with usage. */
      fixed: ReleaseSet;
      /** The browsers that it selects and that MDN has no data for, as browserslist spells them. */
      unknown: string[];
    }
  /** It is no query. */
  | { kind: 'invalid'; reason: string }
  /** Only running code could tell what it selects. */
  | { kind: 'unreadable'; reason: string };

export interface QueryContext {
  /** Where `in my stats` starts to look for browserslist-stats.json. */
  directory?: string;
  /** The queries of a shared configuration, or else why they cannot be read. */
  extended?(name: string): readonly string[] | { reason: string };
}

/** Kinds of clause, as browserslist names them, that select other releases as time passes. */
const MOVING = /^(last_|unreleased_|popularity|cover|firefox_esr|defaults)/;
/** Kinds of clause for which browserslist would load a module of the project. */
const LOADING = /^(popularity_in_config_stats|cover_config|browserslist_config)$/;
/** Bounds a chain of `extends`, which may be circular. */
const DEEPEST = 8;

class Unreadable extends Error {}

/** The library and its usage data take a while to load, so only a package with a browser promise does. */
export function browserslist(): typeof Browserslist {
  return createRequire(import.meta.url)('browserslist') as typeof Browserslist;
}

/** `*` is every release of every browser. */
export function resolveQuery(queries: readonly string[], context: QueryContext = {}): Resolution {
  if (queries.join() === '*') return { kind: 'resolved', releases: EVERY_BROWSER, fixed: EVERY_BROWSER, unknown: [] };
  try {
    const { selected, fixed } = select(queries, context, 0);
    const names = new Set([...selected].map((entry) => entry.slice(0, entry.indexOf(' '))));
    const unknown = [...names].filter((name) => name !== 'node' && !browserNamed(name)).sort();
    return { kind: 'resolved', releases: releasesOf(selected), fixed: releasesOf(fixed), unknown };
  } catch (error) {
    if (error instanceof Unreadable) return { kind: 'unreadable', reason: error.message };
    if ((error as Error).name === 'BrowserslistError') return { kind: 'invalid', reason: (error as Error).message };
    throw error;
  }
}

/** Entries such as `chrome 90`. */
interface Selection {
  selected: Set<string>;
  fixed: Set<string>;
}

type Clause = Browserslist.Query & { config?: string; year?: string; date?: string };

/** Combines the clauses as browserslist does. Going one by one keeps it from running what `extends` names. */
function select(queries: readonly string[], context: QueryContext, depth: number): Selection {
  let selected = new Set<string>();
  let fixed = new Set<string>();
  for (const [index, clause] of (browserslist().parse(queries) as Clause[]).entries()) {
    // The library has the words for a query that starts with `not`.
    if (clause.not && index === 0) entriesOf(clause.query, context);
    const own = selectClause(clause, context, depth);
    if (clause.not) {
      selected = new Set([...selected].filter((entry) => !own.selected.has(entry)));
      fixed = new Set([...fixed].filter((entry) => !own.selected.has(entry)));
    } else if (clause.compose === 'and') {
      selected = new Set([...selected].filter((entry) => own.selected.has(entry)));
      fixed = new Set([...fixed].filter((entry) => own.fixed.has(entry)));
    } else {
      selected = new Set([...selected, ...own.selected]);
      fixed = new Set([...fixed, ...own.fixed]);
    }
  }
  return { selected, fixed };
}

function selectClause(clause: Clause, context: QueryContext, depth: number): Selection {
  const text = clause.query.replace(/^not\s+/i, '');
  if (LOADING.test(clause.type)) throw new Unreadable(`"${text}" would load another module`);
  if (clause.type === 'extends') {
    if (depth === DEEPEST) throw new Unreadable(`"${text}" extends itself`);
    const queries = context.extended?.(clause.config ?? '') ?? { reason: 'is read only from a browserslist' };
    if ('reason' in queries) throw new Unreadable(`"${text}" ${queries.reason}`);
    return select(queries, context, depth + 1);
  }
  const selected = new Set(entriesOf(text, context));
  const moves = MOVING.test(clause.type) || (clause.type === 'baseline' && !clause.year && !clause.date);
  return { selected, fixed: moves ? new Set() : selected };
}

function entriesOf(query: string, { directory }: QueryContext): string[] {
  // The library would tell the user to update a copy of its data that is sdkcheck's, and not theirs.
  const { env } = process;
  const wasQuiet = 'BROWSERSLIST_IGNORE_OLD_DATA' in env;
  if (!wasQuiet) env['BROWSERSLIST_IGNORE_OLD_DATA'] = '1';
  try {
    // Its own data has only the newest release of Chrome and Firefox for Android.
    return browserslist()(query, { mobileToDesktop: true, path: /my\s+stats/i.test(query) && (directory ?? false) });
  } finally {
    if (!wasQuiet) delete env['BROWSERSLIST_IGNORE_OLD_DATA'];
  }
}

/** Each release stands for the versions up to the next, and the newest for all later ones. */
function releasesOf(entries: ReadonlySet<string>): ReleaseSet {
  const starts = new Map<Browser, Set<number>>();
  for (const entry of entries) {
    const [name = '', version = ''] = entry.split(' ');
    const browser = browserNamed(name);
    if (browser && /^\d/.test(version))
      starts.set(browser, (starts.get(browser) ?? new Set<number>()).add(releaseOf(browser, version)));
  }
  let set = ReleaseSet.none;
  for (const [browser, own] of starts) {
    const line = [...new Set([...knownReleases(browser), ...own])].sort((a, b) => a - b);
    set = set.union(ReleaseSet.where(line, (release) => own.has(release)).intersect(browser.band));
  }
  return set;
}

const knownReleases = cached((browser: Browser) =>
  entriesOf(`${browser.name} >= 0`, {}).map((entry) => releaseOf(browser, entry.split(' ')[1] ?? '')),
);

const FIRST_BASELINE_YEAR = 2015;

/** Each finished year of Baseline, with the releases that have all of its features. */
export function baselineYears(): readonly { name: string; releases: ReleaseSet }[] {
  return yearsIn(browserslist());
}

/** Every finding asks for these, and they take long to work out. */
const yearsIn = cached((_library: typeof Browserslist) => {
  const years = Array.from(
    { length: new Date().getFullYear() - FIRST_BASELINE_YEAR },
    (_, i) => FIRST_BASELINE_YEAR + i,
  );
  return years.map((year) => ({
    name: `Baseline ${year}`,
    releases: releasesOf(new Set(entriesOf(`baseline ${year}`, {}))),
  }));
});

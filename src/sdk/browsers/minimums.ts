import type { ReleaseSet } from '../../versions/index.ts';
import { browserNamed, byBrowser, releaseOf, versionText, type Browser } from './bands.ts';
import { baselineYears, browserslist, resolveQuery } from './query.ts';

/** A plain minimum such as `chrome >= 90` or `iOS > 14`, as a whole clause of a query, a JSON string or a line. */
const MINIMUM = /(?<=(?:^|[,"\n]|\sor\s)\s*)([a-z_]+)(\s*)(>=?)(\s*)(\d[\d.]*)(?=\s*(?:$|[,"\n#]|\sor\s))/gi;

/** The query `declared` with its plain minimums raised, if that is enough to make it admit nothing outside `set`. */
export function raiseMinimums(set: ReleaseSet, declared: string): string | undefined {
  if (!declared.match(MINIMUM)) return undefined;
  const raised = withMinimums(declared, ({ band }) => set.intersect(band).intervals.at(-1)?.start);
  const resolved = resolveQuery([raised]);
  const fits = resolved.kind === 'resolved' && !resolved.releases.isEmpty && resolved.releases.isSubsetOf(set);
  return fits ? raised : undefined;
}

/** A query like `declared` that admits nothing outside `set`: a later year of Baseline, or else with `not` clauses. */
export function narrowerQuery(set: ReleaseSet, declared: string, promised: ReleaseSet): string {
  const year = /^baseline\s+\d+$/i.test(declared) && baselineYears().find(({ releases }) => releases.isSubsetOf(set));
  if (year) return year.name.toLowerCase();
  const clauses = byBrowser(promised.minus(set)).map(({ browser, releases: { intervals, first = 0 } }) => {
    const end = intervals.at(-1)?.end ?? browser.end;
    if (end < browser.end) return `not ${browser.name} < ${versionText(browser, end)}`;
    const keepsOlder = (promised.intersect(browser.band).first ?? 0) < first;
    return `not ${browser.name} >= ${keepsOlder ? versionText(browser, first) : 0}`;
  });
  return [declared, ...clauses].join(', ');
}

/** `text`, a part of a file that holds a query, with its plain minimums raised to those of the query `to`. */
export function copyMinimums(text: string, to: string): string {
  const wanted = new Map<Browser | undefined, number>();
  for (const [, name = '', , operator, , version = ''] of to.matchAll(MINIMUM)) {
    const browser = browserSpelt(name);
    if (browser && operator === '>=') wanted.set(browser, releaseOf(browser, version));
  }
  return withMinimums(text, (browser) => wanted.get(browser));
}

/** Never lowers a minimum, so the packages of a workspace can raise a shared list in any order. */
function withMinimums(text: string, minimumOf: (browser: Browser) => number | undefined): string {
  return text.replace(MINIMUM, (clause, name: string, before: string, operator: string, after: string, old: string) => {
    const browser = browserSpelt(name);
    const minimum = browser && minimumOf(browser);
    if (!browser || minimum === undefined) return clause;
    const resolved = resolveQuery([`${browser.name} ${operator} ${old}`]);
    const oldest = resolved.kind === 'resolved' ? resolved.releases.first : undefined;
    return minimum > (oldest ?? Infinity) ? `${name}${before}>=${after}${versionText(browser, minimum)}` : clause;
  });
}

/** Browserslist ignores case, and has other names such as `iOS` and `ff`. */
function browserSpelt(name: string): Browser | undefined {
  const lower = name.toLowerCase();
  return browserNamed(browserslist().aliases[lower] ?? lower);
}

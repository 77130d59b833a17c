import { makeVersion, ReleaseSet, type Version } from '../../versions/index.ts';
import { browserNamed, byBrowser, EVERY_BROWSER, partsOf, releaseOf, versionText, type Browser } from './bands.ts';

/** A set of releases in the style of browserslist: `chrome >= 90, firefox 78-89, safari < 15.4, ie all`. */
export function formatBrowsers(set: ReleaseSet): string {
  if (EVERY_BROWSER.isSubsetOf(set)) return '*';
  const terms = byBrowser(set).flatMap(({ browser, releases }) =>
    releases.intervals.map(({ start, end }) => `${browser.name} ${formatRun(browser, start, end)}`),
  );
  return terms.join(', ') || 'none';
}

function formatRun(browser: Browser, start: Version, end: Version): string {
  const first = versionText(browser, start);
  if (end === browser.end) return start === browser.start ? 'all' : `>= ${first}`;
  if (start === browser.start) return `< ${versionText(browser, end)}`;
  const [major, minor] = partsOf(browser, end);
  const last = minor > 0 ? `${major}.${minor - 1}` : `${major - 1}${browser.hasMinors ? '.x' : ''}`;
  return releaseOf(browser, last) === start ? last : `${first}-${last}`;
}

const TERM = /^([a-z_]+) ?(?:all|(>=|<) ?([\d.]+)|(?:([\d.]+)-)?(\d+)(?:\.(\d+|x))?)$/;

/** Reads what `formatBrowsers` writes, with or without the spaces. */
export function parseBrowsers(text: string): ReleaseSet | undefined {
  if (text === '*') return EVERY_BROWSER;
  if (text === 'none') return ReleaseSet.none;
  let set = ReleaseSet.none;
  for (const term of text.split(',')) {
    const run = parseTerm(term.trim());
    if (!run) return undefined;
    set = set.union(run);
  }
  return set;
}

function parseTerm(term: string): ReleaseSet | undefined {
  const [, name = '', operator, bound = '', first, major, minor = 'x'] = TERM.exec(term) ?? [];
  const browser = browserNamed(name);
  if (!browser) return undefined;
  if (operator === '>=') return ReleaseSet.between(releaseOf(browser, bound), browser.end);
  if (operator === '<') return ReleaseSet.between(browser.start, releaseOf(browser, bound));
  if (major === undefined) return browser.band;
  const last = releaseOf(browser, `${major}.${minor}`);
  const end = last + (minor === 'x' ? makeVersion(1) : makeVersion(0, 1));
  return ReleaseSet.between(first === undefined ? last : releaseOf(browser, first), end).intersect(browser.band);
}

import type { Notation, ReleaseSet, Version } from '../../versions/index.ts';
import { BROWSERS, byBrowser, versionText } from './bands.ts';
import { narrowerQuery, raiseMinimums } from './minimums.ts';
import { baselineYears, resolveQuery } from './query.ts';
import { formatBrowsers, parseBrowsers } from './ranges.ts';

export const browsersNotation: Notation = {
  lines: BROWSERS.map(({ band }) => band),
  parse: parseBrowsers,
  parsePromise(text) {
    const resolved = resolveQuery([text]);
    return resolved.kind === 'resolved' ? resolved.releases : undefined;
  },
  format: formatBrowsers,
  oldest,
  write: raiseMinimums,
  advise: narrowerQuery,
  requirement,
  milestones: baselineYears,
};

function oldest(set: ReleaseSet): string {
  const releases = byBrowser(set).map(({ browser, releases: { first = 0 } }) =>
    first === browser.start ? browser.title : `${browser.title} ${versionText(browser, first)}`,
  );
  return listOf(withoutTwins(releases));
}

/** In a list that has `Chrome 93`, `Chrome for Android 93` says nothing new. */
function withoutTwins(releases: readonly string[]): string[] {
  return releases.filter(
    (each) => !each.includes(' for Android') || !releases.includes(each.replace(' for Android', '')),
  );
}

/** `Chrome 86 and Safari 14 (no release of Firefox has it)`. Browsers that do not fail are left out. */
function requirement(available: ReleaseSet, failing: ReleaseSet): string {
  const versions: string[] = [];
  const never: string[] = [];
  for (const { browser, releases } of byBrowser(failing)) {
    const runs = available.intersect(browser.band).intervals;
    const newest = releases.intervals.at(-1)?.start as Version;
    const later = runs.find(({ start }) => start > newest);
    const earlier = runs.at(-1);
    if (later) versions.push(`${browser.title} ${versionText(browser, later.start)}`);
    else if (earlier) versions.push(`${browser.title} before ${versionText(browser, earlier.end)}`);
    else never.push(browser.title);
  }
  if (versions.length === 0) return `a browser other than ${listOf(withoutTwins(never))}`;
  return (
    listOf(withoutTwins(versions)) +
    (never.length > 0 ? ` (no release of ${listOf(withoutTwins(never), 'or')} has it)` : '')
  );
}

export function listOf(items: readonly string[], word = 'and'): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} ${word} ${items.at(-1)}` : items.join('');
}

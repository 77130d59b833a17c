import { makeVersion, ReleaseSet, versionParts, type Version } from '../../versions/index.ts';

/**
 * A browser, and its band of the version line. Chrome 90 is version 1090 and Safari 15.4 is 4015.4, so one `ReleaseSet`
 * holds releases of every browser, and one analysis serves them all.
 */
export interface Browser {
  /** As browserslist spells it. */
  readonly name: string;
  readonly title: string;
  /** Its key in MDN's compatibility data. */
  readonly compatName: string;
  /** Whether `15` means 15.0 alone, as it does for Safari. */
  readonly hasMinors: boolean;
  readonly start: Version;
  readonly end: Version;
  readonly band: ReleaseSet;
}

/** The number of major versions in a band. */
const WIDTH = 1000;

export const BROWSERS: readonly Browser[] = (
  [
    ['chrome', 'Chrome', 'chrome', false],
    ['edge', 'Edge', 'edge', false],
    ['firefox', 'Firefox', 'firefox', false],
    ['safari', 'Safari', 'safari', true],
    ['ios_saf', 'iOS Safari', 'safari_ios', true],
    ['and_chr', 'Chrome for Android', 'chrome_android', false],
    ['and_ff', 'Firefox for Android', 'firefox_android', false],
    ['android', 'Android WebView', 'webview_android', false],
    ['samsung', 'Samsung Internet', 'samsunginternet_android', false],
    ['opera', 'Opera', 'opera', false],
    ['op_mob', 'Opera Mobile', 'opera_android', false],
    ['ie', 'Internet Explorer', 'ie', false],
  ] as const
).map(([name, title, compatName, hasMinors], index) => {
  const start = makeVersion((index + 1) * WIDTH);
  const end = makeVersion((index + 2) * WIDTH);
  return { name, title, compatName, hasMinors, start, end, band: ReleaseSet.between(start, end) };
});

export const EVERY_BROWSER: ReleaseSet = BROWSERS.reduce((set, { band }) => set.union(band), ReleaseSet.none);

export function browserNamed(name: string): Browser | undefined {
  return BROWSERS.find((browser) => browser.name === name);
}

/** The place on the version line of a version such as `15.4`. A third part is dropped. */
export function releaseOf(browser: Browser, version: string): Version {
  const [major = 0, minor = 0] = version.split('.').map((part) => parseInt(part) || 0);
  return Math.min(browser.start + makeVersion(major, minor), browser.end);
}

/** The browser's own numbers for a place in its band. */
export function partsOf(browser: Browser, release: Version): [major: number, minor: number] {
  const [major, minor] = versionParts(release - browser.start);
  return [major, minor];
}

/** `90` or `15.4`. */
export function versionText(browser: Browser, release: Version): string {
  const [major, minor] = partsOf(browser, release);
  return minor === 0 ? String(major) : `${major}.${minor}`;
}

/** The browsers that have members in a set, each with those members. */
export function byBrowser(set: ReleaseSet): { browser: Browser; releases: ReleaseSet }[] {
  return BROWSERS.map((browser) => ({ browser, releases: set.intersect(browser.band) })).filter(
    ({ releases }) => !releases.isEmpty,
  );
}

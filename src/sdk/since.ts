import { makeVersion, parseRange, parseVersion, ReleaseSet, versionParts, type Version } from '../versions/index.ts';

const VERSION = String.raw`v?\d+(?:\.(?:\d+|x)){0,2}(?:-[a-z\d][\w.]*)?`;
const LIST = new RegExp(String.raw`^${VERSION}(?:\s*(?:,|and|/)\s*${VERSION})*(?=$|[\s,;:)*+]|\.(?!\d))`, 'i');

/**
 * The releases that the text of a `@since` tag stands for: `2.1`, `v2.1.0`, a range, or a list in which all but the
 * newest are backports to their own major. Nothing when it starts with none of these.
 */
export function parseSince(text: string): ReleaseSet | undefined {
  const tag = text.trim();
  if (/^[\^~>]/.test(tag)) return parseRange(/^[\^~<>=|\s\dvx.*]+/.exec(tag)?.[0].trim() ?? '');
  // A date is no version.
  if (/^\d{4}[-/]\d/.test(tag)) return undefined;
  const listed = LIST.exec(tag)?.[0].match(new RegExp(VERSION, 'gi')) ?? [];
  const versions = listed.flatMap((each) => parseVersion(each.replace(/\.x/gi, '.0')) ?? []).sort((a, b) => b - a);
  const [newest, ...backports] = versions;
  if (newest === undefined) return undefined;
  return backports.reduce((set, version) => {
    const [major, minor] = versionParts(version);
    return set.union(ReleaseSet.between(version, major > 0 ? makeVersion(major + 1) : makeVersion(0, minor + 1)));
  }, ReleaseSet.between(newest));
}

/** A number this high is a year, unless the package is versioned by the calendar. */
const YEAR = 1970;

/**
 * Reads a tag in the typings of a package that goes by `names`. Nothing when it is no version of that package: another
 * product's, a date, or one beyond the major after the `installed` release, which has whatever its typings declare.
 */
export function parseSdkSince(text: string, names: readonly string[], installed?: Version): ReleaseSet | undefined {
  const tag = text.trim();
  const name = names.find(
    (each) => tag.toLowerCase().startsWith(each.toLowerCase()) && /[\s@]/.test(tag.charAt(each.length)),
  );
  const rest = tag.slice(name?.length).replace(/^[\s@:]*(?:(?:version|release)\s+)?/i, '');
  const releases = /^\d+[./]\d+[./]\d{4}\b|^\d+\/\d+\/\d|^\S+ \((?:node|es)/i.test(rest) ? undefined : parseSince(rest);
  const newest = releases?.intervals.at(-1);
  if (!newest) return undefined;
  const highest = installed === undefined ? YEAR - 1 : versionParts(installed)[0] + 1;
  return versionParts(newest.start)[0] > highest ? undefined : releases;
}

import type { SdkSummary } from '../findings/result.ts';
import { shownApart, type Apart } from '../fix/apart.ts';
import { promisedReleases, releasesIn, workingReleases, type Need } from '../fix/needs.ts';
import { formatVersion, makeVersion, versionParts, type Version } from '../versions/index.ts';
import { count, list, type Style } from './style.ts';

const NEEDS_SHOWN = 4;

/** Each feature with the releases that it rules out, its first use, and its replacement. */
export function needLines(needs: readonly Need[], style: Style): string[] {
  const { shown, more } = style.some(needs, NEEDS_SHOWN);
  const lines = shown.flatMap(({ title, failing, probable, impact, replacement, uses }) => {
    const some = style.some(uses.slice(1), 0);
    const places = [...uses.slice(0, 1), ...some.shown].map(style.place);
    const where = list([...places, ...(some.more ? [`${some.more} more`] : [])]);
    const fails = `${probable ? 'probably ' : ''}${impact === 'silent' ? 'gives another result' : 'fails'} on ${failing}${impact === 'opt-in' ? ' if a user opts in' : ''}`;
    return [
      `${style.bold(title)} ${style.plain(`${fails}, at ${where}`)}`,
      ...(replacement === undefined ? [] : [`  ${style.dim(`Instead: ${replacement}`)}`]),
    ];
  });
  return [...lines, ...(more ? [style.dim(`and ${count(more, 'more feature')} (--verbose lists them)`)] : [])];
}

/** The findings that a proposed range leaves out or rests on, with their uses. `command` is the one that proposed it. */
export function apartLines(apart: readonly Apart[], command: string, style: Style): string[] {
  return apart.flatMap((each) => [
    style.warning(apartSentence(each, command)),
    // Those that the range counts are among its causes already.
    ...(each.kind === 'silent' ? [] : needLines(each.needs, style).map((line) => `  ${line}`)),
  ]);
}

/** The same for the range in the summary of a check, with one line for each kind. */
export function apartInSummary(sdk: SdkSummary, style: Style): string[] {
  // Where only probable findings touch the promise, the summary's own range counts them.
  const countsProbable = promisedReleases(sdk).isSubsetOf(workingReleases(sdk, false));
  const command = sdk.origin === 'option' ? 'sdkcheck min' : 'sdkcheck --fix';
  return shownApart(sdk, countsProbable).map((each) => `  ${style.plain(apartSentence(each, command))}`);
}

function apartSentence({ kind, needs, range }: Apart, command: string): string {
  const uses = needs.reduce((sum, need) => sum + need.uses.length, 0);
  const them = uses === 1 ? 'it' : 'them';
  const impacts = [...new Set(needs.flatMap(({ impact }) => impact ?? []))].sort();
  const titles = [...new Set(needs.map(({ title }) => title))];
  const names = [...titles.slice(0, NEEDS_SHOWN), ...(titles.length > NEEDS_SHOWN ? ['…'] : [])].join(', ');
  const findings = `${count(uses, `${kind === 'optional' ? list(impacts, 'or') : kind} finding`)} (${names})`;
  if (kind === 'silent') return `That counts ${findings}. Without ${them} the range is ${range}.`;
  const flags = [
    ...(kind === 'optional' ? ['--strict'] : []),
    ...(needs.some(({ probable }) => probable) ? ['--probable'] : []),
  ];
  const demand = range === null ? 'no release is left.' : `the range is ${range}: ${command} ${flags.join(' ')}`;
  return `That leaves out ${findings}. With ${them} ${demand}`;
}

/** A range in words, by release line: `14, 15 and 16 before 16.9.0`. */
export function describeLines(range: string): string {
  return list(releasesIn(range).intervals.flatMap(({ start, end }) => describeRun(start, end)));
}

function describeRun(start: Version, end: Version): string[] {
  const [first] = versionParts(start);
  const startsLine = start === makeVersion(first);
  if (end === Infinity) return [`releases from ${formatVersion(start)} on`];
  if (start === 0) return [`releases before ${formatVersion(end)}`];
  const [last] = versionParts(end);
  if (first === last && !startsLine) return [`${formatVersion(start)} up to (not including) ${formatVersion(end)}`];

  const lowest = startsLine ? first : first + 1;
  const whole = Array.from({ length: Math.min(last - lowest, 5) }, (_, i) => String(lowest + i));
  return [
    ...(startsLine ? [] : [`${formatVersion(start)} to ${first}.x`]),
    ...(whole.length > 4 ? [`${lowest} to ${last - 1}`] : whole),
    ...(end === makeVersion(last) ? [] : [`${last} before ${formatVersion(end)}`]),
  ];
}

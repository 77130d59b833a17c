import { releasesIn, type Need } from '../fix/needs.ts';
import { formatVersion, makeVersion, versionParts, type Version } from '../versions/index.ts';
import { count, list, type Style } from './style.ts';

const NEEDS_SHOWN = 4;

/** Each feature with the releases that it rules out, its first use, and its replacement. */
export function needLines(needs: readonly Need[], style: Style): string[] {
  const { shown, more } = style.some(needs, NEEDS_SHOWN);
  const lines = shown.flatMap(({ title, failing, probable, replacement, uses }) => {
    const some = style.some(uses.slice(1), 0);
    const places = [...uses.slice(0, 1), ...some.shown].map(style.place);
    const where = list([...places, ...(some.more ? [`${some.more} more`] : [])]);
    const fails = `${probable ? 'probably fails' : 'fails'} on ${failing}`;
    return [
      `${style.bold(title)} ${style.plain(`${fails}, at ${where}`)}`,
      ...(replacement === undefined ? [] : [`  ${style.dim(`Instead: ${replacement}`)}`]),
    ];
  });
  return [...lines, ...(more ? [style.dim(`and ${count(more, 'more feature')} (--verbose lists them)`)] : [])];
}

/** A range in words, by release line: `14, 15 and 16 before 16.9.0`. */
export function describeLines(range: string): string {
  return list(releasesIn(range).intervals.flatMap(({ start, end }) => describeRun(start, end)));
}

function describeRun(start: Version, end: Version): string[] {
  const [first] = versionParts(start);
  const startsLine = start === makeVersion(first);
  if (end === Infinity) return [`everything from ${formatVersion(start)} on`];
  if (start === 0) return [`everything before ${formatVersion(end)}`];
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

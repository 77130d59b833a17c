import type { Narrowing } from '../fix/narrowing.ts';
import { endOf, releasesIn } from '../fix/needs.ts';
import type { Revision } from '../fix/revision.ts';
import { notationOf } from '../sdk/notations.ts';
import { semverNotation } from '../versions/index.ts';
import { diffLines } from './diff.ts';
import { apartLines, describeLines, needLines } from './needs.ts';
import type { Presentation } from './report.ts';
import { paragraphs, styleFor, type Style } from './style.ts';

/** What `--fix` did. With the `unwritten` revisions of a dry run, what it would do. */
export function renderNarrowings(
  narrowings: readonly Narrowing[],
  unwritten: readonly Revision[] | undefined,
  presentation: Presentation,
): string {
  const style = styleFor(presentation);
  if (narrowings.length === 0) return 'No range needs to change.\n';
  return paragraphs([
    ...narrowings.map((narrowing) => narrowingLines(narrowing, style)),
    ...(unwritten ?? []).map(({ file, saved, text }) => diffLines(style.place({ file }), saved.text, text, style)),
    unwritten ? ['Dry run: nothing was written.'] : [],
  ]);
}

function narrowingLines(narrowing: Narrowing, style: Style): string[] {
  const { file, key, sdk, title, from, causes } = narrowing;
  const field = `${style.bold(style.place({ file }))} ${style.plain(key.join('.'))}`;
  const indented = (lines: string[]): string[] => lines.map((line) => `  ${line}`);
  const because = causes.length > 0 ? ['Because:', ...indented(needLines(causes, style))] : [];

  if (narrowing.outcome !== 'narrowed') {
    return [`${field} ${style.error('is unchanged')}: ${style.plain(whyUnchanged(narrowing))}`, ...indented(because)];
  }

  const dropped = releasesIn(narrowing.dropped, sdk);
  const what = notationOf(sdk) === semverNotation ? `${title} ${describeLines(narrowing.dropped)}` : narrowing.dropped;
  const lines = dropped.isEmpty ? [] : [style.plain(`Drops ${what}.`), ...because];
  if (causes.some(({ code }) => code === 'dependency_floor')) {
    lines.push('An older release of a dependency above may let you keep the old range.');
  }
  if (endOf(dropped) === Infinity) {
    lines.push(style.warning('The upper bound shuts out every future release. Replacing what was removed is better.'));
  }
  // A first typeScriptVersion only records what the typings need already.
  if (!dropped.isEmpty && (from !== null || sdk !== 'typescript'))
    lines.push(style.warning("This is a breaking change for the package's users."));
  lines.push(...apartLines(narrowing.apart, 'sdkcheck --fix', style));
  return [`${field}: ${style.plain(from ?? '(none)')} -> ${style.good(narrowing.to)}`, ...indented(lines)];
}

function whyUnchanged(narrowing: Exclude<Narrowing, { outcome: 'narrowed' }>): string {
  const { title, from, form } = narrowing;
  switch (narrowing.outcome) {
    case 'impossible':
      return `no release of ${title}${from === null ? '' : ` in ${from}`} runs this code, and --fix never widens a range.`;
    case 'shared':
      return `other packages may share it. Set it to ${narrowing.to} there, or write that range in the package's own package.json.`;
    case 'unwritable':
      return form === 'query'
        ? `--fix only raises plain minimums such as "chrome >= 90". Write instead: ${narrowing.works}`
        : `the code runs on ${title} ${narrowing.works}, which this field has no way to say.`;
  }
}

import { append } from '../collections/multimap.ts';
import type { Revision } from '../fix/revision.ts';
import type { Rewriting } from '../fix/rewriting.ts';
import { diffLines } from './diff.ts';
import type { Presentation } from './report.ts';
import { count, list, paragraphs, styleFor, type Style } from './style.ts';

const PLACES_SHOWN = 2;

/** What `--rewrite` did. With the `unwritten` revisions of a dry run, what it would do. */
export function renderRewriting(
  { changes, left }: Rewriting,
  unwritten: readonly Revision[] | undefined,
  presentation: Presentation,
): string {
  const style = styleFor(presentation);
  if (changes.length === 0 && left.length === 0) return 'Nothing needs to be rewritten.\n';
  return paragraphs([
    changeLines(changes, unwritten ? 'Would rewrite' : 'Rewrote', style),
    leftLines(left, style),
    ...(unwritten ?? []).map(({ file, saved, text }) => diffLines(style.place({ file }), saved.text, text, style)),
    unwritten ? ['Dry run: nothing was written.'] : [],
  ]);
}

function changeLines(changes: Rewriting['changes'], verb: string, style: Style): string[] {
  const files = new Map<string, Rewriting['changes']>();
  for (const change of changes) append(files, change.file, change);
  return [...files].flatMap(([file, inFile]) => [
    `${verb} ${style.bold(style.place({ file }))}`,
    ...inFile.map(({ title, how, uses }) => `  ${style.plain(`${title}, ${count(uses, 'use')}: ${how}`)}`),
  ]);
}

function leftLines(left: Rewriting['left'], style: Style): string[] {
  const groups = new Map<string, [Rewriting['left'][number], ...Rewriting['left']]>();
  for (const each of left) append(groups, `${each.feature}\0${each.reason}`, each);
  const lines = [...groups.values()].map((uses) => {
    const { shown, more } = style.some(uses, PLACES_SHOWN);
    const places = list([...shown.map(style.place), ...(more ? [`${more} more`] : [])]);
    return `  ${style.plain(`${uses[0].title} at ${places}: ${uses[0].reason}.`)}`;
  });
  return lines.length > 0 ? [style.warning('Not rewritten:'), ...lines] : [];
}

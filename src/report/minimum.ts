import type { Minimum, PackageMinimum, Rung } from '../fix/minimum.ts';
import { releasesIn } from '../fix/needs.ts';
import { apartLines, needLines } from './needs.ts';
import type { Presentation } from './report.ts';
import { count, paragraphs, styleFor, type Style } from './style.ts';
import { labelOf, skippedLines } from './summary.ts';
import { byMinor } from './typings.ts';

const RUNGS_SHOWN = 4;

const VERDICTS: Readonly<Record<Minimum['verdict'], (declared: string | null) => string>> = {
  broken: (declared) => `The declared range ${declared} promises releases that it fails on.`,
  higher: (declared) => `The declared floor, ${declared}, is higher than the code needs.`,
  exact: (declared) => `The declared range ${declared} fits.`,
  unknown: (declared) => `The declared range ${declared} starts before what is known, so it is not confirmed.`,
  undeclared: () => 'No range is declared.',
};

export function renderMinimums(packages: readonly PackageMinimum[], presentation: Presentation): string {
  const style = styleFor(presentation);
  const blocks = packages.flatMap((summary) => {
    const label = packages.length > 1 ? `${labelOf(summary)}: ` : '';
    return summary.sdks.flatMap((sdk) =>
      'unchecked' in sdk
        ? [[style.plain(`${label}${sdk.title}: not checked: ${sdk.unchecked}`)]]
        : minimumBlocks(sdk, label, style),
    );
  });
  return paragraphs([...blocks, skippedLines(packages).map(style.plain)]);
}

function minimumBlocks(minimum: Minimum, label: string, style: Style): string[][] {
  const { title, declared, needs, milestone, verdict, ladder, apart, typings } = minimum;
  const { shown, more } = style.some(ladder, RUNGS_SHOWN);
  const paint = verdict === 'broken' ? style.error : style.plain;
  const isWorthDeclaring = typings?.isAlone && verdict === 'undeclared' && needs !== '*' && needs !== null;
  const advice = isWorthDeclaring
    ? ' sdkcheck --fix declares it as typeScriptVersion, so that the next rise is caught.'
    : '';
  return [
    [
      style.bold(label + (typings?.isAlone ? typingsNeed(minimum) : codeNeeds(minimum))),
      ...(milestone === undefined ? [] : [style.plain(`It runs on ${milestone}.`)]),
      paint(VERDICTS[verdict](declared) + advice),
    ],
    apartLines(apart, 'sdkcheck min', style),
    ...shown.map((rung) => rungLines(rung, title, style)),
    more ? [style.dim(`${count(more, 'older line')} not shown (--verbose lists them).`)] : [],
  ];
}

function codeNeeds({ title, needs, knownFrom }: Minimum): string {
  if (needs === null) return `No release of ${title} runs the code.`;
  if (knownFrom !== undefined)
    return `The code runs on ${title} ${needs}. Releases before ${knownFrom} are not checked.`;
  return needs === '*' ? `The code needs no particular release of ${title}.` : `The code needs ${title} ${needs}.`;
}

function typingsNeed({ title, needs }: Minimum): string {
  if (needs === null) return `No release of ${title} compiles the typings.`;
  return `The typings need ${needs === '*' ? `no particular release of ${title}` : `${title} ${byMinor(releasesIn(needs))}`}.`;
}

function rungLines({ line, needs, unlocks }: Rung, title: string, style: Style): string[] {
  const releases = line === 'latest' ? `the latest ${title}` : /^\d/.test(line) ? `${title} ${line}` : line;
  const reward = unlocks === '*' ? 'any release' : unlocks;
  return [
    style.plain(`In the way of ${releases}:`),
    ...needLines(needs, style).map((text) => `  ${text}`),
    ...(reward === null ? [] : [`  ${style.good(`Without all of the above: ${reward}`)}`]),
  ];
}

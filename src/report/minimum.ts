import type { Minimum, PackageMinimum, Rung } from '../fix/minimum.ts';
import { apartLines, needLines } from './needs.ts';
import type { Presentation } from './report.ts';
import { count, paragraphs, styleFor, type Style } from './style.ts';
import { labelOf, skippedLines } from './summary.ts';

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

function minimumBlocks(
  { title, declared, needs, knownFrom, milestone, verdict, ladder, apart }: Minimum,
  label: string,
  style: Style,
): string[][] {
  const { shown, more } = style.some(ladder, RUNGS_SHOWN);
  const finding =
    needs === '*'
      ? `The code needs no particular release of ${title}.`
      : knownFrom === undefined
        ? `The code needs ${title} ${needs}.`
        : `The code runs on ${title} ${needs}. Releases before ${knownFrom} are not checked.`;
  const paint = verdict === 'broken' ? style.error : style.plain;
  return [
    [
      style.bold(label + (needs === null ? `No release of ${title} runs the code.` : finding)),
      ...(milestone === undefined ? [] : [style.plain(`It runs on ${milestone}.`)]),
      paint(VERDICTS[verdict](declared)),
    ],
    apartLines(apart, 'sdkcheck min', style),
    ...shown.map((rung) => rungLines(rung, title, style)),
    more ? [style.dim(`${count(more, 'older line')} not shown (--verbose lists them).`)] : [],
  ];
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

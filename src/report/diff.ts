import { structuredPatch } from 'diff';
import type { Style } from './style.ts';

const CONTEXT = 2;

/** A unified diff, which `patch -p0` applies. */
export function diffLines(file: string, before: string, after: string, style: Style): string[] {
  const { hunks } = structuredPatch(file, file, before, after, undefined, undefined, { context: CONTEXT });
  // A range of no lines is named by the line before it.
  const range = (start: number, length: number): string => `${length === 0 ? start - 1 : start},${length}`;
  return [
    style.bold(`--- ${file}`),
    style.bold(`+++ ${file}`),
    ...hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
      style.info(`@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`),
      ...lines.map((line) => paint(line, style)),
    ]),
  ];
}

/** Tabs and a closing CR go past `style`, which would replace them, so that the line still matches the file. */
function paint(line: string, style: Style): string {
  const colour = line.startsWith('-') ? style.error : line.startsWith('+') ? style.good : style.plain;
  const end = line.endsWith('\r') ? '\r' : '';
  return (
    line
      .slice(0, line.length - end.length)
      .split('\t')
      .map(colour)
      .join('\t') + end
  );
}

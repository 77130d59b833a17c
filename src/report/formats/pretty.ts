import { append } from '../../collections/multimap.ts';
import type { CheckResult, Diagnostic } from '../../findings/result.ts';
import { Lines } from '../../text/lines.ts';
import { codeFrame } from '../code-frame.ts';
import { isFolded, type Presentation, type Report } from '../report.ts';
import { list, paragraphs, styleFor, type Style } from '../style.ts';
import { summaryLines } from '../summary.ts';

const REPEATS_SHOWN = 3;

export function render(report: Report, presentation: Presentation): string {
  const style = styleFor(presentation);
  const { result } = report;
  const shown = result.diagnostics.filter((diagnostic) => !isFolded(diagnostic, presentation));
  const groups = presentation.verbose ? shown.map((diagnostic): Repeats => [diagnostic]) : groupRepeats(shown, result);

  const files = new Map<string, Lines>();
  const linesOf = (file: string): Lines | undefined => {
    const text = Object.hasOwn(result.sources, file) ? result.sources[file] : undefined;
    if (text !== undefined && !files.has(file)) files.set(file, new Lines(text));
    return files.get(file);
  };
  const findings = groups.map((group) => findingLines(group, linesOf(group[0].file), style));
  return paragraphs([...findings, summaryLines(report, presentation)]);
}

type Repeats = [first: Diagnostic, ...rest: Diagnostic[]];

/** The uses of one feature in one package. */
function groupRepeats(diagnostics: readonly Diagnostic[], { packages }: CheckResult): Repeats[] {
  const folders = packages.map(({ directory }) => `${directory}/`).sort((a, b) => b.length - a.length);
  const groups = new Map<unknown, Repeats>();
  for (const diagnostic of diagnostics) {
    const { file, code, severity, sdk, feature } = diagnostic;
    const folder = folders.find((directory) => file.startsWith(directory));
    const key = feature === undefined ? diagnostic : [folder, code, severity, sdk, feature].join('\0');
    append(groups, key, diagnostic);
  }
  return [...groups.values()];
}

function findingLines([first, ...repeats]: Repeats, source: Lines | undefined, style: Style): string[] {
  const { severity, code, message, line, generated, related = [] } = first;
  const lines = [
    `${style.bold(style.place(first))} ${style[severity](severity)} ${style.dim(code)}`,
    `  ${style.plain(message)}`,
  ];
  if (source) {
    const frame = codeFrame(source, first);
    const gutter = ' '.repeat(String(line).length);
    lines.push(
      `  ${style.dim(`${line} |`)} ${frame.code}`,
      `  ${style.dim(`${gutter} |`)} ${style[severity](frame.marks)}`,
    );
  }
  if (generated) lines.push(`  ${style.dim(`Ships as ${style.place(generated)}`)}`);
  for (const other of related) lines.push(`  ${style.dim(`${style.place(other)}: ${other.message}`)}`);
  if (repeats.length > 0) {
    const { shown, more } = style.some(repeats, REPEATS_SHOWN);
    const places = [...shown.map(style.place), ...(more ? [`${more} more (--verbose lists them)`] : [])];
    lines.push(`  ${style.plain(`Also at ${list(places)}`)}`);
  }
  return lines;
}

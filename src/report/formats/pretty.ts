import { append } from '../../collections/multimap.ts';
import type { CheckResult, Diagnostic } from '../../findings/result.ts';
import { rewriteOf } from '../../fix/rewriting.ts';
import { Lines } from '../../text/lines.ts';
import { codeFrame } from '../code-frame.ts';
import { gravityOf, isFolded, type Presentation, type Report } from '../report.ts';
import { count, list, paragraphs, styleFor, type Style } from '../style.ts';
import { summaryLines } from '../summary.ts';

const REPEATS_SHOWN = 3;
const STEPS_SHOWN = 3;

export function render(report: Report, presentation: Presentation): string {
  const style = styleFor(presentation);
  const { result } = report;
  const shown = result.diagnostics.filter((diagnostic) => !isFolded(diagnostic, presentation));
  shown.sort((a, b) => gravityOf(a) - gravityOf(b));
  const groups = presentation.verbose ? shown.map((diagnostic): Repeats => [diagnostic]) : groupRepeats(shown, result);

  const files = new Map<string, Lines>();
  const linesOf = (file: string): Lines | undefined => {
    const text = Object.hasOwn(result.sources, file) ? result.sources[file] : undefined;
    if (text !== undefined && !files.has(file)) files.set(file, new Lines(text));
    return files.get(file);
  };
  const findings = groups.map((group) => findingLines(group, linesOf(group[0].file), style));
  const heading = presentation.outside && findings.length > 0 ? [style.dim(`In ${presentation.outside}:`)] : [];
  return paragraphs([heading, ...findings, [...rewriteHint(report, style), ...summaryLines(report, presentation)]]);
}

function rewriteHint({ result, rewrite }: Report, style: Style): string[] {
  const mendable = rewrite ? 0 : result.diagnostics.filter((diagnostic) => rewriteOf(diagnostic)).length;
  return mendable > 0
    ? [style.plain(`sdkcheck --rewrite mends ${count(mendable, 'finding')} and keeps the range.`)]
    : [];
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
  const { severity, code, message, line, generated, effect, related = [] } = first;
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
  if (effect) lines.push(`  ${style.plain(effect)}`);
  lines.push(...traceLines(first, style));
  if (generated) lines.push(`  ${style.dim(`Ships as ${style.place(generated)}`)}`);
  for (const other of related) lines.push(`  ${style.dim(`${style.place(other)}: ${other.message}`)}`);
  if (repeats.length > 0) {
    const { shown, more } = style.some(repeats, REPEATS_SHOWN);
    const places = [...shown.map(style.place), ...(more ? [`${more} more (--verbose lists them)`] : [])];
    lines.push(`  ${style.plain(`Also at ${list(places)}`)}`);
  }
  return lines;
}

/** The steps from an entry point. The last one is the finding's own place, and a lone export adds nothing to its effect. */
function traceLines({ trace = [], file }: Diagnostic, style: Style): string[] {
  const steps = trace.slice(0, -1);
  if (steps.length === 1 && steps[0]?.file === file && steps[0].message.startsWith('Exports')) return [];
  const { shown, more } = style.some(steps.toReversed(), STEPS_SHOWN);
  const lines = shown.toReversed().map((step) => `${style.place(step)}: ${step.message}`);
  return [...(more ? [`${count(more, 'earlier step')} (--verbose lists them)`] : []), ...lines].map(
    (line) => `    ${style.dim(line)}`,
  );
}

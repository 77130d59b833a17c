import type { Source } from '../analysis/program/source.ts';
import { append, groupBy } from '../collections/multimap.ts';
import type { Disk } from '../project/index.ts';
import { relativePath } from '../text/paths.ts';
import { shortfallOf, type Finding } from './finding.ts';
import { mapperFor } from './source-maps.ts';
import type { Texts } from './texts.ts';

/** Moves the findings in built files to their sources, so that a fault is reported once, where it can be filledIn. */
export async function moveToSources(
  findings: readonly Finding[],
  sources: ReadonlyMap<string, Source>,
  texts: Texts,
  disk: Disk,
): Promise<{ findings: Finding[]; notes: string[] }> {
  const notes: string[] = [];
  const isSource = (file: string): boolean => sources.get(file)?.file.build !== undefined;
  const byFile = groupBy(findings, ({ file }) => file);
  const result = findings.filter(({ file }) => isSource(file)).map((finding) => ({ ...finding }));
  const atLine = groupBy(result, (finding) => lineKey(texts, finding));
  const inSources = groupBy(result, ({ feature, code: name }) => `${feature} ${name}`);
  const compiledFrom = new Map(
    [...sources.values()].flatMap(
      ({ file }) => file.build?.outputs.map((output) => [output, file.path] as const) ?? [],
    ),
  );

  for (const [file, found] of [...byFile].filter(([path]) => !isSource(path)).sort(([a], [b]) => (a < b ? -1 : 1))) {
    const mapper = sources.has(file) ? await mapperFor(file, texts, disk) : undefined;
    if (typeof mapper === 'string')
      notes.push(`The source map of ${relativePath(texts.root, file)} was ignored: ${mapper}.`);
    const counts = new Map<string, number>();
    for (const finding of found.toSorted((a, b) => a.span.start - b.span.start)) {
      const generated = { file, span: finding.span };
      const original = typeof mapper === 'function' ? mapper(finding.span) : undefined;
      const moved = original && { ...finding, ...original, generated, edit: undefined };
      const source = moved?.file ?? compiledFrom.get(file);

      let twin: Finding | undefined;
      if (moved) {
        const onLine = atLine.get(lineKey(texts, moved)) ?? [];
        twin =
          onLine.find(({ span }) => span.start === moved.span.start) ??
          onLine.find((each) => !each.generated) ??
          (isSource(moved.file) ? onLine[0] : undefined);
      } else if (sources.has(file) && finding.feature !== undefined) {
        // With no map, the nth use in an output is the nth in its source. In a bundle, only a lone one is told.
        const key = `${finding.feature} ${finding.code}`;
        const nth = counts.get(key) ?? 0;
        counts.set(key, nth + 1);
        const same = (inSources.get(key) ?? []).filter((each) => source === undefined || each.file === source);
        twin =
          source !== undefined || same.length === 1
            ? same.toSorted((a, b) => a.span.start - b.span.start)[nth]
            : undefined;
      }
      if (twin) {
        twin.generated ??= generated;
        const [kept, merged] = [shortfallOf(twin), shortfallOf(finding)];
        if (kept && merged) kept.failing = kept.failing.union(merged.failing);
      } else if (source === undefined || !isSource(source) || !isDecidedByTypes(finding)) {
        result.push(moved ?? finding);
        if (moved) append(atLine, lineKey(texts, moved), moved);
      }
    }
  }
  return { findings: result, notes };
}

/** Whether the source's types and tags decide this finding better than its output can. */
function isDecidedByTypes({ code, severity }: Finding): boolean {
  return code === 'sdk_version_probable' || severity === 'info';
}

function lineKey(texts: Texts, { file, span, feature, code }: Finding): string {
  return `${file} ${texts.lines(file).positionAt(span.start).line} ${feature ?? code}`;
}

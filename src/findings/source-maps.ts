import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Disk } from '../project/index.ts';
import type { Span } from '../text/lines.ts';
import { isInside, normalizePath } from '../text/paths.ts';
import type { Texts } from './texts.ts';

export type Mapper = (span: Span) => { file: string; span: Span } | undefined;

/** Maps spans of a built file to its sources on disk. A string is the reason why its source map cannot be used. */
export async function mapperFor(file: string, texts: Texts, disk: Disk): Promise<Mapper | string | undefined> {
  const text = texts.text(file);
  const marker = text.lastIndexOf('sourceMappingURL=');
  const url = /^\/[/*][#@] sourceMappingURL=([^\s*'"`]+)\s*(\*\/)?\s*$/.exec(
    marker < 4 ? '' : text.slice(marker - 4),
  )?.[1];
  if (url === undefined && !disk.isFile(`${file}.map`)) return undefined;
  try {
    const inline = /^data:[^,]*?(;base64)?,(.*)$/.exec(url ?? '');
    const base = url === undefined ? pathToFileURL(`${file}.map`) : new URL(inline ? '' : url, pathToFileURL(file));
    if (base.protocol !== 'file:') return undefined;
    const json = inline
      ? inline[1]
        ? Buffer.from(inline[2] ?? '', 'base64').toString()
        : decodeURIComponent(inline[2] ?? '')
      : disk.read(fileURLToPath(base));
    // Leaving maps out of a package is common, and no fault.
    if (json === undefined) return undefined;
    const { AnyMap, originalPositionFor, sourceContentFor } = await import('@jridgewell/trace-mapping');
    // The specification lets a server put this line first.
    const map = new AnyMap(json.replace(/^\)\]\}'.*/, ''), base.href);
    const current = new Map<string, boolean>();
    originalPositionFor(map, { line: 1, column: 0 });
    return (span) => {
      const { line, column } = texts.lines(file).positionAt(span.start);
      const original = originalPositionFor(map, { line, column: column - 1 });
      if (original.source === null) return undefined;
      const written = map.sources[map.resolvedSources.indexOf(original.source)] ?? '';
      const source = pathsOfSource(original.source, written, texts.root).find(
        (path) => path !== file && isInside(texts.root, path) && disk.isFile(path),
      );
      if (!source) return undefined;
      const lines = texts.lines(source);
      // One file may be several sources, with different queries and contents.
      if (!current.has(original.source))
        current.set(original.source, isSameText(sourceContentFor(map, original.source), lines.text));
      // A source that was edited since the build has other code at that place.
      if (!current.get(original.source) || original.column >= lines.lineText(original.line).length) return undefined;
      const within = sameText(lines.lineText(original.line), original.column, text.slice(span.start, span.end));
      const start = lines.offsetAt({ line: original.line, column: 1 });
      return { file: source, span: { start: start + within.start, end: start + within.end } };
    };
  } catch (error) {
    return error instanceof SyntaxError ? 'it is not valid JSON' : 'it is not a source map';
  }
}

function isSameText(built: string | null, text: string): boolean {
  return !built || built.replaceAll('\r', '').trim() === text.replaceAll('\r', '').trim();
}

/** Where a source may be, by its resolved `url` and by how the map has it `written`. */
function pathsOfSource(url: string, written: string, root: string): string[] {
  try {
    if (url.startsWith('file:')) return [normalizePath(fileURLToPath(url))];
    // Resolving would drop a `..` that leaves the project.
    const rest = /^webpack(?:-internal)?:\/\/([^?]*)/.exec(written.startsWith('webpack') ? written : url)?.[1];
    if (rest === undefined) return [];
    // A namespace comes first: empty, `name` or `@scope/name`. A relative path after it shows where any other one ends.
    const paths = [/^.*?\/(\.\.?\/.+)/, /^(?:@[^/]*\/)?[^/]*\/(.+)/].map((pattern) => pattern.exec(rest)?.[1]);
    return paths.flatMap((path) => (path === undefined ? [] : normalizePath(path, root)));
  } catch {
    return [];
  }
}

/** A mapping may point at the start of the expression or of the line, so the same text is looked for from there on. */
function sameText(line: string, column: number, text: string): Span {
  const unquoted = text.replace(/^["'`]|["'`]$/g, '');
  const quotes = unquoted === text ? 0 : 1;
  const found = line.indexOf(unquoted, column);
  if (found >= quotes) return { start: found - quotes, end: found + unquoted.length + quotes };
  const start = Math.min(column, line.length);
  return { start, end: start + (/^([\w$]+|.?)/.exec(line.slice(start))?.[0].length ?? 0) };
}

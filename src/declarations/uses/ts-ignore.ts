import { Lines } from '../../text/lines.ts';

/** A line comment that starts with the directive, or a block comment whose last line does. */
const DIRECTIVE = /\/\/\/?\s*@ts-(?:ignore|expect-error)|(?:^\s*|\/\*)[/*]*\s*@ts-(?:ignore|expect-error).*\*\//;
/** The comments that a file starts with. */
const HEADER = /^(?:#!.*)?(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/;

/** Tells whether the compiler drops the errors of its checker at an offset. Those of its parser always stand. */
export function ignoredBy(text: string): (offset: number) => boolean {
  if (!text.includes('@ts-')) return () => false;
  if (/\/\/\/?\s*@ts-nocheck\b/.test(HEADER.exec(text)?.[0] ?? '')) return () => true;
  const lines = new Lines(text);
  return (offset) => {
    // A directive reaches past blank lines and line comments.
    for (let line = lines.positionAt(offset).line - 1; line > 0; line--) {
      const above = lines.lineText(line).trim();
      if (DIRECTIVE.test(above)) return true;
      if (above !== '' && !above.startsWith('//')) break;
    }
    return false;
  };
}

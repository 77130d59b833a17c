import { tmpdir } from 'node:os';
import { runFixture } from '../../dist/src/testing/run-fixture.js';
import { Lines } from '../../dist/src/text/lines.js';

/**
 * A front end whose findings are plain from the text: `bad`, `ugly` and `<...>` are each reported under their own code,
 * `@` with no length, and `BROKEN` is a fault. Each `bad` is related to every `why`.
 */
export const words = {
  name: 'sdkcheck',
  async run({ files }) {
    const find = (pattern) =>
      [...files].flatMap(([file, text]) => {
        const lines = new Lines(text);
        return Array.from(text.matchAll(pattern), ({ index, 0: match }) => {
          const end = lines.positionAt(index + match.length);
          return {
            file,
            ...lines.positionAt(index),
            endLine: end.line,
            endColumn: end.column,
            message: `Saw ${match}`,
          };
        });
      });
    const patterns = { bad: /bad/g, ugly: /ugly/g, long: /<[^>]*>/g, empty: /(?=@)/g };
    const diagnostics = Object.entries(patterns).flatMap(([code, pattern]) =>
      find(pattern).map((found) => ({ ...found, code, related: code === 'bad' ? find(/why/g) : [] })),
    );
    return { diagnostics, faults: find(/BROKEN/g) };
  },
};

export const text = (...lines) => `${lines.join('\n')}\n`;

export const run = (source, options) =>
  runFixture(source, { name: 'case.js', directory: tmpdir(), frontEnds: [words], ...options });

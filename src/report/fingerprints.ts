import { createHash } from 'node:crypto';
import type { Diagnostic } from '../findings/result.ts';

/** How many characters, from the start of a line on, identify it to GitHub. */
const WINDOW = 100;

/** SARIF's `partialFingerprints` of each diagnostic. They let code scanning know a finding again after it has moved. */
export function fingerprintsOf(
  diagnostics: readonly Diagnostic[],
  sources: Readonly<Record<string, string>>,
): Record<string, string | undefined>[] {
  const files = new Map(Object.entries(sources).map(([file, text]) => [file, lineWindows(text)]));
  const findingCount = counter();
  return diagnostics.map(({ code, feature, file, line }) => {
    const window = files.get(file)?.[line - 1];
    const identity = JSON.stringify([code, feature, file, window?.text.split('\n')[0]]);
    const digest = createHash('sha256').update(identity).digest('hex').slice(0, 16);
    return {
      primaryLocationLineHash: window && `${githubHash(window.text)}:${window.occurrence}`,
      // GitHub's own cannot tell two findings on one line apart.
      'sdkcheckFinding/v1': `${digest}:${findingCount(identity)}`,
    };
  });
}

/** For each line, the text from its start on without blanks, and how many lines up to it have that same text. */
function lineWindows(source: string): { text: string; occurrence: number }[] {
  const dense = `${source.replace(/\r\n?/g, '\n').replace(/[ \t]/g, '')}\uFFFF`;
  const count = counter();
  let start = 0;
  return dense.split('\n').map((line) => {
    const text = dense.slice(start, start + WINDOW);
    start += line.length + 1;
    return { text, occurrence: count(text) };
  });
}

/** The hash that GitHub's upload action computes. It warns of each result that brings another. */
function githubHash(window: string): string {
  let hash = 0n;
  for (let i = 0; i < WINDOW; i++) hash = BigInt.asUintN(64, hash * 37n + BigInt(window.charCodeAt(i) || 0));
  return hash.toString(16);
}

function counter(): (key: string) => number {
  const counts = new Map<string, number>();
  return (key) => {
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    return count;
  };
}

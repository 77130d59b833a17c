import type { Style } from './style.ts';

const CONTEXT = 2;

/** A unified diff with one hunk, from the first changed line to the last. Edits to a manifest are few and close. */
export function diffLines(file: string, before: string, after: string, style: Style): string[] {
  const [old, fresh] = [linesOf(before), linesOf(after)];
  const shortest = Math.min(old.length, fresh.length);
  let head = 0;
  while (head < shortest && old[head] === fresh[head]) head++;
  let tail = 0;
  while (head + tail < shortest && old.at(-1 - tail) === fresh.at(-1 - tail)) tail++;

  const from = Math.max(head - CONTEXT, 0);
  const leftOut = Math.max(tail - CONTEXT, 0);
  const extent = ({ length }: string[]): string => `${from + 1},${length - leftOut - from}`;
  const unchanged = (line: string): string => style.plain(` ${line}`);
  return [
    style.bold(`--- ${file}`),
    style.bold(`+++ ${file}`),
    style.info(`@@ -${extent(old)} +${extent(fresh)} @@`),
    ...old.slice(from, head).map(unchanged),
    ...changes(old.slice(head, old.length - tail), fresh.slice(head, fresh.length - tail), style),
    ...old.slice(old.length - tail, old.length - leftOut).map(unchanged),
  ];
}

/** Where as many lines come as go, they pair off, and those between two edits show as unchanged. */
function changes(old: string[], fresh: string[], style: Style): string[] {
  const removed = (line: string): string => style.error(`-${line}`);
  const added = (line: string): string => style.good(`+${line}`);
  if (old.length !== fresh.length) return [...old.map(removed), ...fresh.map(added)];
  return old.flatMap((line, i) =>
    line === fresh[i] ? style.plain(` ${line}`) : [removed(line), added(fresh[i] ?? '')],
  );
}

function linesOf(text: string): string[] {
  return text.replace(/\r?\n$|\r$/, '').split(/\r\n?|\n/);
}

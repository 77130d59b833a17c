import { posix } from 'node:path';
import { printable } from './printable.ts';
import type { Presentation } from './report.ts';

const COLOURS = { bold: 1, dim: 2, error: 31, good: 32, warning: 33, info: 36 } as const;

/** Every function makes its text printable, and then colours it if asked to. */
export type Style = Record<keyof typeof COLOURS, (text: string) => string> & {
  plain(text: string): string;
  /** `file:line:column`, as the reader would open it. Neither printable nor coloured yet. */
  place(location: { file: string; line?: number; column?: number }): string;
  /** The first `limit` items and a count of the rest, unless all are asked for. */
  some<T>(items: readonly T[], limit: number): { shown: readonly T[]; more: number };
};

export function styleFor({ colour, folder, verbose }: Presentation): Style {
  const paints = Object.entries(COLOURS).map(([name, code]) => [
    name,
    (text: string) => (colour ? `\x1b[${code}m${printable(text)}\x1b[0m` : printable(text)),
  ]);
  return {
    ...(Object.fromEntries(paints) as Pick<Style, keyof typeof COLOURS>),
    plain: printable,
    place: ({ file, line, column }) => [posix.join(folder, file), line, column].filter(Boolean).join(':'),
    // Saying "1 more" would take as much room as showing it.
    some: (items, limit) =>
      verbose || items.length <= limit + 1
        ? { shown: items, more: 0 }
        : { shown: items.slice(0, limit), more: items.length - limit },
  };
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

/** `a, b and c`. */
export function list(items: readonly string[], conjunction = 'and'): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

/** Paragraphs of lines, with a blank line between each two. */
export function paragraphs(blocks: readonly (readonly string[])[]): string {
  return blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}

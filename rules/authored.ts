import type { FileContext } from '../src/rule/index.ts';

const LARGEST_FILE = 200_000;

/** A larger file is built, so advice that fails no run is of no use there. */
export function isAuthored({ file }: FileContext): boolean {
  return file.text.length < LARGEST_FILE;
}

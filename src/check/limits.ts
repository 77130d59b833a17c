import type { Fault } from '../text/input-error.ts';

const LARGEST_FILE = 64 * 2 ** 20;

/** Why a file is refused before it is parsed, if it is. */
export function exceededLimit(file: string, text: string): Fault | undefined {
  if (text.length > LARGEST_FILE) return { file, message: `Larger than the limit of ${LARGEST_FILE / 2 ** 20} MiB.` };
  return undefined;
}

import { printableLines } from '../report/printable.ts';

/** The process ends only when it has nothing left to write, so a pipe gets all of it. */
export function print(text: string): void {
  process.stdout.write(text);
}

export function printError(message: string): void {
  process.stderr.write(`sdkcheck: ${printableLines(message)}\n`);
}

/** A reader such as `head` may leave early. The run then ends as it would have, with its own status. */
export function toleratePipeClosing(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE' && error.code !== 'ERR_STREAM_DESTROYED') throw error;
    });
  }
}

export function wantsColour(
  stream: { isTTY?: boolean } = process.stdout,
  { NO_COLOR, FORCE_COLOR, TERM }: NodeJS.ProcessEnv = process.env,
): boolean {
  if (NO_COLOR) return false;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return stream.isTTY === true && TERM !== 'dumb';
}

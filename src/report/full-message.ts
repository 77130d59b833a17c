import type { Diagnostic } from '../findings/result.ts';

/** The message with how the use fails, for formats that show nothing else of a finding. */
export function fullMessage({ message, effect }: Diagnostic): string {
  return effect === undefined ? message : `${message} ${effect}`;
}

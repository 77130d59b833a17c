import { explanations } from './documentation.generated.ts';

/** The catalogue's entry for a code, as plain text for a terminal. Kept out of index.ts, as a check never needs it. */
export function explainCode(code: string): string | undefined {
  return explanations.get(code);
}

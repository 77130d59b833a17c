const MOST_NAMED = 3;

/** `a, b, c and 4 more`, for a message. Nothing for no names. */
export function listOf(names: readonly string[]): string | undefined {
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
  return names.length > 0 ? names.slice(0, MOST_NAMED).join(', ') + more : undefined;
}

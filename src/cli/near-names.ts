export function nearNames(word: string, names: Iterable<string>): string[] {
  return [...names].filter((name) => name.startsWith(word));
}

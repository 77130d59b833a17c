/** Tests a path that is relative, with forward slashes. */
export type Matcher = (path: string) => boolean;

/** Matches what `glob` names, and everything in a folder that it names. */
export async function pathMatcher(glob: string): Promise<Matcher> {
  const pattern = trimGlob(glob);
  if (pattern === '' || pattern === '.') return () => true;
  const { default: picomatch } = await import('picomatch');
  const matches = picomatch([pattern, `${pattern}/**`], { dot: true });
  // A second argument would change what picomatch returns.
  return (path) => matches(path);
}

/** Globs in order, where a later `!glob` takes paths out again. */
export async function listMatcher(globs: readonly string[]): Promise<Matcher> {
  const rules = await Promise.all(
    globs.map(async (glob) => ({ negated: glob.startsWith('!'), matches: await pathMatcher(glob.replace(/^!/, '')) })),
  );
  return (path) => rules.findLast((rule) => rule.matches(path))?.negated === false;
}

export function trimGlob(glob: string): string {
  return glob.replace(/^\.?\/+|\/+$/g, '');
}

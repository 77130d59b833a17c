/** The files that a path in a specifier may stand for, in the order in which they are tried. */
export type Candidates = (path: string) => string[];

const SOURCE_EXTENSIONS: Readonly<Record<string, readonly string[]>> = {
  '.js': ['.ts', '.tsx'],
  '.jsx': ['.tsx'],
  '.mjs': ['.mts'],
  '.cjs': ['.cts'],
};

const withEach = (path: string, extensions: readonly string[]): string[] => extensions.map((end) => path + end);

/** What `import` tries, and any path in `exports`. */
export const exactCandidates: Candidates = (path) => [path];

/** What `require` tries. */
export const requireCandidates: Candidates = (path) => withEach(path, ['', '.js', '.json', '.node']);

/** For JavaScript that runs as it is. Under a loader it may also say `a.js` for `a.ts`. */
export const scriptCandidates: Candidates = (path) => [
  ...withEach(path, ['', '.js']),
  ...sourcesOf(path),
  `${path}.json`,
];

/** For a file that is compiled: `a.js` means `a.ts` first, and any extension may be left out. */
export const sourceCandidates: Candidates = (path) => [
  ...sourcesOf(path),
  ...withEach(path, ['', '.ts', '.tsx', '.js', '.jsx', '.mts', '.cts', '.mjs', '.cjs', '.json']),
];

/** The declaration file that describes a path: `a.d.ts` for `a` or `a.js`. */
export const declarationCandidates: Candidates = (path) => {
  if (/\.d\.[cm]?ts$/.test(path)) return [path];
  return [/\.[cm]?js$/.test(path) ? path.replace(/\.([cm]?)js$/, '.d.$1ts') : `${path}.d.ts`];
};

function sourcesOf(path: string): string[] {
  const extension = /\.[cm]?jsx?$/.exec(path)?.[0] ?? '';
  return withEach(path.slice(0, path.length - extension.length), SOURCE_EXTENSIONS[extension] ?? []);
}

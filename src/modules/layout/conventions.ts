// What names say about files. Each pattern is tried on one name, unless it says otherwise.

export const TEST_FOLDER = /^(?:tests?|specs?|e2e|cypress|(?:test-)?fixtures?|__\w+__)$/;
export const TEST_FILE = /^tests?\.\w+$|\.(?:test|spec|test-d|bench|stories|fixture)\.\w+$/;

/** At any depth. */
export const FOREIGN_FOLDERS: readonly RegExp[] = [
  TEST_FOLDER,
  /^(?:examples?|samples?|demos?|playground|bench(?:marks?)?|docs?|coverage)$/,
  /^(?:templates?|template-.+|blueprints|boilerplates?|scaffolds?)$/,
  /^(?:public|static|assets|www|browser|webviews?|bower_components)$/,
  /^(?:umd|amd|iife|f?esm\d*|esnext|deno)$/,
  /^\./,
];

/** In the package's top folder only: deeper down, these are ordinary names for code. */
export const FOREIGN_TOP_FOLDER = /^(?:scripts?|tools|website|media|flow-typed)$/;

export const FOREIGN_FILES: readonly RegExp[] = [
  TEST_FILE,
  /\.(?:min|umd|amd|iife|browser)(?:\.[\w-]+)*\.[cm]?js$/,
  /\.(?:esm?\d*|esm-\w+|global|system|native|ios|android)(?:\.prod)?\.js$/,
  /^browser\.\w+$/,
  /^\./,
];

/** Marks a variant only beside the plain file: `wrap-iife.js` and `open-browser.js` are ordinary code. */
export const FOREIGN_VARIANT = /(?:[-_](?:min|umd|amd|iife|browser|esm))+(?=\.[cm]?js$)/;

export const FOREIGN_TOP_FILE =
  /\.(?:config|conf|setup|workspace)(?:\.[\w-]+)?\.\w+$|^(?:gruntfile|gulpfile|jakefile|dangerfile|examples?|demo|bench(?:mark)?)\./i;

/** Fields of the manifest that name a file for a bundler, a browser or a CDN. */
export const FOREIGN_FIELDS: readonly string[] = [
  'browser',
  'module',
  'jsnext:main',
  'es2015',
  'es2020',
  'esnext',
  'umd:main',
  'unpkg',
  'jsdelivr',
  'react-native',
  'svelte',
];

/** Fields that may name a source file without anything loading it. */
export const SOURCE_FIELDS: ReadonlySet<string> = new Set([
  ...FOREIGN_FIELDS,
  'files',
  'source',
  'types',
  'typings',
  'typesVersions',
  'exports',
  'imports',
  'tshy',
  'tsup',
  'jest',
  'ava',
]);

export const BUILD_FOLDER = /^(?:dist(?:ribution|[-_].+)?|build|built|out|output|lib|cjs|esm?|compiled)$/;
export const SOURCE_FOLDERS: readonly string[] = ['src', 'source', 'sources', 'ts'];

/** Tried on a command: tools that turn TypeScript into JavaScript by settings of their own. */
export const OTHER_COMPILER =
  /\b(?:tsup|tsdown|rollup|rolldown|esbuild|vite|webpack|rspack|rslib|parcel|babel|swc|unbuild|ncc|microbundle|tsdx|bunchee|pkgroll|tshy|bun build)\b/;

// What names say about files. Each pattern is tried on one name, unless it says otherwise.

export const TEST_FOLDER = /^(?:tests?|specs?|e2e|cypress|(?:test-)?fixtures?|__\w+__)$/;
export const TEST_FILE = /^tests?\.\w+$|\.(?:test|spec|test-d|bench|stories|fixture)\.\w+$/;

/** Names of folders at any depth, each with what such a folder holds. */
export const FOREIGN_FOLDERS: readonly (readonly [name: RegExp, holds: string])[] = [
  [TEST_FOLDER, 'tests'],
  [/^(?:examples?|samples?|demos?|playground|bench(?:marks?)?|docs?|coverage)$/, 'examples or documentation'],
  [/^(?:templates?|template-.+|blueprints|boilerplates?|scaffolds?)$/, 'templates'],
  [/^(?:public|static|assets|www|browser|webviews?|bower_components)$/, 'code for browsers'],
  [/^(?:umd|amd|iife|f?esm\d*|esnext|deno)$/, 'builds for other loaders'],
];

/** In the package's top folder only: deeper down, these are ordinary names for code. */
export const FOREIGN_TOP_FOLDER = /^(?:scripts?|tools|website|media|flow-typed)$/;

/** The top folders of an application that hold no server code. Deeper down, a name is as likely that of a route. */
export const APPLICATION_ASSETS = /^(?:public|static|www|coverage|bower_components|tests?|specs?|e2e|cypress)$/;

/** Builds for a browser or another loader. */
export const FOREIGN_FILES: readonly RegExp[] = [
  /\.(?:min|umd|amd|iife|browser)(?:\.[\w-]+)*\.[cm]?js$/,
  /\.(?:esm?\d*|esm-\w+|global|system|native|ios|android)(?:\.prod)?\.js$/,
  /^browser\.\w+$/,
];

/** What code asks for that is not code. Under `require`, a file with any other extension runs as JavaScript. */
export const NOT_CODE =
  /\.(?:json[c5]?|node|wasm|map|s?css|sass|less|styl|svg|png|jpe?g|gif|ico|html?|md|txt|ya?ml|toml|vue|svelte|astro|coffee|hbs|pug|ejs|graphql|gql|woff2?|ttf|exe|flow|d\.[cm]?ts)$/i;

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
  /\b(?:tsup|tsdown|rollup|rolldown|esbuild|vite|webpack|rspack|rslib|parcel|babel|swc|unbuild|ncc|microbundle|tsdx|bunchee|pkgroll|tshy|obuild|bun build)\b/;

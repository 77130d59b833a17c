import { parentOf, resolvePath } from '../../text/paths.ts';
import type { Disk } from '../disk.ts';
import type { Matcher } from '../globs.ts';
import { stringsIn, valueAt } from '../json-file.ts';
import type { JsonFile } from '../model.ts';

/** Of the files that vsce leaves out by default, those that can be or hold code. */
const IGNORED_BY_DEFAULT = [
  '.eslintrc*',
  '.babelrc*',
  '.prettierrc*',
  '.commitlintrc*',
  '.cz-config.js',
  'webpack.config.js',
  '**/.vscode-test/**',
  '**/.vscode-test-web/**',
];

const EXTENSION_FIELDS = [['publisher'], ['contributes'], ['activationEvents'], ['scripts', 'vscode:prepublish']];

/** A library for extensions, such as vscode-languageclient, also has `engines.vscode`, but npm packs it. */
export function isPackedByVsce({ path, value }: JsonFile, disk: Disk): boolean {
  if (typeof valueAt(value, ['engines', 'vscode']) !== 'string') return false;
  const hasField = EXTENSION_FIELDS.some((key) => valueAt(value, key) !== undefined);
  return hasField || disk.isFile(resolvePath(parentOf(path), '.vscodeignore'));
}

/**
 * Tells the files that `vsce package` takes. Unlike in .gitignore, a pattern starts at the root, `/a` and `./a` match
 * nothing, and a negation wins wherever it stands.
 */
export async function vsceFilter({ path, value }: JsonFile, disk: Disk): Promise<Matcher> {
  // The library that vsce uses, as matchers differ in such corners.
  const { Minimatch } = await import('minimatch');
  const listed = Array.isArray(value.files) ? ['**', ...stringsIn(value.files).map(([, glob]) => `!${glob}`)] : [];
  const lines = disk.read(resolvePath(parentOf(path), '.vscodeignore'))?.split(/[\r\n]/) ?? listed;
  const written = lines.map((line) => line.trim()).filter((line) => line !== '' && !line.startsWith('#'));
  const rules = [...IGNORED_BY_DEFAULT, ...written.flatMap(withContents), '!package.json'];

  const anyOf = (globs: readonly string[]): Matcher => {
    const matchers = globs.map((glob) => new Minimatch(glob, { dot: true }));
    return (file) => matchers.some((matcher) => matcher.match(file));
  };
  const isIgnored = anyOf(rules.filter((rule) => !rule.startsWith('!')));
  const isKept = anyOf(rules.filter((rule) => rule.startsWith('!')).map((rule) => rule.slice(1)));
  return (file) => !isIgnored(file) || isKept(file);
}

/** A pattern may name a folder, unless its last part has a `*`: so `out/*` leaves `out/lib/a.js` in. */
function withContents(glob: string): string[] {
  return /\*[^/]*$/.test(glob) ? [glob] : [glob, `${glob.replace(/\/$/, '')}/**`];
}

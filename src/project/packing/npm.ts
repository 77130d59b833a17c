import { posix } from 'node:path';
import { InputError } from '../../text/input-error.ts';
import { ancestorsOf, foldersOf, isInside, parentOf, relativePath, resolvePath } from '../../text/paths.ts';
import type { Disk } from '../disk.ts';
import { trimGlob } from '../globs.ts';
import { faultAt, stringsIn, valueAt } from '../json-file.ts';
import type { JsonFile } from '../model.ts';
import type { PackageFolder } from '../package-root.ts';
import { filesBelow, type Shipped } from './files.ts';
import { IgnoreRule, IgnoreTree, parseIgnoreFile } from './ignore-rules.ts';

/** Of npm's built-in rules, the one that can concern code and that `NEVER_SHIPPED` does not cover. */
const BUILT_IN = '/archived-packages/**';
const ALWAYS_PACKED = /^(?:readme|copying|licen[cs]e)(?:\.[^/]*)?$/i;
/** Large trees have many of these, and nothing asks whether they ship. */
const NEVER_CODE = /\.(?:map|md|txt|png|jpe?g|gif|svg|woff2?|ttf)$/;

/** What `npm pack` takes. npm 11 and npm 12 read `files` differently, and a file ships if either takes it. */
export function npmShipped(pkg: PackageFolder, manifest: JsonFile): Shipped {
  const { directory, members } = pkg;
  const files = listedFiles(manifest);
  const ignoreFileIn = ignoreFileReader(pkg);
  const inherited = parseIgnoreFile([BUILT_IN, ...inheritedIgnoreFiles(pkg)].join('\n'));
  const tops = files
    ? [npm11Rules(files, pkg), npm12Rules(files)].map((lines) => ['*', ...lines].map((line) => new IgnoreRule(line)))
    : [ignoreFileIn('')];
  const trees = tops.map((top) => {
    const rules = [...inherited, ...top];
    return new IgnoreTree((folder) => (folder ? ignoreFileIn(folder) : rules));
  });

  const forced = new Set(
    [...alwaysPacked(pkg, manifest), ...(files ?? []).filter((file) => isPlainFile(file, pkg))].map(plainPath),
  );
  const forcedFolders = new Set([...forced].flatMap(foldersOf));
  const wouldShip = (path: string): boolean => {
    if (!isInside(directory, path) || members.some((member) => isInside(member, path))) return false;
    const relative = relativePath(directory, path);
    return forced.has(relative) || ALWAYS_PACKED.test(relative) || trees.some((tree) => tree.keepsFile(relative));
  };
  const enters = (path: string): boolean => {
    const relative = relativePath(directory, path);
    return forcedFolders.has(relative) || trees.some((tree) => tree.enters(relative));
  };
  const packed = [...filesBelow(directory, pkg, enters)].filter((path) => !NEVER_CODE.test(path) && wouldShip(path));
  return { files: new Set(packed), wouldShip };
}

function listedFiles(manifest: JsonFile): string[] | undefined {
  const { files } = manifest.value;
  if (!files) return undefined;
  if (Array.isArray(files) && files.every((file) => typeof file === 'string')) return files;
  throw new InputError(faultAt(manifest, ['files'], '"files" must be an array of paths or globs.'));
}

/** Up to npm 11, an entry is a line of an ignore file, inverted. One that names a file is applied last. */
function npm11Rules(files: readonly string[], { directory, disk }: PackageFolder): string[] {
  const [general, specific]: [string[], string[]] = [[], []];
  for (const file of files) {
    const rule = `!${file.replace(/^\.\//, '/').replace(/\/\*$/, '/**')}`;
    const path = resolvePath(directory, `./${file.replace(/^!+/, '')}`);
    if (disk.isFile(path)) specific.unshift(rule);
    // A name with no wildcard may be a folder that is still to be built.
    else general.push(rule, ...(file.includes('*') ? [] : [`${rule.replace(/\/$/, '')}/**`]));
  }
  return [...general, ...specific];
}

/** From npm 12, an entry is a glob from the top of the package, and a folder that it matches is taken whole. */
function npm12Rules(files: readonly string[]): string[] {
  return files.flatMap((file) => {
    const glob = trimGlob(file.replace(/^!+/, ''));
    const sign = file.startsWith('!') ? '' : '!';
    return glob === '' ? [] : [`${sign}/${glob}`, `${sign}/${glob}/**`];
  });
}

/** npm packs the manifest, `main`, `browser` and every `bin`, whatever the rules say. */
function alwaysPacked(pkg: PackageFolder, { value: { main, browser, bin, directories } }: JsonFile): string[] {
  const folder = bin ? undefined : valueAt(directories, ['bin']);
  const inFolder = typeof folder === 'string' ? [...filesBelow(resolvePath(pkg.directory, `./${folder}`), pkg)] : [];
  return [
    'package.json',
    ...stringsIn([main, browser, bin]).map(([, path]) => path),
    ...stringsIn(bin).map(([, path]) => path),
    ...inFolder.map((path) => relativePath(pkg.directory, path)),
  ];
}

function isPlainFile(entry: string, { directory, disk }: PackageFolder): boolean {
  return !entry.startsWith('!') && disk.isFile(resolvePath(directory, `./${entry}`));
}

function plainPath(path: string): string {
  return posix.normalize(`./${path}`);
}

function ignoreFileReader({ directory, disk }: PackageFolder): (folder: string) => readonly IgnoreRule[] {
  const known = new Map<string, IgnoreRule[]>();
  return (folder) => {
    let rules = known.get(folder);
    if (!rules) known.set(folder, (rules = parseIgnoreFile(ignoreFileAt(resolvePath(directory, folder), disk))));
    return rules;
  };
}

/** A member of a workspace is also subject to the ignore files between it and the root. */
function inheritedIgnoreFiles({ directory, workspaceRoot, disk }: PackageFolder): string[] {
  if (workspaceRoot === undefined) return [];
  const above = ancestorsOf(parentOf(directory)).filter(
    (folder) => folder === workspaceRoot || isInside(workspaceRoot, folder),
  );
  return above.toReversed().map((folder) => ignoreFileAt(folder, disk));
}

function ignoreFileAt(folder: string, disk: Disk): string {
  return disk.read(`${folder}/.npmignore`) ?? disk.read(`${folder}/.gitignore`) ?? '';
}

import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import packlist, { type Candidate, type Tree, type WalkerOptions } from 'npm-packlist';
import { InputError } from '../../text/input-error.ts';
import { foldersOf, isInside, parentOf, relativePath, resolvePath } from '../../text/paths.ts';
import { faultAt, stringsIn } from '../json-file.ts';
import type { JsonFile } from '../model.ts';
import type { PackageFolder } from '../package-root.ts';
import { NEVER_SHIPPED, type Shipped } from './files.ts';

/** What `npm pack` takes, by npm's own rules. Documents, pictures and source maps are not listed. */
export async function npmShipped(pkg: PackageFolder, manifest: JsonFile): Promise<Shipped> {
  const { directory, members, workspaceRoot } = pkg;
  const walker = new CodeWalker(
    pkg,
    { path: directory, package: packedFields(manifest), isProjectRoot: true },
    { path: directory, isPackage: true, prefix: workspaceRoot, workspaces: [directory] },
  );
  const packed = await new Promise<string[]>((resolve) => walker.on('done', resolve).start());
  return {
    files: new Set(packed.map((file) => resolvePath(directory, file))),
    wouldShip(path) {
      if (!isInside(directory, path) || members.some((member) => isInside(member, path))) return false;
      const relative = relativePath(directory, path);
      return foldersOf(relative).every((folder) => walker.filterEntry(folder, true)) && walker.filterEntry(relative);
    },
  };
}

const NEVER_CODE = /\.(?:map|md|txt|html|png|jpe?g|gif|svg|woff2?|ttf)$/;
/** Those of npm's built-in rules that concern no code, or that `NEVER_SHIPPED` covers. */
const IDLE_RULE =
  /^[^!\n]*(?:\.(?:git|svn|hg|npmignore|gitignore|npmrc|DS_Store|swp|orig|gypi|log|lock|lockb)|CVS|\._\*|\.wafpickle-\*|-lock\.(?:json|yaml))(?:\/\*\*)?$/;

/**
 * npm's walker on our own view of the disk. It spends its time trying every rule of every enclosing folder on every
 * name, as a file and as a folder, so it is spared the names, the rules and the tries that cannot matter.
 */
class CodeWalker extends packlist.Walker {
  readonly #pkg: PackageFolder;
  #files = new Set<string>();

  constructor(pkg: PackageFolder, tree: Tree, options: WalkerOptions) {
    super(tree, options);
    this.#pkg = pkg;
  }

  override start(): this {
    const { disk, members } = this.#pkg;
    const { files, directories } = disk.list(this.path);
    this.#files = new Set(files.filter((name) => !NEVER_CODE.test(name)));
    const folders = directories.filter((name) => !members.includes(`${this.path}/${name}`));
    // A manifest that is a link still sets the rules.
    if (this.path === this.tree.path) this.#files.add('package.json');
    this.onReaddir([...this.#files, ...folders].filter((name) => !NEVER_SHIPPED.test(name)));
    return this;
  }

  override addIgnoreFile(name: string, done: () => void): void {
    if (name === 'package.json') super.addIgnoreFile(name, done);
    else this.onReadIgnoreFile(name, this.#pkg.disk.read(`${this.path}/${name}`) ?? '', done);
  }

  override injectRules(name: string | symbol, rules: string[], done?: () => void): void {
    // Built-in sets have symbols for names.
    super.injectRules(name, typeof name === 'symbol' ? rules.filter((rule) => !IDLE_RULE.test(rule)) : rules, done);
  }

  override filterEntry(path: string, partial?: boolean, name?: string): boolean {
    return !(partial && this.#files.has(path)) && super.filterEntry(path, partial, name);
  }

  override stat(candidate: Candidate, done: () => void): void {
    const isFile = this.#files.has(candidate.entry);
    this.onstat({ ...candidate, st: { isFile: () => isFile, isDirectory: () => !isFile } }, done);
  }

  override walker(name: string, options: object, done: () => void): void {
    new CodeWalker(this.#pkg, this.tree, this.walkerOpt(name, options)).on('done', done).start();
  }

  override sort(a: string, b: string): number {
    return a < b ? -1 : 1;
  }
}

/** The fields that decide what ships, in the shape that npm gives them before it packs. */
function packedFields(manifest: JsonFile): Tree['package'] {
  const { main, browser, bin, files } = manifest.value;
  if (files && !(Array.isArray(files) && files.every((file) => typeof file === 'string'))) {
    throw new InputError(faultAt(manifest, ['files'], '"files" must be an array of paths or globs.'));
  }
  const bins = stringsIn(typeof bin === 'string' ? [bin] : bin);
  return {
    main: typeof main === 'string' ? main : undefined,
    browser: typeof browser === 'string' ? browser : undefined,
    bin: Object.fromEntries(bins.map(([name, path]) => [name, posix.normalize(path)])),
    files: files ? (files as string[]).flatMap((file) => withContents(file, parentOf(manifest.path))) : undefined,
  };
}

/** The walker looks on disk to learn that a name is a folder, where one that is still to be built is not. */
function withContents(file: string, directory: string): string[] {
  const isAbsent = !file.includes('*') && !existsSync(resolvePath(directory, `./${file.replace(/^!+/, '')}`));
  return isAbsent ? [file, `${file.replace(/\/$/, '')}/**`] : [file];
}

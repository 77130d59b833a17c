import { cached } from '../collections/cached.ts';
import type { Dependency, Disk, InstalledPackage } from '../project/index.ts';
import { installedPackage, nameOf, productionDependencies, productionNames } from '../project/installed.ts';
import { readJsonFileIfSound, valueAt } from '../project/json-file.ts';
import { workspaceMembers } from '../project/workspace.ts';
import { InputError } from '../text/input-error.ts';
import { ancestorsOf } from '../text/paths.ts';
import { parseRange, parseVersion } from '../versions/index.ts';

const PLUG_AND_PLAY_FILES = ['.pnp.cjs', '.pnp.js'];

/** The packages that a package can load: those under node_modules, and the others of its workspace, installed or not. */
export class Installation {
  readonly root: InstalledPackage;
  readonly disk: Disk;
  readonly #members: ReadonlyMap<string, InstalledPackage>;
  readonly #found = new Map<string, InstalledPackage | undefined>();
  #dependencies: Dependency[] | undefined;

  static async read(root: InstalledPackage, workspace: string | undefined, disk: Disk): Promise<Installation> {
    const known = membersOn(disk);
    if (workspace !== undefined && !known.has(workspace)) known.set(workspace, await readMembers(workspace, disk));
    return new Installation(root, known.get(workspace ?? '') ?? new Map(), disk);
  }

  private constructor(root: InstalledPackage, members: ReadonlyMap<string, InstalledPackage>, disk: Disk) {
    this.root = root;
    this.#members = members;
    this.disk = disk;
  }

  /** The production dependencies, transitive ones too. */
  get dependencies(): readonly Dependency[] {
    return (this.#dependencies ??= productionDependencies(this.root, this.disk, (name, by) => this.find(name, by)));
  }

  /** The direct dependencies that are packages of the same workspace, and are not optional. */
  get siblings(): { name: string; pkg: InstalledPackage }[] {
    return productionNames(this.root.manifest, false).flatMap((name) => {
      const pkg = this.#members.size > 0 ? this.find(name, this.root) : undefined;
      return pkg && this.#isMember(pkg) ? [{ name, pkg }] : [];
    });
  }

  /** Whether Yarn keeps the dependencies in archives, behind a loader that a check must not run. */
  get isPlugAndPlay(): boolean {
    const folders = ancestorsOf(this.root.directory);
    return folders.some((folder) => PLUG_AND_PLAY_FILES.some((name) => this.disk.isFile(`${folder}/${name}`)));
  }

  /** The package that `name` means to code of `importer` in `directory`. */
  find(name: string, importer: InstalledPackage, directory: string = importer.directory): InstalledPackage | undefined {
    const key = `${name} ${directory}`;
    if (!this.#found.has(key))
      this.#found.set(key, installedPackage(name, directory, this.disk) ?? this.#sibling(name, importer));
    return this.#found.get(key);
  }

  includes({ directory }: InstalledPackage): boolean {
    return this.dependencies.some((each) => each.directory === directory);
  }

  /** A package manager links a member of the workspace only if its version is in the range that is asked for. */
  #sibling(name: string, importer: InstalledPackage): InstalledPackage | undefined {
    const member = this.#members.get(name);
    if (!member || (importer !== this.root && !this.#isMember(importer))) return undefined;
    const { value } = importer.manifest;
    const wanted = valueAt(value, ['dependencies', name]) ?? valueAt(value, ['optionalDependencies', name]);
    if (typeof wanted !== 'string') return undefined;
    if (/^(?:workspace:|file:|link:|portal:|\*$)/.test(wanted)) return member;
    const version = parseVersion(String(member.manifest.value.version));
    return version !== undefined && parseRange(wanted, { loose: true })?.has(version) ? member : undefined;
  }

  #isMember(pkg: InstalledPackage): boolean {
    return this.#members.get(nameOf(pkg))?.directory === pkg.directory;
  }
}

/** By the root of the workspace. Each check has a disk of its own. */
const membersOn = cached((_disk: Disk) => new Map<string, ReadonlyMap<string, InstalledPackage>>());

async function readMembers(root: string, disk: Disk): Promise<Map<string, InstalledPackage>> {
  const members = new Map<string, InstalledPackage>();
  try {
    const directories = await workspaceMembers(root, readJsonFileIfSound(`${root}/package.json`, disk), disk);
    for (const directory of [root, ...directories]) {
      const manifest = readJsonFileIfSound(`${directory}/package.json`, disk);
      if (manifest) members.set(nameOf({ directory, manifest }), { directory, manifest });
    }
  } catch (error) {
    // A fault elsewhere in the workspace need not concern the checked package.
    if (!(error instanceof InputError)) throw error;
  }
  return members;
}

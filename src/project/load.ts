import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../text/input-error.ts';
import { ancestorsOf, isInside, normalizePath, parentOf, relativePath, resolvePath } from '../text/paths.ts';
import { browsersFloor } from './promises/browserslist.ts';
import { catalogEntries, catalogReferences } from './promises/catalogs.ts';
import { readConfig, resolveConfig, type ConfigSource } from './config/load.ts';
import type { Disk } from './disk.ts';
import { readFloors } from './promises/floors.ts';
import { readJsonFile, valueAt } from './json-file.ts';
import type { PackageFolder, ParseTsconfig } from './package-root.ts';
import type { JsonFile, Package, Project } from './model.ts';
import { readShipped } from './packing/shipped.ts';
import { publishedDirectory, publishedManifest } from './publish-config.ts';
import { enclosingWorkspace, isPackageManifest, workspaceMembers } from './workspace.ts';

export interface LoadOptions {
  /** A package, a workspace root, a folder or a file in one, or a tarball. */
  path: string;
  cwd: string;
  /** Ranges by SDK, which replace the declared ones. */
  sdk?: Readonly<Record<string, string>>;
  /** Files that are checked whether they ship or not. */
  include?: readonly string[];
  /** Of a workspace, only the package in its root. */
  alone?: boolean;
  /** `false` leaves out the `rules` of the configuration, which are code from the project. */
  customRules?: boolean;
  disk: Disk;
  parseTsconfig: ParseTsconfig;
  /** The known diagnostic codes. */
  codes: readonly string[];
}

/** Where a package is, and which part of it was asked for. */
type Place = Omit<PackageFolder, 'config' | 'disk' | 'parseTsconfig'> & {
  /** The manifest that holds the promises, where that is not the one in `directory`. */
  promisedIn?: JsonFile;
};

/** A package before its files are listed. */
type Promises = Omit<Package, 'root'>;

const nothingToDispose = (): void => {};

/** Finds the packages at a path, what each promises, and what each ships. */
export async function loadProject(options: LoadOptions): Promise<Project> {
  const { disk, cwd } = options;
  const path = normalizePath(options.path, cwd);
  const isFile = disk.isFile(path);
  if (!isFile && !disk.isDirectory(path)) throw new InputError({ file: path, message: 'No such file or folder.' });
  if (isFile && /\.(?:tgz|tar\.gz|tar)$/i.test(path)) return loadTarball(path, options);

  const { directory, manifest } = findPackage(isFile ? parentOf(path) : path, disk);
  const isManifest = isFile && path === manifest?.path;
  const focus = isManifest || path === directory ? undefined : path;
  const include = (options.include ?? []).map((file) => normalizePath(file, cwd));
  const members = isFile ? [] : await workspaceMembers(directory, manifest, disk);
  const own = await readConfig(directory, manifest, disk, options.codes);
  const place: Place = { directory, manifest, include, focus, members };
  const project: Project = { root: directory, packages: [], skipped: [], faults: [], dispose: nothingToDispose };
  if (focus) project[isFile ? 'only' : 'within'] = focus;

  if (members.some((member) => !focus || isInside(focus, member))) {
    project.isWorkspace = true;
    await addWorkspace(project, place, own, options);
    return project;
  }
  const workspace = manifest && (await enclosingWorkspace(directory, disk));
  const config = own ?? (workspace && (await readConfig(workspace.root, workspace.manifest, disk, options.codes)));
  const published = asPublished({ ...place, workspaceRoot: workspace?.root }, options);
  const promises = await readPromises(published, config, config !== own, options);
  project.packages.push(await withFiles(promises, published, options));
  return project;
}

/** The package that holds `start`, or that folder itself where there is none. */
export function findPackage(start: string, disk: Disk): { directory: string; manifest?: JsonFile } {
  let marker: JsonFile | undefined;
  for (const directory of ancestorsOf(start)) {
    if (basename(directory) === 'node_modules') break;
    const manifest = readJsonFile(resolvePath(directory, 'package.json'), disk);
    if (manifest && isPackageManifest(manifest)) return { directory, manifest };
    marker ??= manifest;
  }
  return { directory: marker ? parentOf(marker.path) : start, manifest: marker };
}

async function addWorkspace(
  project: Project,
  root: Place,
  shared: ConfigSource | undefined,
  options: LoadOptions,
): Promise<void> {
  const { disk, codes } = options;
  const all = [root.directory, ...root.members];
  const ownerOf = (file: string): string => all.findLast((each) => isInside(each, file)) ?? root.directory;
  for (const directory of all) {
    if (root.focus && !isInside(root.focus, directory)) continue;
    const isRoot = directory === root.directory;
    if (options.alone && !isRoot) continue;
    try {
      const manifest = isRoot ? root.manifest : readJsonFile(resolvePath(directory, 'package.json'), disk);
      if (!manifest || (!isPackageManifest(manifest) && manifest.value.private !== true)) continue;
      const place = asPublished(
        {
          directory,
          manifest,
          include: root.include.filter((file) => ownerOf(file) === directory),
          members: root.members.filter((member) => isInside(directory, member)),
          workspaceRoot: isRoot ? undefined : root.directory,
        },
        options,
      );
      const own = isRoot ? undefined : await readConfig(directory, manifest, disk, codes);
      const promises = await readPromises(place, own ?? shared, !own, options);
      const reason = reasonToSkip(promises, place);
      if (reason) project.skipped.push({ directory, name: promises.name, reason });
      else project.packages.push(await withFiles(promises, place, options));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      project.faults.push(error.fault);
    }
  }
}

/** Applies `publishConfig`. A check of part of a package, as in an editor, stays among the files that are being written. */
function asPublished(place: Place, { disk, alone }: LoadOptions): Place {
  const { manifest, focus, include } = place;
  if (!manifest) return place;
  const own = publishedManifest(manifest, disk);
  const directory = alone || focus || include.length > 0 ? undefined : publishedDirectory(manifest);
  const built = directory && readJsonFile(`${directory}/package.json`, disk);
  if (!built) return { ...place, manifest: own };
  // The build writes that manifest, so a fix belongs in the one that it is made from.
  const isCopy = ['engines', 'peerDependencies'].every((field) =>
    isDeepStrictEqual(built.value[field], own.value[field]),
  );
  return { directory, manifest: built, promisedIn: isCopy ? own : built, include, members: [] };
}

function reasonToSkip({ manifest, floors }: Promises, { include, directory, members }: Place): string | undefined {
  const isPrivate = manifest?.value.private === true;
  // Without a name it cannot be published either.
  if ((!isPrivate && manifest?.value.name) || include.length > 0) return undefined;
  // An override is meant for the packages that make promises.
  const written = floors
    .flatMap(({ constraint }) => constraint ?? [])
    .filter(({ file, key }) => valueAt(file.value, key));
  // The browserslist of a workspace's root is there for the packages that it publishes.
  const declares = written.some(
    ({ notation, file }) => notation !== 'query' || (parentOf(file.path) === directory && members.length === 0),
  );
  return declares ? undefined : `${isPrivate ? 'private' : 'has no name'}, and declares no floor`;
}

async function loadTarball(archive: string, options: LoadOptions): Promise<Project> {
  const { unpackTarball } = await import('./packing/tarball.ts');
  const { directory, dispose } = await unpackTarball(archive);
  try {
    const manifest = readJsonFile(`${directory}/package.json`, options.disk);
    if (!manifest)
      throw new InputError({ file: archive, message: 'The archive has no package.json in its top folder.' });
    const place: Place = { directory, manifest, include: [], members: [], isArchive: true };
    const source = await readConfig(directory, manifest, options.disk, options.codes);
    const pkg = await withFiles(await readPromises(place, source, false, options), place, options);
    return { root: directory, archive, packages: [pkg], skipped: [], faults: [], dispose };
  } catch (error) {
    dispose();
    if (!(error instanceof InputError) || !error.fault.file || !isInside(directory, error.fault.file)) throw error;
    throw new InputError({ ...error.fault, file: `${archive}/${relativePath(directory, error.fault.file)}` });
  }
}

function withoutRules(written: ConfigSource['written'], codes: readonly string[]): ConfigSource['written'] {
  const severity = Object.entries(written.severity ?? {}).filter(([code]) => codes.includes(code));
  return { ...written, rules: [], severity: Object.fromEntries(severity) };
}

async function readPromises(
  { directory, manifest, promisedIn = manifest, workspaceRoot, isArchive }: Place,
  source: ConfigSource | undefined,
  isShared: boolean,
  { disk, sdk = {}, codes, customRules }: LoadOptions,
): Promise<Promises> {
  const refuses = source && (isArchive || customRules === false);
  const allowed = refuses ? { ...source, written: withoutRules(source.written, codes) } : source;
  const why = isArchive ? ': nothing in an archive is run' : ', as asked';
  const notes = refuses && source.written.rules?.length ? [`Custom rules were not loaded${why}.`] : [];
  const config = await resolveConfig(allowed, directory, disk);
  // Not every package of a workspace is written for the SDKs that its root configures.
  if (isShared) config.sdks = config.sdks.filter(({ floor }) => disk.isFile(floor.file));
  const name = typeof manifest?.value.name === 'string' ? manifest.value.name : undefined;
  const catalogs = await catalogEntries(manifest, directory, disk);
  const { browsers: query, ...ranges } = sdk;
  const browsers = browsersFloor({ directory, manifest, workspaceRoot, config, disk }, query);
  const floors = [...readFloors(promisedIn, config, ranges, disk, catalogs), ...(browsers ? [browsers] : [])];
  return { directory, name, manifest, config, floors, notes };
}

async function withFiles(promises: Promises, place: Place, { disk, parseTsconfig }: LoadOptions): Promise<Package> {
  const root = { ...place, config: promises.config, disk, parseTsconfig };
  const notes =
    promises.manifest && disk.isUtf16(promises.manifest.path)
      ? ['package.json is saved as UTF-16, which npm and Node.js refuse to read. Save it as UTF-8.']
      : [];
  for (const [peer, catalog] of catalogReferences(promises.manifest, 'peerDependencies')) {
    if (promises.floors.some(({ sdk }) => sdk === peer)) continue;
    notes.push(`The peer ${peer} is not checked: no catalog "${catalog}" of the workspace gives it a version range.`);
  }
  return { ...promises, root: { ...root, shipped: await readShipped(root) }, notes: [...notes, ...promises.notes] };
}

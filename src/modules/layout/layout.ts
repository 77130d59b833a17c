// Decides which files of a package a target checks, and how each comes to be loaded.
// It goes by manifests, tsconfigs and names, and never parses code.
import { basename, extname } from 'node:path';
import { filesBelow, type Shipped } from '../../project/packing/files.ts';
import type { Target } from '../../sdk/target.ts';
import { formatFault, InputError } from '../../text/input-error.ts';
import { foldersOf, isInside, relativePath } from '../../text/paths.ts';
import { subpathsOf } from '../conditions.ts';
import { Resolver } from '../resolver.ts';
import { browserEntryPoints, isBundledApplication, mayBeForPages, withBrowserMap } from './browser-entries.ts';
import { BuildFolders } from './build-folders.ts';
import { SOURCE_FOLDERS, TEST_FOLDER } from './conventions.ts';
import { entryPointsOf, exportPatterns, type EntryPoint } from './entry-points.ts';
import { formatReader, isDeclaration, isNodeScript, isTypeScript, languageOf } from '../file-kinds.ts';
import { exclusionTest } from './file-roles.ts';
import { reportMissing } from './missing.ts';
import { fieldsOf, type PackageRoot } from '../../project/package-root.ts';
import type { CodeFile, Entry, Exclusion, Layout } from './model.ts';
import { ownTree } from './own-tree.ts';
import { pageScriptsOf } from './page-scripts.ts';
import { buildOf, compiledFormat, findSources, otherBuild, type Source, type Sources } from './sources.ts';
import { readCompilations, type Compilation } from './tsconfigs.ts';

/** Which files of a package are checked, and how each comes to be loaded. */
export function readLayout(root: PackageRoot, target: Target): Layout {
  const pkg = { ...root, target };
  const { directory, config, disk, shipped } = pkg;
  let typeScript: Set<string> | undefined;
  const allTypeScript = (): Set<string> => (typeScript ??= typeScriptIn(pkg, shipped));
  const compilations = readCompilations(pkg, shipped, () => allTypeScript().size > 0);
  const known = new Set([...shipped.files, ...plannedOutputs(pkg, compilations, shipped)]);
  const named = target.isBundled ? browserEntryPoints(pkg, known) : entryPointsOf(pkg, known);
  for (const path of leftOutOfPackage(pkg, named)) known.add(path);
  const exclusionOf = exclusionTest(pkg, named, known);
  const points = named.filter(({ file, pattern }) => !pattern || overrules(pattern, exclusionOf(file)));
  const folders = new BuildFolders(pkg, compilations);
  const awaitsBuild =
    folders.named([...points.map(({ file }) => file), ...exportPatterns(pkg).map(({ path }) => path)]).length > 0;
  const sources = findSources(pkg, compilations, points, known, allTypeScript, awaitsBuild);

  const formatOf = formatReader(directory, disk, pkg.manifest);
  const isPresent = (path: string): boolean => shipped.files.has(path) || (known.has(path) && disk.isFile(path));
  const reachable = Object.keys(subpathsOf(fieldsOf(pkg).exports)).length > 0 ? 'private' : 'importable';
  const describe = (path: string, source = uncompiled(path, compilations)): CodeFile => {
    const runs = source?.output ?? (known.has(path) && !sources.byPath.has(path) ? path : undefined);
    const isBundled = source?.isBundlerEntry === true && target.checksUnreferencedFiles;
    const exclusion = runs ? exclusionOf(runs) : isBundled ? exclusionOf(outputLike(pkg, path)) : UNUSED_SOURCE;
    return {
      path,
      language: languageOf(path) ?? 'js',
      format: source ? compiledFormat(path, source, formatOf) : formatOf(path),
      role: exclusion ? 'foreign' : isBundled ? 'importable' : reachable,
      ...(exclusion && { exclusion }),
      ...(source && { build: source.build }),
    };
  };

  const files = new Map<string, CodeFile>();
  const entered = new Set(points.map(({ file }) => file));
  const isCode = (path: string): boolean =>
    languageOf(path) !== undefined || (entered.has(path) && isScript(path, points, pkg));
  const present = [...known].filter((path) => isCode(path) && isPresent(path));
  const accountable = [...new Set([...present, ...(awaitsBuild ? sourcesOfBuild(pkg, sources) : [])])].sort();
  for (const path of [...new Set([...present, ...sources.byPath.keys()])].sort()) {
    if (!config.ignores(path)) files.set(path, describe(path, sources.byPath.get(path)));
  }

  const entries = entriesOf(points, sources, files);
  for (const path of new Set([...pkg.include, ...focusedFiles(pkg, files)])) {
    // What ships is for browsers only if an entry point leads to it.
    if (target.isBundled && (files.has(path) || !mayBeForPages(pkg, path))) continue;
    const compilation = compilations.find((each) => each.sources.has(path) && isTypeScript(path));
    const file = files.get(path) ?? describe(path, compilation && { build: buildOf(compilation, path) });
    files.set(path, file);
    entries.push({ file: path, needs: [], unless: [], via: 'included' });
    if (compilation && file.build?.tsconfig === compilation.tsconfig) sources.used.add(compilation);
  }
  for (const { file } of entries) {
    const entry = files.get(file);
    if (entry?.role === 'foreign') files.set(file, { ...entry, role: reachable, exclusion: undefined });
  }

  if (target.isBundled) {
    const isBundled = isBundledApplication(pkg, points);
    for (const file of files.values()) if (isBundled || !known.has(file.path)) file.build ??= otherBuild();
  }

  const tree = ownTree(pkg, files, sources.byOutput, folders, describe);
  const report = reportMissing(pkg, points, sources, folders);
  reportTsconfigs(report, pkg, sources, shipped);
  return {
    target,
    files,
    entries,
    declarations: [...shipped.files].filter((path) => isDeclaration(path) && !config.ignores(path)).sort(),
    accountable,
    pageScripts: pageScriptsOf(pkg),
    unbuiltFolderOf: folders.unbuiltFolderOf,
    ...report,
    resolver: new Resolver(target, target.isBundled ? withBrowserMap(tree, pkg) : tree),
  };
}

const UNUSED_SOURCE: Exclusion = { evidence: 'manifest', reason: 'a source that no entry point imports' };

/**
 * Whether a pattern of `exports` is evidence enough that a file is loaded. `"./lib/*": "./lib/*"` only keeps deep imports
 * working, so there the name of a file still counts, and under `"./*": "./*"` that of its folder too.
 */
function overrules({ key, path }: { key: string; path: string }, exclusion: Exclusion | undefined): boolean {
  if (!exclusion) return true;
  if (exclusion.evidence === 'folder')
    return !/^\.\/\*?$/.test(path) && !(path.startsWith('./*') && TEST_FOLDER.test(basename(exclusion.folder ?? '')));
  return exclusion.evidence === 'name' && key !== path && /\.[cm]?js$/.test(path);
}

/** A primary entry point that the packer would leave out is published by some other means, with the folder that it is in. */
function leftOutOfPackage(pkg: PackageRoot, points: readonly EntryPoint[]): string[] {
  const { directory, shipped, disk } = pkg;
  return points
    .filter(
      ({ rank, file }) =>
        rank === 'primary' && isInside(directory, file) && !shipped.files.has(file) && disk.isFile(file),
    )
    .flatMap(({ file }) => {
      const [top] = foldersOf(relativePath(directory, file));
      return top === undefined ? [file] : [...filesBelow(`${directory}/${top}`, pkg)];
    });
}

/** A tsconfig often takes in scripts and tools' settings too, which no build publishes. */
function sourcesOfBuild({ directory }: PackageRoot, { byPath }: Sources): string[] {
  const isInSourceFolder = (path: string): boolean =>
    SOURCE_FOLDERS.some((name) => isInside(`${directory}/${name}`, path));
  return [...byPath].flatMap(([path, { output, isBundlerEntry }]) =>
    output || isBundlerEntry || isInSourceFolder(path) ? path : [],
  );
}

/** Conventions are about shipped files, so a source is judged by the name that its output may have. */
function outputLike({ directory }: PackageRoot, source: string): string {
  const path = relativePath(directory, source);
  return `${directory}/${path.replace(/^[^/]+\//, 'dist/').replace(/\.[cm]?tsx?$/, '.js')}`;
}

function typeScriptIn(pkg: PackageRoot, shipped: Shipped): Set<string> {
  const isLoose = !pkg.manifest && pkg.focus !== undefined;
  const all =
    pkg.isArchive || isLoose
      ? shipped.files
      : filesBelow(pkg.directory, pkg, (folder) => !basename(folder).startsWith('.'));
  return new Set([...all, ...pkg.include].filter(isTypeScript));
}

/** Outputs that are still to be built, and will ship then. */
function plannedOutputs(
  { disk, isArchive }: PackageRoot,
  compilations: readonly Compilation[],
  shipped: Shipped,
): string[] {
  if (isArchive) return [];
  return compilations
    .flatMap(({ outputs }) => [...outputs.values()])
    .filter((path) => !shipped.files.has(path) && shipped.wouldShip(path) && !disk.isFile(path));
}

/** TypeScript or JSX that ships with no output: whoever loads it brings a compiler. */
function uncompiled(path: string, compilations: readonly Compilation[]): Source | undefined {
  if ((languageOf(path) ?? 'js') === 'js') return undefined;
  return { build: { ...otherBuild(compilations.find(({ sources }) => sources.has(path))), shipsAsIs: true } };
}

function isScript(path: string, points: readonly EntryPoint[], { disk }: PackageRoot): boolean {
  const isRun = points.some(({ file, via }) => file === path && via !== 'exports');
  if (/\.(?:json|node|exe)$/.test(path) || !(isRun || extname(path) === '') || !isNodeScript(path, disk)) return false;
  // `exports` may also offer a text with no extension, such as a licence.
  return isRun || MODULE_CODE.test(disk.read(path) ?? '');
}

const MODULE_CODE = /^#!|\bmodule\.exports\b|\bexports\.\w+\s*=|\brequire\(['"]|^(?:import|export)\b.*[{*='"]/m;

function entriesOf(points: readonly EntryPoint[], sources: Sources, files: ReadonlyMap<string, CodeFile>): Entry[] {
  const entries = new Map<string, Entry>();
  const entered = new Set(points.map(({ file }) => file));
  for (const { file, needs, unless, via, rank, pattern, isForBrowsers } of points) {
    const path = sources.byOutput.get(file) ?? '';
    const source = sources.byPath.get(path);
    // A source has the options and the format of one output, so it does not stand in for the others.
    // What a bundler emits is unknown in any case, and until it has run the source is all there is.
    const isUnbuiltBundle = source?.build.compiler === 'other' && !files.has(file);
    const standsIn = source?.output === file || isUnbuiltBundle || !entered.has(source?.output ?? '');
    for (const each of standsIn ? [file, path] : [file]) {
      const entry = {
        file: each,
        needs,
        unless,
        via,
        ...(isForBrowsers && { isForBrowsers }),
        ...(rank === 'matched' && via === 'exports' && { isMatched: true }),
        ...(pattern && pattern.key !== pattern.path && { isMapped: true }),
      };
      if (files.has(each)) entries.set([each, via, needs, unless, entry.isMatched].join('|'), entry);
    }
  }
  return [...entries.values()];
}

/** What the user named is checked even if it does not ship. What does ship keeps the reach that it really has. */
function focusedFiles(pkg: PackageRoot, files: ReadonlyMap<string, CodeFile>): string[] {
  const { focus, disk, config } = pkg;
  if (!focus) return [];
  const isChecked = ({ path, role }: CodeFile): boolean =>
    role !== 'foreign' && (path === focus || isInside(focus, path));
  if ([...files.values()].some((file) => isChecked(file) || (file.path === focus && file.build))) return [];
  if (!disk.isFile(focus))
    return [...filesBelow(focus, pkg)].filter((path) => languageOf(path) && !config.ignores(path));
  if (isDeclaration(focus)) return [];
  if (languageOf(focus) || isNodeScript(focus, disk)) return [focus];
  throw new InputError({ file: focus, message: 'Not a file of code, a package or a .tgz archive.' });
}

/** Without its options a source can only be checked in part, which will do when its output is there to be checked. */
function reportTsconfigs(
  report: Pick<Layout, 'faults' | 'notes'>,
  pkg: PackageRoot,
  sources: Sources,
  shipped: Shipped,
): void {
  const built = new Set([...sources.byOutput].filter(([output]) => shipped.files.has(output)).map(([, path]) => path));
  const seen = new Set<string>();
  for (const { fault, sources: paths } of sources.used) {
    if (!fault || seen.has(formatFault(fault))) continue;
    seen.add(formatFault(fault));
    if (!pkg.isArchive && ![...paths].some((path) => built.has(path))) report.faults.push(fault);
    else {
      const place = formatFault({ ...fault, file: relativePath(pkg.directory, fault.file ?? '') });
      report.notes.push(`${place} Until then, syntax is checked in the built files only.`);
    }
  }
}

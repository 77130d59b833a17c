import { basename } from 'node:path';
import type { CompilerOptions } from 'typescript/sync';
import { filesBelow } from '../../project/packing/files.ts';
import { foldersOf, relativePath } from '../../text/paths.ts';
import { bundlerEntries } from './bundler-entries.ts';
import { SOURCE_FOLDERS, TEST_FILE, TEST_FOLDER } from './conventions.ts';
import type { EntryPoint } from './entry-points.ts';
import { isTypeScript } from '../file-kinds.ts';
import type { PackageRoot } from '../../project/package-root.ts';
import { likelySources } from './likely-sources.ts';
import type { Build, CodeFile } from './model.ts';
import type { Compilation } from './tsconfigs.ts';

/** A file that is compiled before it runs. */
export interface Source {
  build: Build;
  /** The shipped file that it becomes, or that it is the start of. */
  output?: string;
  /** A bundler starts from it, or may, and has not run yet. */
  isBundlerEntry?: boolean;
}

export interface Sources {
  byPath: Map<string, Source>;
  /** The source of each output that has one. */
  byOutput: Map<string, string>;
  /** The compilations that something shipped comes from. */
  used: Set<Compilation>;
  /** The build has not run, and every source that it will take in is among these. */
  standInForBuild?: boolean;
}

/** Pairs the shipped files, built or not, with their TypeScript sources. */
export function findSources(
  pkg: PackageRoot,
  compilations: readonly Compilation[],
  points: readonly EntryPoint[],
  known: ReadonlySet<string>,
  allTypeScript: () => ReadonlySet<string>,
  awaitsBuild: boolean,
): Sources {
  const sources: Sources = { byPath: new Map(), byOutput: new Map(), used: new Set() };
  const ranked = byRelevance(compilations, points);
  const named = new Set(points.map(({ file }) => file));
  for (const compilation of ranked) addEmitted(sources, pkg, compilation, named, known);

  // What is left comes from a bundler, if from anywhere. Only the names tell from where.
  const bundled = new Set<Compilation | undefined>();
  for (const point of points.toSorted((a, b) => a.needs.length - b.needs.length)) {
    if (sources.byOutput.has(point.file) || !/\.[cm]?js$/.test(point.file)) continue;
    const isBuilt = pkg.disk.isFile(point.file);
    if (isBuilt && compilations.length === 0) continue;
    const path = likelySources(pkg, point, isBuilt).find((candidate) => allTypeScript().has(candidate));
    const earlier = sources.byPath.get(path ?? '')?.output;
    // The source has another output, so this file is likely a wrapper around that.
    if (!path || (isBuilt && earlier)) continue;
    sources.byOutput.set(point.file, path);
    if (earlier && named.has(earlier)) continue;
    const compilation = ranked.find((each) => each.sources.has(path));
    sources.byPath.set(path, { build: otherBuild(compilation), output: point.file });
    bundled.add(compilation);
  }
  const isEmitted =
    sources.used.size > 0 && [...sources.used].every(({ isPlainTsc }) => isPlainTsc) && bundled.size === 0;
  // An entry that is TypeScript needs what it imports, whether or not that ships.
  const [typeScriptEntry] = points.filter(({ file }) => isTypeScript(file) && !sources.byPath.has(file));
  if (bundled.size === 0 && (typeScriptEntry || (awaitsBuild && !isEmitted))) {
    for (const path of allTypeScript()) {
      if (!sources.byPath.has(path) && !known.has(path) && !isTest(pkg, path))
        sources.byPath.set(path, { build: otherBuild(ranked.find((each) => each.sources.has(path))) });
    }
  }
  // A bundle holds only what its entry imports, so the other sources have no output until something leads to them.
  for (const compilation of bundled) {
    if (compilation) sources.used.add(compilation);
    for (const path of compilation?.sources ?? allTypeScript()) {
      const output = sources.byPath.get(path)?.output;
      const stays = output !== undefined && (named.has(output) || pkg.disk.isFile(output));
      if (!stays && isTypeScript(path) && !isTest(pkg, path))
        sources.byPath.set(path, { build: otherBuild(compilation) });
    }
  }
  if (awaitsBuild && !isEmitted) markBundlerEntries(sources, pkg, allTypeScript());
  return sources;
}

/** Where the bundler's entries cannot be told, every source counts as one. */
function markBundlerEntries(sources: Sources, pkg: PackageRoot, all: ReadonlySet<string>): void {
  const topOf = (path: string): string => foldersOf(relativePath(pkg.directory, path))[0] ?? '';
  const paired = new Set([...sources.byOutput.values()].map(topOf));
  const isInSourceFolder = (path: string): boolean => paired.has(topOf(path)) || SOURCE_FOLDERS.includes(topOf(path));
  const entries = bundlerEntries(pkg, all) ?? [...all].filter(isInSourceFolder);
  for (const path of entries.filter((each) => !isTest(pkg, each))) {
    const source = sources.byPath.get(path) ?? { build: otherBuild() };
    sources.byPath.set(path, { ...source, isBundlerEntry: true });
  }
  // Sources in JavaScript are not paired with outputs, so only the build shows what becomes of them.
  const hasScripts = SOURCE_FOLDERS.some((folder) =>
    [...filesBelow(`${pkg.directory}/${folder}`, pkg)].some((path) => /\.[cm]?jsx?$/.test(path) && !isTest(pkg, path)),
  );
  sources.standInForBuild = !hasScripts && [...sources.byPath.values()].some(({ isBundlerEntry }) => isBundlerEntry);
}

/** Adds the sources of a compilation, if any of its outputs ships. */
function addEmitted(
  { byPath, byOutput, used }: Sources,
  pkg: PackageRoot,
  compilation: Compilation,
  named: ReadonlySet<string>,
  known: ReadonlySet<string>,
): void {
  // Another tool need not put a file where the tsconfig says.
  const ships = (output: string): boolean =>
    named.has(output) || (known.has(output) && (compilation.isPlainTsc || pkg.disk.isFile(output)));
  const shipping = new Map([...compilation.outputs].filter(([, output]) => ships(output)));
  if (shipping.size === 0) return;
  used.add(compilation);
  for (const path of compilation.sources) {
    // JavaScript that ships runs as it is, unless it has to stand in for an output that is not built.
    const output = shipping.get(path);
    if (!isTypeScript(path) && known.has(path) && (!output || pkg.disk.isFile(output) || named.has(path))) continue;
    const earlier = byPath.get(path);
    if (output === undefined) {
      if (!earlier && !isTest(pkg, path)) byPath.set(path, { build: buildOf(compilation, path) });
    } else if (!byOutput.has(output)) {
      byOutput.set(output, path);
      if (!earlier?.output) byPath.set(path, { build: buildOf(compilation, path), output });
      else if (compilation.isPlainTsc) earlier.build.outputs.push(output);
    }
  }
}

/** How `path` is compiled under a tsconfig. */
export function buildOf(compilation: Compilation, path: string): Build {
  const { isPlainTsc, options, tsconfig, outputs } = compilation;
  const output = outputs.get(path);
  return isPlainTsc && output ? { compiler: 'tsc', options, tsconfig, outputs: [output] } : otherBuild(compilation);
}

export function otherBuild(compilation?: Compilation): Build {
  return { compiler: 'other', options: compilation?.options ?? {}, tsconfig: compilation?.tsconfig, outputs: [] };
}

/** What the output of a source runs as. Its own `import` statements do not tell, as compilers rewrite them. */
export function compiledFormat(
  path: string,
  { build, output }: Source,
  formatOf: (path: string) => CodeFile['format'],
): CodeFile['format'] {
  const declared = formatOf(output ?? path);
  if (build.compiler === 'other' || /\.[cm][jt]s$/.test(path)) return declared === 'module' ? 'module' : 'commonjs';
  const kind = moduleKindOf(build.options);
  if (kind === 'node') return formatOf(path) === 'module' ? 'module' : 'commonjs';
  if (kind === 'commonjs') return 'commonjs';
  // With no `module`, the default depends on the compiler's version, and the author has seen the output run.
  return kind === 'unset' && declared === 'undecided' ? 'commonjs' : kind === 'es' ? 'module' : declared;
}

/** By the numbers of the compiler's `ModuleKind`, which is not worth loading for this. */
function moduleKindOf({ module }: CompilerOptions): 'unset' | 'commonjs' | 'es' | 'node' {
  if (module === undefined) return 'unset';
  const kind = Number(module);
  if (kind < 5) return 'commonjs';
  return kind >= 100 && kind < 200 ? 'node' : 'es';
}

/** A source has one build, so of several the one that most releases load comes first. */
function byRelevance(compilations: readonly Compilation[], points: readonly EntryPoint[]): Compilation[] {
  const score = ({ outputs, isNamed }: Compilation): number => {
    const files = new Set(outputs.values());
    const entered = points.filter(({ file }) => files.has(file));
    const forAll = entered.some(({ needs, rank }) => rank !== 'matched' && !needs.includes('modules.esm'));
    return Number(forAll) * 4 + Number(entered.length > 0) * 2 + Number(isNamed);
  };
  return compilations
    .map((compilation) => ({ compilation, score: score(compilation) }))
    .sort((a, b) => b.score - a.score)
    .map(({ compilation }) => compilation);
}

function isTest({ directory }: PackageRoot, path: string): boolean {
  const folders = relativePath(directory, path).split('/').slice(0, -1);
  return TEST_FILE.test(basename(path)) || folders.some((folder) => TEST_FOLDER.test(folder));
}

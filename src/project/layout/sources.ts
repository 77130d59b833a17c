import { basename } from 'node:path';
import type { CompilerOptions } from 'typescript/sync';
import { relativePath, resolvePath } from '../../text/paths.ts';
import type { Build, CodeFile } from '../model.ts';
import { BUILD_FOLDER, SOURCE_FOLDERS, TEST_FILE, TEST_FOLDER } from './conventions.ts';
import type { EntryPoint } from './entry-points.ts';
import { isTypeScript } from './file-kinds.ts';
import type { Site } from './site.ts';
import type { Compilation } from './tsconfigs.ts';

/** A file that is compiled before it runs. */
export interface Source {
  build: Build;
  /** The shipped file that it becomes, or that it is the start of. */
  output?: string;
}

export interface Sources {
  byPath: Map<string, Source>;
  /** The source of each output that has one. */
  byOutput: Map<string, string>;
  /** The compilations that something shipped comes from. */
  used: Set<Compilation>;
}

/** Pairs the shipped files, built or not, with their TypeScript sources. */
export function findSources(
  site: Site,
  compilations: readonly Compilation[],
  points: readonly EntryPoint[],
  known: ReadonlySet<string>,
  allTypeScript: () => ReadonlySet<string>,
): Sources {
  const sources: Sources = { byPath: new Map(), byOutput: new Map(), used: new Set() };
  const ranked = byRelevance(compilations, points);
  const named = new Set(points.map(({ file }) => file));
  const ships = (output: string | undefined): output is string =>
    output !== undefined && (known.has(output) || named.has(output));

  for (const compilation of ranked) {
    if (![...compilation.outputs.values()].some(ships)) continue;
    sources.used.add(compilation);
    for (const path of compilation.sources) {
      const output = compilation.outputs.get(path);
      if (ships(output) && !sources.byOutput.has(output)) sources.byOutput.set(output, path);
      const source = sources.byPath.get(path);
      if (source?.output) {
        if (ships(output) && compilation.isPlainTsc && !source.build.outputs.includes(output))
          source.build.outputs.push(output);
      } else if (ships(output)) sources.byPath.set(path, { build: buildOf(compilation, path), output });
      else if (!source && !isTest(site, path)) sources.byPath.set(path, { build: buildOf(compilation, path) });
    }
  }

  // What is left comes from a bundler, if from anywhere. Only the names tell from where.
  for (const point of points.toSorted((a, b) => a.needs.length - b.needs.length)) {
    if (sources.byOutput.has(point.file) || !/\.[cm]?js$/.test(point.file)) continue;
    const isBuilt = site.disk.isFile(point.file);
    if (isBuilt && compilations.length === 0) continue;
    const path = likelySources(site, point, isBuilt).find((candidate) => allTypeScript().has(candidate));
    if (!path) continue;
    sources.byOutput.set(point.file, path);
    const compilation = ranked.find((each) => each.sources.has(path));
    const build = otherBuild(compilation);
    const earlier = sources.byPath.get(path);
    if (earlier?.output && named.has(earlier.output)) continue;
    sources.byPath.set(path, { build, output: point.file });
    if (compilation) sources.used.add(compilation);
    for (const other of compilation?.sources ?? allTypeScript()) {
      const stays = other === path || named.has(sources.byPath.get(other)?.output ?? '') || isTest(site, other);
      if (!stays && isTypeScript(other)) sources.byPath.set(other, { build });
    }
  }
  return sources;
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

function isTest({ directory }: Site, path: string): boolean {
  const folders = relativePath(directory, path).split('/').slice(0, -1);
  return TEST_FILE.test(basename(path)) || folders.some((folder) => TEST_FOLDER.test(folder));
}

/** `src/cli.ts` for `dist/cjs/cli.js`, and the like. */
function likelySources(site: Site, { file, rank, via }: EntryPoint, isBuilt: boolean): string[] {
  const segments = relativePath(site.directory, file)
    .replace(/(?:\.(?:cjs|esm?|node|min))?\.[cm]?js$/, '')
    .split('/');
  const isInBuildFolder = segments.length > 1 && BUILD_FOLDER.test(segments[0] ?? '');
  // A file that exists elsewhere is likely written by its author: bin/cli.js does not come from src/cli.ts.
  if (isBuilt && !isInBuildFolder && segments.length > 1) return [];
  const stems = [segments.join('/')];
  if (isInBuildFolder || !isBuilt) stems.push(segments.slice(1).join('/'));
  if (isInBuildFolder && /^(?:cjs|commonjs|esm?|mjs|node|src)$/.test(segments[1] ?? ''))
    stems.push(segments.slice(2).join('/'));
  if (!isBuilt && rank === 'primary' && via !== 'bin') stems.push('index', 'main');
  return stems
    .filter(Boolean)
    .flatMap((stem) =>
      [...SOURCE_FOLDERS, ...(isBuilt && isInBuildFolder ? [] : ['lib', '.'])].flatMap((folder) =>
        ['.ts', '.tsx', '.mts', '.cts', '/index.ts', '/index.tsx'].map((end) =>
          resolvePath(site.directory, folder, stem + end),
        ),
      ),
    );
}

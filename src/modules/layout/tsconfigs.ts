import { basename } from 'node:path';
import type { CompilerOptions, ParsedCommandLine } from 'typescript/sync';
import type { Shipped } from '../../project/packing/files.ts';
import type { Fault } from '../../text/input-error.ts';
import { Lines } from '../../text/lines.ts';
import { ancestorsOf, isInside, normalizePath, parentOf, relativePath, resolvePath } from '../../text/paths.ts';
import { syntaxFault } from '../../project/json-file.ts';
import { OTHER_COMPILER, SOURCE_FOLDERS } from './conventions.ts';
import { isTypeScript, languageOf } from '../file-kinds.ts';
import { buildCommands, type PackageRoot } from '../../project/package-root.ts';

/** One tsconfig, as far as it concerns the package. */
export interface Compilation {
  tsconfig: string;
  options: CompilerOptions;
  sources: ReadonlySet<string>;
  /** Where each source goes, if `options` say so. */
  outputs: ReadonlyMap<string, string>;
  /** Whether `options` are all that decides the output. */
  isPlainTsc: boolean;
  /** A build script names it. */
  isNamed: boolean;
  /** Why its options are not known in full. */
  fault?: Fault;
}

/** A base that is missing, unreadable or circular. Other errors are about options that the native compiler dropped. */
const BROKEN_BASE = new Set([5083, 6053, 18000]);
const NOT_FOR_PUBLISHING =
  /[.-](?:tests?|spec|e2e|eslint|lint|docs?|typedoc|jest|vitest|bench|examples?|scripts|dev)\./;
const JSX_PRESERVE = 1;

/** The package's TypeScript projects: those in its top and source folders, those that scripts name, and their references. */
export function readCompilations(pkg: PackageRoot, shipped: Shipped, hasSources: () => boolean): Compilation[] {
  const commands = buildCommands(pkg);
  const tsc = commands.filter(
    (command) => /\b(?:tsc|tsgo)\b/.test(command) && !/--noEmit|--emitDeclarationOnly/.test(command),
  );
  const named = new Map(tsc.flatMap((command) => tsconfigsNamedBy(command, pkg).map((path) => [path, command])));
  // Beside another tool, tsc may only check types, or its output may be rewritten.
  const isOtherwiseBuilt = commands.some((command) => OTHER_COMPILER.test(command));
  const paths = new Set([...named.keys(), ...tsconfigsByName(pkg)]);
  if (paths.size === 0 || !hasSources()) return [];

  const compilations: Compilation[] = [];
  for (const tsconfig of paths) {
    const parsed = pkg.parseTsconfig(tsconfig);
    for (const reference of parsed.projectReferences ?? []) {
      const path = tsconfigAt(reference.path, pkg);
      if (path && isOwn(path, pkg)) paths.add(path);
    }
    const { options } = parsed;
    const inputs: string[] = parsed.fileNames.filter(languageOf);
    // The compiler reads on past a syntax error, and does not report it here.
    const text = pkg.disk.read(tsconfig) ?? '';
    const fault = syntaxFault(tsconfig, text, 'jsonc') ?? baseFault(parsed, tsconfig, text);
    const isOverridden = /\s(?:--target|-t|--module|-m|--outDir)\b/.test(named.get(tsconfig) ?? '');
    const emits = !options.noEmit && !options.emitDeclarationOnly && !('outFile' in options);
    compilations.push({
      tsconfig,
      options,
      sources: new Set(inputs.filter((file) => isOwn(file, pkg))),
      outputs: emits ? outputsOf(inputs, options, tsconfig, pkg, shipped) : new Map(),
      isPlainTsc: emits && !fault && !isOtherwiseBuilt && !isOverridden,
      isNamed: named.has(tsconfig),
      fault,
    });
  }
  return compilations;
}

function isOwn(path: string, { directory, members }: PackageRoot): boolean {
  return isInside(directory, path) && !members.some((member) => isInside(member, path));
}

function tsconfigsByName({ directory, disk }: PackageRoot): string[] {
  const top = disk.list(directory);
  const folders = SOURCE_FOLDERS.filter((name) => top.directories.includes(name)).map((name) =>
    resolvePath(directory, name),
  );
  return [directory, ...folders].flatMap((folder) => {
    const { files, links } = folder === directory ? top : disk.list(folder);
    return [...files, ...links]
      .filter((name) => /^tsconfig(?:[.-].+)?\.json$/.test(name) && !NOT_FOR_PUBLISHING.test(name))
      .sort(
        (a, b) => Number(b.includes('build')) - Number(a.includes('build')) || a.length - b.length || (a < b ? -1 : 1),
      )
      .map((name) => resolvePath(folder, name))
      .filter((path) => disk.isFile(path));
  });
}

function tsconfigsNamedBy(command: string, pkg: PackageRoot): string[] {
  const words = command
    .replaceAll(/["']/g, '')
    .trim()
    .split(/[\s=]+/);
  const flag = words.findIndex((word) => /^(?:-p|--project|-b|--build)$/.test(word));
  const given = flag < 0 ? [] : words.slice(flag + 1).filter((word) => !word.startsWith('-'));
  return (given.length > 0 ? given : ['.'])
    .flatMap((word) => tsconfigAt(resolvePath(pkg.directory, word), pkg) ?? [])
    .filter((path) => isOwn(path, pkg));
}

function tsconfigAt(path: string, { disk }: PackageRoot): string | undefined {
  const file = path.endsWith('.json') ? path : `${path}/tsconfig.json`;
  return disk.isFile(file) ? resolvePath(normalizePath(parentOf(file)), basename(file)) : undefined;
}

function baseFault({ errors }: ParsedCommandLine, tsconfig: string, written: string): Fault | undefined {
  const error = errors.find(({ code }) => BROKEN_BASE.has(code));
  if (!error) return undefined;
  const { fileName, startPosition: start, text } = error;
  const message = `The base of this tsconfig cannot be read: ${text.replace(/\.?$/, '.')} Install the dependencies, or mend "extends".`;
  if (fileName && start) return { file: fileName, line: start.line + 1, column: start.character + 1, message };
  const key = /"extends"\s*:\s*/.exec(written);
  return { file: tsconfig, ...(key && new Lines(written).positionAt(key.index + key[0].length)), message };
}

function outputsOf(
  inputs: string[],
  options: CompilerOptions,
  tsconfig: string,
  pkg: PackageRoot,
  shipped: Shipped,
): Map<string, string> {
  const { outDir, rootDir, composite, jsx } = options;
  const rename = (file: string): string =>
    file.replace(/\.[jt]sx$/, Number(jsx) === JSX_PRESERVE ? '.jsx' : '.js').replace(/\.([cm]?)ts$/, '.$1js');
  const isMentioned = (file: string): boolean =>
    pkg.manifest?.text.includes(relativePath(pkg.directory, file)) ?? false;
  const evidence = (outputs: Map<string, string>): number =>
    [...outputs.values()].filter((file) => shipped.files.has(file) || isMentioned(file)).length;
  if (!outDir) {
    const beside = new Map(inputs.filter(isTypeScript).map((file) => [file, rename(file)]));
    // A manifest that names the sources, and no output, publishes them as they are.
    return evidence(beside) === 0 && [...beside.keys()].some(isMentioned) ? new Map() : beside;
  }
  const sources = inputs.filter((file) => !isInside(outDir, file));
  const from = (root: string): Map<string, string> =>
    new Map(sources.map((file) => [file, resolvePath(outDir, rename(relativePath(root, file)))]));
  if (rootDir || composite) return from(rootDir ?? parentOf(tsconfig));

  // The default root is the sources' common folder before TypeScript 6, and the tsconfig's folder from then on.
  const common = ancestorsOf(parentOf(sources[0] ?? tsconfig)).find((folder) =>
    sources.every((file) => isInside(folder, file)),
  );
  const [older, newer] = [from(common ?? parentOf(tsconfig)), from(parentOf(tsconfig))];
  return evidence(newer) > evidence(older) ? newer : older;
}

import type { Node, SourceFile } from 'typescript/ast';
import { SymbolFlags, type Program, type Symbol as TypeSymbol } from 'typescript/sync';
import { is, K } from '../analysis/syntax/kinds.ts';
import { nameOf } from '../analysis/syntax/nodes.ts';
import type { Compiler } from '../compiler/compiler.ts';
import type { Disk } from '../project/index.ts';
import { formatVersion, makeVersion, versionParts, type Version } from '../versions/index.ts';
import { Declarations } from './declarations.ts';
import type { InstalledTypings } from './installed-typings.ts';
import { routesFrom } from './routes.ts';
import { readSurface, type Surface } from './surface.ts';

/** The part of an SDK that some code may use. */
export interface Interest {
  /** The folder that the code imports from. */
  directory: string;
  specifiers: readonly string[];
  mentions(name: string): boolean;
}

/** Reads the tags of the modules that are asked for, as the compiler resolves them. */
export function readTags(typings: InstalledTypings, interest: Interest, compiler: Compiler, disk: Disk): Surface {
  const { module, file, since } = typings;
  const specifiers = [...new Set([module, ...interest.specifiers])];
  const importer = {
    path: `${interest.directory}/sdkcheck-typings.d.ts`,
    text: specifiers.map((specifier, i) => `import * as m${i} from ${JSON.stringify(specifier)};`).join('\n'),
    onDisk: false,
  };
  const roots = [importer, ...(file === undefined ? [] : [{ path: file, text: '', onDisk: true }])];
  const overlay = Object.entries(disk.overlay).map(([path, text]) => ({ path, text, onDisk: false }));
  return compiler.withDeclarations(roots, overlay, (program) => {
    const { checker } = program.getProject();
    const declares = declaredIn(typings);
    const declarations = new Declarations(checker, declares);
    const imports = program.getSourceFile(importer.path)?.statements ?? [];
    const symbols = checker.getSymbolAtLocation(
      imports.flatMap((each) => (is(each, K.ImportDeclaration) ? [each.moduleSpecifier] : [])),
    );
    if (file !== undefined) symbols[0] = checker.getSymbolOfSourceFile(file) ?? symbols[0];
    const modules = new Map<string, TypeSymbol>();
    for (const [i, symbol] of symbols.entries()) {
      if (symbol?.declarations.some(({ path }) => declares(path))) modules.set(specifiers[i] as string, symbol);
    }
    const reading = { declarations, since, isDated: typings.versions.size > 0, mentions: interest.mentions };
    const entries = file === undefined ? [...modules.values()].flatMap((each) => declarations.of(each)) : [];
    const files = [...entries.map((each) => each.getSourceFile()), ...(file ? [program.getSourceFile(file)] : [])];
    const globals = globalsOf(files, program).filter(
      (symbol) => interest.mentions(symbol.name) && symbol.declarations.every(({ path }) => declares(path)),
    );
    return readSurface(module, routesFrom(modules, globals, reading), reading);
  });
}

/** Whether a path, which the compiler may have put in lower case, is that of a file of the typings. */
export function declaredIn({ directory, file }: InstalledTypings): (path: string) => boolean {
  const folder = `${directory.toLowerCase()}/`;
  return (path) => {
    const lower = path.toLowerCase();
    if (!lower.startsWith(folder) || lower.includes('/node_modules/', folder.length - 1)) return false;
    // A file that the configuration names may lie among the package's own sources.
    return lower === file?.toLowerCase() || /\.d\.[cm]?ts$/.test(lower);
  };
}

/** The values that a host gives to scripts: those of `declare global`, and of a file that is no module. */
function globalsOf(files: readonly (SourceFile | undefined)[], program: Program): TypeSymbol[] {
  const statements = [...new Set(files)].flatMap((file) => {
    if (!file?.externalModuleIndicator) return [...(file?.statements ?? [])];
    return file.statements.flatMap((each) =>
      is(each, K.ModuleDeclaration) &&
      is(each.name, K.Identifier) &&
      each.name.text === 'global' &&
      is(each.body, K.ModuleBlock)
        ? [...each.body.statements]
        : [],
    );
  });
  const names = statements
    .flatMap((each): Node[] => (is(each, K.VariableStatement) ? [...each.declarationList.declarations] : [each]))
    .flatMap((each) => nameOf(each) ?? [])
    .filter(({ kind }) => kind === K.Identifier);
  const symbols = names.length > 0 ? program.getProject().checker.getSymbolAtLocation(names) : [];
  return [...new Set(symbols)].flatMap((symbol) => (symbol && symbol.flags & SymbolFlags.Value ? [symbol] : []));
}

/** How far the grid counts up to a version. Beyond that a number is a year or a build, and stands alone. */
const LONGEST_RUN = 200;

/**
 * The versions on which a version test is tried where no list of releases is known: each that a tag names or that is
 * installed, and the majors, minors and patches that lead up to it.
 */
export function releaseGrid({ versions, version }: InstalledTypings): string[] {
  const grid = new Set<Version>();
  const run = (last: number, make: (part: number) => Version): void => {
    for (let part = last > LONGEST_RUN ? last : 0; part <= last + 1; part++) grid.add(make(part));
  };
  for (const known of [...versions, version ?? 0]) {
    const [major, minor, patch] = versionParts(known);
    run(major, (part) => makeVersion(part));
    run(minor, (part) => makeVersion(major, part));
    run(patch, (part) => makeVersion(major, minor, part));
  }
  return [...grid].sort((a, b) => a - b).map(formatVersion);
}

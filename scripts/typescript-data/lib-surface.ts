import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ts } from 'ts-morph';
import type { Release } from './releases.ts';

/** The global declarations of some files, by dotted name. */
export interface Surface {
  types: Map<string, GlobalType>;
  values: Map<string, GlobalValue>;
}

export interface GlobalType {
  /** How many type arguments a reference may have. */
  arities: Set<number>;
  members: Set<string>;
  bases: string[];
}

export interface GlobalValue {
  /** The name of its type. If it has none, `members` are those of its object type. */
  type?: string;
  members: Set<string>;
}

/** What a consumer has with the default libraries of the newest target: ECMAScript and the DOM. */
export function defaultSurface({ libFolder }: Release): Surface {
  return surfaceOfLibs(libFolder, ['esnext.full']);
}

/** What a consumer has who picks the libraries of a worker. */
export function workerSurface({ libFolder }: Release): Surface {
  return surfaceOfLibs(libFolder, ['webworker', 'webworker.iterable', 'webworker.asynciterable']);
}

/** The globals that a package of typings declares, in its top folder and in `subfolders`. */
export function packageSurface(folder: string, subfolders: readonly string[]): Surface {
  const surface: Surface = { types: new Map(), values: new Map() };
  for (const each of ['.', ...subfolders]) {
    for (const name of readdirSync(join(folder, each)).filter((file) => file.endsWith('.d.ts'))) {
      const file = parse(join(folder, each, name));
      addStatements(surface, file.statements, ts.isExternalModule(file) ? undefined : '');
    }
  }
  return surface;
}

/** The names that `/// <reference lib>` accepts. Some have no file of their own, so the compiler is asked. */
export function libNames(release: Release): string[] {
  const listed = /must be: (.*)/.exec(release.tsc(['--lib', 'none'], tmpdir()))?.[1];
  if (!listed) throw new Error(`tsc ${release.version} does not list its libraries`);
  return listed.match(/(?<=')[\w.]+(?=')/g) ?? [];
}

/** The members of a type, with those that it inherits. */
export function allMembers(surface: Surface, name: string): string[] {
  const type = surface.types.get(name);
  return type ? [...type.members, ...type.bases.flatMap((base) => allMembers(surface, base))] : [];
}

function surfaceOfLibs(folder: string, roots: readonly string[]): Surface {
  const surface: Surface = { types: new Map(), values: new Map() };
  const names = new Set(roots.filter((name) => existsSync(join(folder, `lib.${name}.d.ts`))));
  for (const name of names) {
    const file = parse(join(folder, `lib.${name}.d.ts`));
    for (const { fileName } of file.libReferenceDirectives) names.add(fileName.toLowerCase());
    addStatements(surface, file.statements, ts.isExternalModule(file) ? undefined : '');
  }
  return surface;
}

function parse(path: string): ts.SourceFile {
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  return ts.createSourceFile(path, readFileSync(path, 'utf8'), options);
}

/** `prefix` is the namespace around the statements, or `undefined` inside a module, where nothing is global. */
function addStatements(surface: Surface, statements: readonly ts.Statement[], prefix: string | undefined): void {
  const valueAt = (name: string): GlobalValue => {
    const value = surface.values.get(prefix + name) ?? { members: new Set() };
    surface.values.set(prefix + name, value);
    return value;
  };
  for (const statement of statements) {
    if (ts.isModuleDeclaration(statement)) {
      const { name, body, flags } = statement;
      const isNamespace = prefix !== undefined && ts.isIdentifier(name);
      const inner = flags & ts.NodeFlags.GlobalAugmentation ? '' : isNamespace ? `${prefix}${name.text}.` : undefined;
      if (inner) valueAt(name.text);
      if (body && ts.isModuleBlock(body)) addStatements(surface, body.statements, inner);
    } else if (prefix === undefined) {
      continue;
    } else if (ts.isVariableStatement(statement)) {
      for (const { name, type } of statement.declarationList.declarations) {
        if (!ts.isIdentifier(name)) continue;
        const value = valueAt(name.text);
        if (type && ts.isTypeLiteralNode(type)) addMembers(value.members, type.members);
        const named = type && ts.isIntersectionTypeNode(type) ? type.types[0] : type;
        if (named && ts.isTypeReferenceNode(named) && ts.isIdentifier(named.typeName))
          value.type = prefix + named.typeName.text;
      }
    } else if (ts.isFunctionDeclaration(statement) && statement.name) {
      valueAt(statement.name.text);
    } else if (ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement)) {
      addType(surface, prefix, statement);
    } else if (ts.isClassDeclaration(statement) && statement.name) {
      valueAt(statement.name.text);
      addType(surface, prefix, statement);
    }
  }
}

function addType(
  { types }: Surface,
  prefix: string,
  declaration: ts.InterfaceDeclaration | ts.TypeAliasDeclaration | ts.ClassDeclaration,
): void {
  const name = prefix + (declaration.name?.text ?? '');
  const type: GlobalType = types.get(name) ?? { arities: new Set(), members: new Set(), bases: [] };
  types.set(name, type);
  const parameters = [...(declaration.typeParameters ?? [])];
  const required = parameters.filter((parameter) => !parameter.default).length;
  for (let count = required; count <= parameters.length; count++) type.arities.add(count);

  if (ts.isTypeAliasDeclaration(declaration)) {
    const aliased = declaration.type;
    if (ts.isTypeLiteralNode(aliased)) addMembers(type.members, aliased.members);
    if (ts.isTypeReferenceNode(aliased) && ts.isIdentifier(aliased.typeName))
      type.bases.push(prefix + aliased.typeName.text);
    return;
  }
  addMembers(type.members, declaration.members);
  for (const { expression } of declaration.heritageClauses?.flatMap((clause) => [...clause.types]) ?? []) {
    if (ts.isIdentifier(expression)) type.bases.push(prefix + expression.text);
  }
}

function addMembers(members: Set<string>, declarations: readonly ts.NamedDeclaration[]): void {
  for (const { name } of declarations) {
    if (name && (ts.isIdentifier(name) || ts.isStringLiteral(name))) members.add(name.text);
  }
}

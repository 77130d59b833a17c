import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { Project, ts } from 'ts-morph';
import { makeVersion, ReleaseSet } from '../../src/versions/index.ts';
import type { Claim } from './claim.ts';
import { since } from './timeline.ts';

const require = createRequire(import.meta.url);

/** The declarations of `@types/node` and of TypeScript's ES libraries. */
export class Typings {
  readonly checker: ts.TypeChecker;
  readonly files: readonly ts.SourceFile[];
  /** By name without the prefix. */
  readonly modules: ReadonlyMap<string, ts.Symbol>;

  /** The major that `@types/node` describes, and all later. */
  readonly described: ReleaseSet;

  constructor() {
    const { version } = require('@types/node/package.json') as { version: string };
    this.described = ReleaseSet.between(makeVersion(parseInt(version)));
    // The libraries are those of the compiler that runs checks, which are newer than ts-morph's own.
    const compiler = createRequire(require.resolve('typescript/package.json'));
    const libraries = join(
      dirname(compiler.resolve(`@typescript/typescript-${process.platform}-${process.arch}/package.json`)),
      'lib',
    );
    const project = new Project({
      compilerOptions: { noLib: true, strict: true, types: [], target: ts.ScriptTarget.ESNext },
    });
    for (const name of readdirSync(libraries).sort()) {
      if (/^lib\.(es|decorators)/.test(name) && !name.includes('.full.'))
        project.addSourceFileAtPath(join(libraries, name));
    }
    project.addSourceFileAtPath(join(dirname(require.resolve('@types/node/package.json')), 'index.d.ts'));
    const program = project.getProgram().compilerObject;
    this.checker = program.getTypeChecker();
    this.files = program.getSourceFiles();
    this.modules = new Map(
      this.checker
        .getAmbientModules()
        .filter(({ name }) => name.startsWith('"node:'))
        .map((symbol) => [symbol.name.slice('"node:'.length, -1), symbol]),
    );
  }

  global(name: string, meaning: ts.SymbolFlags = ts.SymbolFlags.Value): ts.Symbol | undefined {
    return this.checker.resolveName(name, undefined, meaning, false);
  }

  /** The type of a value; for a module, of what `require` returns. */
  typeOf(symbol: ts.Symbol): ts.Type {
    const exported = symbol.exports?.get(ts.InternalSymbolName.ExportEquals) ?? symbol;
    return this.checker.getNonNullableType(this.checker.getTypeOfSymbol(this.#resolved(exported)));
  }

  /** The public members of a type, by the names that the changelog gives them. */
  members(type: ts.Type | undefined): Map<string, ts.Symbol> {
    const members = new Map<string, ts.Symbol>();
    for (const symbol of type ? this.checker.getPropertiesOfType(type) : []) {
      const [declaration] = symbol.declarations ?? [];
      const name =
        symbol.name.startsWith('__@') && declaration ? ts.getNameOfDeclaration(declaration)?.getText() : symbol.name;
      if (name && /^([a-z$][\w$]*|\[Symbol\.\w+\])$/i.test(name) && name !== 'prototype') {
        members.set(name, this.#resolved(symbol));
      }
    }
    return members;
  }

  /** The type of the instances of a class, from the type of its value or else from its API path. */
  instanceType(id: string, value: ts.Type | undefined): ts.Type | undefined {
    const path = id.split('.');
    const name = path.pop() ?? '';
    const scope = this.modules.get(path.join('/')) ?? this.global(path[0] ?? '', ts.SymbolFlags.Namespace);
    const named = path.length > 0 ? this.#exported(scope, name) : this.global(name, ts.SymbolFlags.Type);
    // `Timeout` and the like are declared apart from their module.
    const symbol = named ?? (scope && this.#exported(this.global('NodeJS', ts.SymbolFlags.Namespace), name));
    const declared = symbol && this.checker.getDeclaredTypeOfSymbol(symbol);
    return declared?.isClassOrInterface() ? declared : value?.getConstructSignatures()[0]?.getReturnType();
  }

  #exported(scope: ts.Symbol | undefined, name: string): ts.Symbol | undefined {
    const symbol = scope && this.checker.getExportsOfModule(scope).find((member) => member.name === name);
    const resolved = symbol && this.#resolved(symbol);
    return resolved && resolved.flags & ts.SymbolFlags.Type ? resolved : undefined;
  }

  #resolved(symbol: ts.Symbol): ts.Symbol {
    return symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  isOptional(symbol: ts.Symbol): boolean {
    return this.admits(symbol, ts.TypeFlags.Undefined);
  }

  admits(symbol: ts.Symbol, kind: ts.TypeFlags): boolean {
    const type = this.checker.getTypeOfSymbol(this.#resolved(symbol));
    return type.isUnion() && type.types.some(({ flags }) => flags & kind);
  }
}

/** The typings of `fetch` bring in all of undici's, which speak of that package and not of Node.js. */
export function isThirdParty(node: ts.Node): boolean {
  return node.getSourceFile().fileName.includes('undici-types');
}

export function isStandard(symbol: ts.Symbol): boolean {
  return symbol.declarations?.every((node) => /[\\/]lib\.[\w.]+$/.test(node.getSourceFile().fileName)) ?? false;
}

/** What the tags of a declaration say. Of overloads, the oldest dates it, and a status counts only if all have it. */
export function tagClaim(symbol: ts.Symbol): Claim {
  const all = symbol.declarations ?? [];
  const values = all.filter((node) => !ts.isModuleDeclaration(node) && !ts.isInterfaceDeclaration(node));
  const declarations = values.length > 0 ? values : all;
  const tagged = (name: string): string[] =>
    declarations.flatMap((node) => {
      const tag = ts.getJSDocTags(node).find(({ tagName }) => tagName.text === name);
      return tag ? [ts.getTextOfJSDocComment(tag.comment) ?? ''] : [];
    });
  const status = (name: string): ReleaseSet | undefined => {
    const texts = tagged(name);
    if (texts.length === 0 || texts.length < declarations.length || declarations.some(isThirdParty)) return undefined;
    return since(/^since:? [v\d., ]+/i.exec(texts[0] ?? '')?.[0] ?? '') ?? ReleaseSet.all;
  };
  const dates = tagged('since').flatMap((text) => since(text) ?? []);
  return {
    source: dates.length > 0 ? 'tag' : 'typings',
    since: dates.length > 0 ? dates.reduce((a, b) => a.union(b)) : undefined,
    deprecated: status('deprecated'),
    experimental: status('experimental'),
  };
}

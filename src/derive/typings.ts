import { posix } from 'node:path';
import { Project, ts } from 'ts-morph';
import { typingsEntries } from '../modules/declaration-entries.ts';
import { readManifest } from './package-folder.ts';

const { SymbolFlags: Flags } = ts;
const PROMISES = new Set(['Promise', 'PromiseLike', 'Thenable']);
const COMPILER_OPTIONS: ts.CompilerOptions = {
  lib: ['lib.es2022.d.ts'],
  types: [],
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
};

/** Loads the typings of package `name` from one folder after another. The standard library is parsed only once. */
export function typingsOpener(name: string): (folder: string) => Typings {
  const project = new Project({ compilerOptions: COMPILER_OPTIONS });
  project.createSourceFile('/empty.ts');
  const files = project.getProgram().compilerObject.getSourceFiles();
  const library = new Map(files.filter(isLibrary).map((file) => [file.fileName, file]));
  const libraryFolder = posix.dirname(files.find(isLibrary)?.fileName ?? '');
  const host: ts.CompilerHost = {
    ...ts.createCompilerHost(COMPILER_OPTIONS),
    getDefaultLibLocation: () => libraryFolder,
    getSourceFile(path, options) {
      const text = library.has(path) ? undefined : ts.sys.readFile(path);
      return text === undefined ? library.get(path) : ts.createSourceFile(path, text, options);
    },
  };
  return (folder) => openTypings(name, folder, host);
}

function isLibrary({ fileName }: ts.SourceFile): boolean {
  return /\/typescript\/lib\/lib\.[\w.]+$/.test(fileName);
}

function openTypings(name: string, folder: string, host: ts.CompilerHost): Typings {
  const entries = typingsEntries(folder);
  const program = ts.createProgram([...entries.values()], COMPILER_OPTIONS, host);
  const checker = program.getTypeChecker();
  const modules = new Map<string, ts.Symbol>();
  for (const [subpath, file] of entries) {
    const source = program.getSourceFile(file);
    const module = source && checker.getSymbolAtLocation(source);
    if (module) modules.set(name + subpath.slice(1), module);
  }
  for (const module of checker.getAmbientModules()) {
    const specifier = module.name.slice(1, -1);
    if (`${specifier}/`.startsWith(`${name}/`) && !specifier.includes('*')) modules.set(specifier, module);
  }
  return new Typings(program, modules, readManifest(folder).type === 'module');
}

/** The compiler's view of one release, and the one API path by which each exported symbol is known. */
export class Typings {
  readonly checker: ts.TypeChecker;
  readonly modules: ReadonlyMap<string, ts.Symbol>;
  readonly esm: boolean;
  readonly #ids = new Map<ts.Symbol, string>();
  readonly #mentions = new Map<ts.Node, string[]>();

  constructor(program: ts.Program, modules: ReadonlyMap<string, ts.Symbol>, esm: boolean) {
    this.checker = program.getTypeChecker();
    this.modules = modules;
    this.esm = esm;
    this.#nameExports();
  }

  /** Breadth first, and under a symbol's own name first, so that the plainest path wins. */
  #nameExports(): void {
    const owners = [...this.modules];
    for (const [owner, container] of owners) {
      const exported = this.checker.getExportsOfModule(container).map((it) => [it.name, this.resolve(it)] as const);
      exported.sort(([a, x], [b, y]) => Number(a !== x.name) - Number(b !== y.name));
      for (const [name, symbol] of exported) {
        if (this.#ids.has(symbol) || symbol.flags & Flags.ClassMember || !symbol.declarations) continue;
        this.#ids.set(symbol, `${owner}.${name}`);
        if (symbol.flags & Flags.Module) owners.push([`${owner}.${name}`, symbol]);
      }
      const assigned = this.assignedExport(container);
      if (assigned && !this.#ids.has(assigned)) this.#ids.set(assigned, owner);
    }
  }

  idOf(symbol: ts.Symbol): string | undefined {
    return this.#ids.get(symbol);
  }

  /** An export from a package that is not at hand resolves to a value of unknown type. */
  resolve(symbol: ts.Symbol): ts.Symbol {
    return symbol.flags & Flags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  /** The `x` of `export = x`. */
  assignedExport(module: ts.Symbol): ts.Symbol | undefined {
    const assigned = module.exports?.get(ts.InternalSymbolName.ExportEquals);
    return assigned && this.resolve(assigned);
  }

  /** Whether the language declares it, and not a package. */
  isStandard({ declarations = [] }: ts.Symbol): boolean {
    return declarations.some((node) => isLibrary(node.getSourceFile()));
  }

  /** The path of a member on the class or interface whose body declares it. */
  declaredAs(member: ts.Symbol, separator: string): string | undefined {
    const body = member.declarations?.[0]?.parent;
    if (!body || !(ts.isClassDeclaration(body) || ts.isInterfaceDeclaration(body)) || !body.name) return undefined;
    const owner = this.#idAt(body.name);
    return owner && owner + separator + member.name;
  }

  /** The one class or interface of the package that all `types` are, apart from `undefined` and `null`. */
  soleName(types: readonly (ts.Type | undefined)[]): string | undefined {
    const names = new Set(types.map((type) => type && this.#nameOf(this.checker.getNonNullableType(type))));
    return names.size === 1 ? [...names][0] : undefined;
  }

  #nameOf(type: ts.Type): string | undefined {
    const parts = type.isIntersection() && !type.aliasSymbol ? type.types : [type];
    const names = parts.flatMap(({ symbol, aliasSymbol, flags }) => {
      if (!(flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return [];
      const named = symbol?.flags & (Flags.Class | Flags.Interface) ? symbol : aliasSymbol;
      return (named && this.idOf(named)) ?? [];
    });
    // `typeof SomeClass` has the symbol of the class, but is no instance of it.
    return names.length === 1 && type.getConstructSignatures().length === 0 ? names[0] : undefined;
  }

  promised(type: ts.Type): ts.Type | undefined {
    const promise = this.checker.getNonNullableType(type);
    if (!PROMISES.has(promise.symbol?.name)) return undefined;
    return this.checker.getTypeArguments(promise as ts.TypeReference)[0];
  }

  /** The exported types that the declarations of `symbol` name, leaving those of its members to them. */
  mentions({ declarations = [] }: ts.Symbol): string[] {
    return declarations.flatMap((node) => this.#mentions.get(node) ?? this.#readMentions(node));
  }

  #readMentions(declaration: ts.Node): string[] {
    const ids: string[] = [];
    const visit = (node: ts.Node): void => {
      const id = ts.isTypeReferenceNode(node)
        ? this.#idAt(node.typeName)
        : ts.isExpressionWithTypeArguments(node) && this.#idAt(node.expression);
      if (id) ids.push(id);
      node.forEachChild(visit);
    };
    if (ts.isClassLike(declaration) || ts.isInterfaceDeclaration(declaration))
      declaration.heritageClauses?.forEach(visit);
    else if (!ts.isModuleDeclaration(declaration) && !ts.isSourceFile(declaration)) visit(declaration);
    this.#mentions.set(declaration, ids);
    return ids;
  }

  /** The bases that come from typings which are not at hand, such as those of Node.js or the DOM. */
  unresolvedBases({ declarations = [] }: ts.Symbol): string | undefined {
    const bases = declarations
      .flatMap((node) => (ts.isClassLike(node) || ts.isInterfaceDeclaration(node) ? (node.heritageClauses ?? []) : []))
      .flatMap((clause) => (clause.token === ts.SyntaxKind.ExtendsKeyword ? clause.types : []))
      .filter((base) => this.checker.getTypeAtLocation(base).flags & ts.TypeFlags.Any);
    return bases.map((base) => base.expression.getText()).join() || undefined;
  }

  /** Likewise the targets of `export *`. */
  unresolvedExports(module: ts.Symbol): string | undefined {
    const targets = (module.exports?.get(ts.InternalSymbolName.ExportStar)?.declarations ?? [])
      .flatMap((node) => (node as ts.ExportDeclaration).moduleSpecifier ?? [])
      .filter((target) => !this.checker.getSymbolAtLocation(target));
    return targets.map((target) => target.getText()).join() || undefined;
  }

  #idAt(name: ts.Node): string | undefined {
    const symbol = this.checker.getSymbolAtLocation(name);
    return symbol && this.idOf(this.resolve(symbol));
  }
}

import type { Compiler, SourceText } from '../compiler/compiler.ts';
import type { FileTree } from '../modules/file-tree.ts';
import type { Layout } from '../modules/layout/model.ts';
import { formatReader, isDeclaration, isTypeScript } from '../modules/file-kinds.ts';
import type { Disk, Package } from '../project/index.ts';
import { readJsonFileIfSound } from '../project/json-file.ts';
import { declarationsChangelog } from '../sdk/typescript/index.ts';
import type { Fault } from '../text/input-error.ts';
import { parentOf, resolvePath } from '../text/paths.ts';
import { ReleaseSet } from '../versions/index.ts';
import { DeclarationFile } from './declaration-file.ts';
import type { Emitted, Emitter } from './emit.ts';
import { requestsIn, type Request } from './requests.ts';
import { entryFor, typesEntries, type TypesEntry } from './routes/entries.ts';
import { candidatesFor, TypesResolver, within, type Route } from './routes/resolver.ts';
import { declarationFor } from './unbuilt.ts';

export interface Setting {
  pkg: Package;
  /** For its sources and how they are built. */
  layout: Layout;
  compiler: Compiler;
  disk: Disk;
  /** The text of a file, or why it cannot be checked. */
  read(path: string): SourceText | Fault;
}

/** A file of the typings, and where its imports and references lead. */
export interface TypingsModule {
  file: DeclarationFile;
  /** Present if the file is not built yet. */
  emitted?: Emitted;
  /** A request for another package has no routes. */
  requests: (Request & { routes: Route[] })[];
}

/** The declaration files that a package publishes, read as far as some release of TypeScript would read them. */
export class PublishedTypings {
  readonly entries: readonly TypesEntry[];
  /** The files that are reached and could not be read, or only in part. */
  readonly unread: Fault[] = [];
  readonly #setting: Setting;
  readonly #planned: ReadonlyMap<string, string>;
  readonly #emitter: Emitter | undefined;
  readonly #resolver: TypesResolver;
  readonly #readsExports: ReleaseSet;
  readonly #formatOf: ReturnType<typeof formatReader>;
  readonly #modules = new Map<string, TypingsModule | undefined>();
  /** By the path under which they are parsed, the sources whose declarations are emitted. */
  readonly #sources = new Map<string, string>();

  /** `planned` are the declaration files that are not built yet, with their sources. */
  constructor(setting: Setting, planned: ReadonlyMap<string, string>, emitter: Emitter | undefined) {
    const { pkg, layout, disk } = setting;
    const { directory } = pkg;
    const shipped = pkg.root.shipped.files;
    this.#setting = setting;
    this.#planned = planned;
    this.#emitter = emitter;
    this.#formatOf = formatReader(directory, disk);
    this.#readsExports = declarationsChangelog().get('manifest.exports')?.available ?? ReleaseSet.all;
    const tree: FileTree = {
      filesAt: (path) => (shipped.has(path) || planned.has(path) ? [path] : undefined),
      manifestIn(folder) {
        if (folder === directory) return pkg.manifest?.value;
        const path = `${folder}/package.json`;
        return shipped.has(path) ? readJsonFileIfSound(path, disk)?.value : undefined;
      },
    };
    this.#resolver = new TypesResolver(directory, tree);
    const files = [...layout.declarations, ...planned.keys()];
    this.entries = typesEntries(directory, tree, this.#resolver, files, this.#readsExports);
  }

  /** The modules that some routes lead to, directly or not, each with the releases that get there. */
  reach(routes: readonly Route[]): Map<TypingsModule, ReleaseSet> {
    const reached = new Map<TypingsModule, ReleaseSet>();
    for (let wave = routes; wave.length > 0;) {
      this.#load(wave.flatMap(({ file }) => file ?? []));
      wave = wave.flatMap(({ file, releases }) => {
        const module = file === undefined ? undefined : this.module(file);
        const known = (module && reached.get(module)) ?? ReleaseSet.none;
        if (!module || releases.isSubsetOf(known)) return [];
        reached.set(module, known.union(releases));
        return module.requests.flatMap((request) => within(releases.minus(known), request.routes));
      });
    }
    return reached;
  }

  module(path: string): TypingsModule | undefined {
    const parsedAs = this.#parsedAs(path);
    if (!this.#modules.has(parsedAs)) this.#load([path]);
    return this.#modules.get(parsedAs);
  }

  /** Emitted declarations stand beside their source, so that the outputs of one source are read once. */
  #parsedAs(path: string): string {
    const source = this.#planned.get(path);
    return source === undefined ? path : this.#besideSource(source);
  }

  #besideSource(source: string): string {
    const path = declarationFor(source);
    this.#sources.set(path, source);
    return path;
  }

  /** Parses files side by side. */
  #load(paths: readonly string[]): void {
    const { pkg, compiler, read } = this.#setting;
    const texts: SourceText[] = [];
    const emitted = new Map<string, Emitted | undefined>();
    for (const path of paths.map((each) => this.#parsedAs(each))) {
      if (this.#modules.has(path)) continue;
      this.#modules.set(path, undefined);
      const source = this.#sources.get(path);
      if (pkg.config.ignores(source ?? path)) continue;
      const output = source === undefined ? undefined : this.#emitter?.emit(source);
      emitted.set(path, output);
      const refusal = { file: source, message: 'gets no declarations from the compiler (build first)' };
      const text = source === undefined ? read(path) : output ? { path, text: output.text, onDisk: false } : refusal;
      if ('text' in text) texts.push(text);
      else this.unread.push(text === refusal ? text : { file: path, message: `cannot be read (${text.message})` });
    }
    for (const parsed of texts.length > 0 ? compiler.parse(texts) : []) {
      const file = new DeclarationFile(parsed);
      const output = emitted.get(file.path);
      const requests = requestsIn(file).map((each) => ({
        ...each,
        routes: this.#resolve(each, file.path, output?.source),
      }));
      this.#modules.set(file.path, { file, emitted: output, requests });
      const error = parsed.errors.find(({ code }) => code !== ASSERTIONS_REMOVED);
      if (error) this.unread.push({ file: output?.source ?? file.path, message: `does not parse (${error.text})` });
    }
  }

  #resolve({ kind, specifier }: Request, from: string, source: string | undefined): Route[] {
    const { name } = this.#setting.pkg;
    if (source !== undefined) return this.#resolveInSources(specifier, source);
    if (kind === 'path' || /^\.\.?(?:$|\/)/.test(specifier))
      return this.#resolver.path(resolvePath(parentOf(from), specifier));
    const method = this.#formatOf(from) === 'module' ? 'import' : 'require';
    if (specifier.startsWith('#')) return this.#resolver.withImports(specifier, method);
    if (name === undefined || !`${specifier}/`.startsWith(`${name}/`)) return [];
    return entryFor(this.#resolver, `.${specifier.slice(name.length)}`, this.#readsExports).taken;
  }

  /** Before a build, an import leads to another source, or to a declaration file among the sources. */
  #resolveInSources(specifier: string, source: string): Route[] {
    const { layout, disk } = this.#setting;
    const target = layout.resolver.resolve(specifier, source, 'import').find(({ file }) => isTypeScript(file));
    if (target) return [{ releases: ReleaseSet.all, file: this.#besideSource(target.file) }];
    if (!specifier.startsWith('.')) return [];
    const file = candidatesFor(resolvePath(parentOf(source), specifier))
      .filter(isDeclaration)
      .find(disk.isFile);
    return [{ releases: ReleaseSet.all, file }];
  }
}

/** The carried compiler reads `assert { … }` and complains of it. That is a finding, and the rest of the file is sound. */
const ASSERTIONS_REMOVED = 2880;

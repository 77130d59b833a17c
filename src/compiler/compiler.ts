// This folder runs the native compiler: its process, parsed files, and programs with types. It knows no SDK and no rule.
import type { SourceFile } from 'typescript/ast';
import {
  type API,
  JsxEmit,
  ModuleDetectionKind,
  ModuleKind,
  ModuleResolutionKind,
  ScriptTarget,
  type CompilerOptions,
  type Diagnostic,
  type ParsedCommandLine,
  type Program,
  type Snapshot,
} from 'typescript/sync';
import { cached } from '../collections/cached.ts';
import { append } from '../collections/multimap.ts';
import type { Disk } from '../project/disk.ts';
import { BUNDLED_TYPE_ROOT } from './node-typings.ts';
import { concernsTsconfig, overlayCallbacks } from './overlay-callbacks.ts';
import { Pipeline } from './pipelining.ts';
import { startCompiler } from './process.ts';
import { createProgram, TypedProgram, type ProgramRequest } from './typed-program.ts';

export interface SourceText {
  path: string;
  text: string;
  /** `text` is what is on disk, so the compiler can read the file itself. */
  onDisk: boolean;
}

export interface ParsedFile extends SourceText {
  root: SourceFile;
  errors: readonly Diagnostic[];
}

/** Files that were parsed together, and that the compiler can only let go of together. */
interface Batch {
  snapshot: Snapshot;
  paths: Set<string>;
  lastUse: number;
}

/** The same in every program, so that all share one parse of a file, and a node of one is valid in another. */
const PARSING = {
  allowJs: true,
  noEmit: true,
  target: ScriptTarget.ESNext,
  module: ModuleKind.Preserve,
  moduleResolution: ModuleResolutionKind.Bundler,
  moduleDetection: ModuleDetectionKind.Legacy,
  jsx: JsxEmit.Preserve,
} as const;

/** For how many packages a parsed file is kept after its last use. */
const KEPT_ROUNDS = 4;

/** Requests for trees that are sent before their turn. Together they fit in the smallest buffer of a pipe. */
const FILES_AHEAD = 8;

const pipelineOf = cached((api: API) => new Pipeline(api));

/** The native compiler's process, started when first needed, and the files that it has parsed. */
export class Compiler {
  /** Told of the files of a program that resolves imports, which the compiler reads for itself. */
  onImported: ((paths: readonly string[]) => void) | undefined;
  /** Work for this process to do, once, while the compiler parses its first files. */
  whileParsing: (() => void) | undefined;
  #api: API | undefined;
  readonly #files = new Map<string, { file: ParsedFile; batch: Batch }>();
  readonly #batches = new Set<Batch>();
  #typed: TypedProgram | undefined;
  /** A second process, for reading a tsconfig through an overlay, which a snapshot cannot do. */
  #overlaid: { api: API; disk: Disk } | undefined;
  #round = 0;
  #package: string | undefined;

  get api(): API {
    return (this.#api ??= startCompiler());
  }

  /** Whether the process, if there is one, still answers. */
  isAlive(): boolean {
    try {
      this.#api?.parseCommandLine([]);
      this.#overlaid?.api.parseCommandLine([]);
      return true;
    } catch {
      return false;
    }
  }

  parseTsconfig(path: string, disk?: Disk): ParsedCommandLine {
    if (!disk || !concernsTsconfig(disk)) return this.api.parseConfigFile(path);
    const api =
      this.#overlaid?.api ??
      startCompiler(
        process.cwd(),
        overlayCallbacks(() => this.#overlaid?.disk ?? disk),
      );
    this.#overlaid = { api, disk };
    return api.parseConfigFile(path);
  }

  /** Parses the sources in parallel, reusing unchanged trees. `onParsed` gets each file while the next is sent. */
  parse(sources: readonly SourceText[], onParsed?: (file: ParsedFile) => void): ParsedFile[] {
    const changed = sources.filter(({ path, text }) => this.#files.get(path)?.file.text !== text);
    if (changed.length > 0) this.#parseBatch(changed, onParsed);
    return sources.flatMap(({ path }) => {
      const entry = this.#files.get(path);
      if (entry) entry.batch.lastUse = this.#round;
      return entry?.file ?? [];
    });
  }

  /**
   * A program that resolves imports, with the newest typings. It ends the one given before it, which is only brought up
   * to date if the `layout` is the same object.
   */
  typedProgram(
    roots: readonly SourceText[],
    overlay: readonly SourceText[],
    project: CompilerOptions = {},
    layout: object = {},
    globals?: { lib: string[]; types: string[] },
  ): Program {
    const { paths, pathsBasePath, customConditions, rootDirs } = project as CompilerOptions & {
      pathsBasePath?: string;
    };
    const request = requestFor(roots, overlay, {
      ...PARSING,
      ...(paths && { paths: rooted(paths, pathsBasePath) }),
      customConditions: ['node', ...(customConditions ?? [])],
      rootDirs,
      lib: ['lib.esnext.d.ts'],
      types: ['node'],
      ...globals,
      typeRoots: [BUNDLED_TYPE_ROOT],
      strict: true,
      allowImportingTsExtensions: true,
    });
    if (this.#typed?.follow(request, layout)) return this.#typed.program;
    const typed = new TypedProgram(this.api, request, layout);
    // Only now, so that the typings stay parsed.
    this.#typed?.dispose();
    this.#typed = typed;
    this.#announce(typed.program);
    return typed.program;
  }

  /** Calls `read` with a temporary program of declaration files and what they import, without the standard library. */
  withDeclarations<Result>(
    roots: readonly SourceText[],
    overlay: readonly SourceText[],
    read: (program: Program) => Result,
  ): Result {
    const options = { ...PARSING, allowJs: false, customConditions: ['node'], noLib: true, types: [] };
    const { snapshot, program } = createProgram(this.api, requestFor(roots, overlay, options));
    try {
      this.#announce(program);
      return read(program);
    } finally {
      snapshot.dispose();
    }
  }

  /** The files beside the roots that types came from, if types were needed for this layout. */
  importedFor(layout: object): readonly string[] {
    return this.#typed?.layout === layout ? this.#typed.imported : [];
  }

  /** Marks the end of a check of a package, and lets go of the files that have not been used for some time. */
  endRound(directory: string): void {
    if (directory !== this.#package) this.#round++;
    this.#package = directory;
    for (const batch of this.#batches) {
      if (batch.paths.size > 0 && this.#round - batch.lastUse <= KEPT_ROUNDS) continue;
      for (const path of batch.paths) this.#files.delete(path);
      this.#batches.delete(batch);
      batch.snapshot.dispose();
    }
  }

  /** Ends the process. The next use starts another. */
  close(): void {
    const apis = [this.#api, this.#overlaid?.api];
    this.#api = this.#overlaid = this.#typed = undefined;
    this.#files.clear();
    this.#batches.clear();
    for (const api of apis) {
      try {
        api?.close();
      } catch {
        // It has died already, which is all that was wanted.
      }
    }
  }

  #announce(program: Program): void {
    // The standard library and the typings of Node.js come with sdkcheck.
    const isCarried = (path: string): boolean =>
      path.startsWith(BUNDLED_TYPE_ROOT) || /\/lib\.[\w.]+\.d\.ts$/.test(path);
    this.onImported?.(program.getSourceFileNames().filter((path) => !isCarried(path)));
  }

  #parseBatch(sources: readonly SourceText[], onParsed: ((file: ParsedFile) => void) | undefined): void {
    const request = requestFor(sources, [], { ...PARSING, noLib: true, noResolve: true, types: [] });
    const pipeline = pipelineOf(this.api);
    const meanwhile = this.whileParsing;
    this.whileParsing = undefined;
    const { snapshot, program } = createProgram(this.api, request, meanwhile && { pipeline, meanwhile });
    const batch: Batch = { snapshot, paths: new Set(), lastUse: this.#round };
    this.#batches.add(batch);
    const errors = new Map<string | undefined, Diagnostic[]>();
    for (const error of program.getSyntacticDiagnostics()) {
      append(errors, error.fileName, error);
    }
    const askFor = (source: SourceText | undefined): void =>
      source && pipeline.sendAhead(program.getSourceFile.gen(compilerPath(source.path)));
    sources.slice(0, FILES_AHEAD).forEach(askFor);
    for (const [index, source] of sources.entries()) {
      this.#files.get(source.path)?.batch.paths.delete(source.path);
      this.#files.delete(source.path);
      const root = program.getSourceFile(compilerPath(source.path));
      askFor(sources[index + FILES_AHEAD]);
      if (!root) continue;
      batch.paths.add(source.path);
      const file = { ...source, root, errors: errors.get(root.fileName) ?? [] };
      this.#files.set(source.path, { batch, file });
      onParsed?.(file);
    }
  }
}

function requestFor(
  roots: readonly SourceText[],
  overlay: readonly SourceText[],
  compilerOptions: ProgramRequest['compilerOptions'],
): ProgramRequest {
  const layer = [
    ...overlay,
    ...roots.filter(({ path, onDisk }) => !onDisk || compilerPath(path) !== path).map(renamed),
  ];
  return {
    roots: new Map(roots.map(({ path, text }) => [compilerPath(path), text])),
    layer: Object.fromEntries(layer.map(({ path, text }) => [path, text])),
    compilerOptions,
  };
}

/** The compiler goes by the extension, which a `bin` script may lack. */
function compilerPath(path: string): string {
  return /\.([cm]?[jt]s|[jt]sx)$/.test(path) ? path : `${path}.script.js`;
}

function renamed(source: SourceText): SourceText {
  return { ...source, path: compilerPath(source.path) };
}

function rooted(
  paths: Readonly<Record<string, readonly string[]>>,
  base: string | undefined,
): Record<string, string[]> {
  const absolute = (target: string): string => (base && !/^(\/|\w:)/.test(target) ? `${base}/${target}` : target);
  return Object.fromEntries(Object.entries(paths).map(([pattern, targets]) => [pattern, targets.map(absolute)]));
}

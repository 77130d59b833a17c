// This folder runs the native compiler: its process, parsed files, and programs with types. It knows no SDK and no rule.
import type { API, CompilerOptions, ParsedCommandLine, Program, Snapshot } from 'typescript/sync';
import type { Disk } from '../project/disk.ts';
import { areTooManyToHold, batchesOf } from './batches.ts';
import { BUNDLED_TYPE_ROOT } from './node-typings.ts';
import { concernsTsconfig, overlayCallbacks } from './overlay-callbacks.ts';
import { followTwin, parseTogether, type ParsedFile } from './parse.ts';
import { startCompiler } from './process.ts';
import { PARSING, requestFor, type SourceText } from './requests.ts';
import { createProgram, TypedProgram } from './typed-program.ts';

export type { ParsedFile, SourceText };

/** Files that were parsed together, and that the compiler can only let go of together. */
interface Batch {
  /** Absent once it has let go of them. Their trees are still here. */
  snapshot?: Snapshot;
  paths: Set<string>;
  lastUse: number;
}

/** For how many packages a parsed file is kept after its last use. */
const KEPT_ROUNDS = 4;

/** The native compiler's process, started when first needed, and the files that it has parsed. */
export class Compiler {
  /** Told of the files of a program that resolves imports, which the compiler reads for itself. */
  onImported: ((paths: readonly string[]) => void) | undefined;
  /** Work for this process to do, once, while the compiler parses its first files. */
  whileParsing: (() => void) | undefined;
  /** It serves one check. It then holds a large package one batch at a time, as no edit will need the rest. */
  readonly isForOneCheck: boolean;
  #collectsGarbage: boolean;
  #api: API | undefined;
  readonly #files = new Map<string, { file: ParsedFile; batch: Batch }>();
  readonly #batches = new Set<Batch>();
  #typed: TypedProgram | undefined;
  /** A second process, for reading a tsconfig through an overlay, which a snapshot cannot do. */
  #overlaid: { api: API; disk: Disk } | undefined;
  #round = 0;
  #package: string | undefined;

  constructor({ isForOneCheck = false } = {}) {
    this.isForOneCheck = isForOneCheck;
    // Nearly all that the check of one package allocates is in use to its end. So collecting is mostly waste.
    this.#collectsGarbage = !isForOneCheck;
  }

  get api(): API {
    return (this.#api ??= startCompiler({ collectsGarbage: this.#collectsGarbage }));
  }

  /** Starts the process before it is needed. If that fails, its first use says why. */
  startEarly(): void {
    try {
      void this.api;
    } catch {
      // A fault in the project is the better one to report first.
    }
  }

  /** Says that many trees or programs will come and go. A process that holds nothing yet is replaced, if need be. */
  expectGarbage(): void {
    if (!this.#collectsGarbage && this.#batches.size === 0 && !this.#typed) this.close();
    this.#collectsGarbage = true;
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
    const api = this.#overlaid?.api ?? startCompiler({ fs: overlayCallbacks(() => this.#overlaid?.disk ?? disk) });
    this.#overlaid = { api, disk };
    return api.parseConfigFile(path);
  }

  /** The file as it was last parsed, if it is still kept. */
  lastParsed(path: string): ParsedFile | undefined {
    return this.#files.get(path)?.file;
  }

  /** Parses the sources in parallel, reusing unchanged trees. `onParsed` gets each file while the next is sent. */
  parse(sources: readonly SourceText[], onParsed?: (file: ParsedFile) => void): ParsedFile[] {
    const changed = sources.filter(({ path, text }) => this.#files.get(path)?.file.text !== text);
    if (this.isForOneCheck && areTooManyToHold(changed)) {
      this.expectGarbage();
      for (const batch of batchesOf(changed)) this.#parseBatch(batch, onParsed, false);
    } else if (changed.length > 0) this.#parseBatch(changed, onParsed, true);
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
      batch.snapshot?.dispose();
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

  #parseBatch(
    sources: readonly SourceText[],
    onParsed: ((file: ParsedFile) => void) | undefined,
    isHeld: boolean,
  ): void {
    const batch: Batch = { paths: new Set(), lastUse: this.#round };
    this.#batches.add(batch);
    for (const { path } of sources) {
      this.#files.get(path)?.batch.paths.delete(path);
      this.#files.delete(path);
    }
    const add = (file: ParsedFile): void => {
      batch.paths.add(file.path);
      this.#files.set(file.path, { batch, file });
      if (!isHeld) followTwin(file, () => this.#typed?.program as Program);
      onParsed?.(file);
    };
    const meanwhile = this.whileParsing;
    this.whileParsing = undefined;
    const snapshot = parseTogether(this.api, sources, add, meanwhile);
    if (isHeld) batch.snapshot = snapshot;
    else snapshot.dispose();
  }
}

function rooted(
  paths: Readonly<Record<string, readonly string[]>>,
  base: string | undefined,
): Record<string, string[]> {
  const absolute = (target: string): string => (base && !/^(\/|\w:)/.test(target) ? `${base}/${target}` : target);
  return Object.fromEntries(Object.entries(paths).map(([pattern, targets]) => [pattern, targets.map(absolute)]));
}

import type { API, ModuleResolver, Program, Snapshot } from 'typescript/sync';
import { changedSince } from '../text/changed-since.ts';
import { ancestorsOf, parentOf } from '../text/paths.ts';
import type { ProgramRequest } from './requests.ts';

export function createProgram(
  api: API,
  { roots, layer, compilerOptions }: ProgramRequest,
  moduleResolver?: ModuleResolver,
): { snapshot: Snapshot; program: Program } {
  const snapshot = api.createSnapshot({
    createPrograms: [{ rootFiles: [...roots.keys()], compilerOptions, options: { moduleResolver } }],
    fileSystem: { kind: 'layer', files: layer },
  });
  return { snapshot, program: snapshot.operation.createdPrograms[0] };
}

/** A program that follows edits to its roots, which is far cheaper than resolving every import again. */
export class TypedProgram {
  program: Program;
  readonly layout: object;
  #snapshot: Snapshot;
  #request: ProgramRequest;
  readonly #madeAt = Date.now();
  #imported: string[] | undefined;

  /** `layout` stands for which files there are, and for the options. */
  constructor(api: API, request: ProgramRequest, layout: object) {
    ({ snapshot: this.#snapshot, program: this.program } = createProgram(api, request));
    this.#request = request;
    this.layout = layout;
  }

  /** Takes in the new texts of its roots. `false` when more than those has changed, and a new program is needed. */
  follow(request: ProgramRequest, layout: object): boolean {
    const { roots } = this.#request;
    const isSameSet = request.roots.size === roots.size && [...roots.keys()].every((path) => request.roots.has(path));
    if (layout !== this.layout || !isSameSet || this.#importsChanged(request)) return false;

    const edited = [...request.roots].filter(([path, text]) => roots.get(path) !== text);
    if (edited.length > 0) {
      const snapshot = this.#snapshot.update({
        fileSystem: { kind: 'layer', files: Object.fromEntries(edited) },
        fileNotifications: { changed: edited.map(([path]) => path) },
        ensurePrograms: true,
      });
      if (snapshot !== this.#snapshot) this.#snapshot.dispose();
      this.#snapshot = snapshot;
      this.program = snapshot.getProjects()[0]?.program as Program;
      this.#imported = undefined;
    }
    this.#request = request;
    return true;
  }

  /** The files that came in by an import. */
  get imported(): readonly string[] {
    return (this.#imported ??= this.program.getSourceFileNames().filter((path) => !this.#request.roots.has(path)));
  }

  dispose(): void {
    this.#snapshot.dispose();
  }

  /** Whether an imported file has changed, or a package has been installed. */
  #importsChanged(request: ProgramRequest): boolean {
    const { roots, layer } = this.#request;
    const [first = '.'] = roots.keys();
    const installed = ancestorsOf(parentOf(first)).map((folder) => `${folder}/node_modules`);
    return [...this.imported, ...installed].some(
      (path) => layer[path] !== request.layer[path] || changedSince(path, this.#madeAt),
    );
  }
}

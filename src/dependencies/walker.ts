import type { Interpreter } from '../analysis/values/interpreter.ts';
import type { InstalledPackage } from '../project/index.ts';
import { labelOf } from '../project/installed.ts';
import { InputError } from '../text/input-error.ts';
import { resolvePath } from '../text/paths.ts';
import type { ReleaseSet } from '../versions/index.ts';
import { compose, mergeBehaviours } from './compose.ts';
import type { Installation } from './installation.ts';
import { asLoaded } from './loader.ts';
import type { Behaviour, DependencyModule, Request, Summary } from './model.ts';
import { resolveImport } from './resolve.ts';
import { StoredSummary, type SummarySource } from './summaries.ts';

export interface WalkerOptions extends SummarySource {
  installation: Installation;
  /** That of the checked package. It says which releases have a feature. */
  interpreter: Interpreter;
  /** Called before each module. It may throw to cancel. */
  onModule(label: string): Promise<void> | void;
}

interface Visited {
  entry: Summary['entry'];
  behaviour: Behaviour;
}

const UNKNOWN: Visited = { entry: undefined, behaviour: { failures: [], polyfills: new Map() } };

/** Follows imports from package to package, depth first, and visits each module once. */
export class Walker {
  /** What could not be checked, by the package's name and version. */
  readonly problems: Map<string, string> = new Map();
  readonly #options: WalkerOptions;
  readonly #visited = new Map<string, Visited>();

  constructor(options: WalkerOptions) {
    this.#options = options;
  }

  /** What an import in `referrer`, a file of `importer`, leads to. `undefined` if it is not followed. */
  async follow(
    importer: InstalledPackage,
    request: Pick<Request, 'specifier' | 'how'> & { referrer: string },
  ): Promise<Behaviour | undefined> {
    const { installation, target, interpreter } = this.#options;
    let resolution: ReturnType<typeof resolveImport>;
    try {
      resolution = resolveImport(installation, target, importer, request);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.#note(request.specifier, error.fault.message);
    }
    if (!resolution) return undefined;
    if ('absent' in resolution) {
      // The package's own are named in its coverage.
      if (importer !== installation.root)
        this.#note(labelOf(importer), `Its dependency ${resolution.absent} is not installed.`);
      return undefined;
    }
    const { pkg, files } = resolution;
    if (!files) this.#note(labelOf(pkg), `'${request.specifier}' leads to no file. Is it built?`);

    const parts: { behaviour: Behaviour; releases: ReleaseSet }[] = [];
    for (const resolved of files ?? []) {
      const releases = interpreter.releasesTaking(resolved);
      if (!releases.overlaps(interpreter.promised)) continue;
      const module = { pkg, entry: resolved.file };
      parts.push({ behaviour: asLoaded(interpreter, module, await this.#visit(module), request.how), releases });
    }
    return mergeBehaviours(parts);
  }

  async #visit(module: DependencyModule): Promise<Visited> {
    const { pkg, entry } = module;
    const known = this.#visited.get(entry);
    if (known) return known;
    await this.#options.onModule(labelOf(pkg));
    // In a cycle, the failures of this module are reported through the import that got here first.
    this.#visited.set(entry, UNKNOWN);
    const stored = this.#attempt(pkg, () => new StoredSummary(module, this.#options));
    if (!stored) return UNKNOWN;
    for (const { file, problem } of stored.summary.unread) this.#note(labelOf(pkg), `${file}: ${problem}`);

    const imported = new Map<Request, Behaviour>();
    for (const request of stored.summary.requests) {
      const behaviour = await this.follow(pkg, { ...request, referrer: resolvePath(pkg.directory, request.file) });
      if (behaviour) imported.set(request, behaviour);
    }
    const behaviour = this.#attempt(pkg, () => compose(pkg, stored, imported, this.#options.interpreter.sdk));
    if (!behaviour) return UNKNOWN;
    stored.save();
    const visited = { entry: stored.summary.entry, behaviour };
    this.#visited.set(entry, visited);
    return visited;
  }

  /** Code that the user cannot change must not keep their own from being checked, whatever it does to the analysis. */
  #attempt<Result>(pkg: InstalledPackage, action: () => Result): Result | undefined {
    try {
      return action();
    } catch (error) {
      const problem = error instanceof InputError ? error.fault.message : `The analysis failed: ${String(error)}`;
      this.#note(labelOf(pkg), problem.split('\n')[0] ?? '');
      return undefined;
    }
  }

  #note(label: string, problem: string): void {
    if (!this.problems.has(label)) this.problems.set(label, problem);
  }
}

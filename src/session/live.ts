import { makeSource } from '../analysis/program/source.ts';
import { Compiler } from '../compiler/compiler.ts';
import { hasFile, layoutsOf } from '../modules/index.ts';
import { createDisk, findPackage, type Disk, type Package } from '../project/index.ts';
import { isDeclaration, languageOf } from '../modules/file-kinds.ts';
import { InputError, type Fault } from '../text/input-error.ts';
import { parentOf, resolvePath } from '../text/paths.ts';
import { checkProject, type OpenProject } from '../check/check-project.ts';
import { featuresAt, type NamedFeature } from './features-at.ts';
import { ProjectCache } from './project-cache.ts';
import { exceededLimit } from '../check/limits.ts';
import { DiskReads } from './disk-reads.ts';
import type { CheckOptions, CheckResult, Diagnostic, Location } from '../findings/result.ts';
import { createQueue } from '../compiler/queue.ts';

/** Paths are normalised. */
export interface LiveOptions extends Pick<CheckOptions, 'sdk' | 'signal'> {
  /** What `homeOf` gives for the files in question. */
  home: string;
  overlay: Readonly<Record<string, string>>;
}

/** Every `file` in it is absolute. */
export interface LiveFindings {
  /** Absent when a fault kept the package from being checked. */
  diagnostics?: Diagnostic[];
  /** Only the faults that an edit can fix. A missing build or an empty package is normal while editing. */
  faults: Fault[];
  /** Those of the files in question that would be checked if they parsed. */
  unparsable: string[];
  /** Whether these are all the findings that another file of the package has, too. */
  covers?(path: string): boolean;
}

/** The folder of the package that holds a file, or a loose file of code itself. A dependency's file has none. */
export function homeOf(path: string, disk: Disk = createDisk()): string | undefined {
  if (path.includes('/node_modules/')) return undefined;
  try {
    const { directory, manifest } = findPackage(parentOf(path), disk);
    return manifest ? directory : languageOf(path) && path;
  } catch (error) {
    // Checking it meets the same broken manifest, and says so.
    if (error instanceof InputError) return parentOf(error.fault.file ?? path);
    throw error;
  }
}

/** Answers for single files, as they are being edited, what a check of their whole package would. */
export class LiveChecker {
  readonly #compiler = new Compiler();
  readonly #projects = new ProjectCache(this.#compiler);
  readonly #enqueue = createQueue(this.#compiler);
  readonly #results = new WeakMap<Package, { findings: Partial<LiveFindings>; reads: DiskReads }>();
  /**
   * By home and by file, the other files that gave it findings in the last check of the whole: its outputs, and those
   * whose values it uses.
   */
  readonly #contributors = new Map<string, Map<string, Set<string>>>();

  readonly #customRules: boolean | undefined;

  constructor({ customRules }: Pick<CheckOptions, 'customRules'> = {}) {
    this.#customRules = customRules;
  }

  /** The findings of the whole package, if any of `paths` can have some. They are kept until something changes. */
  whole(paths: readonly string[], options: LiveOptions): Promise<LiveFindings> {
    return this.#findings(paths, options, (opened, pkg) => this.#checkWhole(opened, pkg, options));
  }

  /** The findings in one file, quickly. One that newly comes from another file is left for `whole` to find. */
  single(path: string, options: LiveOptions): Promise<LiveFindings> {
    return this.#findings([path], options, async (opened, pkg) => {
      const known = this.#contributors.get(options.home);
      if (!known || !hasFile(pkg, path)) return this.#checkWhole(opened, pkg, options);
      const files = new Set([path, ...(known.get(path) ?? [])]);
      return findingsOf(await checkProject(this.#compiler, opened, { signal: options.signal, part: { files } }), pkg);
    });
  }

  /** The features that the name at an offset stands for. */
  featuresAt(path: string, offset: number, options: LiveOptions): Promise<NamedFeature[]> {
    return this.#enqueue(options.signal, async () =>
      featuresAt(this.#compiler, await this.#open(options), path, offset),
    );
  }

  close(): void {
    this.#compiler.close();
  }

  #open({ home, sdk, overlay }: LiveOptions): Promise<OpenProject> {
    return this.#projects.open(
      { path: home, cwd: parentOf(home), sdk, alone: true, customRules: this.#customRules },
      overlay,
    );
  }

  async #findings(
    paths: readonly string[],
    options: LiveOptions,
    check: (opened: OpenProject, pkg: Package) => Promise<Partial<LiveFindings>>,
  ): Promise<LiveFindings> {
    const work = async (): Promise<Partial<LiveFindings>> => {
      const opened = await this.#open(options);
      const { packages, faults } = opened.project;
      const [pkg] = packages;
      if (faults.length > 0) return { faults };
      if (!pkg) return { diagnostics: [] };
      if (!paths.some((path) => canHaveFindings(pkg, path)))
        return {
          diagnostics: [],
          faults: layoutsOf(pkg)
            .flatMap((layout) => layout.faults)
            .filter((fault) => isFixableByEdit(fault, pkg)),
          covers: (path) => !canHaveFindings(pkg, path),
        };
      const findings = await check(opened, pkg);
      return { ...findings, unparsable: paths.filter((path) => this.#isUnparsable(path, pkg, opened.disk)) };
    };
    return { faults: [], unparsable: [], ...(await this.#enqueue(options.signal, work).catch(asFault)) };
  }

  async #checkWhole(
    { project, disk }: OpenProject,
    pkg: Package,
    { home, signal }: LiveOptions,
  ): Promise<Partial<LiveFindings>> {
    const kept = this.#results.get(pkg);
    if (kept?.reads.areCurrentOn(disk)) return kept.findings;

    const reads = new DiskReads(disk);
    const contributors = new Map<string, Set<string>>();
    const link = (file: string, ...others: Iterable<string>[]): unknown =>
      contributors.set(file, new Set([...(contributors.get(file) ?? []), ...others.flatMap((each) => [...each])]));
    const result = await checkProject(
      this.#compiler,
      { project, disk: reads.disk },
      { signal, onFinding: ({ file }, from) => from && !contributors.get(file)?.has(from) && link(file, [from]) },
    );
    // The compiler has read these for itself.
    for (const path of layoutsOf(pkg).flatMap((layout) => this.#compiler.importedFor(layout))) {
      if (!path.includes('/node_modules/')) reads.disk.read(path);
    }
    const findings = { ...findingsOf(result, pkg), covers: () => true };
    for (const { file, generated } of findings.diagnostics) {
      if (generated) link(file, contributors.get(generated.file) ?? []);
    }
    this.#contributors.set(home, contributors);
    this.#results.set(pkg, { findings, reads });
    return findings;
  }

  #isUnparsable(path: string, pkg: Package, disk: Disk): boolean {
    const file = layoutsOf(pkg)
      .find(({ files }) => files.has(path))
      ?.files.get(path);
    const text = disk.overlay[path];
    if (!file || text === undefined || exceededLimit(path, text)) return false;
    return this.#compiler.parse([{ path, text, onDisk: false }]).some((parsed) => makeSource(file, parsed).error);
  }
}

function canHaveFindings(pkg: Package, path: string): boolean {
  const { manifest, floors } = pkg;
  return (
    hasFile(pkg, path) ||
    isDeclaration(path) ||
    path === manifest?.path ||
    floors.some(({ constraint }) => constraint?.file.path === path)
  );
}

/** A manifest that could be read has only the faults of entry points that are not there yet. */
function isFixableByEdit({ file, line }: Fault, { manifest }: Package): boolean {
  return line !== undefined && file !== manifest?.path;
}

function asFault(error: unknown): Partial<LiveFindings> {
  if (error instanceof InputError) return { faults: [error.fault] };
  throw error;
}

function findingsOf(
  { root, diagnostics, faults }: CheckResult,
  pkg: Package,
): { diagnostics: Diagnostic[]; faults: Fault[] } {
  const rooted = <Item extends Pick<Location, 'file'>>(item: Item): Item => ({
    ...item,
    file: resolvePath(root, item.file),
  });
  return {
    diagnostics: diagnostics.map((diagnostic) => ({
      ...rooted(diagnostic),
      related: diagnostic.related?.map(rooted),
      trace: diagnostic.trace?.map(rooted),
      generated: diagnostic.generated && rooted(diagnostic.generated),
      fixes: diagnostic.fixes?.map((fix) => ({ ...fix, edits: fix.edits.map(rooted) })),
    })),
    faults: faults.map((fault) => rooted({ file: '.', ...fault })).filter((fault) => isFixableByEdit(fault, pkg)),
  };
}

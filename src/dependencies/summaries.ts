import { contentHash, type Store } from '../cache/index.ts';
import { cached } from '../collections/cached.ts';
import type { Disk } from '../project/index.ts';
import type { Target } from '../sdk/target.ts';
import { InputError } from '../text/input-error.ts';
import { relativePath, resolvePath } from '../text/paths.ts';
import { ReleaseSet } from '../versions/index.ts';
import { moduleLayout } from './layout.ts';
import type { Analyse, Call, DependencyModule, Request, Summary } from './model.ts';
import { Summarizer } from './summary/summarize.ts';

export interface SummarySource {
  analyse: Analyse;
  target: Target;
  disk: Disk;
  store: Store | undefined;
  /** All that a summary depends on besides files: the SDK, the promised releases and the configured polyfills. */
  settings: unknown;
}

/** What the store holds for a module. */
interface Entry {
  /** What the analysis asked of the disk, and the answers. A path is relative to the package. */
  inputs: Record<string, string>;
  summary: Summary;
  /** The answers to `calls`, which is asked only about the exports of other packages that fail. */
  calls: Record<string, Call[]>;
}

const QUESTIONS = {
  read: (disk: Disk, path: string) => hashOf(disk.read(path)),
  isFile: (disk: Disk, path: string) => String(disk.isFile(path)),
  isDirectory: (disk: Disk, path: string) => String(disk.isDirectory(path)),
  list: (disk: Disk, path: string) => hashOf(JSON.stringify(disk.list(path))),
};
type Question = keyof typeof QUESTIONS;

/** The summary of a module, from the store if its files are unchanged. The module is parsed only if need be. */
export class StoredSummary {
  readonly summary: Summary;
  readonly #module: DependencyModule;
  readonly #source: SummarySource;
  readonly #key: string;
  readonly #inputs: Entry['inputs'];
  readonly #calls: Entry['calls'];
  #summarizer: Summarizer | undefined;

  constructor(module: DependencyModule, source: SummarySource) {
    const { pkg, entry } = module;
    this.#module = module;
    this.#source = source;
    // The folder is no part of the key, so one entry serves every project that installs this release.
    this.#key = encode(['dependency', source.settings, pkg.manifest.text, relativePath(pkg.directory, entry)]);
    const stored = this.#stored();
    this.#inputs = stored?.inputs ?? {};
    this.#calls = stored?.calls ?? {};
    this.summary = stored?.summary ?? this.#analysed().summary();
  }

  calls(request: Request, path: readonly string[], rejects: boolean): Call[] {
    const key = encode([this.summary.requests.indexOf(request), path, rejects]);
    return (this.#calls[key] ??= this.#analysed().calls(request, path, rejects));
  }

  /** Stores whatever had to be computed. */
  save(): void {
    const entry: Entry = { inputs: this.#inputs, summary: this.summary, calls: this.#calls };
    if (this.#summarizer) this.#source.store?.set(this.#key, encode(entry));
  }

  #stored(): Entry | undefined {
    const text = this.#source.store?.get(this.#key);
    const entry = text === undefined ? undefined : (decode(text) as Entry);
    const isCurrent = ([input, answer]: [string, string]): boolean => {
      const space = input.indexOf(' ');
      const path = resolvePath(this.#module.pkg.directory, input.slice(space + 1));
      return this.#answer(input.slice(0, space) as Question, path) === answer;
    };
    return entry && Object.entries(entry.inputs).every(isCurrent) ? entry : undefined;
  }

  #analysed(): Summarizer {
    if (this.#summarizer) return this.#summarizer;
    const { analyse, target, disk } = this.#source;
    const recorded =
      <Result>(question: Question, ask: (path: string) => Result) =>
      (path: string): Result => {
        this.#inputs[`${question} ${relativePath(this.#module.pkg.directory, path)}`] ??= this.#answer(question, path);
        return ask(path);
      };
    const recording: Disk = {
      ...disk,
      read: recorded('read', disk.read),
      isFile: recorded('isFile', disk.isFile),
      isDirectory: recorded('isDirectory', disk.isDirectory),
      list: recorded('list', disk.list),
    };
    const analysis = analyse(moduleLayout(this.#module, target, recording), this.#module.pkg, recording);
    return (this.#summarizer = new Summarizer(analysis, this.#module));
  }

  #answer(question: Question, path: string): string {
    const { disk } = this.#source;
    const [answers, key] = [answersOn(disk), `${question} ${path}`];
    try {
      if (!answers.has(key)) answers.set(key, QUESTIONS[question](disk, path));
      return answers.get(key) as string;
    } catch (error) {
      if (error instanceof InputError) return error.fault.message;
      throw error;
    }
  }
}

/** Modules share files, and the packages of a workspace share modules. Each check has a disk of its own. */
const answersOn = cached((_disk: Disk) => new Map<string, string>());

function hashOf(text: string | undefined): string {
  return text === undefined ? '' : contentHash(text);
}

/** JSON, with each set of releases as its intervals. */
function encode(value: unknown): string {
  return JSON.stringify(value, (_, each: unknown) => (each instanceof ReleaseSet ? { $set: each.intervals } : each));
}

function decode(text: string): unknown {
  return JSON.parse(text, (_, each: { $set?: { start: number; end: number | null }[] } | null) =>
    each?.$set
      ? each.$set.reduce(
          (set, { start, end }) => set.union(ReleaseSet.between(start, end ?? Infinity)),
          ReleaseSet.none,
        )
      : each,
  );
}

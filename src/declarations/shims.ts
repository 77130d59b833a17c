import { keys } from '../sdk/typescript/keys.ts';
import type { Changelog } from '../sdk/changelog.ts';
import { isInside } from '../text/paths.ts';
import { ReleaseSet } from '../versions/index.ts';
import type { PublishedTypings, Setting, TypingsModule } from './published.ts';
import { needsNodeTypes } from './requests.ts';
import type { Route } from './routes/resolver.ts';
import { globalsDeclaredIn, type Use } from './uses/index.ts';

type Reach = ReadonlyMap<TypingsModule, ReleaseSet>;

/** Finds the globals that the typings, or the packages that they bring in, declare for compilers that lack them. */
export class Shims {
  readonly #typings: PublishedTypings;
  readonly #setting: Setting;
  readonly #changelog: Changelog;
  readonly #routes: readonly Route[];
  readonly #reach: Reach;
  readonly #providers = new Map<string, TypingsModule[]>();
  readonly #declared = new Map<TypingsModule, { globals: ReadonlySet<string>; hasNodeTypes: boolean }>();
  #byEntry: Reach[] | undefined;
  #foreign: ForeignGlobals | undefined;

  /** `reach` is that of all the `routes` together. */
  constructor(
    typings: PublishedTypings,
    setting: Setting,
    changelog: Changelog,
    routes: readonly Route[],
    reach: Reach,
  ) {
    this.#typings = typings;
    this.#setting = setting;
    this.#changelog = changelog;
    this.#routes = routes;
    this.#reach = reach;
  }

  /** The releases that get to a use with nothing that declares its global. A consumer may import any one entry alone. */
  uncovered(use: Use, module: TypingsModule): ReleaseSet {
    const { global, feature } = use;
    if (global === undefined) return ReleaseSet.all;
    const inNodeTypes = this.#changelog.get(keys.inNodeTypes(feature.id)) !== undefined;
    const providers = this.#providersOf(global, inNodeTypes);
    if (providers.includes(module)) return ReleaseSet.none;
    const uncovered = providers.length === 0 ? ReleaseSet.all : this.#reachedWithout(module, providers);
    if (uncovered.isEmpty) return uncovered;
    const { globals, hasNodeTypes } = (this.#foreign ??= foreignGlobals(this.#setting, this.#reach));
    return globals.has(global) || (inNodeTypes && hasNodeTypes) ? ReleaseSet.none : uncovered;
  }

  #providersOf(global: string, inNodeTypes: boolean): TypingsModule[] {
    const key = `${global} ${inNodeTypes}`;
    let providers = this.#providers.get(key);
    if (!providers) {
      providers = [...this.#reach.keys()].filter((module) => {
        const { file, requests } = module;
        const declared = this.#declared.get(module) ?? {
          globals: globalsDeclaredIn(file.root),
          hasNodeTypes: needsNodeTypes(file, requests),
        };
        this.#declared.set(module, declared);
        return declared.globals.has(global) || (inNodeTypes && declared.hasNodeTypes);
      });
      this.#providers.set(key, providers);
    }
    return providers;
  }

  #reachedWithout(module: TypingsModule, providers: readonly TypingsModule[]): ReleaseSet {
    this.#byEntry ??= this.#routes.map((route) => this.#typings.reach([route]));
    return this.#byEntry
      .map((reach) => {
        const releasesOf = (each: TypingsModule): ReleaseSet => reach.get(each) ?? ReleaseSet.none;
        return providers.map(releasesOf).reduce((set, each) => set.minus(each), releasesOf(module));
      })
      .reduce((all, each) => all.union(each), ReleaseSet.none);
  }
}

interface ForeignGlobals {
  globals: ReadonlySet<string>;
  hasNodeTypes: boolean;
}

/** What the installed packages that the typings import declare globally. */
function foreignGlobals({ pkg, compiler }: Setting, reach: Reach): ForeignGlobals {
  const importers = [...reach.keys()].filter(({ requests }) => requests.some(({ routes }) => routes.length === 0));
  const globals = new Set<string>();
  if (importers.length === 0) return { globals, hasNodeTypes: false };
  const roots = importers.map(({ file: { path, text } }) => ({ path, text, onDisk: false }));
  const isOwn = (path: string): boolean =>
    isInside(pkg.directory, path) && !isInside(`${pkg.directory}/node_modules`, path);
  return compiler.withDeclarations(roots, [], (program) => {
    const foreign = program.getSourceFileNames().filter((path) => !isOwn(path));
    // The installed release of these is not the one that a consumer with an old compiler has.
    const others = foreign.filter((path) => !path.includes('/@types/node/'));
    for (const path of others) {
      const root = program.getSourceFile(path);
      for (const name of root ? globalsDeclaredIn(root) : []) globals.add(name);
    }
    return { globals, hasNodeTypes: others.length < foreign.length };
  });
}

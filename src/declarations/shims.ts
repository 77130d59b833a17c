import { cached } from '../collections/cached.ts';
import { append } from '../collections/multimap.ts';
import { valueAt } from '../project/json-file.ts';
import type { Changelog } from '../sdk/changelog.ts';
import { keys } from '../sdk/typescript/keys.ts';
import { isInside } from '../text/paths.ts';
import { ReleaseSet } from '../versions/index.ts';
import type { PublishedTypings, Setting, TypingsModule } from './published.ts';
import { needsNodeTypes } from './requests.ts';
import { within, type Route } from './routes/resolver.ts';
import { globalsDeclaredIn, type Use } from './uses/index.ts';

type Reach = ReadonlyMap<TypingsModule, ReleaseSet>;
type Importers = Map<TypingsModule, { module: TypingsModule; releases: ReleaseSet }[]>;

/** Finds the globals that the typings, or the packages that they bring in, declare for compilers that lack them. */
export class Shims {
  readonly #typings: PublishedTypings;
  readonly #setting: Setting;
  readonly #changelog: Changelog;
  readonly #routes: readonly Route[];
  readonly #reach: Reach;
  readonly #providers = new Map<string, TypingsModule[]>();
  readonly #declared = new Map<TypingsModule, { globals: ReadonlySet<string>; hasNodeTypes: boolean }>();
  readonly #leadingToAny = cached((providers: readonly TypingsModule[]) => this.#leadingTo(providers));
  #importers: Importers | undefined;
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
    if (inNodeTypes && dependsOnNodeTypes(this.#setting)) return ReleaseSet.none;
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
    const [toUse, toProvider] = [this.#leadingTo([module]), this.#leadingToAny(providers)];
    return this.#routes.reduce((uncovered, { file = '', releases }) => {
      const entry = this.#typings.module(file);
      const from = (reach: Reach): ReleaseSet => (entry && reach.get(entry)) ?? ReleaseSet.none;
      return uncovered.union(releases.intersect(from(toUse)).minus(from(toProvider)));
    }, ReleaseSet.none);
  }

  /** The modules that lead to any of `targets`, each with the releases on which it does. */
  #leadingTo(targets: readonly TypingsModule[]): Reach {
    const importers = (this.#importers ??= importersIn(this.#reach, this.#typings));
    const leading = new Map<TypingsModule, ReleaseSet>();
    const pending = targets.map((module) => ({ module, releases: ReleaseSet.all }));
    for (const { module, releases } of pending) {
      const known = leading.get(module) ?? ReleaseSet.none;
      if (releases.isSubsetOf(known)) continue;
      leading.set(module, known.union(releases));
      for (const edge of importers.get(module) ?? [])
        pending.push({ ...edge, releases: edge.releases.intersect(releases) });
    }
    return leading;
  }
}

function importersIn(reach: Reach, typings: PublishedTypings): Importers {
  const importers: Importers = new Map();
  for (const [module, reached] of reach) {
    for (const { file, releases } of within(
      reached,
      module.requests.flatMap(({ routes }) => routes),
    )) {
      const target = file === undefined ? undefined : typings.module(file);
      if (target) append(importers, target, { module, releases });
    }
  }
  return importers;
}

/** Once installed, they are in a consumer's program whether or not anything refers to them. */
function dependsOnNodeTypes({ pkg }: Setting): boolean {
  return ['dependencies', 'peerDependencies'].some((field) => valueAt(pkg.manifest?.value, [field, '@types/node']));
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

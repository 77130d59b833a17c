// Checks the code of installed dependencies: a cached summary for each imported module, composed along imports.
// It is handed the function that analyses a module, and never reads a dependency's configuration or runs its code.
import type { Load } from '../analysis/program/loads.ts';
import { cached } from '../collections/cached.ts';
import type { Finding } from '../findings/finding.ts';
import type { Coverage, PackageSummary } from '../findings/result.ts';
import type { Texts } from '../findings/texts.ts';
import type { Dependency, Package } from '../project/index.ts';
import type { Changelog, Feature } from '../sdk/changelog.ts';
import { parentOf, relativePath } from '../text/paths.ts';
import { ReleaseSet } from '../versions/index.ts';
import { findingsOf, hitsOf, type Judge } from './findings.ts';
import type { Installation } from './installation.ts';
import type { Behaviour } from './model.ts';
import { packageImportsIn, type PackageImport } from './summary/summarize.ts';
import { absentDependencies, notesOf } from './unchecked.ts';
import { Walker, type WalkerOptions } from './walker.ts';

export { Installation } from './installation.ts';
export type { Analyse, Analysis } from './model.ts';

export interface DependencyOptions extends Judge, Pick<WalkerOptions, 'analyse' | 'store' | 'settings'> {
  /** Whether a finding may stand in a file. */
  isAsked(path: string): boolean;
  /** Follows no import that the package's last check did not. It keeps the editor's answer to an edit quick. */
  isQuick: boolean;
  /** Called before each module of a dependency. It may throw to cancel. */
  onModule(done: number, total: number, label: string): Promise<void> | void;
}

/** What each import of a package led to in its last check, by the host that embeds Node.js, if any, and by `importKey`. */
const lastChecks = cached(
  (_root: Package['root']) => new Map<string | undefined, ReadonlyMap<string, Behaviour | undefined>>(),
);

const importKey = ({ how, specifier, from }: Load): string => `${how} ${specifier} ${parentOf(from.file.path)}`;

/** The check of one package's dependencies. */
export class DependencyCheck {
  readonly #pkg: Package;
  readonly #installation: Installation;
  readonly #problems = new Map<string, string>();
  readonly #polyfills = new Map<Load, Behaviour['polyfills']>();
  #changelog: Changelog | undefined;
  /** By the folder of a direct dependency that was followed, the releases on which it was seen to fail. */
  readonly #failing = new Map<string, ReleaseSet>();

  constructor(pkg: Package, installation: Installation) {
    this.#pkg = pkg;
    this.#installation = installation;
  }

  /** Follows the package's imports, and returns the failures that its own code runs into. */
  async run(options: DependencyOptions): Promise<Finding[]> {
    const { interpreter, isAsked } = options;
    const imports = [...interpreter.code.sources.values()].flatMap((source) => packageImportsIn(interpreter, source));
    const behaviours = await this.#follow(imports, options);
    const followed = imports.flatMap((load) => {
      const behaviour = behaviours.get(importKey(load));
      return behaviour ? [{ load, behaviour }] : [];
    });
    this.#changelog = interpreter.sdk.changelog;
    for (const { load, behaviour } of followed) this.#polyfills.set(load, behaviour.polyfills);

    const hits = followed.flatMap(({ load, behaviour }) => {
      const found = hitsOf(options, load, behaviour);
      const { directory } = behaviour;
      // `dependency_floor` is about the releases of Node.js, and not those of a host.
      if (directory === undefined || interpreter.sdk.host) return found;
      const sure = found.filter(({ failure }) => !failure.isProbable);
      const before = this.#failing.get(directory) ?? ReleaseSet.none;
      this.#failing.set(
        directory,
        sure.reduce((set, { failing }) => set.union(failing), before),
      );
      return found;
    });
    return findingsOf(
      options,
      hits.filter(({ file }) => isAsked(file)),
    );
  }

  /** A feature of another SDK than that of the last `run` has other releases, even if its id is the same. */
  polyfilledBy = (load: Load, feature: Feature): ReleaseSet | undefined =>
    this.#changelog?.get(feature.id) === feature ? this.#polyfills.get(load)?.get(feature.id) : undefined;

  /** The production dependencies, with what `run` saw of the direct ones. */
  list = (): Dependency[] =>
    this.#installation.dependencies.map((each) => ({ ...each, failing: this.#failing.get(each.directory) }));

  unchecked(): Coverage['unchecked'] {
    return absentDependencies(this.#installation, this.#pkg.root.isArchive === true);
  }

  /** What was found, and could not be checked in full. */
  notes(): string[] {
    return notesOf(this.#problems);
  }

  summary(texts: Texts): Pick<PackageSummary, 'siblings'> {
    const { manifest } = this.#installation.root;
    const siblings = this.#installation.siblings.flatMap(({ name, pkg }) => {
      const span = manifest.spanOf(['dependencies', name], 'key');
      const directory = relativePath(texts.root, pkg.directory) || '.';
      return span ? [{ name, directory, ...texts.locate(manifest.path, span) }] : [];
    });
    return siblings.length > 0 ? { siblings } : {};
  }

  async #follow(
    imports: readonly PackageImport[],
    options: DependencyOptions,
  ): Promise<ReadonlyMap<string, Behaviour | undefined>> {
    const { code, sdk } = options.interpreter;
    const last = lastChecks(this.#pkg.root).get(sdk.host);
    if (options.isQuick && last) return last;

    const installation = this.#installation;
    const distinct = new Map(imports.map((load) => [importKey(load), load]));
    const behaviours = new Map<string, Behaviour | undefined>();
    const walker = new Walker({
      ...options,
      installation,
      disk: installation.disk,
      target: code.layout.target,
      onModule: (label) => options.onModule(behaviours.size, distinct.size, label),
    });
    for (const [key, { specifier, how, from }] of distinct)
      behaviours.set(key, await walker.follow(installation.root, { specifier, how, referrer: from.file.path }));
    for (const [label, problem] of walker.problems) this.#problems.set(label, problem);
    lastChecks(this.#pkg.root).set(sdk.host, behaviours);
    return behaviours;
  }
}

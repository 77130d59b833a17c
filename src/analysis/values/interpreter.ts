import type { Program } from 'typescript/sync';
import { instanceOwner, type Feature } from '../../sdk/changelog.ts';
import type { Config, Target } from '../../project/model.ts';
import type { Sdk } from '../../sdk/sdk.ts';
import { ReleaseSet, type Version } from '../../versions/index.ts';
import type { PackageCode } from '../program/package-code.ts';
import { uncharged } from './budget.ts';
import { memberIndex } from '../../sdk/member-index.ts';

export interface AnalysisInput {
  code: PackageCode;
  sdk: Sdk;
  /** Every release that any file of the package promises. */
  promised: ReleaseSet;
  config: Pick<Config, 'guards' | 'polyfills'>;
  /** Makes the program that knows types. It is costly, and often not needed. */
  typedProgram(): Program;
  /** The text of the file of a dependency that a specifier leads to, if it is installed. */
  readDependency(specifier: string, from: string): string | undefined;
}

/** One package held against one SDK. What is worked out about it is cached against this object. */
export class Analysis {
  readonly input: AnalysisInput;
  readonly code: PackageCode;
  readonly sdk: Sdk;
  readonly promised: ReleaseSet;
  /** The releases for which a version test is evaluated. */
  readonly releases: readonly Version[];
  /** It follows values to their origins but heeds no condition, which is far cheaper. */
  readonly isSketch: boolean;
  #sketch: Analysis | undefined;
  readonly #polyfilled: ReadonlySet<string>;

  constructor(input: AnalysisInput, isSketch = false) {
    this.isSketch = isSketch;
    this.input = input;
    this.code = input.code;
    this.sdk = input.sdk;
    this.promised = input.promised;
    const floors = input.promised.intervals.map(({ start }) => start);
    this.releases = [...new Set([0, ...floors, ...input.sdk.changelog.releases])].sort((a, b) => a - b);
    this.#polyfilled = new Set(input.config.polyfills.flatMap((id) => [id, `globalThis.${id}`]));
  }

  /** Its twin for a first look. What the sketch says an expression cannot be, it is not. */
  get sketch(): Analysis {
    return this.isSketch ? this : (this.#sketch ??= new Analysis(this.input, true));
  }

  /** Where the feature can be used, given what the configuration says is polyfilled. */
  available(feature: Feature): ReleaseSet {
    return this.#polyfilled.has(feature.id) ? ReleaseSet.all : feature.available;
  }

  /** A feature that this SDK does not know is another SDK's concern. */
  availableById(id: string): ReleaseSet {
    const feature = this.sdk.changelog.get(id);
    return feature ? this.available(feature) : ReleaseSet.all;
  }

  /** A member that is missing only where there is no instance of its class to have it is not lacking. */
  isLacking(feature: Feature, promised: ReleaseSet = this.promised): boolean {
    const available = this.available(feature);
    if (promised.isSubsetOf(available)) return false;
    const { changelog, hasStandIns } = this.sdk;
    const owner = hasStandIns ? changelog.get(instanceOwner(feature) ?? '') : undefined;
    return !owner || !promised.intersect(memberIndex(changelog).existence(owner)).isSubsetOf(available);
  }

  /** The releases that are led to a target. */
  ledTo({ needs, unless }: Target): ReleaseSet {
    let releases = ReleaseSet.all;
    for (const id of needs) releases = releases.intersect(this.availableById(id));
    for (const id of unless) if (this.sdk.changelog.get(id)) releases = releases.minus(this.availableById(id));
    return releases;
  }
}

/** Caches a function of a key within each analysis. A call that needs its own result gets `whileComputing`. */
export function perAnalysis<Key, Result>(
  compute: (analysis: Analysis, key: Key) => Result,
  whileComputing?: Result,
): (analysis: Analysis, key: Key) => Result {
  const caches = new WeakMap<Analysis, Map<Key, Result | undefined>>();
  return (analysis, key) => {
    let results = caches.get(analysis);
    if (!results) caches.set(analysis, (results = new Map()));
    if (!results.has(key)) {
      if (whileComputing !== undefined) results.set(key, whileComputing);
      results.set(
        key,
        uncharged(() => compute(analysis, key)),
      );
    }
    return results.get(key) as Result;
  };
}

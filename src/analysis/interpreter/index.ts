// Evaluates the package's code abstractly: what an expression may be on each release. It never runs the code, and
// knows an SDK only through `Sdk` and a runtime only through `Runtime`.
import { cached } from '../../collections/cached.ts';
import { instanceOwner, type Feature } from '../../sdk/changelog.ts';
import { memberIndex } from '../../sdk/member-index.ts';
import { mayStandIn, type Sdk } from '../../sdk/sdk.ts';
import type { Requirements, Runtime } from '../../sdk/target.ts';
import { ReleaseSet } from '../../versions/index.ts';
import type { Version } from '../../versions/version.ts';
import { branchTruth } from '../control-flow/gates.ts';
import { outcomeOf } from '../control-flow/outcomes.ts';
import type { PackageCode } from '../program/package-code.ts';
import { Budget } from '../values/budget.ts';
import { newFrame, type Frame } from '../values/frame.ts';
import type { Interpreter, InterpreterInput } from '../values/interpreter.ts';
import { applied } from './calls.ts';
import { expressionValue } from './expressions.ts';
import { memberValue } from './members.ts';
import { importedValue } from './modules.ts';
import { definedValue } from './own-members.ts';
import { extractedValue } from './variables.ts';

export function createInterpreter(input: InterpreterInput): Interpreter {
  return new AbstractInterpreter(input, new Budget(), false);
}

class AbstractInterpreter implements Interpreter {
  readonly input: InterpreterInput;
  readonly code: PackageCode;
  readonly sdk: Sdk;
  readonly runtime: Runtime;
  readonly promised: ReleaseSet;
  readonly releases: readonly Version[];
  readonly budget: Budget;
  readonly root: Frame = newFrame(this, 0);
  readonly isSketch: boolean;
  #sketch: Interpreter | undefined;
  readonly #polyfilled: ReadonlySet<string>;
  readonly #memoTables = new Map<object, Map<unknown, unknown>>();

  readonly expressionValue = expressionValue;
  readonly memberValue = memberValue;
  readonly definedValue = definedValue;
  readonly extractedValue = extractedValue;
  readonly importedValue = importedValue;
  readonly applied = applied;
  readonly branchTruth = branchTruth;
  readonly outcomeOf = outcomeOf;

  constructor(input: InterpreterInput, budget: Budget, isSketch: boolean) {
    this.input = input;
    this.code = input.code;
    this.sdk = input.sdk;
    this.runtime = input.code.layout.target.runtime;
    this.promised = input.promised;
    this.budget = budget;
    this.isSketch = isSketch;
    const floors = input.promised.intervals.map(({ start }) => start);
    this.releases = [...new Set([0, ...floors, ...input.sdk.changelog.releases])].sort((a, b) => a - b);
    this.#polyfilled = new Set(input.config.polyfills.flatMap((id) => [id, `globalThis.${id}`]));
  }

  get sketch(): Interpreter {
    // The two call each other on one stack, so they share a budget.
    return this.isSketch ? this : (this.#sketch ??= new AbstractInterpreter(this.input, this.budget, true));
  }

  available(feature: Feature): ReleaseSet {
    return this.#polyfilled.has(feature.id) ? ReleaseSet.all : feature.available;
  }

  availableById(id: string): ReleaseSet {
    const feature = this.sdk.changelog.get(id);
    return feature ? this.available(feature) : ReleaseSet.all;
  }

  isLacking(feature: Feature, promised: ReleaseSet = this.promised): boolean {
    return !promised.isSubsetOf(this.available(feature)) && promised.overlaps(gapsIn(this.sdk)(feature));
  }

  releasesTaking({ needs, unless }: Requirements): ReleaseSet {
    let releases = ReleaseSet.all;
    for (const id of needs) releases = releases.intersect(this.availableById(id));
    for (const id of unless) if (this.sdk.changelog.get(id)) releases = releases.minus(this.availableById(id));
    return releases;
  }

  memoTable<Key, Result>(owner: object): Map<Key, Result> {
    let table = this.#memoTables.get(owner);
    if (!table) this.#memoTables.set(owner, (table = new Map()));
    return table as Map<Key, Result>;
  }
}

/** The releases that lack a feature, and not its whole class. */
const gapsIn = cached((sdk: Sdk) =>
  cached((feature: Feature): ReleaseSet => {
    const ownerId = instanceOwner(feature) ?? '';
    const owner = mayStandIn(sdk, ownerId) ? sdk.changelog.get(ownerId) : undefined;
    return (owner ? memberIndex(sdk.changelog).existence(owner) : ReleaseSet.all).minus(feature.available);
  }),
);

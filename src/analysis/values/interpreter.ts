// This folder has the interpreter's data: abstract values, call frames, the step budget and its interface.
// It calls the parts above it only through that interface.
import type { CallExpression, Node } from 'typescript/ast';
import type { Program } from 'typescript/sync';
import type { Config } from '../../project/model.ts';
import type { Feature } from '../../sdk/changelog.ts';
import type { Sdk } from '../../sdk/sdk.ts';
import type { Requirements, Runtime } from '../../sdk/target.ts';
import type { ReleaseSet, Version } from '../../versions/index.ts';
import type { Extraction } from '../syntax/patterns.ts';
import type { Arguments } from './arguments.ts';
import type { Budget } from './budget.ts';
import type { Load } from '../program/loads.ts';
import type { PackageCode } from '../program/package-code.ts';
import type { Source } from '../program/source.ts';
import type { Frame, Outcome } from './frame.ts';
import type { Truth } from './truth.ts';
import type { Atom, OwnAtom, Value } from './value.ts';

export interface InterpreterInput {
  code: PackageCode;
  sdk: Sdk;
  /** Every release that any file of the package promises. */
  promised: ReleaseSet;
  config: Pick<Config, 'guards' | 'polyfills'>;
  /**
   * Makes the program that knows types. It is costly, and often not needed. With `about`, it may have only a part of the
   * package that holds this file, and is then valid until the next call.
   */
  typedProgram(about?: Source): Program;
  /** Receivers are told without types. For a dependency's code, where a checker for each module would cost too much. */
  isUntyped?: boolean;
  /** The releases on which the dependency behind a load polyfills a feature, as far as its code shows. */
  polyfilledBy?(load: Load, feature: Feature): ReleaseSet | undefined;
  /** The text of the file of a dependency that a specifier leads to, if it is installed. */
  readDependency(specifier: string, from: string): string | undefined;
}

/**
 * The abstract interpreter for one package and one SDK. It owns the step budget and every memo table. Values and
 * conditions are mutually recursive, so its parts call back through this interface instead of importing each other.
 */
export interface Interpreter {
  readonly input: InterpreterInput;
  readonly code: PackageCode;
  readonly sdk: Sdk;
  /** The runtime that the code runs on, whichever SDK is being checked. */
  readonly runtime: Runtime;
  readonly promised: ReleaseSet;
  /** The releases for which a version test is evaluated. */
  readonly releases: readonly Version[];
  readonly budget: Budget;
  /** The frame in which nothing is known of any parameter. */
  readonly root: Frame;
  /** A cheaper interpreter that ignores conditions. An expression cannot be what the sketch says it is not. */
  readonly sketch: Interpreter;
  readonly isSketch: boolean;

  /** The releases that have a feature, or all if the configuration says that it is polyfilled. */
  available(feature: Feature): ReleaseSet;
  /** All releases for an id that this SDK does not know: that is another SDK's concern. */
  availableById(id: string): ReleaseSet;
  /** Whether a promised release lacks a feature. Releases without its whole class do not count for a member. */
  isLacking(feature: Feature, promised?: ReleaseSet): boolean;
  /** The releases that take this branch of `exports`, or any other way to a file that depends on the release. */
  releasesTaking(branch: Requirements): ReleaseSet;
  /** The memo table of a function. Use it through `memoized`. */
  memoTable<Key, Result>(owner: object): Map<Key, Result>;

  expressionValue(frame: Frame, node: Node): Value;
  memberValue(frame: Frame, owner: Value, key: string, node?: Node): Value;
  definedValue(frame: Frame, owner: OwnAtom, key: string): Value | undefined;
  extractedValue(frame: Frame, extraction: Extraction): Value;
  importedValue(frame: Frame, element: Node): Value;
  applied(frame: Frame, callee: Atom, argument: Arguments, call: CallExpression): Value;
  branchTruth(frame: Frame, child: Node): Truth;
  outcomeOf(frame: Frame, statement: Node): Outcome;
}

/** Caches a function of a key in each interpreter. A recursive call with the same key gets `whileComputing`. */
export function memoized<Key, Result>(
  compute: (interpreter: Interpreter, key: Key) => Result,
  whileComputing?: Result,
): (interpreter: Interpreter, key: Key) => Result {
  return (interpreter, key) => {
    const results = interpreter.memoTable<Key, Result>(compute);
    if (!results.has(key)) {
      if (whileComputing !== undefined) results.set(key, whileComputing);
      results.set(
        key,
        interpreter.budget.uncharged(() => compute(interpreter, key)),
      );
    }
    return results.get(key) as Result;
  };
}

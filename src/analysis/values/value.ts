import type { Node } from 'typescript/ast';
import type { Feature } from '../../sdk/changelog.ts';
import { ReleaseSet, type Version } from '../../versions/index.ts';
import type { Frame } from './frame.ts';

/** What an expression may be, and on which releases. Cases overlap where it depends on more than the release. */
export type Value = readonly Case[];

export interface Case {
  readonly when: ReleaseSet;
  readonly atom: Atom;
}

export type Constant = string | number | boolean | null | undefined | RegExp | Constant[] | { [key: string]: Constant };

/** `truthy` is known for an atom that has been through a test, which its kind alone would leave open. */
export type Atom = Shape & { truthy?: boolean };

type Shape =
  /**
   * `likely` is the class that it seems to be, for when its type does not tell. An unseen argument is what other callers
   * may pass: it leaves tests open, but is taken to lack what the arguments in sight lack.
   */
  | { kind: 'unknown'; likely?: Feature; isUnseenArgument?: boolean }
  /** A `literal` is written out in the code. It is `soft` once read from a property, which anyone may have changed. */
  | { kind: 'constant'; value: Constant; literal?: boolean; soft?: boolean }
  | { kind: 'varying'; releases: readonly Version[]; values: readonly Constant[] }
  | Origin
  /** Evaluating it threw. */
  | { kind: 'thrown'; cause?: Feature }
  | { kind: 'global' | 'loader' | 'failure' }
  /** Something from outside that is known by its path alone, such as `semver.gte`. */
  | { kind: 'foreign'; path: string; isObject?: boolean }
  /** A function, a class or an object literal of the checked code, or an instance that one of those `made`. */
  | { kind: 'own' | 'made'; node: Node; frame: Frame }
  /** The `module` or the exports of a file or of a bundled module. */
  | { kind: 'module' | 'exports'; node: Node }
  /** A promise of a value, or a function that returns it. */
  | { kind: 'promise' | 'thunk'; of: () => Value }
  | { kind: 'list'; at: (index: number) => Value; elements?: readonly Node[] };

/** An object that the checked code defines. */
export type OwnAtom = Atom & { kind: 'own' | 'made' | 'exports' | 'module' };

/** A feature of the SDK, its absence (`truthy` if an empty object stands in its place), an instance of a class, or the prototype of one. */
export interface Origin {
  kind: 'api' | 'missing' | 'instance' | 'prototype';
  feature: Feature;
  /** What it is a member of. */
  via?: Origin;
  /** It was matched by its name alone. */
  probable?: boolean;
}

export const only = (atom: Atom, when = ReleaseSet.all): Value => (when.isEmpty ? [] : [{ when, atom }]);
export const constant = (value: Constant, when?: ReleaseSet): Value => only({ kind: 'constant', value }, when);

export const UNKNOWN = only({ kind: 'unknown' });
export const SOME_OBJECT = only({ kind: 'unknown', truthy: true });
export const literal = (value: Constant): Value => only({ kind: 'constant', value, literal: true });
export const UNDEFINED = literal(undefined);
export const THROWN = only({ kind: 'thrown' });

export function booleanValue(whenTrue: ReleaseSet, whenFalse = whenTrue.complement()): Value {
  return [...constant(true, whenTrue), ...constant(false, whenFalse)];
}

export const EITHER = booleanValue(ReleaseSet.all, ReleaseSet.all);

/** More cases than this say little, and multiply in every operation. */
const MOST_CASES = 12;

export function merge(...values: readonly Value[]): Value {
  const cases: Case[] = [];
  for (const value of values) {
    for (const each of value) {
      const atom = cases.length < MOST_CASES || each.atom.kind === 'missing' ? each.atom : (UNKNOWN[0] as Case).atom;
      const index = cases.findIndex((other) => isSame(other.atom, atom));
      if (index < 0) cases.push({ when: each.when, atom });
      else cases[index] = { when: each.when.union((cases[index] as Case).when), atom };
    }
  }
  return cases;
}

export function restrict(value: Value, releases: ReleaseSet): Value {
  if (releases === ReleaseSet.all) return value;
  return value.flatMap(({ when, atom }) => only(atom, when.intersect(releases)));
}

export function mapAtoms(value: Value, convert: (atom: Atom) => Value): Value {
  const [first] = value;
  if (first && value.length === 1) return restrict(convert(first.atom), first.when);
  return merge(...value.map(({ when, atom }) => restrict(convert(atom), when)));
}

/** The releases on which the value may be an atom that passes the test. */
export function releasesWhere(value: Value, test: (atom: Atom) => boolean): ReleaseSet {
  return value.reduce((set, { when, atom }) => (test(atom) ? set.union(when) : set), ReleaseSet.none);
}

/** The one constant that the value is, wherever it does not throw. */
export function soleConstant(value: Value): { value: Constant } | undefined {
  const atoms = value.map(({ atom }) => atom).filter(({ kind }) => kind !== 'thrown');
  return atoms.length === 1 && atoms[0]?.kind === 'constant' ? atoms[0] : undefined;
}

export function soleString(value: Value): string | undefined {
  const text = soleConstant(value)?.value;
  return typeof text === 'string' ? text : undefined;
}

export function isOrigin(atom: Atom): atom is Origin {
  return 'feature' in atom;
}

export function dependsOnRelease(value: Value): boolean {
  return value.some(({ when, atom }) => atom.kind === 'varying' || !when.equals(ReleaseSet.all));
}

function isSame(a: Atom, b: Atom): boolean {
  if (a === b) return true;
  if (a.kind !== b.kind) return false;
  const other = b as unknown as Record<string, unknown>;
  const own = a as unknown as Record<string, unknown>;
  return IDENTIFYING.every((key) => own[key] === other[key]);
}

const IDENTIFYING = [
  'feature',
  'value',
  'node',
  'path',
  'truthy',
  'soft',
  'probable',
  'cause',
  'likely',
  'isUnseenArgument',
  'values',
  'of',
  'at',
  'frame',
];

import { isClass, isFunction, K } from '../syntax/kinds.ts';
import { truthOf } from './truth.ts';
import {
  booleanValue,
  constant,
  EITHER,
  mapAtoms,
  merge,
  only,
  UNKNOWN,
  type Atom,
  type Constant,
  type Origin,
  type Value,
} from './value.ts';

/** The operands are whatever the checked code had: these apply the language's own coercions to them. */
type Operation = (a: number, b: number) => Constant;

/* oxlint-disable eqeqeq */
const EQUALITIES = new Map<K, Operation>([
  [K.EqualsEqualsEqualsToken, (a, b) => a === b],
  [K.ExclamationEqualsEqualsToken, (a, b) => a !== b],
  [K.EqualsEqualsToken, (a, b) => a == b],
  [K.ExclamationEqualsToken, (a, b) => a != b],
]);
/* oxlint-enable eqeqeq */

const COMPARISONS = new Map<K, Operation>([
  [K.LessThanToken, (a, b) => a < b],
  [K.LessThanEqualsToken, (a, b) => a <= b],
  [K.GreaterThanToken, (a, b) => a > b],
  [K.GreaterThanEqualsToken, (a, b) => a >= b],
]);

const ARITHMETIC = new Map<K, Operation>([
  [K.PlusToken, (a, b) => a + b],
  [K.MinusToken, (a, b) => a - b],
  [K.AsteriskToken, (a, b) => a * b],
  [K.SlashToken, (a, b) => a / b],
  [K.PercentToken, (a, b) => a % b],
  [K.BarToken, (a, b) => a | b],
  [K.AmpersandToken, (a, b) => a & b],
  [K.LessThanLessThanToken, (a, b) => a << b],
  [K.GreaterThanGreaterThanToken, (a, b) => a >> b],
  [K.GreaterThanGreaterThanGreaterThanToken, (a, b) => a >>> b],
]);

export const isEquality = (operator: K): boolean => EQUALITIES.has(operator);
export const isComparison = (operator: K): boolean => EQUALITIES.has(operator) || COMPARISONS.has(operator);
export const isInequality = (operator: K): boolean => EQUALITIES.get(operator)?.(0, 1) === true;

export function applyBinary(operator: K, left: Value, right: Value): Value {
  const operation = EQUALITIES.get(operator) ?? COMPARISONS.get(operator) ?? ARITHMETIC.get(operator);
  if (!operation) return UNKNOWN;
  return mapAtoms(left, (a) =>
    mapAtoms(right, (b) => {
      const exact = compute([a, b], ([x, y]) => operation(x as number, y as number));
      if (exact && !(isComparison(operator) && exact.some(({ atom }) => atom.kind === 'constant' && atom.soft))) {
        return isComparison(operator) ? asBoolean(exact) : exact;
      }
      if (!isComparison(operator)) return UNKNOWN;
      const outcome = isEquality(operator) ? (differs(a, b, operator) ?? differs(b, a, operator)) : undefined;
      return outcome ? constant(isInequality(operator)) : EITHER;
    }),
  );
}

/** `true` when something that is surely there is compared with `undefined` or `null`. */
function differs(thing: Atom, other: Atom, operator: K): true | undefined {
  if (other.kind !== 'constant' || other.soft || (other.value !== undefined && other.value !== null)) return undefined;
  const isStrict = operator === K.EqualsEqualsEqualsToken || operator === K.ExclamationEqualsEqualsToken;
  const test = isStrict && other.value === undefined ? 'defined' : 'truthy';
  return truthOf(only(thing), test).no.isEmpty || undefined;
}

export function asBoolean(value: Value): Value {
  const { yes, no } = truthOf(value);
  return booleanValue(yes, no);
}

export function applyUnary(operator: K, operand: Value): Value {
  if (operator === K.ExclamationToken) {
    const { yes, no } = truthOf(operand);
    return booleanValue(no, yes);
  }
  const sign = operator === K.MinusToken ? -1 : 1;
  if (operator === K.PlusPlusToken || operator === K.MinusMinusToken) return UNKNOWN;
  return mapAtoms(
    operand,
    (atom) => compute([atom], ([x]) => (operator === K.TildeToken ? ~Number(x) : sign * Number(x))) ?? UNKNOWN,
  );
}

const types = (...names: string[]): Value => merge(...names.map((name) => constant(name)));
const ANY_DEFINED = types('object', 'function', 'string', 'number', 'boolean');
const TYPES_BY_KIND: Readonly<Record<string, Value>> = {
  function: types('function'),
  class: types('function'),
  symbol: types('symbol'),
  namespace: types('object'),
  module: types('object', 'function'),
};

function propertyType(atom: Origin): Value {
  if (!truthOf(only(atom), 'defined').no.isEmpty) return UNKNOWN;
  const { type } = atom.feature.data;
  if (type === undefined) return atom.feature.data.alias === undefined ? ANY_DEFINED : types('object');
  return types(['String', 'Number', 'Boolean'].includes(type) ? type.toLowerCase() : 'object');
}

export function typeOf(value: Value): Value {
  return mapAtoms(value, (atom) => {
    switch (atom.kind) {
      case 'missing':
        return types(atom.truthy ? 'object' : 'undefined');
      case 'constant':
        return atom.soft ? UNKNOWN : types(typeof atom.value);
      case 'varying':
        return compute([atom], ([each]) => typeof each) ?? UNKNOWN;
      case 'api':
        return TYPES_BY_KIND[atom.feature.data.kind] ?? propertyType(atom);
      case 'own':
        return types(isFunction(atom.node) || isClass(atom.node) ? 'function' : 'object');
      case 'loader':
      case 'thunk':
        return types('function');
      case 'foreign':
        return atom.isObject ? types('object') : UNKNOWN;
      case 'global':
      case 'module':
        return types('object');
      default:
        return UNKNOWN;
    }
  });
}

/** Applies a function to atoms that are known exactly, release by release. Nothing when one is not known. */
export function compute(atoms: readonly Atom[], apply: (values: Constant[]) => Constant): Value | undefined {
  if (!atoms.every(({ kind }) => kind === 'constant' || kind === 'varying' || kind === 'missing')) return undefined;
  const at = (index: number): Constant => {
    const values = atoms.map((atom) =>
      atom.kind === 'varying' ? atom.values[index] : atom.kind === 'constant' ? atom.value : undefined,
    );
    return apply(values);
  };
  const varying = atoms.find((atom) => atom.kind === 'varying');
  try {
    if (varying) return only({ ...varying, values: varying.values.map((_, index) => at(index)) });
    const value = at(0);
    if (typeof value === 'string' && value.length > LONGEST_CONSTANT) return undefined;
    return only({
      kind: 'constant',
      value,
      soft: atoms.some((atom) => atom.kind === 'constant' && atom.soft) || undefined,
    });
  } catch {
    return undefined;
  }
}

const LONGEST_CONSTANT = 2000;

/** Like `compute`, for every combination of the cases of some values. */
export function computeAll(values: readonly Value[], apply: (values: Constant[]) => Constant): Value {
  const choose = (chosen: Atom[]): Value => {
    const next = values[chosen.length];
    return next ? mapAtoms(next, (atom) => choose([...chosen, atom])) : (compute(chosen, apply) ?? UNKNOWN);
  };
  return values.reduce((count, value) => count * value.length, 1) > 32 ? UNKNOWN : choose([]);
}

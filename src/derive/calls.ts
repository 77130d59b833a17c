import { ts } from 'ts-morph';
import type { Typings } from './typings.ts';

/** What the overloads of one function accept, taken together. */
export interface Calls {
  slots: Map<string, Slot>;
  /** The most arguments that an overload takes. */
  arity: number;
  /** The slots that accept any key. */
  anyKey: Set<string>;
  /** The slots that accept any string. */
  anyString: Set<string>;
}

/** A position, a key inside that argument, or a string value of either. */
export interface Slot {
  argument: number;
  /** The name of the parameter. */
  parameter: string;
  keys: readonly string[];
  value?: string;
  /** The slot that holds this one. */
  parent?: string;
  /** A required key of a named type: the argument is an object that the SDK made, not a bag of options. */
  incidental?: boolean;
}

const DEEPEST_KEY = 3;
/** A larger type is a catalogue, such as every CSS property, which the typings extend at their own pace. */
const MOST_KEYS = 150;
const { TypeFlags: Flags } = ts;

export function readCalls(signatures: readonly ts.Signature[], typings: Typings): Calls | undefined {
  if (signatures.length === 0) return undefined;
  const calls: Calls = { slots: new Map(), arity: 0, anyKey: new Set(), anyString: new Set() };
  for (const { parameters } of signatures) {
    for (const [argument, parameter] of parameters.entries()) {
      const rest = (parameter.valueDeclaration as ts.ParameterDeclaration | undefined)?.dotDotDotToken;
      calls.arity = Math.max(calls.arity, rest ? Infinity : argument + 1);
      // The compiler calls a destructured parameter `__0`.
      const slot = { argument, parameter: parameter.name.replace(/^__\d+$/, 'options'), keys: [] };
      const type = rest ? typings.checker.getAnyType() : typings.checker.getTypeOfSymbol(parameter);
      addSlot(calls, String(argument), slot, type, typings);
    }
  }
  return calls;
}

function addSlot(calls: Calls, path: string, slot: Slot, type: ts.Type, typings: Typings): void {
  const { checker } = typings;
  if (!calls.slots.has(path) || calls.slots.get(path)?.incidental) calls.slots.set(path, slot);
  const inner = { ...slot, parent: path };
  const bound = checker.getBaseConstraintOfType(type) ?? type;
  for (const option of bound.isUnion() ? bound.types : [bound]) {
    if (option.flags & (Flags.Any | Flags.Unknown | Flags.Instantiable)) {
      calls.anyKey.add(path);
      calls.anyString.add(path);
    } else if (option.isStringLiteral() && !(option.flags & Flags.EnumLiteral)) {
      calls.slots.set(`${path}=${option.value}`, { ...inner, value: option.value });
    } else if (isString(option)) {
      calls.anyString.add(path);
    } else if (slot.keys.length >= DEEPEST_KEY) {
      continue;
    } else if (checker.isArrayType(option)) {
      const [element = checker.getAnyType()] = checker.getTypeArguments(option as ts.TypeReference);
      addSlot(calls, `${path}.*`, { ...inner, keys: [...slot.keys, '*'] }, element, typings);
    } else if (isRecord(option, typings)) {
      const keys = option.getProperties();
      if (keys.length === 0 || keys.length > MOST_KEYS || option.getStringIndexType()) calls.anyKey.add(path);
      const named = (option.symbol?.flags & ts.SymbolFlags.Interface) !== 0;
      for (const key of keys.length > MOST_KEYS ? [] : keys.filter(({ name }) => /^[\w$-]+$/.test(name))) {
        const incidental =
          slot.incidental || typings.isStandard(key) || (named && !(key.flags & ts.SymbolFlags.Optional));
        const keyed = { ...inner, keys: [...slot.keys, key.name], incidental };
        addSlot(calls, `${path}.${key.name}`, keyed, checker.getTypeOfSymbol(key), typings);
      }
    }
  }
}

function isString(type: ts.Type): boolean {
  return type.isIntersection() ? type.types.some(isString) : (type.flags & Flags.StringLike) !== 0;
}

/** Whether a caller would write it as an object literal. */
function isRecord(type: ts.Type, typings: Typings): boolean {
  if (!(type.flags & (Flags.Object | Flags.Intersection | Flags.NonPrimitive))) return false;
  if (type.getCallSignatures().length > 0 || typings.checker.isTupleType(type)) return false;
  const { symbol } = type;
  if (!symbol || symbol.name === 'Object') return true;
  return (
    !(symbol.flags & ts.SymbolFlags.Class) && !(symbol.flags & ts.SymbolFlags.Interface && typings.isStandard(symbol))
  );
}

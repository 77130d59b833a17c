import { ts } from 'ts-morph';
import type { Typings } from './typings.ts';

/** What the overloads of one function accept, taken together. */
export interface Calls {
  slots: Map<string, Slot>;
  /** The most arguments that an overload takes. */
  arity: number;
  overloads: Overload[];
  /** The slots that accept any key, or whose keys were not read. */
  anyKey: Set<string>;
  /** The slots that accept any string. */
  anyString: Set<string>;
}

export interface Overload {
  /** The names of its parameters. */
  names: string[];
  /** How many arguments it needs. */
  required: number;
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
/** A union of more object types is data, such as the nodes of a syntax tree, and no bag of options. */
const MOST_VARIANTS = 12;
/** How often one type is unfolded within one argument. Unbounded, recursive types take exponential time. */
const MOST_VISITS = 6;
/** What a caller writes, such as a provider, has no more required methods than this. */
const MOST_METHODS = 8;
const { TypeFlags: Flags } = ts;

export function readCalls(signatures: readonly ts.Signature[], typings: Typings): Calls | undefined {
  if (signatures.length === 0) return undefined;
  const { checker } = typings;
  const calls: Calls = { slots: new Map(), arity: 0, overloads: [], anyKey: new Set(), anyString: new Set() };
  const positions = new Map<number, Pending>();
  for (const { parameters } of signatures) {
    // The compiler calls a destructured parameter `__0`.
    const names = parameters.map(({ name }) => name.replace(/^__\d+$/, 'options'));
    const declared = parameters.map((it) => it.valueDeclaration as ts.ParameterDeclaration | undefined);
    const required = declared.findLastIndex((it) => it && !it.questionToken && !it.initializer && !it.dotDotDotToken);
    calls.overloads.push({ names, required: required + 1 });
    for (const [argument, parameter] of parameters.entries()) {
      const rest = declared[argument]?.dotDotDotToken;
      calls.arity = Math.max(calls.arity, rest ? Infinity : argument + 1);
      const slot = { argument, parameter: names[argument] as string, keys: [] };
      if (!positions.has(argument)) positions.set(argument, { path: String(argument), slot, types: new Set() });
      positions.get(argument)?.types.add(rest ? checker.getAnyType() : checker.getTypeOfSymbol(parameter));
    }
  }
  for (const position of positions.values()) {
    // Breadth first, so that the bound on visits cuts the deepest keys.
    const queue = [position];
    const visits = new Map<ts.Type, number>();
    for (const pending of queue) queue.push(...addSlot(calls, pending, visits, typings));
  }
  return calls;
}

/** A slot, with every type that an overload or a member of a union gives it. */
interface Pending {
  path: string;
  slot: Slot;
  types: Set<ts.Type>;
}

/** Records one slot and its string values, and gives the slots inside it. */
function addSlot(calls: Calls, pending: Pending, visits: Map<ts.Type, number>, typings: Typings): Pending[] {
  const { checker } = typings;
  const { path, slot } = pending;
  calls.slots.set(path, slot);
  const inner = new Map<string, Pending>();
  const addKey = (key: string, type: ts.Type, incidental: boolean): void => {
    const keyed: Slot = { ...slot, parent: path, keys: [...slot.keys, key], incidental };
    const known = inner.get(key) ?? { path: `${path}.${key}`, slot: keyed, types: new Set() };
    known.slot.incidental &&= incidental;
    known.types.add(type);
    inner.set(key, known);
  };
  const options = [...pending.types].flatMap((type) => {
    const bound = checker.getBaseConstraintOfType(type) ?? type;
    return bound.isUnion() ? bound.types : [bound];
  });
  const objects = new Set(options.filter((option) => checker.isArrayType(option) || isRecord(option, typings)));
  const isOpaque = slot.incidental || slot.keys.length >= DEEPEST_KEY || objects.size > MOST_VARIANTS;
  for (const option of new Set(options)) {
    if (option.flags & (Flags.Any | Flags.Unknown | Flags.Instantiable)) {
      calls.anyKey.add(path);
      calls.anyString.add(path);
    } else if (option.isStringLiteral() && !(option.flags & Flags.EnumLiteral)) {
      calls.slots.set(`${path}=${option.value}`, { ...slot, parent: path, value: option.value });
    } else if (isString(option)) {
      calls.anyString.add(path);
    } else if (!objects.has(option)) {
      continue;
    } else if (isOpaque || visits.get(option) === MOST_VISITS || isModel(option, checker)) {
      calls.anyKey.add(path);
    } else if (checker.isArrayType(option)) {
      addKey('*', checker.getTypeArguments(option as ts.TypeReference)[0] ?? checker.getAnyType(), false);
    } else {
      visits.set(option, (visits.get(option) ?? 0) + 1);
      const keys = option.getProperties();
      if (keys.length === 0 || keys.length > MOST_KEYS || option.getStringIndexType()) calls.anyKey.add(path);
      const named = (option.symbol?.flags & ts.SymbolFlags.Interface) !== 0;
      for (const key of keys.length > MOST_KEYS ? [] : keys.filter(({ name }) => /^[\w$-]+$/.test(name))) {
        const incidental = typings.isStandard(key) || (named && !(key.flags & ts.SymbolFlags.Optional));
        addKey(key.name, checker.getTypeOfSymbol(key), incidental);
      }
    }
  }
  return [...inner.values()];
}

/** A large interface with methods, such as a node of a syntax tree, is made by the SDK and holds no options. */
function isModel(type: ts.Type, checker: ts.TypeChecker): boolean {
  const { Interface, Method, Optional } = ts.SymbolFlags;
  if (!(type.symbol?.flags & Interface) || checker.isArrayType(type)) return false;
  return type.getProperties().filter(({ flags }) => flags & Method && !(flags & Optional)).length > MOST_METHODS;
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

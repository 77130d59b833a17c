import type { CallExpression, FunctionLikeDeclaration, NewExpression, Node } from 'typescript/ast';
import { host } from '../../sdk/host.ts';
import { parseRange, parseVersion, ReleaseSet } from '../../versions/index.ts';
import { moduleOf } from '../../sdk/sdk.ts';
import type { Analysis } from '../values/interpreter.ts';
import { isTableLoader, tableModule, wrappedModule } from '../program/bundles.ts';
import { isDynamicImport, isRequire, lowersDynamicImport } from '../program/imports.ts';
import { gateAfter } from './gates.ts';
import { outcomeOf } from './outcomes.ts';
import { is, isAccess, isFunction, K, type Invocation } from '../syntax/kinds.ts';
import {
  argumentsOf,
  calleeName,
  calleeOf,
  dottedName,
  isAsync,
  isGenerator,
  memberName,
  returnedBy,
  sizeOf,
} from '../syntax/nodes.ts';
import { textOf } from '../syntax/tree.ts';
import { bounded } from '../values/budget.ts';
import { syntaxFailures } from './eval-syntax.ts';
import { awaited, evaluate, lazily, remembered } from './evaluate.ts';
import { enter, frameOf, type Frame } from '../values/frame.ts';
import { knownFunctionValue, methodValue, versionFunctionValue } from './known-calls.ts';
import { instanceOf, pathOf } from './members.ts';
import { loadedValue, moduleExports } from './modules.ts';
import { instanceMadeBy } from './own-members.ts';
import {
  booleanValue,
  constant,
  mapAtoms,
  merge,
  only,
  restrict,
  soleString,
  THROWN,
  UNDEFINED,
  UNKNOWN,
  type Atom,
  type Origin,
  type Value,
} from '../values/value.ts';

/** The size of the largest function whose result is worked out, and of the largest that is given its arguments. */
const LARGEST_FUNCTION = 6000;
const LARGEST_INLINED = 1500;
const DEEPEST_CALL = 4;

export type Arguments = (index: number) => Value;

export function callValue(frame: Frame, call: CallExpression): Value {
  const { analysis } = frame;
  const argument = argumentValues(frame, call);
  if (isDynamicImport(call)) {
    const specifier = soleString(argument(0));
    const how = lowersDynamicImport(analysis.code.sourceOf(call)) ? 'require' : 'dynamic';
    return only({
      kind: 'promise',
      of: () => (specifier === undefined ? UNKNOWN : loadedValue(analysis, call, specifier, how)),
    });
  }
  if (isRequire(call)) return only({ kind: 'loader' });
  const special =
    declaredGuard(frame, call, argument) ??
    bundlerValue(frame, call, argument) ??
    versionFunctionValue(frame, call) ??
    methodValue(frame, call, argument);
  if (special) return special;
  return mapAtoms(evaluate(frame, calleeOf(call)), (atom) => {
    const isAbsent =
      atom.kind === 'missing' || (atom.kind === 'constant' && !atom.soft && (atom.value ?? null) === null);
    if (isAbsent) return call.questionDotToken || isInChain(call.expression) ? UNDEFINED : THROWN;
    return applied(frame, atom, argument, call);
  });
}

function isInChain(callee: Node): boolean {
  return isAccess(callee) && (callee.questionDotToken !== undefined || isInChain(callee.expression));
}

export function argumentValues(frame: Frame, call: Invocation): Arguments {
  const list = argumentsOf(call);
  return (index) => {
    for (let i = 0; i <= index && i < list.length; i++) if (list[i]?.kind === K.SpreadElement) return UNKNOWN;
    return list[index] ? evaluate(frame, list[index]) : UNDEFINED;
  };
}

/** The result of calling one atom. */
export function applied(frame: Frame, atom: Atom, argument: Arguments, call: CallExpression): Value {
  switch (atom.kind) {
    case 'loader': {
      const specifier = soleString(argument(0));
      return specifier === undefined ? UNKNOWN : loadedValue(frame.analysis, call, specifier, 'require');
    }
    case 'thunk':
      return atom.of();
    case 'thrown':
      return THROWN;
    case 'own':
      return isFunction(atom.node) ? resultOf(frame, atom.node, atom.frame, argument, call.arguments.length) : UNKNOWN;
    default: {
      const path = pathOf(atom);
      const known = path === undefined ? undefined : knownFunctionValue(frame, path, call, argument);
      if (known && known.every((each) => each.atom.kind !== 'unknown')) return known;
      const typed = atom.kind === 'api' ? typedResult(frame, atom) : resultByName(frame, atom, call);
      return known ? mapAtoms(known, (each) => (each.kind === 'unknown' ? typed : only(each))) : typed;
    }
  }
}

/** Methods that so few other things have that the result is most likely what a string's or an array's would be. */
const RESULTS = new Map([
  ['split', 'Array'],
  ...'trim trimStart trimEnd toLowerCase toUpperCase substring padStart padEnd'
    .split(' ')
    .map((name) => [name, 'String'] as const),
]);

function resultByName({ analysis }: Frame, callee: Atom, call: CallExpression): Value {
  const isMethod = callee.kind === 'unknown' && isAccess(calleeOf(call));
  const feature = isMethod ? analysis.sdk.changelog.get(RESULTS.get(calleeName(call) ?? '') ?? '') : undefined;
  return feature ? only({ kind: 'unknown', likely: feature }) : UNKNOWN;
}

function typedResult({ analysis }: Frame, origin: Origin): Value {
  const { type, awaited: resolved, kind } = analysis.sdk.changelog.canonical(origin.feature).data;
  if (origin.probable || kind === 'property') return UNKNOWN;
  if (resolved !== undefined) return only({ kind: 'promise', of: () => instanceOf(analysis, resolved) });
  return instanceOf(analysis, type);
}

/** The frame in which a call runs its callee: one of its own only if an argument is known well enough to matter. */
export function calleeFrame(
  caller: Frame,
  callee: FunctionLikeDeclaration,
  closure: Frame,
  argument: Arguments,
  count: number,
): Frame {
  const fits = caller.depth < DEEPEST_CALL && sizeOf(callee) <= LARGEST_INLINED && callee.parameters.length > 0;
  const isTelling = (index: number): boolean => argument(index).some(({ atom }) => tells(caller.analysis, atom));
  const matters =
    fits &&
    Array.from({ length: Math.min(Math.max(count, 1), callee.parameters.length) }).some((_, index) => isTelling(index));
  return matters ? enter(caller, { callee, argument, closure }) : closure;
}

const UNTELLING = new Set(['unknown', 'instance', 'made', 'own', 'thrown', 'list', 'foreign']);

/** With no conditions to settle, the only constant that matters is the name of a module. */
function tells({ isSketch, sdk }: Analysis, atom: Atom): boolean {
  if (!isSketch || atom.kind !== 'constant') return !UNTELLING.has(atom.kind);
  return typeof atom.value === 'string' && moduleOf(sdk, atom.value) !== undefined;
}

function resultOf(
  caller: Frame,
  callee: FunctionLikeDeclaration,
  closure: Frame,
  argument: Arguments,
  count: number,
): Value {
  if (isGenerator(callee)) return instanceOf(caller.analysis, isAsync(callee) ? 'AsyncGenerator' : 'Iterator');
  const result = (): Value =>
    sizeOf(callee) > LARGEST_FUNCTION
      ? UNKNOWN
      : returnedValue(calleeFrame(caller, callee, closure, argument, count), callee);
  return isAsync(callee) ? only({ kind: 'promise', of: lazily(() => awaited(result())) }) : result();
}

export function returnedValue(outer: Frame, callee: FunctionLikeDeclaration): Value {
  const { body } = callee;
  if (!body || sizeOf(callee) > LARGEST_FUNCTION) return UNKNOWN;
  const frame = frameOf(outer, callee);
  // The arrow is a key that no expression has.
  const key = is(callee, K.ArrowFunction) ? callee.equalsGreaterThanToken : body;
  return remembered(frame, key, () =>
    bounded(() => (is(body, K.Block) ? blockResult(frame, callee, body) : evaluate(frame, body)), UNKNOWN),
  );
}

function blockResult(frame: Frame, callee: FunctionLikeDeclaration, body: Node): Value {
  const returns = returnedBy(callee);
  // A method with no result, or only a constant one, is there to be overridden.
  const isLiteral = (value: Node): boolean =>
    value.kind <= K.LastToken && value.kind !== K.Identifier && value.kind !== K.ThisKeyword;
  const isHook =
    callee.kind === K.MethodDeclaration &&
    returns.length < 2 &&
    returns.every(({ value }) => !value || isLiteral(value));
  if (returns.length > 8 || isHook) return UNKNOWN;
  const values = returns.map(({ site, value }) =>
    restrict(value ? evaluate(frame, value) : UNDEFINED, gateAfter(frame, site)),
  );
  const all = merge(...values, constant(undefined, outcomeOf(frame, body).next));
  const throwing = all.reduce((left, { when }) => left.minus(when), ReleaseSet.all);
  return merge(all, restrict(THROWN, throwing));
}

export function constructedValue(frame: Frame, node: NewExpression): Value {
  const value = versionFunctionValue(frame, node) ?? mapAtoms(evaluate(frame, node.expression), instanceMadeBy);
  return merge(value, syntaxFailures(frame, node));
}

/** A function that the configuration names as a guard. */
function declaredGuard({ analysis }: Frame, call: CallExpression, argument: Arguments): Value | undefined {
  const { guards } = analysis.input.config;
  const name = [dottedName(calleeOf(call)), calleeName(call)].find(
    (each) => each !== undefined && Object.hasOwn(guards, each),
  );
  const guard = name === undefined ? builtInGuard(analysis.sdk.name, call) : guards[name];
  if (guard?.sdk !== analysis.sdk.name) return undefined;
  if ('range' in guard) return booleanValue(parseRange(guard.range) ?? ReleaseSet.all);
  const given = argument(guard.argument).find(({ atom }) => atom.kind === 'constant')?.atom;
  const text = given?.kind === 'constant' ? String(given.value) : '';
  const version = parseVersion(text);
  const releases = version === undefined ? text && parseRange(text) : ReleaseSet.between(version);
  return releases ? booleanValue(releases) : undefined;
}

function builtInGuard(sdk: string, call: CallExpression): { sdk: string; argument: number } | undefined {
  return host.versionPredicates.has(calleeName(call) ?? '') && sdk !== 'node' ? { sdk, argument: 0 } : undefined;
}

const INTEROP_NAME =
  /interop|^_*(importStar|importDefault|toESM|toCommonJS|toModule|getDefaultExportFrom|getAugmentedNamespace|unwrapExports|mergeNamespaces)/i;

/** The wrappers and loaders that compilers and bundlers put around modules. */
function bundlerValue(frame: Frame, call: CallExpression, argument: Arguments): Value | undefined {
  const { analysis } = frame;
  const wrapped = wrappedModule(call);
  if (wrapped) return only({ kind: 'thunk', of: () => moduleExports(analysis, wrapped.factory) });
  const listed = tableModule(call);
  if (listed) return moduleExports(analysis, listed.factory);
  const callee = calleeOf(call);
  if (isAccess(callee) && memberName(callee) === 'n' && isTableLoader(callee.expression))
    return only({ kind: 'thunk', of: () => argument(0) });
  return isInterop(frame, call) || isUncurrying(call) ? argument(0) : undefined;
}

/** Whether a call only adapts a module between CommonJS and ES module conventions. */
export function isInterop(frame: Frame, call: CallExpression): boolean {
  if (call.arguments.length === 0 || call.arguments.length > 2) return false;
  if (INTEROP_NAME.test(calleeName(call) ?? '')) return true;
  const callee = calleeOf(call);
  if (!is(callee, K.Identifier) || callee.text.length > 3) return false;
  // Renamed by a minifier, it is known by what it does.
  return evaluate(frame, callee).some(
    ({ atom }) =>
      atom.kind === 'own' &&
      isFunction(atom.node) &&
      sizeOf(atom.node) < 700 &&
      /__esModule|["']default["']\s*in\b|\.default\s*=\s*\w+\s*,\s*Object\.freeze/.test(textOf(atom.node)),
  );
}

/** `uncurryThis(Array.prototype.at)` takes anything, and what it gives fails only when it is called. */
export function isUncurrying(call: CallExpression): boolean {
  const name = calleeName(call) ?? '';
  return (
    call.arguments.length === 1 &&
    (/^(uncurry|unbind)/i.test(name) || (name === 'bind' && /\bcall\.bind$/.test(dottedName(calleeOf(call)) ?? '')))
  );
}

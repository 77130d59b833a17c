import type { CallExpression, NewExpression, Node } from 'typescript/ast';
import type { Sdk } from '../../sdk/sdk.ts';
import { parseRange, parseVersion, ReleaseSet } from '../../versions/index.ts';
import { isTableLoader, tableModule, wrappedModule } from '../program/bundles.ts';
import { isDynamicImport, isRequire, lowersDynamicImport } from '../program/imports.ts';
import { is, isAccess, isFunction, K } from '../syntax/kinds.ts';
import { calleeName, calleeOf, dottedName, memberName, sizeOf } from '../syntax/nodes.ts';
import { isMerge } from '../syntax/spreads.ts';
import { textOf } from '../syntax/tree.ts';
import { instanceOf, pathOf } from '../values/api-values.ts';
import { argumentValues, type Arguments } from '../values/arguments.ts';
import { syntaxFailures } from './eval-syntax.ts';
import { evaluate } from '../values/evaluate.ts';
import type { Frame } from '../values/frame.ts';
import { resultOf } from './functions.ts';
import { knownFunctionValue, methodValue, versionFunctionValue } from './known-calls.ts';
import { loadedValue, moduleExports } from './modules.ts';
import { instanceMadeBy } from './own-members.ts';
import {
  booleanValue,
  mapAtoms,
  merge,
  only,
  soleString,
  THROWN,
  UNDEFINED,
  UNKNOWN,
  type Atom,
  type Origin,
  type Value,
} from '../values/value.ts';

export function callValue(frame: Frame, call: CallExpression): Value {
  const { interpreter } = frame;
  const argument = argumentValues(frame, call);
  if (isDynamicImport(call)) {
    const specifier = soleString(argument(0));
    const how = lowersDynamicImport(interpreter.code.sourceOf(call)) ? 'require' : 'dynamic';
    return only({
      kind: 'promise',
      of: () => (specifier === undefined ? UNKNOWN : loadedValue(interpreter, call, specifier, how)),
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

/** The result of calling one atom. */
export function applied(frame: Frame, atom: Atom, argument: Arguments, call: CallExpression): Value {
  switch (atom.kind) {
    case 'loader': {
      const specifier = soleString(argument(0));
      return specifier === undefined ? UNKNOWN : loadedValue(frame.interpreter, call, specifier, 'require');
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

function resultByName({ interpreter }: Frame, callee: Atom, call: CallExpression): Value {
  const isMethod = callee.kind === 'unknown' && isAccess(calleeOf(call));
  const feature = isMethod ? interpreter.sdk.changelog.get(RESULTS.get(calleeName(call) ?? '') ?? '') : undefined;
  return feature ? only({ kind: 'unknown', likely: feature }) : UNKNOWN;
}

function typedResult({ interpreter }: Frame, origin: Origin): Value {
  const { type, awaited: resolved, kind } = interpreter.sdk.changelog.canonical(origin.feature).data;
  if (origin.probable || kind === 'property') return UNKNOWN;
  if (resolved !== undefined) return only({ kind: 'promise', of: () => instanceOf(interpreter, resolved) });
  return instanceOf(interpreter, type);
}

export function constructedValue(frame: Frame, node: NewExpression): Value {
  const value = versionFunctionValue(frame, node) ?? mapAtoms(evaluate(frame, node.expression), instanceMadeBy);
  return merge(value, syntaxFailures(frame, node));
}

/** A function that the configuration names as a guard. */
function declaredGuard({ interpreter }: Frame, call: CallExpression, argument: Arguments): Value | undefined {
  const { guards } = interpreter.input.config;
  const name = [dottedName(calleeOf(call)), calleeName(call)].find(
    (each) => each !== undefined && Object.hasOwn(guards, each),
  );
  const guard = name === undefined ? builtInGuard(interpreter.sdk, call) : guards[name];
  if (guard?.sdk !== interpreter.sdk.name) return undefined;
  if ('range' in guard) return booleanValue(parseRange(guard.range) ?? ReleaseSet.all);
  const given = argument(guard.argument).find(({ atom }) => atom.kind === 'constant')?.atom;
  const text = given?.kind === 'constant' ? String(given.value) : '';
  const version = parseVersion(text);
  const releases = version === undefined ? text && parseRange(text) : ReleaseSet.between(version);
  return releases ? booleanValue(releases) : undefined;
}

function builtInGuard(sdk: Sdk, call: CallExpression): { sdk: string; argument: number } | undefined {
  return sdk.versionPredicates.has(calleeName(call) ?? '') ? { sdk: sdk.name, argument: 0 } : undefined;
}

const INTEROP_NAME =
  /interop|^_*(importStar|importDefault|toESM|toCommonJS|toModule|getDefaultExportFrom|getAugmentedNamespace|unwrapExports|mergeNamespaces)/i;

/** The wrappers and loaders that compilers and bundlers put around modules. */
function bundlerValue(frame: Frame, call: CallExpression, argument: Arguments): Value | undefined {
  const { interpreter } = frame;
  const wrapped = wrappedModule(call);
  if (wrapped) return only({ kind: 'thunk', of: () => moduleExports(interpreter, wrapped.factory) });
  const listed = tableModule(call);
  if (listed) return moduleExports(interpreter, listed.factory);
  const callee = calleeOf(call);
  if (isAccess(callee) && memberName(callee) === 'n' && isTableLoader(callee.expression))
    return only({ kind: 'thunk', of: () => argument(0) });
  return isInterop(frame, call) || isUncurrying(call) || isMerge(call) ? argument(0) : undefined;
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

import type { CallExpression, Node } from 'typescript/ast';
import { moduleOf } from '../../sdk/sdk.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { isRequire } from '../program/imports.ts';
import { is, isAccess, isFunction, K, type Invocation } from '../syntax/kinds.ts';
import { argumentsOf, calleeName, calleeOf, dottedName, memberName, stringOf, unwrap } from '../syntax/nodes.ts';
import { featureValue, instanceOf, keyOfValue, pathOf, valueAtPath } from '../values/api-values.ts';
import { argumentValues, type Arguments } from '../values/arguments.ts';
import { awaited, evaluate, lazily } from '../values/evaluate.ts';
import type { Frame } from '../values/frame.ts';
import { awaitedList, mappedValue, searchValue } from './lists.ts';
import { presenceOf } from './members.ts';
import { loadedValue } from './modules.ts';
import { syntaxFailures } from './eval-syntax.ts';
import { asBoolean, computeAll, typeOf, applyBinary } from '../values/operators.ts';
import { PURE_FUNCTIONS, pureMethod, VERSION_FUNCTIONS } from '../values/pure.ts';
import {
  booleanValue,
  constant,
  EITHER,
  mapAtoms,
  merge,
  only,
  soleConstant,
  soleString,
  SOME_OBJECT,
  THROWN,
  UNDEFINED,
  UNKNOWN,
  type Atom,
  type Constant,
  type Value,
} from '../values/value.ts';

const PRESENCE_TESTS = /^(Object\.hasOwn|Reflect\.has|Object\.getOwnPropertyDescriptor)$/;
const KEY_LISTS = /^(Object\.(keys|getOwnPropertyNames)|Reflect\.ownKeys)$/;
const IDENTITIES = /^Object\.(freeze|seal|preventExtensions|assign|defineProperty|defineProperties)$/;

/** The result of a function of the language or the runtime whose meaning matters here. */
export function knownFunctionValue(
  frame: Frame,
  path: string,
  call: CallExpression,
  argument: Arguments,
): Value | undefined {
  const { interpreter } = frame;
  const pure = PURE_FUNCTIONS.get(path);
  if (pure) return computeAll([argument(0), argument(1)], (values) => pure(...values));
  if (path === 'Object') return argument(0);
  if (path === 'Boolean') return asBoolean(argument(0));
  if (IDENTITIES.test(path)) return argument(0);
  if (path === 'Promise.all') return awaitedList(frame, call);
  if (path === 'eval') return merge(UNKNOWN, syntaxFailures(frame, call));
  if (PRESENCE_TESTS.test(path)) return presenceTest(frame, call.arguments[0], argument(1));
  if (path === 'Promise.resolve') return only({ kind: 'promise', of: lazily(frame, () => awaited(argument(0))) });
  if (path === 'RegExp') return merge(instanceOf(interpreter, 'RegExp'), syntaxFailures(frame, call));
  if (interpreter.runtime.loaderFactories.test(path)) return only({ kind: 'loader' });
  if (interpreter.runtime.adapters.has(path))
    return mapAtoms(argument(0), (atom) => (atom.kind === 'missing' ? only({ kind: 'thrown' }) : SOME_OBJECT));
  if (path === 'Function' && stringOf(call.arguments[0]) === 'return this')
    return only({ kind: 'thunk', of: () => only({ kind: 'global' }) });

  if (path === 'Function') return merge(SOME_OBJECT, syntaxFailures(frame, call));
  const probe = stringOf(call.arguments[0]) === undefined ? undefined : `${path}('${stringOf(call.arguments[0])}')`;
  if (probe !== undefined && Object.hasOwn(interpreter.sdk.featureValues, probe))
    return valueAtPath(interpreter, probe);

  const isLoader = interpreter.runtime.builtinLoaders.has(path);
  const specifier = isLoader || interpreter.runtime.builtinTests.test(path) ? soleString(argument(0)) : undefined;
  const builtin = specifier === undefined ? undefined : moduleOf(interpreter.sdk, specifier);
  if (!builtin) return undefined;
  return isLoader ? featureValue(interpreter, builtin.feature) : booleanValue(interpreter.available(builtin.feature));
}

function presenceTest(frame: Frame, owner: Node | undefined, key: Value): Value | undefined {
  const name = keyOfValue(key);
  return owner && name !== undefined ? presenceOf(frame, evaluate(frame, owner), name, owner) : undefined;
}

/** `semver.gte(process.version, '18.0.0')` and its like, and the helpers that stand for `typeof`. */
export function versionFunctionValue(frame: Frame, call: Invocation): Value | undefined {
  const written = calleeName(call) ?? '';
  const argument = argumentValues(frame, call);
  if (/^_typeof\d*$/.test(written)) return typeOf(argument(0));
  if (/^_?is(Function|Callable|Native)$/.test(written) && argumentsOf(call).length === 1) {
    return applyBinary(K.EqualsEqualsEqualsToken, typeOf(argument(0)), constant('function'));
  }
  if (argumentsOf(call).length === 0) return undefined;
  if (
    /^is(Array|Buffer|Integer|SafeInteger|Finite|Object|String|Number)$/.test(written) &&
    !frame.interpreter.isSketch
  ) {
    const given = argument(0);
    const isAbsent = (atom: Atom): boolean =>
      atom.kind === 'missing' || (frame.absent !== undefined && atom.kind === 'constant' && atom.value === undefined);
    if (given.some(({ atom }) => isAbsent(atom)))
      return mapAtoms(given, (atom) => (isAbsent(atom) ? constant(false) : EITHER));
  }
  // By its own name, or else by the file that it was imported from: `semver/functions/gte`.
  const imported = is(calleeOf(call), K.Identifier)
    ? evaluate(frame, calleeOf(call)).map(({ atom }) => pathOf(atom))[0]
    : undefined;
  const name = VERSION_FUNCTIONS.has(written) ? written : /^semver\b.*?(\w+)(\.js)?$/.exec(imported ?? '')?.[1];
  const pure = VERSION_FUNCTIONS.get(name ?? '');
  const values = pure
    ? [0, 1, 2].map((index) => (index < 2 || stringOf(argumentsOf(call)[2]) ? argument(index) : UNDEFINED))
    : [];
  if (!pure || !values.some(isVarying)) return undefined;
  const result = computeAll(values, (each) => pure(...each));
  return isVarying(result) ? result : undefined;
}

const isVarying = (value: Value): boolean => value.some(({ atom }) => atom.kind === 'varying');

/** A call of a method whose receiver decides what it gives. */
export function methodValue(frame: Frame, call: CallExpression, argument: Arguments): Value | undefined {
  const callee = calleeOf(call);
  const name = isAccess(callee) ? memberName(callee) : undefined;
  if (!isAccess(callee) || name === undefined) return undefined;
  const searched = searchValue(frame, call, name, callee.expression, argument);
  if (searched) return searched;
  if (name === 'resolve' && isRequire(callee.expression)) {
    const loaded = loadedValue(frame.interpreter, call, soleString(argument(0)) ?? '.', 'require');
    return mapAtoms(loaded, (atom) => (atom.kind === 'thrown' ? THROWN : SOME_OBJECT));
  }
  const flagTest = frame.interpreter.sdk.flagTests?.get(`${dottedName(callee.expression)?.split('.').at(-1)}.${name}`);
  if (flagTest) return flagTestValue(frame, flagTest, soleString(argument(0)));
  if (name === 'hasOwnProperty') return presenceTest(frame, callee.expression, argument(0));
  const list = unwrap(callee.expression);
  if (name === 'includes' && is(list, K.CallExpression) && KEY_LISTS.test(dottedName(list.expression) ?? ''))
    return presenceTest(frame, list.arguments[0], argument(0));
  if (name === 'call' && /hasOwn(Prop(erty)?)?$/.test(dottedName(callee.expression) ?? '')) {
    return presenceTest(frame, call.arguments[0], argument(1));
  }
  if (name === 'call' && isAccess(callee.expression) && memberName(callee.expression) === 'toString') {
    const tags = argument(0).map(({ atom }) =>
      frame.interpreter.sdk.fixedValues.get(`${pathOf(atom)}.[Symbol.toStringTag]`),
    );
    if (tags.length === 1 && tags[0] !== undefined) return constant(`[object ${tags[0]}]`);
  }
  const receiver = evaluate(frame, callee.expression);
  const listed =
    name === 'includes'
      ? receiver
          .map(({ atom }) => pathOf(atom))
          .find((path) => frame.interpreter.runtime.builtinTests.test(`${path}.includes`))
      : undefined;
  if (listed) return knownFunctionValue(frame, `${listed}.includes`, call, argument);
  if (name === 'bind' && call.arguments.length <= 1) {
    return mapAtoms(receiver, (atom) =>
      only(atom.kind === 'missing' && !callee.questionDotToken ? { kind: 'thrown' } : atom),
    );
  }
  if (name === 'call' && isFunction(unwrap(callee.expression))) {
    return mapAtoms(receiver, (atom) => frame.interpreter.applied(frame, atom, (index) => argument(index + 1), call));
  }
  if (
    (name === 'then' || name === 'catch') &&
    receiver.length > 0 &&
    receiver.every(({ atom }) => atom.kind === 'promise')
  ) {
    const [onValue, onError] = name === 'then' ? [0, 1] : [undefined, 0];
    return only({
      kind: 'promise',
      of: lazily(frame, () => settled(frame, call, awaited(receiver), onValue, onError)),
    });
  }
  if (name === 'map' && isVarying(receiver)) return mappedValue(frame, call, receiver, argument(0));
  if (name === 'slice' && soleConstant(argument(0))?.value === 0 && receiver.every(({ atom }) => atom.kind === 'list'))
    return receiver;
  return pureMethodValue(receiver, name, call, argument);
}

function flagTestValue({ interpreter }: Frame, test: 'accepted' | 'given', text: string | undefined): Value {
  const name = `--${text?.replace(/^--|=.*/g, '').replaceAll('_', '-')}`;
  const feature = interpreter.sdk.changelog.get(name);
  if (!feature) return EITHER;
  return test === 'accepted' ? booleanValue(feature.available) : booleanValue(feature.available, ReleaseSet.all);
}

function pureMethodValue(receiver: Value, name: string, call: CallExpression, argument: Arguments): Value | undefined {
  const method = pureMethod(name);
  if (!method || !receiver.some(({ atom }) => atom.kind === 'varying' || atom.kind === 'constant')) return undefined;
  const values = [
    receiver,
    ...call.arguments
      .slice(0, 3)
      .map((_, index) => (isOptions(call, name, index) ? constant({ numeric: true }) : argument(index))),
  ];
  if (!values.some(isVarying)) return undefined;
  return computeAll(values, ([self, ...rest]: Constant[]) => method(self, ...rest));
}

function isOptions(call: CallExpression, name: string, index: number): boolean {
  return name === 'localeCompare' && index === 2 && is(call.arguments[2], K.ObjectLiteralExpression);
}

function settled(
  frame: Frame,
  call: CallExpression,
  value: Value,
  onValue: number | undefined,
  onError: number | undefined,
): Value {
  return mapAtoms(value, (atom) => {
    const position = atom.kind === 'thrown' ? onError : onValue;
    const handler = position === undefined ? undefined : call.arguments[position];
    if (!handler) return only(atom);
    const given = atom.kind === 'thrown' ? UNKNOWN : only(atom);
    return awaited(
      mapAtoms(evaluate(frame, handler), (callee) =>
        frame.interpreter.applied(frame, callee, (index) => (index ? UNDEFINED : given), call),
      ),
    );
  });
}

import type { CallExpression, Node } from 'typescript/ast';
import { host } from '../../sdk/host.ts';
import { moduleOf } from '../../sdk/sdk.ts';
import { is, isAccess, isFunction, K, type Invocation } from '../syntax/kinds.ts';
import { argumentsOf, calleeName, calleeOf, dottedName, memberName, stringOf, unwrap } from '../syntax/nodes.ts';
import { regExpFeatures, type RegExpFeature } from '../syntax/regexp.ts';
import { applied, argumentValues, type Arguments } from './calls.ts';
import { awaited, evaluate, lazily } from './evaluate.ts';
import type { Frame } from './frame.ts';
import { featureValue, instanceOf, keyOfValue, memberValue, pathOf, presenceOf } from './members.ts';
import { asBoolean, computeAll, typeOf, applyBinary } from './operators.ts';
import { PURE_FUNCTIONS, pureMethod, VERSION_FUNCTIONS } from './pure.ts';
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
  UNDEFINED,
  UNKNOWN,
  type Atom,
  type Constant,
  type Value,
} from './value.ts';

const PRESENCE_TESTS = /^(Object\.hasOwn|Reflect\.has|Object\.getOwnPropertyDescriptor)$/;
const IDENTITIES = /^Object\.(freeze|seal|preventExtensions|assign|defineProperty|defineProperties)$/;

/** The result of a function of the language or the runtime whose meaning matters here. */
export function knownFunctionValue(
  frame: Frame,
  path: string,
  call: CallExpression,
  argument: Arguments,
): Value | undefined {
  const { analysis } = frame;
  const pure = PURE_FUNCTIONS.get(path);
  if (pure) return computeAll([argument(0), argument(1)], (values) => pure(...values));
  if (path === 'Object') return argument(0);
  if (path === 'Boolean') return asBoolean(argument(0));
  if (IDENTITIES.test(path))
    return path === 'Object.assign' && isEmptyLiteral(call.arguments[0]) ? UNKNOWN : argument(0);
  if (PRESENCE_TESTS.test(path)) return presenceTest(frame, call.arguments[0], argument(1));
  if (path === 'Promise.resolve') return only({ kind: 'promise', of: lazily(() => awaited(argument(0))) });
  if (path === 'RegExp') return merge(instanceOf(analysis, 'RegExp'), regExpFailures(frame, call));
  if (host.loaderFactories.test(path)) return only({ kind: 'loader' });
  if (host.adapters.has(path))
    return mapAtoms(argument(0), (atom) => (atom.kind === 'missing' ? only({ kind: 'thrown' }) : SOME_OBJECT));
  if (path === 'Function' && stringOf(call.arguments[0]) === 'return this')
    return only({ kind: 'thunk', of: () => only({ kind: 'global' }) });

  const isLoader = host.builtinLoaders.has(path);
  const specifier = isLoader || host.builtinTests.test(path) ? soleString(argument(0)) : undefined;
  const builtin = specifier === undefined ? undefined : moduleOf(analysis.sdk, specifier);
  if (!builtin) return undefined;
  return isLoader ? featureValue(analysis, builtin.feature) : booleanValue(analysis.available(builtin.feature));
}

function isEmptyLiteral(node: Node | undefined): boolean {
  return is(node, K.ObjectLiteralExpression) && node.properties.length === 0;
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
  if (/^is(Array|Buffer|Integer|SafeInteger|Finite|Object|String|Number)$/.test(written) && !frame.analysis.isSketch) {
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
  if (name === 'hasOwnProperty') return presenceTest(frame, callee.expression, argument(0));
  if (name === 'call' && /hasOwn(Prop(erty)?)?$/.test(dottedName(callee.expression) ?? '')) {
    return presenceTest(frame, call.arguments[0], argument(1));
  }
  if (name === 'call' && isAccess(callee.expression) && memberName(callee.expression) === 'toString') {
    const tags = argument(0).map(({ atom }) =>
      frame.analysis.sdk.fixedValues.get(`${pathOf(atom)}.[Symbol.toStringTag]`),
    );
    if (tags.length === 1 && tags[0] !== undefined) return constant(`[object ${tags[0]}]`);
  }
  const receiver = evaluate(frame, callee.expression);
  const listed =
    name === 'includes'
      ? receiver.map(({ atom }) => pathOf(atom)).find((path) => host.builtinTests.test(`${path}.includes`))
      : undefined;
  if (listed) return knownFunctionValue(frame, `${listed}.includes`, call, argument);
  if (name === 'bind' && call.arguments.length <= 1) {
    return mapAtoms(receiver, (atom) =>
      only(atom.kind === 'missing' && !callee.questionDotToken ? { kind: 'thrown' } : atom),
    );
  }
  if (name === 'call' && isFunction(unwrap(callee.expression))) {
    return mapAtoms(receiver, (atom) => applied(frame, atom, (index) => argument(index + 1), call));
  }
  if (
    (name === 'then' || name === 'catch') &&
    receiver.length > 0 &&
    receiver.every(({ atom }) => atom.kind === 'promise')
  ) {
    const [onValue, onError] = name === 'then' ? [0, 1] : [undefined, 0];
    return only({ kind: 'promise', of: lazily(() => settled(frame, call, awaited(receiver), onValue, onError)) });
  }
  if (name === 'map' && isVarying(receiver)) {
    const at = (index: number): Value => {
      const element = memberValue(frame, receiver, String(index));
      const values = [element, constant(index)];
      return mapAtoms(argument(0), (atom) => applied(frame, atom, (position) => values[position] ?? UNDEFINED, call));
    };
    return only({ kind: 'list', at });
  }
  if (name === 'slice' && soleConstant(argument(0))?.value === 0 && receiver.every(({ atom }) => atom.kind === 'list'))
    return receiver;
  return pureMethodValue(receiver, name, call, argument);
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
        applied(frame, callee, (index) => (index ? UNDEFINED : given), call),
      ),
    );
  });
}

/** The newer constructs in the arguments of a call of `RegExp`, where those are known. */
export function regExpCallFeatures(frame: Frame, call: Invocation): RegExpFeature[] {
  if (!evaluate(frame, calleeOf(call)).some(({ atom }) => pathOf(atom) === 'RegExp')) return [];
  const [pattern, flags] = argumentsOf(call)
    .slice(0, 2)
    .map((node) => soleString(evaluate(frame, node)) ?? knownParts(node));
  return regExpFeatures(pattern ?? '', flags ?? '');
}

/** The literal parts of a pattern that is put together, with a plain letter for each of the others. */
function knownParts(expression: Node): string {
  const node = unwrap(expression);
  if (is(node, K.TemplateExpression))
    return [node.head.text, ...node.templateSpans.map(({ literal }) => literal.text)].join('x');
  return stringOf(node) ?? '';
}

export function regExpFailures(frame: Frame, call: Invocation): Value {
  if (calleeName(call) !== 'RegExp') return [];
  const lacking = regExpCallFeatures(frame, call).map(({ feature }) =>
    frame.analysis.availableById(feature).complement(),
  );
  return merge(...lacking.map((releases) => only({ kind: 'thrown' }, releases)));
}

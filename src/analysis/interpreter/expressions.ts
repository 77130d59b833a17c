import type { BinaryExpression, Identifier, Node, TemplateExpression } from 'typescript/ast';
import { ReleaseSet } from '../../versions/index.ts';
import { producersOf } from '../control-flow/data-guards.ts';
import { isRequire } from '../program/imports.ts';
import { isCondition } from '../syntax/conditions.ts';
import { is, isAssignmentOperator, K, logicalOperator, narrow } from '../syntax/kinds.ts';
import { calleeName, dottedName, invocationOf, memberName, memberNode, stringOf } from '../syntax/nodes.ts';
import { bindingOf } from '../syntax/scope.ts';
import { globalValue, instanceOf, keyOfValue, pathOf, valueAtPath } from '../values/api-values.ts';
import { awaited, evaluate } from '../values/evaluate.ts';
import type { Frame } from '../values/frame.ts';
import { applyBinary, applyUnary, computeAll, isEquality, isInequality, typeOf } from '../values/operators.ts';
import { narrowed, truthOf } from '../values/truth.ts';
import {
  booleanValue,
  constant,
  EITHER,
  literal,
  mapAtoms,
  merge,
  only,
  restrict,
  soleString,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from '../values/value.ts';
import { callValue, constructedValue } from './calls.ts';
import { memberValue, presenceOf } from './members.ts';
import { commonJsValue } from './modules.ts';
import { thisValue } from './own-members.ts';
import { bindingValue } from './variables.ts';

export function expressionValue(frame: Frame, node: Node): Value {
  return orReleaseFlag(frame, node, orPlatformFlag(frame, node, valueOf(frame, node)));
}

function valueOf(frame: Frame, expression: Node): Value {
  const node = narrow(expression);
  switch (node.kind) {
    case K.Identifier:
      return identifierValue(frame, node);
    case K.PropertyAccessExpression:
    case K.ElementAccessExpression: {
      const owner = evaluate(frame, node.expression);
      const key = memberName(node) ?? keyOfValue(evaluate(frame, memberNode(node)));
      const present = node.questionDotToken ? narrowed(owner, 'present', 'yes') : owner;
      const value = key === undefined ? UNKNOWN : memberValue(frame, present, key, node);
      return node.questionDotToken ? merge(value, constant(undefined, truthOf(owner, 'present').no)) : value;
    }
    case K.CallExpression:
      return callValue(frame, node);
    case K.NewExpression:
      return constructedValue(frame, node);
    case K.BinaryExpression:
      return binaryValue(frame, node);
    case K.ConditionalExpression: {
      const { yes, no } = truthOf(frame.interpreter.isSketch ? UNKNOWN : evaluate(frame, node.condition));
      return merge(where(frame, node.whenTrue, yes), where(frame, node.whenFalse, no));
    }
    case K.PrefixUnaryExpression:
      // Minifiers write `true` as `!0`.
      if (node.operator === K.ExclamationToken && is(node.operand, K.NumericLiteral))
        return literal(node.operand.text === '0');
      return applyUnary(node.operator, evaluate(frame, node.operand));
    case K.TypeOfExpression: {
      const operand = evaluate(frame, node.expression);
      const [first] = operand;
      const isForeign = operand.length === 1 && first?.atom.kind === 'foreign';
      return (isForeign && valueAtPath(frame.interpreter, `typeof ${pathOf(first.atom)}`)) || typeOf(operand);
    }
    case K.AwaitExpression:
      return awaited(evaluate(frame, node.expression));
    case K.StringLiteral:
    case K.NoSubstitutionTemplateLiteral:
      return literal(node.text);
    case K.NumericLiteral:
      return literal(Number(node.text));
    case K.TrueKeyword:
    case K.FalseKeyword:
      return literal(node.kind === K.TrueKeyword);
    case K.NullKeyword:
      return literal(null);
    case K.VoidExpression:
      return UNDEFINED;
    case K.RegularExpressionLiteral:
      return regExpValue(frame, node.text);
    case K.TemplateExpression:
      return templateValue(frame, node);
    case K.ArrayLiteralExpression: {
      const { elements } = node;
      // An array is filled and emptied too freely for a plain constant in it to be trusted.
      const at = (index: number): Value => merge(elements[index] ? evaluate(frame, elements[index]) : UNKNOWN, UNKNOWN);
      return only({ kind: 'list', at, elements });
    }
    case K.ObjectLiteralExpression:
    case K.FunctionExpression:
    case K.FunctionDeclaration:
    case K.ArrowFunction:
    case K.MethodDeclaration:
    case K.GetAccessor:
    case K.EnumDeclaration:
    case K.ClassDeclaration:
    case K.ClassExpression:
      return only({ kind: 'own', node, frame });
    case K.ThisKeyword:
    case K.SuperKeyword:
      return thisValue(frame, node);
    case K.MetaProperty:
      return node.name.text === 'meta' ? only({ kind: 'foreign', path: 'import.meta' }) : UNKNOWN;
    default:
      return UNKNOWN;
  }
}

/** The assumed value of `isBrowser()`, or of an imported flag such as `isNode`, matched by name. */
function orPlatformFlag({ interpreter }: Frame, node: Node, value: Value): Value {
  const atom = value.length === 1 && !interpreter.isSketch ? value[0]?.atom : undefined;
  const isCall = is(node, K.CallExpression) && node.arguments.length === 0 && atom?.kind === 'unknown';
  const isImported = atom?.kind === 'foreign' && !invocationOf(node);
  const name = isCall
    ? calleeName(node)
    : isImported
      ? atom.path
          .split('.')
          .at(-1)
          ?.replace(/^(is|detect)-/, 'is')
      : undefined;
  const flag = name === undefined ? undefined : interpreter.sdk.platformFlags.find(([pattern]) => pattern.test(name));
  return flag && (isCall || isCondition(node)) ? constant(flag[1]) : value;
}

function orReleaseFlag({ interpreter }: Frame, node: Node, value: Value): Value {
  const flags = interpreter.isSketch ? undefined : interpreter.sdk.releaseFlags;
  if (!flags || !isCondition(node)) return value;
  const name = dottedName(is(node, K.CallExpression) && node.arguments.length === 0 ? node.expression : node);
  const flag = name === undefined ? undefined : flags.find((each) => each.name.test(name));
  if (!flag) return value;
  const { yes, no } = truthOf(value);
  const isUnsettled = interpreter.promised.isSubsetOf(yes.intersect(no));
  return isUnsettled ? booleanValue(flag.mayBeTrue, flag.mayBeFalse) : value;
}

function identifierValue(frame: Frame, identifier: Identifier): Value {
  const binding = bindingOf(identifier);
  if (!binding) {
    if (identifier.text === 'undefined') return UNDEFINED;
    return commonJsValue(frame, identifier) ?? globalValue(frame.interpreter, identifier.text);
  }
  return isRequire(identifier) ? only({ kind: 'loader' }) : bindingValue(frame, binding, identifier);
}

function where(frame: Frame, node: Node, releases: ReleaseSet): Value {
  return releases.isEmpty ? [] : restrict(evaluate(frame, node), releases);
}

function binaryValue(frame: Frame, node: BinaryExpression): Value {
  const operator = node.operatorToken.kind;
  if (operator === K.CommaToken || operator === K.EqualsToken) return evaluate(frame, node.right);
  const logical = logicalOperator(operator);
  if (frame.interpreter.isSketch && operator !== K.PlusToken) {
    if (!logical) return UNKNOWN;
    return merge(logical === '&&' ? UNKNOWN : evaluate(frame, node.left), evaluate(frame, node.right));
  }
  const left = evaluate(frame, node.left);
  if (logical) {
    const test = logical === '??' ? 'present' : 'truthy';
    const [stops, goesOn] = logical === '&&' ? (['no', 'yes'] as const) : (['yes', 'no'] as const);
    return merge(narrowed(left, test, stops), where(frame, node.right, truthOf(left, test)[goesOn]));
  }
  if (isAssignmentOperator(operator)) return UNKNOWN;
  const right = evaluate(frame, node.right);
  if (operator === K.InKeyword) {
    const key = keyOfValue(left);
    return key === undefined ? EITHER : presenceOf(frame, right, key, node.right);
  }
  if (operator === K.InstanceOfKeyword) {
    if (dottedName(node.right) === 'Function')
      return applyBinary(K.EqualsEqualsEqualsToken, typeOf(left), constant('function'));
    if (!left.every(({ atom }) => atom.kind === 'failure'))
      return mapAtoms(left, (atom) =>
        atom.kind === 'missing' || (atom.kind === 'constant' && atom.value === undefined && !atom.soft)
          ? constant(false)
          : EITHER,
      );
    const mayBe = right.some(({ atom }) =>
      (frame.interpreter.runtime.failureClasses as readonly unknown[]).includes(pathOf(atom)),
    );
    return mayBe ? EITHER : constant(false);
  }
  const value = applyBinary(operator, left, right);
  if (operator === K.PlusToken && (isString(left) || isString(right))) return orString(frame, value);
  return isEquality(operator) ? throughData(frame, node, value) : value;
}

/** `type === 'blob'` holds only where something makes that string, and `typeof x === 'bigint'` where there are such. */
function throughData(frame: Frame, node: BinaryExpression, value: Value): Value {
  const text = stringOf(node.right) ?? stringOf(node.left);

  const { interpreter } = frame;
  if (!text) return value;
  const made = interpreter
    .availableById(interpreter.sdk.typeFeatures.get(text) ?? '')
    .intersect(producersOf(interpreter, text));
  if (made === ReleaseSet.all) return value;
  const { yes, no } = truthOf(value);
  return isInequality(node.operatorToken.kind)
    ? booleanValue(yes, no.intersect(made))
    : booleanValue(yes.intersect(made), no);
}

function isString(value: Value): boolean {
  return (
    soleString(value) !== undefined ||
    value.every(({ atom }) => atom.kind === 'instance' && atom.feature.id === 'String')
  );
}

function orString(frame: Frame, value: Value): Value {
  return mapAtoms(value, (atom) => (atom.kind === 'unknown' ? instanceOf(frame.interpreter, 'String') : only(atom)));
}

function templateValue(frame: Frame, { head, templateSpans }: TemplateExpression): Value {
  if (templateSpans.length > 3) return instanceOf(frame.interpreter, 'String');
  const parts = templateSpans.map((span) => evaluate(frame, span.expression));
  const join = (values: readonly unknown[]): string =>
    head.text + templateSpans.map((span, index) => String(values[index]) + span.literal.text).join('');
  return orString(frame, computeAll(parts, join));
}

function regExpValue(frame: Frame, text: string): Value {
  const end = text.lastIndexOf('/');
  try {
    // Only ever run on a version, which is too short for any pattern to be slow on.
    if (end < 80) return constant(new RegExp(text.slice(1, end), text.slice(end + 1)));
  } catch {
    // It is newer than the Node.js that runs the check.
  }
  return instanceOf(frame.interpreter, 'RegExp');
}

import type { CatchClause, FunctionLikeDeclaration, Identifier, Node, ParameterDeclaration } from 'typescript/ast';
import { cached } from '../../collections/cached.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { bundledModuleOf } from '../program/bundles.ts';
import { asHanded, expectedValue, handedValue } from '../receivers/handovers.ts';
import { isRequire } from '../program/imports.ts';
import { certaintyOf, gateAfter } from '../control-flow/gates.ts';
import { survivingReleases } from '../control-flow/recovery.ts';
import { is, isAccess, isFunction, isLoop, K, logicalOperator, narrow } from '../syntax/kinds.ts';
import {
  argumentsOf,
  assignmentTo,
  calleeOf,
  containerOf,
  contains,
  dottedName,
  invocationOf,
  invocationTaking,
  memberName,
  unwrap,
  wrapped,
} from '../syntax/nodes.ts';
import { extractionInto, type Extraction } from '../syntax/patterns.ts';
import { assignmentsOf, bindingDeclaredBy, isConstant, readsOf, type Binding } from '../syntax/scope.ts';
import { awaited, evaluate, remembered } from '../values/evaluate.ts';
import { assumingAbsent, frameOf, type Frame } from '../values/frame.ts';
import { narrowed, truthOf } from '../values/truth.ts';
import { merge, only, restrict, UNDEFINED, UNKNOWN, type Value } from '../values/value.ts';
import { valueFromCallers } from './parameter-values.ts';

/** A variable that is written more often than this is no flag and no alias. */
const MOST_WRITES = 10;

/** The value that a read sees. With no `reader`, the one that is left when its scope has run. */
export function bindingValue(outer: Frame, binding: Binding, reader?: Node): Value {
  const frame = frameOf(outer, binding.scope);
  const first = binding.declarations[0] as Identifier;
  if (isConstant(binding)) return incomingValue(frame, first);

  const history = historyOf(binding);
  if (!history) return UNKNOWN;
  const { initial, writes, home } = history;
  return foldWrites(outer, initial ? incomingValue(frame, initial) : UNDEFINED, writes, home, reader);
}

const historyOf = cached((binding: Binding): { initial?: Identifier; writes: Write[]; home: Node } | undefined => {
  const { declarations } = binding;
  const targets = [...declarations, ...assignmentsOf(binding)].sort((a, b) => a.pos - b.pos);
  if (targets.length > MOST_WRITES) return undefined;
  const writes = targets.flatMap((target): Write[] => {
    const site = isSetOnEntry(target) ? undefined : writeSite(target);
    return site
      ? [{ site, isInitializer: declarations.includes(target), value: (frame) => incomingValue(frame, target) }]
      : [];
  });
  return { initial: targets.findLast(isSetOnEntry), writes, home: containerOf((declarations[0] as Identifier).parent) };
});

export interface Write {
  site: Node;
  isInitializer: boolean;
  value(frame: Frame): Value;
}

/** Applies writes in order. One that surely runs on a release replaces what was there; any other only adds to it. */
export function foldWrites(outer: Frame, initial: Value, writes: readonly Write[], home: Node, reader?: Node): Value {
  const [first] = writes;
  if (!first) return initial;
  const isSoleSetUp = writes.length === 1 && first.isInitializer && isUnconditional(first.site, home);
  if (isSoleSetUp && (!reader || first.site.end <= reader.pos || containerOf(reader) !== home))
    return first.value(frameOf(outer, first.site));
  return outer.interpreter.budget.bounded(() => folded(outer, initial, writes, home, reader), UNKNOWN);
}

function isUnconditional(site: Node, home: Node): boolean {
  const statement = is(site, K.VariableDeclaration) ? site.parent.parent : site.parent;
  const isPlain = statement.kind === K.VariableStatement || statement.kind === K.ExpressionStatement;
  return isPlain && (statement.parent === home || statement.parent.parent === home);
}

function folded(outer: Frame, initial: Value, writes: readonly Write[], home: Node, reader?: Node): Value {
  const readerHome = reader && containerOf(reader);
  let value = initial;
  let anyTime: Value = [];
  for (const [index, { site, isInitializer, value: written }] of writes.entries()) {
    const writerHome = containerOf(site);
    const comesFirst = !reader || site.end <= reader.pos;
    const isOwnRun = writerHome === home && readerHome === home;
    if (reader && isOwnRun && !comesFirst && !shareLoop(site, reader, home)) continue;

    const frame = frameOf(outer, site);
    const kept = gateAfter(frame, site).minus(undoneBy(frame, site, writes[index + 1]?.site, reader));
    const gated = restrict(written(frame), kept);
    if (writerHome !== home && !(writerHome === readerHome && comesFirst)) {
      anyTime = merge(anyTime, gated);
      continue;
    }
    const sure = certaintyOf(frame, site, comesFirst ? reader : undefined);
    // A function may be called before a later write, unless that is part of setting the variable up.
    const replaces = comesFirst || (!isOwnRun && (isInitializer || sure !== ReleaseSet.all));
    value = merge(replaces ? restrict(withoutFilledIn(frame, value, site, reader), sure.complement()) : value, gated);
  }
  return merge(value, anyTime);
}

/** In `if (wanted) { m = load(); if (isOld) m = undefined }`, the second write surely follows the first where it is old. */
function undoneBy(frame: Frame, site: Node, next: Node | undefined, reader: Node | undefined): ReleaseSet {
  const home = containerOf(site);
  const isReadBetween = next && reader && reader.pos > site.pos && reader.pos < next.end;
  if (!next || containerOf(next) !== home || isReadBetween || site.end > next.pos) return ReleaseSet.none;
  return is(next, K.BinaryExpression) && isUndefined(next.right) ? certaintyOf(frame, next, site) : ReleaseSet.none;
}

function isUndefined(node: Node): boolean {
  return node.kind === K.VoidExpression || node.kind === K.NullKeyword || dottedName(node) === 'undefined';
}

/** In `if (!f) f = fallback`, the write is certain just where `f` is missing, whatever else it may be. */
function withoutFilledIn(frame: Frame, value: Value, site: Node, reader: Node | undefined): Value {
  const name = is(site, K.BinaryExpression) ? dottedName(site.left) : undefined;
  if (
    name === undefined ||
    frame.absent !== undefined ||
    frame.interpreter.isSketch ||
    !value.some(({ atom }) => atom.kind === 'missing')
  )
    return value;
  const before = reader && site.end <= reader.pos ? reader : undefined;
  const filledIn = certaintyOf(assumingAbsent(frame.interpreter, site.getSourceFile(), name), site, before);
  return value.flatMap(({ atom, when }) => only(atom, atom.kind === 'missing' ? when.minus(filledIn) : when));
}

function isSetOnEntry(target: Identifier): boolean {
  let declaration: Node = target.parent;
  while (is(declaration, K.BindingElement)) declaration = declaration.parent.parent;
  if (is(declaration, K.VariableDeclaration))
    return declaration.parent.kind !== K.VariableDeclarationList || isLoopHead(declaration);
  const isNamed = (declaration as { name?: Node }).name === target || declaration.kind === K.Parameter;
  return isNamed && declaration.kind !== K.ShorthandPropertyAssignment;
}

function isLoopHead(declaration: Node): boolean {
  const { kind } = declaration.parent.parent;
  return kind === K.ForInStatement || kind === K.ForOfStatement;
}

/** The declaration or the expression that writes to a target. None for `let x;`. */
export function writeSite(target: Node): Node | undefined {
  let node = target;
  for (let element = extractionInto(node); element; element = extractionInto(node)) node = element.pattern;
  const { parent } = node;
  if (is(parent, K.VariableDeclaration)) return parent.initializer && parent;
  return assignmentTo(node) ?? parent;
}

function shareLoop(write: Node, reader: Node, home: Node): boolean {
  for (let outer = write.parent; outer && outer !== home; outer = outer.parent) {
    if (isLoop(outer) && contains(outer, reader)) return true;
  }
  return false;
}

/** The value that a declared name, a pattern or the left side of an assignment is given. */
export function incomingValue(frame: Frame, target: Node): Value {
  const extraction = extractionInto(wrapped(target));
  if (extraction) return withFallback(frame, extractedValue(frame, extraction), extraction.fallback);
  const assignment = assignmentTo(target);
  if (assignment) {
    const operator = assignment.operatorToken.kind;
    return operator === K.EqualsToken || logicalOperator(operator) ? evaluate(frame, assignment) : UNKNOWN;
  }
  const declaration = narrow(target.parent);
  switch (declaration.kind) {
    case K.VariableDeclaration:
      if (frame.call?.callee === declaration.parent) return frame.call.argument(0);
      if (is(declaration.parent, K.CatchClause)) return caughtValue(frame, declaration.parent);
      return declaration.initializer ? evaluate(frame, declaration.initializer) : UNKNOWN;
    case K.Parameter:
      return remembered(frame, declaration, () =>
        withFallback(frame, argumentValue(frame, declaration), declaration.initializer),
      );
    case K.ImportSpecifier:
    case K.ImportClause:
    case K.NamespaceImport:
    case K.ImportEqualsDeclaration:
      return remembered(frame, declaration, () => frame.interpreter.importedValue(frame, declaration));
    default:
      return evaluate(frame, declaration);
  }
}

/** Where a `try` is sure to fail for want of a feature, that is the error which it catches. */
function caughtValue(frame: Frame, { parent }: CatchClause): Value {
  if (frame.interpreter.isSketch || !is(parent, K.TryStatement)) return UNKNOWN;
  const surviving = survivingReleases(frame, parent.tryBlock);
  return [...restrict(UNKNOWN, surviving), ...only({ kind: 'failure' }, surviving.complement())];
}

/** What an element of a pattern takes out, before its default. */
export function extractedValue(frame: Frame, { node, pattern, key }: Extraction): Value {
  if (key === undefined) return UNKNOWN;
  const compute = (): Value => frame.interpreter.memberValue(frame, incomingValue(frame, pattern), key, node);
  // An element of an array on the left of an assignment is an expression, with a value of its own.
  return pattern.kind === K.ArrayLiteralExpression ? compute() : remembered(frame, node, compute);
}

function withFallback(frame: Frame, value: Value, fallback: Node | undefined): Value {
  if (!fallback) return value;
  return merge(narrowed(value, 'defined', 'yes'), restrict(evaluate(frame, fallback), truthOf(value, 'defined').no));
}

function argumentValue(frame: Frame, parameter: ParameterDeclaration): Value {
  const callee = parameter.parent;
  if (!isFunction(callee) || parameter.dotDotDotToken) return UNKNOWN;
  const index = callee.parameters.indexOf(parameter);
  if (frame.call?.callee === callee) return frame.call.argument(index);
  const handed = handedValue(frame.interpreter, callee, parameter);
  if (handed) return handed;

  const role = bundledModuleOf(callee)?.parameters[index];
  if (role) return role === 'require' ? UNKNOWN : only({ kind: role, node: callee });
  const outer = frameOf(frame, callee.parent);
  const handedTo = invocationTaking(callee);
  const then = handedTo && argumentsOf(handedTo)[0] === callee && index === 0 ? calleeOf(handedTo) : undefined;
  if (isAccess(then) && memberName(then) === 'then') {
    const promise = evaluate(outer, then.expression);
    if (promise.every(({ atom }) => atom.kind === 'promise'))
      return awaited(promise).filter(({ atom }) => atom.kind !== 'thrown');
  }
  const lists = knownArguments(callee);
  if (lists.length === 0) {
    const given = valueFromCallers(frame.interpreter, parameter);
    return given === UNKNOWN
      ? (expectedValue(frame.interpreter, callee, parameter) ?? given)
      : asHanded(frame.interpreter, given);
  }
  return merge(...lists.map((list) => (list[index] ? evaluate(outer, list[index]) : UNKNOWN)));
}

/** The arguments of a function expression that is called on the spot, or by the wrapper that it is handed to. */
function knownArguments(callee: FunctionLikeDeclaration): (readonly Node[])[] {
  if (callee.kind !== K.FunctionExpression && callee.kind !== K.ArrowFunction) return [];
  if (is(callee, K.FunctionExpression) && callee.name) {
    const self = bindingDeclaredBy(callee.name);
    if (self && readsOf(self).length > 0) return [];
  }
  const own = argumentsAt(callee);
  if (own) return [own];
  const outerCall = invocationTaking(callee);
  const wrapper = outerCall && unwrap(outerCall.expression);
  if (!outerCall || !isFunction(wrapper)) return [];
  const name = wrapper.parameters[argumentsOf(outerCall).indexOf(wrapped(callee))]?.name;
  const binding = is(name, K.Identifier) ? bindingDeclaredBy(name) : undefined;
  // A UMD wrapper calls the factory once for each kind of loader, and CommonJS is the one that counts.
  const calls = binding
    ? readsOf(binding).flatMap((read) => (argumentsAt(read) ? [argumentsAt(read) as Node[]] : []))
    : [];
  const isCommonJs = (list: readonly Node[]): boolean =>
    list.some(
      (each) =>
        (is(each, K.CallExpression) && isRequire(calleeOf(each))) ||
        (is(each, K.Identifier) && each.text === 'exports'),
    );
  return calls.some(isCommonJs) ? calls.filter(isCommonJs) : calls;
}

function argumentsAt(callee: Node): readonly Node[] | undefined {
  const direct = invocationOf(callee);
  const { parent } = wrapped(callee);
  const viaCall = isAccess(parent) && memberName(parent) === 'call' ? invocationOf(parent) : undefined;
  const list = direct ? argumentsOf(direct) : viaCall && argumentsOf(viaCall).slice(1);
  return list?.some(({ kind }) => kind === K.SpreadElement) ? undefined : list;
}

import type { Node } from 'typescript/ast';
import { instanceOwner, type Feature } from '../../sdk/changelog.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { isAmongBrowserCode } from '../reach/other-platforms.ts';
import type { Interpreter } from '../values/interpreter.ts';
import { requestAt } from '../program/imports.ts';
import { sinksOf } from '../reach/flow.ts';
import { receiversOf } from '../reach/parameters.ts';
import type { ReachQuery } from '../reach/reach.ts';
import type { Sink } from '../reach/sinks.ts';
import { is, isAccess, K, logicalOperator } from '../syntax/kinds.ts';
import {
  argumentsOf,
  calleeName,
  calleeOf,
  containerOf,
  dottedName,
  invocationOf,
  invocationTaking,
  memberNode,
  unwrap,
  wrapped,
} from '../syntax/nodes.ts';
import { isPattern } from '../syntax/patterns.ts';
import { assignmentsOf, bindingOf, isReference } from '../syntax/scope.ts';
import { gateOf } from '../control-flow/gates.ts';
import { treeOf } from '../syntax/tree.ts';
import { stubbedOn } from '../values/api-values.ts';
import { evaluate } from '../values/evaluate.ts';
import { assumingAbsent, type Frame } from '../values/frame.ts';
import { loadedValue } from '../interpreter/modules.ts';
import { releasesWhere, type Value } from '../values/value.ts';
import { incomingValue } from '../interpreter/variables.ts';
import type { Use } from './detector.ts';

/** A place where a use goes wrong on the releases that lack its feature, if they get there. */
export interface Failure {
  /** What to point at. */
  at: Node;
  /** What fails, if it is more than that. */
  site: Node;
  lacking: ReleaseSet;
  fails: ReachQuery['fails'];
  /** A missing property is only passed on, to code that may well accept `undefined`. */
  isPassedOn?: boolean;
}

/** Reading a member that is not there is harmless. This follows the `undefined` to wherever it does harm. */
export function failuresOf(interpreter: Interpreter, use: Use): Failure[] {
  const { feature, name, node, form } = use;
  const frame = interpreter.root;
  const source = interpreter.code.sourceOf(node);
  if (form === 'write') return [];
  if (form === 'global' || form === 'iteration') {
    const defined = interpreter.available(feature).union(stubbedOn(interpreter, feature));
    const isHarmless = wrapped(node).parent.kind === K.TypeOfExpression || isAmongBrowserCode(interpreter, node);
    return isHarmless ? [] : [{ at: name, site: node, lacking: defined.complement(), fails: 'throw' }];
  }
  if (form === 'import' && source.format === 'module') {
    const { importable } = feature.data;
    const found =
      importable === undefined ? interpreter.available(feature) : interpreter.sdk.changelog.range(importable);
    const loadable = use.containers.reduce((set, each) => set.intersect(interpreter.available(each)), ReleaseSet.all);
    return [{ at: name, site: node, lacking: loadable.minus(found), fails: 'load' }];
  }
  if (form === 'module') {
    const how = requestAt(source, name)?.how;
    const value = how
      ? loadedValue(interpreter, node, (name as Node & { text: string }).text, how)
      : evaluate(frame, node);
    const lacking = releasesWhere(value, (atom) => atom.kind === 'thrown' && atom.cause === feature);
    const fails = how === 'static' ? 'load' : how === 'dynamic' ? 'reject' : 'throw';
    if (!lacking.isEmpty || how) return [{ at: name, site: node, lacking, fails }];
  }
  return isLegacyFallback(interpreter, use) || isVetted(use) ? [] : followed(frame, use);
}

/** In `current || legacy`, the author knows that one of the two is there. */
function isLegacyFallback(interpreter: Interpreter, { feature, node }: Use): boolean {
  const { parent } = wrapped(node);
  const isFallback =
    is(parent, K.BinaryExpression) &&
    parent.right === wrapped(node) &&
    (logicalOperator(parent.operatorToken.kind) ?? '&&') !== '&&';
  return isFallback && !feature.available.isEmpty && !feature.available.has(interpreter.releases.at(-1) ?? 0);
}

/** A variable that is given its object later, in a file that tests for the member, is given one that passed. */
function isVetted({ feature, node }: Use): boolean {
  const receiver = isAccess(node) && instanceOwner(feature) !== undefined ? unwrap(node.expression) : undefined;
  const binding = is(receiver, K.Identifier) ? bindingOf(receiver) : undefined;
  if (
    !binding ||
    containerOf(binding.declarations[0] as Node) === containerOf(node) ||
    assignmentsOf(binding).length === 0
  )
    return false;
  return treeOf(node)
    .named(feature.name, { where: 'tested' })
    .some(({ parent }) => parent.parent.kind === K.TypeOfExpression);
}

function followed(frame: Frame, use: Use): Failure[] {
  const { feature, node, probable } = use;
  const missingIn = (value: Value): ReleaseSet =>
    releasesWhere(value, (atom) => atom.kind === 'missing' && atom.feature === feature && !atom.truthy);
  const missingAt = (at: Node): ReleaseSet =>
    untested(frame, at, missingIn(isPattern(at) ? incomingValue(frame, at) : evaluate(frame, at)));
  if (probable && feature.data.kind !== 'property') {
    const call = invocationOf(node);
    return is(call, K.CallExpression) && !call.questionDotToken
      ? [{ at: use.name, site: node, lacking: missingAt(node), fails: 'throw' }]
      : [];
  }

  // A function that is copied fails when it is called. Other data is wrong as soon as it is passed off as something else.
  const isData = isVitalData(feature);
  const sinks = sinksOf(frame.interpreter, node, {
    holds: (at) => missingAt(at).overlaps(frame.interpreter.promised),
    enters: (key) => !isData || key === feature.name,
  });
  const failures: Failure[] = [];
  for (const sink of sinks) {
    if (sink.path.length > 0 || !isHarmful(frame, sink, feature)) continue;
    // What leaves the package, or is exported where it is declared, has no expression there to point at.
    const isSpelt =
      sink.role !== 'export' && (isPattern(sink.node) || !is(sink.node, K.Identifier) || isReference(sink.node));
    const site = isSpelt ? sink.node : node;
    const lacking = (isSpelt ? missingAt(site) : frame.interpreter.available(feature).complement()).intersect(
      sink.when,
    );
    const isSilent =
      feature.data.kind === 'property' &&
      (sink.role === 'argument' ? !isRefused(frame, sink.node, feature) : sink.role !== 'read' && sink.role !== 'call');
    const at = site === node || isPattern(site) ? use.name : spelling(site, missingAt);
    failures.push({
      at,
      site,
      lacking: lacking.minus(failingAround(frame, site)),
      fails: isSilent ? 'ignore' : 'throw',
      isPassedOn: isSilent && instanceOwner(feature) !== undefined && (sink.role === 'argument' || !isData),
    });
  }
  return failures;
}

/** Whether a function is likely to throw when it is given `undefined` in place of a property. */
function isRefused(frame: Frame, argument: Node, feature: Feature): boolean {
  if (instanceOwner(feature) === undefined) return true;
  // Built-in functions insist on a path or a name. An object, such as an error or a signal, is mostly optional.
  const call = feature.data.type === 'String' ? invocationTaking(argument) : undefined;
  return call !== undefined && evaluate(frame, calleeOf(call)).some(({ atom }) => atom.kind === 'api');
}

/** The name, in an expression, that the missing value comes from. */
function spelling(expression: Node, missingAt: (node: Node) => ReleaseSet): Node {
  const node = unwrap(expression);
  if (isAccess(node)) return memberNode(node);
  const operands = is(node, K.BinaryExpression)
    ? [node.right, node.left]
    : is(node, K.ConditionalExpression)
      ? [node.whenTrue, node.whenFalse]
      : [];
  const operand = operands.find((each) => !missingAt(each).isEmpty);
  return operand ? spelling(operand, missingAt) : node;
}

/** The arguments of a function that is missing do not matter. */
function failingAround(frame: Frame, node: Node): ReleaseSet {
  let outer = node;
  while ([K.PropertyAssignment, K.ObjectLiteralExpression, K.ComputedPropertyName].includes(outer.parent.kind))
    outer = outer.parent;
  const call = invocationTaking(outer);
  return call ? releasesWhere(evaluate(frame, calleeOf(call)), ({ kind }) => kind === 'missing') : ReleaseSet.none;
}

/** Leaves the releases on which no test of this very variable or member keeps `node` from running when it is absent. */
function untested({ interpreter }: Frame, node: Node, releases: ReleaseSet): ReleaseSet {
  const name = releases.overlaps(interpreter.promised) ? dottedName(node) : undefined;
  if (name === undefined || treeOf(node).count(name.slice(name.lastIndexOf('.') + 1)) < 2) return releases;
  const frame = assumingAbsent(interpreter, node.getSourceFile(), name);
  let left = releases;
  for (let site = node; site.parent && site.kind !== K.FunctionDeclaration; site = containerOf(site)) {
    // What other guards rule out is left to reach, which also knows of polyfills.
    left = left.minus(gateOf(interpreter.root, site).minus(gateOf(frame, site)));
  }
  return left;
}

function isHarmful(frame: Frame, { node, role }: Sink, feature: Feature): boolean {
  if (frame.interpreter.sdk.harmlessWhenAbsent.has(feature.id)) return role === 'read';
  switch (role) {
    case 'test':
      return (frame.interpreter.sdk.roleFlags?.has(feature.id) ?? false) && decidesBranch(node);
    case 'compare':
      return instanceOwner(feature) !== undefined && feature.data.kind === 'property' && feature.data.type === 'Number';
    case 'key':
    case 'store':
      return isVitalData(feature);
    case 'argument':
      return isHarmfulArgument(frame, node, feature.data.kind === 'symbol');
    default:
      return true;
  }
}

/** Testing a flag is using it: `if (import.meta.main)` quietly does nothing. With `??` or `||` there is a fallback. */
function decidesBranch(node: Node): boolean {
  const { parent } = wrapped(node);
  return is(parent, K.BinaryExpression)
    ? parent.operatorToken.kind === K.AmpersandAmpersandToken
    : parent.kind !== K.TypeOfExpression;
}

/** A field of no particular type, such as the `reason` of a signal, may well be `undefined` where it exists. */
function isVitalData(feature: Feature): boolean {
  const { kind, type } = feature.data;
  const holdsObject = type !== undefined && !/^(String|Number|Boolean|Array)$/.test(type);
  return kind === 'property' && (instanceOwner(feature) === undefined ? !holdsObject : type !== undefined);
}

const TESTS = /^(_?(is|has)[A-Z_]\w*|_?typeof\d*|Boolean|assert|ok|expect|invariant)$/;

function isHarmfulArgument(frame: Frame, argument: Node, isSymbol: boolean): boolean {
  const call = invocationTaking(argument);
  if (!call) return true;
  const index = argumentsOf(call).indexOf(wrapped(argument));
  // A symbol after an object is a key of it.
  if (TESTS.test(calleeName(call) ?? '') || (isSymbol && index === 1)) return false;
  const endsInTest = (read: Node): boolean => sinksOf(frame.interpreter, read).next().value?.role === 'test';
  return receiversOf(frame, call, argument).some(
    (receiver) =>
      !receiver || (!receiver.parameter.initializer && receiver.reads.length > 0 && !receiver.reads.some(endsInTest)),
  );
}

import type { Node } from 'typescript/ast';
import { append } from '../../collections/multimap.ts';
import { instanceOwner, type Feature } from '../../sdk/changelog.ts';
import { moduleOf } from '../../sdk/sdk.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { memoized, type Interpreter } from '../values/interpreter.ts';
import type { Load } from '../program/loads.ts';
import type { Source } from '../program/source.ts';
import { definitionsOf, type Definition } from '../syntax/definitions.ts';
import { is, isAccess, K } from '../syntax/kinds.ts';
import {
  argumentsOf,
  containerOf,
  invocationTaking,
  keyOf,
  memberName,
  nameOf,
  stringOf,
  unwrap,
  wrapped,
} from '../syntax/nodes.ts';
import { isAssignmentTarget } from '../syntax/patterns.ts';
import { bindingOf, isReference } from '../syntax/scope.ts';
import { evaluate } from '../values/evaluate.ts';
import { memberValue } from '../interpreter/members.ts';
import { isOrigin } from '../values/value.ts';
import { callersOf } from './callers.ts';
import { bulkInstalls } from './bulk-polyfills.ts';
import { gateOf } from '../control-flow/gates.ts';

/** From this place in a container on, the feature is there on these releases. */
export interface Install {
  order: number;
  when: ReleaseSet;
}

/** Where a node comes in the running of its container. Imports are hoisted. */
export function orderOf(site: Node): number {
  const isHoisted = site.kind === K.ImportDeclaration || site.kind === K.ExportDeclaration;
  return isHoisted ? site.pos - 2 ** 31 : site.pos;
}

/** The polyfills of a feature, in the containers that hold them and in each that calls or loads one of those. */
export const installsOf: (interpreter: Interpreter, feature: Feature) => ReadonlyMap<Node, readonly Install[]> =
  memoized((interpreter, feature: Feature) => {
    const frame = interpreter.root;
    const installs = new Map<Node, Install[]>();
    const pending = [...interpreter.code.sources.values()].flatMap((source) =>
      polyfillsIn(interpreter, source, feature),
    );
    const seen = new Set<Node>();
    for (const { site, when: given, order: fixed } of pending) {
      if (seen.has(site)) continue;
      seen.add(site);
      const container = containerOf(site);
      const when = given.intersect(gateOf(frame, site));
      const install = { order: fixed ?? orderOf(site), when };
      append(installs, container, install);
      for (const caller of callersOf(interpreter, container)) {
        const isAwaited = caller.site !== undefined && wrapped(caller.site).parent?.kind === K.AwaitExpression;
        // What a promise installs is there for what runs later, but not for the next line.
        const order = caller.how === 'promise' && !isAwaited ? Infinity : undefined;
        if (caller.site && caller.how !== 'later')
          pending.push({ site: caller.site, when: when.intersect(caller.when), order });
      }
    }
    return installs;
  });

interface Polyfill {
  site: Node;
  when: ReleaseSet;
  order?: number;
}

function polyfillsIn(interpreter: Interpreter, source: Source, feature: Feature): Polyfill[] {
  const { tree } = source;
  const when = ReleaseSet.all;
  const shims = interpreter.code.loadsBy(source).filter((load) => isShim(interpreter, load, feature));
  const polyfills: Polyfill[] = [...shims.map(({ site }) => site), ...bulkInstalls(interpreter, tree, feature)].map(
    (site) => ({ site, when }),
  );
  for (const load of interpreter.code.loadsBy(source)) {
    const polyfilled = interpreter.input.polyfilledBy?.(load, feature);
    if (polyfilled) polyfills.push({ site: load.site, when: polyfilled });
  }
  if (!tree.mentions(feature.name)) return polyfills;

  for (const definition of definitionsOf(tree, feature.name)) {
    // A bundled core-js runs before the code that it was bundled for, by routes that are not worth following.
    if (isCoreJsExport(definition, feature)) polyfills.push({ site: tree.root.endOfFileToken, when, order: -Infinity });
    else if (defines(interpreter, definition, feature)) polyfills.push({ site: definition.site, when });
  }
  if (interpreter.sdk.changelog.global(feature.name) === feature) {
    const assigned = tree
      .named(feature.name, { where: 'written' })
      .filter((name) => isReference(name) && isAssignmentTarget(name) && !bindingOf(name));
    polyfills.push(...assigned.map((site) => ({ site, when })));
  }
  return polyfills;
}

function defines(interpreter: Interpreter, { owner, name, site }: Definition, feature: Feature): boolean {
  if (owner === site.parent && !isAccess(site)) return false;
  const frame = interpreter.root;
  const target = evaluate(frame, owner);
  const holders = target.filter(
    ({ atom }) => atom.kind === 'api' || atom.kind === 'prototype' || atom.kind === 'global',
  );
  if (memberValue(frame, holders, name).some(({ atom }) => isOrigin(atom) && isSameMember(atom.feature, feature)))
    return true;
  // `for (const C of [Array, String]) C.prototype.at = ...`, and a global object that is handed in.
  if (!target.some(({ atom }) => atom.kind === 'unknown' || atom.kind === 'foreign')) return false;
  // Whatever it is written to, a write that is made only where the feature is missing is meant to supply it.
  const gate = gateOf(frame, site);
  if (!gate.isEmpty && !gate.overlaps(feature.available) && !feature.available.isEmpty) return true;
  const inner = unwrap(owner);
  if (instanceOwner(feature) !== undefined) {
    return isAccess(inner) ? memberName(inner) === 'prototype' : is(inner, K.Identifier) && /proto/i.test(inner.text);
  }
  return (
    interpreter.sdk.changelog.global(name) === feature &&
    is(inner, K.Identifier) &&
    /^_*(global|root|g|G|scope|self|window)/.test(inner.text)
  );
}

function isSameMember(a: Feature, b: Feature): boolean {
  return a === b || (a.name === b.name && a.data.alias === b.id) || (a.name === b.name && b.data.alias === a.id);
}

/** `$({ target: 'Set', proto: true }, { union })` */
function isCoreJsExport({ site }: Definition, feature: Feature): boolean {
  const call = is(site.parent, K.ObjectLiteralExpression) ? invocationTaking(site.parent) : undefined;
  const options = call && argumentsOf(call)[0];
  if (!is(options, K.ObjectLiteralExpression) || options === site.parent) return false;
  const option = (key: string): Node | undefined => {
    const property = options.properties.find((each) => keyOf(nameOf(each)) === key);
    return is(property, K.PropertyAssignment) ? property.initializer : undefined;
  };
  const target = stringOf(option('target'));
  if (target === undefined) return option('global') !== undefined && !feature.id.includes('.');
  return feature.id === `${target}${option('proto') ? '.prototype' : ''}.${feature.name}`;
}

/** A dependency that is loaded for its effect, or has its `shim()` called, and that installs the feature. */
function isShim(interpreter: Interpreter, { site, specifier, targets, from }: Load, feature: Feature): boolean {
  if (specifier === undefined || targets.length > 0 || !isForEffect(site)) return false;
  if (feature.data.kind === 'module' || moduleOf(interpreter.sdk, specifier)) return false;
  if (interpreter.sdk.installs(specifier, feature)) return true;
  const name = feature.name.replace(/\W/g, '\\$&');
  const writes = new RegExp(
    `\\.${name}\\s*(\\?\\?|\\|\\|)?=[^=]|[Pp]ropert(y|ies)\\([^)]*\\b${name}\\b|assign\\(global\\w*,[^)]*\\b${name}\\b`,
  );
  return writes.test(interpreter.input.readDependency(specifier, from.file.path) ?? '');
}

function isForEffect(site: Node): boolean {
  if (is(site, K.ImportDeclaration)) return !site.importClause;
  const { parent } = wrapped(site);
  if (isAccess(parent)) return /^(shim|polyfill|install\w*)$/.test(memberName(parent) ?? '');
  if (parent.kind === K.AwaitExpression) return isForEffect(parent);
  const isOperand = is(parent, K.BinaryExpression) && parent.operatorToken.kind < K.FirstAssignment;
  return parent.kind === K.ExpressionStatement || (isOperand && isForEffect(parent));
}

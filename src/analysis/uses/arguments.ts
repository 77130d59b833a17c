import type { Node } from 'typescript/ast';
import { instanceOwner } from '../../sdk/changelog.ts';
import { memberIndex } from '../../sdk/member-index.ts';
import type { Trigger } from '../../sdk/changelog-schema.ts';
import { ReleaseSet } from '../../versions/index.ts';
import type { Interpreter } from '../values/interpreter.ts';
import { gateOf } from '../control-flow/gates.ts';
import { is, isAccess, K, type Invocation } from '../syntax/kinds.ts';
import {
  argumentsOf,
  assignmentTo,
  contains,
  dottedName,
  keyOf,
  memberName,
  memberNode,
  nameOf,
  unwrap,
} from '../syntax/nodes.ts';
import { spreadsOf } from '../syntax/spreads.ts';
import { evaluate } from '../values/evaluate.ts';
import type { Frame } from '../values/frame.ts';
import { definitionsFor } from '../interpreter/own-members.ts';
import { releasesWhere, type Atom } from '../values/value.ts';

/** A place in a call that gives what a trigger describes, and the releases on which it does. */
export interface Match {
  at: Node;
  when: ReleaseSet;
}

/** An expression that is handed over, and the key that it stands under. */
interface Given extends Match {
  value: Node;
}

export function matchArguments(interpreter: Interpreter, call: Invocation, trigger: Trigger): Match[] {
  const frame = interpreter.root;
  const list = argumentsOf(call);
  const spread = list.findIndex(({ kind }) => kind === K.SpreadElement);
  if (trigger.constructs) return [{ at: unwrap(call.expression), when: ReleaseSet.all }];
  if (trigger.shape === 'absent' && trigger.key === undefined) {
    const isAbsent = spread < 0 && (trigger.argument ?? [0]).every((index) => !list[index]);
    const callee = unwrap(call.expression);
    return isAbsent ? [{ at: isAccess(callee) ? memberNode(callee) : callee, when: ReleaseSet.all }] : [];
  }
  const positions = (trigger.argument ?? [...list.keys()]).filter(
    (index) => list[index] && (spread < 0 || index < spread),
  );
  return positions.flatMap((index) => {
    const argument = unwrap(list[index] as Node);
    let given: Given[] = [{ at: argument, value: argument, when: ReleaseSet.all }];
    for (const key of trigger.key?.split('.') ?? []) given = given.flatMap((outer) => under(frame, outer, key, 0));
    return given.flatMap(({ at, value, when }) => {
      const fitting = when
        .intersect(releasesWhere(evaluate(frame, value), (atom) => fits(interpreter, atom, trigger)))
        .intersect(definedOn(interpreter, unwrap(value)));
      // What a constant elsewhere holds does its harm here.
      return fitting.isEmpty ? [] : [{ at: contains(call, at) ? at : argument, when: fitting }];
    });
  });
}

/** In `{ cause: signal.reason }`, a release whose signals have no `reason` passes nothing. The names show the class. */
function definedOn(interpreter: Interpreter, value: Node): ReleaseSet {
  const receiver = isAccess(value) ? dottedName(value.expression)?.split('.').at(-1)?.toLowerCase() : undefined;
  if (!isAccess(value) || receiver === undefined || receiver.length < 4) return ReleaseSet.all;
  const member = memberIndex(interpreter.sdk.changelog)
    .instanceMembers(memberName(value) ?? '')
    .find((each) => instanceOwner(each)?.toLowerCase().endsWith(receiver));
  return member ? interpreter.available(member) : ReleaseSet.all;
}

function under(frame: Frame, outer: Given, key: string, depth: number): Given[] {
  const inner = unwrap(outer.value);
  if (key === '*' && is(inner, K.ArrayLiteralExpression))
    return inner.elements.map((value) => ({ ...outer, at: value, value }));
  return evaluate(frame, inner).flatMap(({ atom, when: there }) => {
    if (atom.kind !== 'own' || !is(atom.node, K.ObjectLiteralExpression)) return [];
    const when = outer.when.intersect(there);
    const { properties } = atom.node;
    const keys = key === '*' ? properties.flatMap((property) => keyOf(nameOf(property)) ?? []) : [key];
    const defined = keys
      .flatMap((each) => definitionsFor(frame.interpreter, atom, each))
      .flatMap(({ site, value: inline }) => {
        const value = inline ?? assignmentTo(site)?.right;
        return value ? [{ at: nameOf(site) ?? site, value, when: when.intersect(gateOf(frame, site)) }] : [];
      });
    const spreads = depth < 3 ? spreadsOf(atom.node) : [];
    return [...defined, ...spreads.flatMap((value) => under(frame, { at: outer.at, value, when }, key, depth + 1))];
  });
}

function fits(interpreter: Interpreter, atom: Atom, { values, shape, key }: Trigger): boolean {
  if (atom.kind === 'missing' || (atom.kind === 'constant' && atom.value === undefined)) return false;
  if (values) {
    if (atom.kind === 'constant') return values.some((value) => value === atom.value);
    // A switch that is passed on is there to be turned.
    return key !== undefined && atom.kind !== 'thrown' && values.every((value) => typeof value === 'boolean');
  }
  return shape === undefined || shapesOf(interpreter, atom).includes(shape);
}

const SHAPES_OF_CLASSES: Readonly<Record<string, string>> = { Array: 'array', String: 'string', Number: 'number' };

function shapesOf({ sdk }: Interpreter, atom: Atom): string[] {
  switch (atom.kind) {
    case 'constant':
      return [atom.value instanceof RegExp ? 'RegExp' : atom.value === null ? 'null' : typeof atom.value];
    case 'list':
      return ['array'];
    case 'own':
      return [is(atom.node, K.ObjectLiteralExpression) ? 'object' : 'function'];
    case 'instance': {
      const { id } = sdk.changelog.canonical(atom.feature);
      return [SHAPES_OF_CLASSES[id] ?? id, atom.feature.id];
    }
    default:
      return [];
  }
}

import type { Node } from 'typescript/ast';
import { append } from '../../collections/multimap.ts';
import { instanceOwner, type Feature } from '../../sdk/changelog.ts';
import type { Trigger } from '../../sdk/changelog-schema.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { pathOf } from '../values/api-values.ts';
import type { Interpreter } from '../values/interpreter.ts';
import type { Source } from '../program/source.ts';
import { sinksOf } from '../reach/flow.ts';
import { triesAround } from '../control-flow/recovery.ts';
import { is, isAccess, K, type Invocation } from '../syntax/kinds.ts';
import {
  accessNamedBy,
  argumentsOf,
  calleeName,
  calleeOf,
  invocationOf,
  invocationTaking,
  unwrap,
  wrapped,
} from '../syntax/nodes.ts';
import { textOf, treeOf } from '../syntax/tree.ts';
import { evaluate } from '../values/evaluate.ts';
import { memberIndex } from '../../sdk/member-index.ts';
import { baseOf } from '../interpreter/own-members.ts';
import { isProbable } from '../receivers/probable.ts';
import { mayBeInstance } from '../receivers/receivers.ts';
import { mayMention } from '../receivers/name-prefilter.ts';
import { originsByType } from '../receivers/types.ts';
import { isOrigin, type Value } from '../values/value.ts';
import { matchArguments, type Match } from './arguments.ts';
import { createDetector, type Use } from './detector.ts';

/** A call that gives a parameter, an option or an event. */
export interface ArgumentUse extends Match {
  feature: Feature;
  call: Invocation;
  probable: boolean;
  /** The function that it is given to, and what that was reached through. */
  containers: readonly Feature[];
}

/** Finds the calls that use a set of parameters, options and events. */
export function createArgumentDetector(
  interpreter: Interpreter,
  isWanted: (feature: Feature) => boolean,
): (source: Source) => ArgumentUse[] {
  const { changelog } = interpreter.sdk;
  const wanted = memberIndex(changelog).triggered.filter(
    (each) => each.data.when && isWanted(each) && isSpelt(interpreter, each.data.when),
  );
  const byCallee = new Map<string, Feature[]>();
  for (const feature of wanted.filter(({ data }) => data.kind !== 'event')) {
    for (const id of feature.data.when?.on ?? []) append(byCallee, id, feature);
  }
  const takenBy = (callee: Feature): Feature[] =>
    [...new Set([callee, ...changelog.lineage(callee)].flatMap(({ id }) => byCallee.get(id) ?? []))].filter(
      ({ data }) => !data.when?.constructs || data.when.on.includes(callee.id),
    );
  const functions = createDetector(
    interpreter,
    (each) => byCallee.size > 0 && instanceOwner(each) === undefined && takenBy(each).length > 0,
  );
  const methods = [...byCallee.keys()]
    .flatMap((id) => changelog.get(id) ?? [])
    .filter((each) => instanceOwner(each) !== undefined)
    .map((method) => ({ method, features: takenBy(method) }));
  const events = wanted.filter(({ data }) => data.kind === 'event');

  return (source) => [
    ...functions(source).flatMap((use) =>
      callsOf(interpreter, use).flatMap(({ call, when }) =>
        takenBy(use.feature).flatMap((feature) =>
          matched(interpreter, call, feature, [use.feature, ...use.containers], when),
        ),
      ),
    ),
    ...methods.flatMap(({ method, features }) => methodUses(interpreter, source, method, features)),
    ...events.flatMap((event) => eventUses(interpreter, source, event)),
  ];
}

/** Whether the package so much as spells the key or one of the values. */
function isSpelt({ code }: Interpreter, { key, values }: Trigger): boolean {
  const has = (name: unknown): boolean => typeof name !== 'string' || name === '*' || code.isNamed(name);
  return (key?.split('.') ?? []).every(has) && (values?.some(has) ?? true);
}

function matched(
  interpreter: Interpreter,
  call: Invocation,
  feature: Feature,
  containers: readonly Feature[],
  within: ReleaseSet,
): ArgumentUse[] {
  if (expectsFailure(call)) return [];
  // Where the function is missing, its arguments do not matter.
  const callable = containers.reduce((set, each) => set.intersect(interpreter.available(each)), within);
  return matchArguments(interpreter, call, feature.data.when as Trigger).map(({ at, when }) => {
    return { feature, call, at, when: when.intersect(callable), probable: false, containers };
  });
}

/** A `catch` that tells errors apart by their codes is written for the ways in which this very call fails. */
function expectsFailure(call: Invocation): boolean {
  const [inner] = triesAround(call);
  return (
    inner?.catchClause !== undefined &&
    inner.tryBlock.statements.length <= 2 &&
    /\.code\b/.test(textOf(inner.catchClause))
  );
}

function callsOf(interpreter: Interpreter, { node, form }: Use): { call: Invocation; when: ReleaseSet }[] {
  if (form === 'write' || form === 'module') return [];
  const direct = invocationOf(node);
  return direct ? [{ call: direct, when: ReleaseSet.all }] : callsFrom(interpreter, node, 0);
}

function callsFrom(interpreter: Interpreter, start: Node, depth: number): { call: Invocation; when: ReleaseSet }[] {
  if (depth > 3) return [];
  return [...sinksOf(interpreter, start)].flatMap(({ node, role, path, when }) => {
    if (path.length > 0) return [];
    const call = invocationOf(node);
    if (call) return [{ call, when }];
    const { parent } = wrapped(node);
    if (is(parent, K.HeritageClause)) return baseCalls(interpreter, parent.parent, depth);
    const taker = role === 'argument' ? invocationTaking(node) : undefined;
    const adapts =
      taker &&
      evaluate(interpreter.root, calleeOf(taker)).some(({ atom }) =>
        interpreter.runtime.adapters.has(pathOf(atom) ?? ''),
      );
    return adapts ? callsFrom(interpreter, taker, depth + 1) : [];
  });
}

/** The `super(...)` calls of a class, or where it has no constructor, the calls of the class itself. */
function baseCalls(interpreter: Interpreter, subclass: Node, depth: number): { call: Invocation; when: ReleaseSet }[] {
  const constructor = (subclass as Node & { members: readonly Node[] }).members.findLast(
    ({ kind }) => kind === K.Constructor,
  );
  if (!constructor) return callsFrom(interpreter, subclass, depth + 1);
  const keywords = treeOf(subclass).ofKind(K.SuperKeyword, K.CallExpression);
  const inside = keywords.filter(({ pos }) => pos > constructor.pos && pos < constructor.end);
  return inside.flatMap((keyword) => invocationOf(keyword) ?? []).map((call) => ({ call, when: ReleaseSet.all }));
}

/** The arguments are looked at first: names such as `toString` are too common to ask the type of each receiver. */
function methodUses(
  interpreter: Interpreter,
  { tree }: Source,
  method: Feature,
  features: readonly Feature[],
): ArgumentUse[] {
  const { changelog } = interpreter.sdk;
  const rows = tree.rowsNamed(method.name, { where: 'called' });
  if (rows.length === 0) return [];
  // Arguments with no distinctive key or value could belong to any method of that name.
  const isSought =
    features.some(({ data }) => data.when?.key ?? data.when?.values) || mayMention(interpreter, tree, method);
  if (!isSought) return [];
  return rows.flatMap((row) => {
    const access = accessNamedBy(tree.table.node(row));
    const call = access && invocationOf(access);
    const matching = (on: Interpreter): ArgumentUse[] =>
      call ? features.flatMap((feature) => matched(on, call, feature, [method], ReleaseSet.all)) : [];
    const uses = matching(interpreter.sketch);
    if (!access || uses.length === 0) return [];
    const classes = classesOf(interpreter, access.expression, method.name, [instanceOwner(method) as string]);
    if (classes)
      return classes.some((each) => changelog.lineage(each).some(({ id }) => id === instanceOwner(method)))
        ? matching(interpreter)
        : [];
    const isByName = method.data.distinctive !== undefined && isProbable(interpreter, method, access.expression, call);
    return matching(interpreter)
      .filter(
        ({ feature }) =>
          (isByName && feature.data.when?.key !== undefined) || isDistinctive(feature.data.when as Trigger),
      )
      .map((use) => ({ ...use, probable: true }));
  });
}

/** A word such as `base64url` says what it is for, whatever it is given to. */
function isDistinctive({ key, values }: Trigger): boolean {
  return (
    key === undefined &&
    values !== undefined &&
    values.every((value) => typeof value === 'string' && /[a-z]\d+[a-z]/.test(value))
  );
}

const SUBSCRIBES = /^(on|once|addListener|prependListener|prependOnceListener)$/;

function eventUses(interpreter: Interpreter, { tree }: Source, feature: Feature): ArgumentUse[] {
  const { on, values = [] } = feature.data.when as Trigger;
  const { changelog } = interpreter.sdk;
  const emitters = new Set(on.flatMap((id) => changelog.get(id) ?? []).map((each) => changelog.canonical(each)));
  return values
    .flatMap((value) => tree.named(String(value)))
    .flatMap((at) => {
      const call = at.kind === K.Identifier ? undefined : invocationTaking(at);
      if (!call || !SUBSCRIBES.test(calleeName(call) ?? '')) return [];
      const callee = calleeOf(call);
      // `emitter.on('name')`, or `events.once(emitter, 'name')`.
      const [first, second] = argumentsOf(call).map(unwrap);
      const emitter = first === at ? isAccess(callee) && callee.expression : second === at && first;
      const classes = emitter ? classesOf(interpreter, emitter, 'on', on) : undefined;
      const emits = classes?.some((each) => changelog.lineage(each).some((base) => emitters.has(base)));
      return emits ? [{ feature, call, at, when: ReleaseSet.all, probable: false, containers: [] }] : [];
    });
}

/** The classes, or the single objects, of the SDK that a receiver may be. Nothing when that is unknown. */
function classesOf(
  interpreter: Interpreter,
  receiver: Node,
  key: string,
  sought: readonly string[],
): Feature[] | undefined {
  const frame = interpreter.sketch.root;
  const { changelog } = interpreter.sdk;
  let isOpen = false;
  const classesIn = (value: Value): Feature[] =>
    value.flatMap(({ atom }) => {
      if (atom.kind === 'made')
        return definesItself(atom.node, key) ? [] : classesIn(baseOf(frame, atom.node, true) ?? []);
      isOpen ||=
        atom.kind === 'unknown' ||
        atom.kind === 'foreign' ||
        (atom.kind === 'api' && atom.feature.data.kind === 'property');
      if (!isOrigin(atom) || atom.kind === 'missing') return [];
      const held = atom.kind === 'api' ? changelog.get(atom.feature.data.type ?? '') : undefined;
      if (atom.kind === 'api' && (atom.feature.data.kind === 'class' || !held)) return [];
      return held ? [atom.feature, held] : [atom.feature];
    });
  const known = classesIn(evaluate(frame, receiver));
  if (known.length > 0 || !isOpen) return known;
  const isTyped = interpreter.code.sourceOf(receiver).file.language.startsWith('ts');
  const isEveryday = interpreter.sdk.commonClasses.some((id) => changelog.get(`${id}.prototype.${key}`));
  if (
    !isTyped &&
    !sought.some((id) =>
      mayBeInstance(interpreter, receiver, id, isEveryday && !interpreter.sdk.commonClasses.includes(id)),
    )
  )
    return undefined;
  const typed = originsByType(interpreter, receiver, key);
  return typed === 'other' ? [] : typed?.map(({ feature }) => feature);
}

function definesItself(holder: Node, key: string): boolean {
  return treeOf(holder)
    .named(key, { within: holder })
    .some(({ parent }) => parent.parent === holder);
}

import type { Node } from 'typescript/ast';
import { ReleaseSet } from '../../versions/index.ts';
import { memoized, type Interpreter } from '../values/interpreter.ts';
import { bundledModuleOf, loadsOfId } from '../program/bundles.ts';
import type { Load } from '../program/loads.ts';
import type { Source } from '../program/source.ts';
import { definitionHolding } from '../syntax/definitions.ts';
import { is, isAccess, isClass, isFunction, K } from '../syntax/kinds.ts';
import {
  accessNamedBy,
  argumentsOf,
  calleeName,
  contains,
  invocationOf,
  invocationTaking,
  isBinary,
  isStatic,
  keyOf,
  memberName,
  nameOf,
  unwrap,
  wrapped,
} from '../syntax/nodes.ts';
import { isAssignmentTarget } from '../syntax/patterns.ts';
import { treeOf } from '../syntax/tree.ts';
import { evaluate } from '../values/evaluate.ts';
import { releasesWhere } from '../values/value.ts';
import { protectedCallOf } from './parameters.ts';
import { sinksOf, type FlowOptions } from './flow.ts';
import type { Sink } from './sinks.ts';

/** One way in which a function or a file comes to run. */
export interface Caller {
  /** Absent for a way in from outside the package. */
  site?: Node;
  when: ReleaseSet;
  /** `call` and `load` run it there and then, `import` before the rest of the file, `promise` and `later` afterwards. */
  how: 'call' | 'load' | 'import' | 'promise' | 'later';
}

/** The callers of a container, worked out only as far as they are asked for. */
export const callersOf: (interpreter: Interpreter, container: Node) => Iterable<Caller> = memoized(
  (interpreter, container: Node) => {
    const known: Caller[] = [];
    const rest = is(container, K.SourceFile)
      ? loadersOf(interpreter, interpreter.code.sourceOf(container))
      : orDefinition(container, usersOf(interpreter, container));
    return {
      *[Symbol.iterator]() {
        for (let index = 0; ; index++) {
          if (index === known.length) {
            const { done, value } = rest.next();
            if (done) return;
            known.push(value);
          }
          yield known[index] as Caller;
        }
      },
    };
  },
);

function* loadersOf(interpreter: Interpreter, source: Source): Generator<Caller> {
  const { code } = interpreter;
  for (const root of code.rootsOf(source)) yield { when: interpreter.releasesTaking(root), how: 'load' };
  for (const { load, target } of code.loadersOf(source)) {
    const how = ({ static: 'import', require: 'load', dynamic: 'promise', guessed: 'later' } as const)[load.how];
    // Where the load itself fails, that is what is reported.
    const needsEsm = load.how === 'require' && source.format === 'module' && !source.file.build;
    yield {
      site: load.site,
      how,
      when: interpreter
        .releasesTaking(target)
        .intersect(chosenOn(interpreter, load))
        .intersect(needsEsm ? interpreter.availableById('modules.requireEsm') : ReleaseSet.all),
    };
  }
}

export function chosenOn(interpreter: Interpreter, { choice, specifier }: Load): ReleaseSet {
  if (!choice) return ReleaseSet.all;
  return releasesWhere(
    evaluate(interpreter.root, choice),
    (atom) => atom.kind !== 'constant' || atom.value === specifier,
  );
}

/** A function that nothing is seen to use is still held to the promise, from where it is defined. */
function* orDefinition(container: Node, callers: Iterable<Caller>): Generator<Caller> {
  let isUsed = false;
  for (const caller of callers) {
    if (caller.site && contains(container, caller.site) && caller.site !== container) continue;
    isUsed = true;
    yield caller;
  }
  if (!isUsed) yield { site: container, when: ReleaseSet.all, how: 'later' };
}

/** Methods that call the function that they are given before they return. */
const CALLS_AT_ONCE =
  /^(forEach|map|flatMap|filter|reduce|reduceRight|some|every|find\w*|sort|toSorted|replace|replaceAll|from)$/;
/** Methods that send the text of a function to a browser. */
const RUNS_ELSEWHERE =
  /^(evaluate(Handle|OnNewDocument|All)?|\$\$?eval|execute(Async)?Script|addInitScript|waitForFunction)$/;

/** Whether it is only that the package exports the function. */
export function isFromOutside({ site }: Caller): boolean {
  return site?.kind === K.EndOfFile;
}

/** The places where a function is called or handed on. */
export function* usersOf(interpreter: Interpreter, container: Node, options?: FlowOptions): Generator<Caller> {
  const access = bundledModuleOf(container)?.access;
  if (access && 'id' in access) {
    for (const site of loadsOfId(treeOf(container), access.id)) yield { site, when: ReleaseSet.all, how: 'load' };
    return;
  }
  const holder = classHolding(interpreter, container);
  const byName = holder && callersByName(interpreter, container);
  if (byName) return yield* byName;
  for (const sink of sinksOf(interpreter, access?.wrapper ?? holder ?? container, options)) {
    const caller = callerAt(interpreter, sink);
    if (!caller || caller.how !== 'call') {
      if (caller) yield caller;
    } else {
      yield { ...caller, how: access ? 'load' : holder && container.kind !== K.Constructor ? 'later' : 'call' };
    }
  }
}

/** The function is turned into text and run elsewhere, as by a browser. */
const ELSEWHERE: Caller = { when: ReleaseSet.none, how: 'later' };

export function callerAt(interpreter: Interpreter, { node, role, when, path }: Sink): Caller | undefined {
  const isItself = path.length === 0;
  if (role === 'text' && isItself) return ELSEWHERE;
  const optionalCall = role === 'test' && isItself ? invocationOf(node) : undefined;
  if ((role === 'test' && !optionalCall) || role === 'write' || role === 'compare') return undefined;
  const taker = role === 'argument' && isItself ? invocationTaking(node) : undefined;
  const name = (taker && calleeName(taker)) ?? '';
  if (taker && RUNS_ELSEWHERE.test(name) && isFunction(node) && argumentsOf(taker).indexOf(wrapped(node)) < 2)
    return ELSEWHERE;
  const tried = taker && protectedCallOf(interpreter.root, taker, node);
  if (tried) return { site: tried, when, how: 'call' };
  if (taker && CALLS_AT_ONCE.test(name)) return { site: taker, when, how: 'call' };
  if (taker && name === 'then' && argumentsOf(taker)[0] === wrapped(node)) return { site: taker, when, how: 'promise' };
  const call = role === 'call' || optionalCall ? (invocationOf(node) ?? invocationOf(wrapped(node).parent)) : undefined;
  return call ? { site: call, when, how: 'call' } : { site: node, when, how: 'later' };
}

/** The class, or the constructor function, of which a container is a member. */
export function classHolding(interpreter: Interpreter, container: Node): Node | undefined {
  if (isClass(container.parent)) return container.parent;
  const outer = wrapped(container);
  if (is(outer.parent, K.PropertyDeclaration)) return outer.parent.parent;
  const target = isBinary(outer.parent, K.EqualsToken) ? unwrap(outer.parent.left) : undefined;
  const owner = isAccess(target) ? target.expression : definitionHolding(outer)?.owner;
  if (!isAccess(owner) || memberName(owner) !== 'prototype') return undefined;
  const made = evaluate(interpreter.root, owner).find(({ atom }) => atom.kind === 'made')?.atom;
  return made?.kind === 'made' ? made.node : undefined;
}

const MOST_MENTIONS = 12;

/** A method that its own class calls is taken to be a helper, which runs only from where its name is used. */
function callersByName({ code }: Interpreter, container: Node): Caller[] | undefined {
  const member = isClass(container.parent) ? container : wrapped(container).parent;
  const target = isBinary(member, K.EqualsToken) ? unwrap(member.left) : undefined;
  const name = isAccess(target) ? memberName(target) : keyOf(nameOf(member));
  if (name === undefined) return undefined;
  const own = treeOf(container);
  const isPrivate = /^[#_]/.test(name);
  if (own.count(name) > MOST_MENTIONS || own.count(name) < 2) return undefined;
  const accessesIn = (tree: typeof own): Node[] =>
    tree
      .named(name)
      .flatMap((node) => accessNamedBy(node) ?? [])
      .filter((access) => !isAssignmentTarget(access) && !contains(container, access));
  const isOwnUse = (access: Node): boolean =>
    isAccess(access) && (unwrap(access.expression).kind === K.ThisKeyword || isPrivate || isStatic(member));
  if (!accessesIn(own).some(isOwnUse)) return undefined;

  const trees = name.startsWith('#') ? [own] : code.treesNaming(name);
  if (trees.reduce((sum, tree) => sum + tree.count(name), 0) > MOST_MENTIONS * 2) return undefined;
  return trees.flatMap(accessesIn).map((access) => {
    // A `try` around one call says nothing of the calls that the users of a public method make.
    const call = isPrivate ? invocationOf(access) : undefined;
    return { site: call ?? access, when: ReleaseSet.all, how: call ? 'call' : 'later' };
  });
}

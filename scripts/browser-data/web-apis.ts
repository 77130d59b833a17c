import { ts } from 'ts-morph';
import type { Declared, DomTypings } from './dom-typings.ts';
import { childrenOf, isPartialAt, supportAt, type Draft, type Drafts } from './support.ts';

/** Names in the typings that MDN has no interface for, and the class that stands for each. */
const TYPINGS_NAMES: Readonly<Record<string, readonly string[]>> = {
  Element: ['ParentNode', 'ChildNode'],
  HTMLCollection: ['HTMLCollectionOf'],
  NodeList: ['NodeListOf'],
  console: ['Console'],
};
const PRIMITIVES: Readonly<Record<string, string>> = { string: 'String', number: 'Number', boolean: 'Boolean' };
const NAMESPACES = new Set(['CSS', 'console']);

/** A function or a constructor of a web API, and where MDN keeps what it knows of its arguments. */
export interface Callable {
  id: string;
  path: string;
  overloads: readonly Declared[];
}

/** The interfaces of the web platform, their members and the globals, dated by MDN and described by the typings. */
export function addWebApis(drafts: Drafts, typings: DomTypings): Callable[] {
  const names = childrenOf('api');
  const interfaces = new Set(names.filter((name) => /^[A-Z]/.test(name) || NAMESPACES.has(name)));
  const callables: Callable[] = [];
  const classOf = (name: string): string | undefined =>
    interfaces.has(name) || drafts.has(name)
      ? name
      : name.endsWith('Iterator') && !name.includes('Async')
        ? 'Iterator'
        : name === 'ReadonlyArray'
          ? 'Array'
          : Object.keys(TYPINGS_NAMES).find((id) => TYPINGS_NAMES[id]?.includes(name));
  const byLowerCase = new Map([...interfaces].map((name) => [name.toLowerCase(), name]));

  const add = (id: string, path: string, overloads: readonly Declared[]): void => {
    const isFunction = overloads.some(({ parameters }) => parameters);
    // Of what the typings leave out, `navigator.bluetooth` and its like are named after their class.
    const isRoot = /^(Navigator\.prototype\.|Window\.prototype\.)/.test(id);
    const guessed =
      isRoot && overloads.length === 0 ? byLowerCase.get(id.replace(/.*\./, '').toLowerCase()) : undefined;
    drafts.set(id, {
      kind: isFunction ? 'function' : 'property',
      releases: supportAt(path),
      isPartial: isPartialAt(path),
      ...(guessed ? { type: guessed } : resultOf(overloads.at(-1)?.type, typings, classOf)),
    });
    if (isFunction) callables.push({ id, path, overloads });
  };

  for (const owner of interfaces) {
    const isNameless = typings.isTypeOnly(owner) || owner.includes('_');
    drafts.set(owner, {
      kind: NAMESPACES.has(owner) ? 'namespace' : isNameless ? 'interface' : 'class',
      releases: supportAt(`api.${owner}`),
      isPartial: isPartialAt(`api.${owner}`),
      extends: typings.ancestors(owner).find((base) => interfaces.has(base) || drafts.has(base)),
      typings: TYPINGS_NAMES[owner]?.slice(),
    });
    for (const key of childrenOf(`api.${owner}`)) {
      const path = `api.${owner}.${key}`;
      const name = key.replace(/_static$/, '').replace(/^@@(\w+)$/, '[Symbol.$1]');
      if (key === owner) callables.push({ id: owner, path, overloads: typings.value(owner) });
      else if (key.endsWith('_static')) {
        add(
          `${owner}.${name}`,
          path,
          owner === 'console' ? typings.member('Console', name) : typings.value(`${owner}.${name}`),
        );
      } else if (isMember(name, typings.member(owner, name))) {
        add(`${owner}.prototype.${name}`, path, typings.member(owner, name));
      }
    }
  }
  for (const name of names.filter((each) => !interfaces.has(each)))
    add(`Window.prototype.${name}`, `api.${name}`, typings.member('Window', name));

  inheritSupport(drafts);
  addGlobals(drafts);
  // The usual test for `TouchEvent`.
  drafts.set('ontouchstart', { kind: 'property', releases: supportAt('api.TouchEvent') });
  // `MediaQueryList` and others are older than their being event targets.
  for (const owner of [...interfaces].filter((each) => childrenOf(`api.${each}`).includes('EventTarget_inheritance'))) {
    for (const name of ['addEventListener', 'removeEventListener'])
      drafts.set(`${owner}.prototype.${name}`, {
        kind: 'function',
        releases: supportAt(`api.${owner}.EventTarget_inheritance`),
      });
  }
  return callables;
}

/** MDN also lists behaviours under an interface, such as `worker_support` and `transferable`, and named constructors. */
function isMember(name: string, overloads: readonly Declared[]): boolean {
  return (
    overloads.length > 0 || (/^[a-z][a-zA-Z\d]*$/.test(name) && !/^(transferable|serializable|toString)$/.test(name))
  );
}

function resultOf(
  type: ts.TypeNode | undefined,
  typings: DomTypings,
  classOf: (name: string) => string | undefined,
): Pick<Draft, 'type' | 'awaited'> {
  const results = typings.alternatives(type).map((each): Pick<Draft, 'type' | 'awaited'> => {
    if (ts.isArrayTypeNode(each)) return { type: 'Array' };
    if (ts.isLiteralTypeNode(each)) return { type: ts.isStringLiteral(each.literal) ? 'String' : undefined };
    if (!ts.isTypeReferenceNode(each)) return { type: PRIMITIVES[each.getText()] };
    const name = each.typeName.getText();
    const awaited = name === 'Promise' ? resultOf(each.typeArguments?.[0], typings, classOf).type : undefined;
    return { type: classOf(name), awaited };
  });
  const [first = {}] = results;
  return results.every((each) => each.type === first.type) ? first : {};
}

/** A release that lacks the override in a subclass still has the member of the base class. */
function inheritSupport(drafts: Drafts): void {
  for (const [id, draft] of drafts) {
    const [owner = '', name] = id.split('.prototype.');
    if (name === undefined) continue;
    for (let base = drafts.get(owner)?.extends; base; base = drafts.get(base)?.extends) {
      const inherited = drafts.get(`${base}.prototype.${name}`);
      if (inherited) draft.releases = draft.releases.union(inherited.releases);
    }
  }
}

/** The members of the window are the globals of a page. */
function addGlobals(drafts: Drafts): void {
  for (const [id, draft] of Array.from(drafts)) {
    const name = /^(?:Window|EventTarget)\.prototype\.(\w+)$/.exec(id)?.[1];
    // `when` is a member of every event target, but as a free variable it is far more likely some library.
    if (name && name !== 'when' && !drafts.has(name)) drafts.set(name, { ...draft });
  }
}

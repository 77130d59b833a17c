import { ModifierFlags, type ClassLikeDeclaration, type Node } from 'typescript/ast';
import { SymbolFlags, type Checker, type Symbol as TypeSymbol, type Type } from 'typescript/sync';
import { memoized, type Interpreter } from '../../analysis/values/interpreter.ts';
import type { Source } from '../../analysis/program/source.ts';
import { is, isClass, isFunction, K } from '../../analysis/syntax/kinds.ts';
import {
  accessNamedBy,
  argumentsOf,
  calleeName,
  hasModifier,
  invocationTaking,
  isStatic,
  nameOf,
  wrapped,
} from '../../analysis/syntax/nodes.ts';
import { isPattern } from '../../analysis/syntax/patterns.ts';
import { evaluate } from '../../analysis/values/evaluate.ts';
import { cached } from '../../collections/cached.ts';
import { memberIndex } from '../../sdk/member-index.ts';
import { baseOf } from '../../analysis/interpreter/own-members.ts';
import { instanceOwner, type Feature } from '../../sdk/changelog.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { availabilityOf } from '../availability.ts';
import { pathTo } from '../declarations.ts';
import type { InstalledTypings } from '../installed-typings.ts';
import type { TypedUse } from './typed-use.ts';

/** A member of the SDK that is newer than its type. One that came with its type is judged where the type is used. */
type NewMember = Pick<TypedUse, 'feature' | 'lacking'>;

type Typings = InstalledTypings | undefined;

/** The keys, props and methods that the code gives to the SDK, and that some promised release never asks for. */
export function suppliedMembers(interpreter: Interpreter, source: Source, typings: Typings): TypedUse[] {
  const { tree, file } = source;
  // Plain JavaScript gets types only from what it imports or names.
  const isTyped = typings && (file.language.startsWith('ts') || tree.text.includes(typings.module));
  return lackingNames(interpreter, typings).flatMap((key) =>
    tree.named(key).flatMap((at): TypedUse[] => {
      const site = at.parent;
      if (nameOf(site) !== at) return [];
      const holder = site.parent;
      const isLiteral =
        holder.kind === K.JsxAttributes || (holder.kind === K.ObjectLiteralExpression && !isPattern(holder));
      const member = isClass(holder)
        ? overridden(interpreter, holder, site, key, isTyped ? typings : undefined)
        : isLiteral && !isUnset(interpreter, site) && !isListedOption(interpreter, holder, key)
          ? (propOf(interpreter, holder, key) ?? (isTyped ? expected(interpreter, holder, key, typings) : undefined))
          : undefined;
      // What a later release dropped is harmless to give.
      const isNew = member?.feature.available.intervals.at(-1)?.end === Infinity;
      return member && isNew ? [{ ...member, form: 'supplied', at, site }] : [];
    }),
  );
}

const lackingNames = memoized((interpreter, typings: Typings): string[] => {
  const listed = [...interpreter.sdk.changelog.features()]
    .filter((each) => interpreter.isLacking(each))
    .flatMap((each) => each.data.when?.key ?? (instanceOwner(each) === undefined ? [] : each.name));
  const tagged = [...(typings?.dated ?? [])].flatMap(([name, releases]) =>
    interpreter.promised.isSubsetOf(releases) ? [] : name,
  );
  return [...new Set([...listed, ...tagged])].filter((name) => interpreter.code.treesNaming(name).length > 0);
});

function isUnset(interpreter: Interpreter, property: Node): boolean {
  if (!is(property, K.PropertyAssignment)) return false;
  const value = evaluate(interpreter.root, property.initializer);
  return value.every(({ atom }) => atom.kind === 'constant' && atom.value === undefined);
}

/** Whether the literal stands in a call of a function whose option of that name is found and reported as such. */
function isListedOption(interpreter: Interpreter, literal: Node, key: string): boolean {
  let outer = wrapped(literal);
  while (outer.parent.kind === K.PropertyAssignment) outer = wrapped(outer.parent.parent);
  const call = invocationTaking(outer);
  return call !== undefined && lackingOptions(interpreter).has(`${calleeName(call)} ${key}`);
}

/** Each as `<function> <key>`. */
const lackingOptions = cached((interpreter: Interpreter): Set<string> => {
  const lastOf = (path: string): string => path.slice(path.lastIndexOf('.') + 1);
  const triggers = [...interpreter.sdk.changelog.features()].flatMap(
    (each) => (interpreter.isLacking(each) && each.data.when) || [],
  );
  return new Set(
    triggers.flatMap(({ on, key, values }) => (key && !values ? on.map((id) => `${lastOf(id)} ${lastOf(key)}`) : [])),
  );
});

const checkerOf = (interpreter: Interpreter): Checker => interpreter.input.typedProgram().getProject().checker;

const MAKES_ELEMENT = /^_*(jsxs?|jsxDEV|createElement|h)\d*$/;

/** The props of a component are the keys of its first argument, in JSX and in what that is compiled to. */
function propOf(interpreter: Interpreter, props: Node, key: string): NewMember | undefined {
  const { changelog } = interpreter.sdk;
  const call = invocationTaking(props);
  const isCompiled = call && MAKES_ELEMENT.test(calleeName(call) ?? '') && argumentsOf(call)[1] === props;
  const tag = isCompiled ? argumentsOf(call)[0] : (props.parent as { tagName?: Node }).tagName;
  for (const { atom } of tag ? evaluate(interpreter.root, tag) : []) {
    const feature = atom.kind === 'api' && changelog.get(`${changelog.canonical(atom.feature).id}({${key}})`);
    if (feature && feature.data.when?.argument?.includes(0))
      return { feature, lacking: atom.feature.available.minus(feature.available) };
  }
  return undefined;
}

/** By the type that the place of a literal asks for. Where that is a union, one part that has the key is enough. */
function expected(
  interpreter: Interpreter,
  literal: Node,
  key: string,
  typings: InstalledTypings,
): NewMember | undefined {
  const checker = checkerOf(interpreter);
  const type = checker.getContextualType(literal as Parameters<Checker['getContextualType']>[0]);
  return type && newMemberOf(interpreter, type.isUnionType() ? type.getTypes() : [type], key, typings);
}

function overridden(
  interpreter: Interpreter,
  owner: ClassLikeDeclaration,
  member: Node,
  key: string,
  typings: Typings,
): NewMember | undefined {
  const clauses = owner.heritageClauses ?? [];
  const { initializer, body } = member as { initializer?: Node; body?: Node };
  if (clauses.length === 0 || isStatic(member) || (isFunction(member) && !body)) return undefined;
  // A field that happens to share a name with a newer one of the SDK is the class's own, and so is what it calls itself.
  const isMeant = isFunction(member) || isFunction(initializer) || hasModifier(member, ModifierFlags.Override);
  const bases = clauses
    .filter(({ token }) => isMeant || token === K.ImplementsKeyword)
    .flatMap(({ types }) => [...types]);
  if (bases.length === 0 || isReadInPackage(interpreter, key)) return undefined;

  const { changelog } = interpreter.sdk;
  for (const { atom } of (isMeant && baseOf(interpreter.root, owner, true)) || []) {
    const feature = atom.kind === 'instance' && changelog.instanceMember(atom.feature, key);
    // A run shows every method, internal ones too. A subclass that serves two majors overrides those of both.
    if (feature && changelog.data.evidence && !feature.data.evidence) return undefined;
    if (feature) return { feature, lacking: atom.feature.available.minus(feature.available) };
  }
  return typings && newMemberOf(interpreter, checkerOf(interpreter).getTypeAtLocation(bases), key, typings);
}

const isReadInPackage = memoized(({ code }, key: string): boolean =>
  [...code.sources.values()].some(({ tree }) =>
    tree.named(key).some((name) => accessNamedBy(name)?.expression.kind === K.ThisKeyword),
  ),
);

function newMemberOf(
  interpreter: Interpreter,
  types: readonly Type[],
  key: string,
  typings: InstalledTypings,
): NewMember | undefined {
  const symbols = types.flatMap((type) => checkerOf(interpreter).getPropertyOfType(type, key) ?? []);
  const members = symbols.flatMap((symbol) =>
    symbol.declarations.map((handle) => {
      const node = interpreter.sdk.declares(handle.path) ? handle.resolve() : undefined;
      return node && datedMember(interpreter, symbol, node, typings);
    }),
  );
  const [first] = members;
  const lacking = members.reduce((set, each) => set.intersect(each?.lacking ?? ReleaseSet.none), ReleaseSet.all);
  return first && { feature: first.feature, lacking };
}

/** By the changelog where that lists the type, and else by the tags around the declaration. */
function datedMember(
  interpreter: Interpreter,
  { name: key, flags }: TypeSymbol,
  node: Node,
  { module, since }: InstalledTypings,
): NewMember | undefined {
  const { changelog } = interpreter.sdk;
  const path = pathTo(node);
  const named = memberIndex(changelog).classes(path.at(-1) ?? '');
  const exact = named.filter(({ id }) => id.endsWith(`.${path.join('.')}`));
  const listed = (exact.length > 0 ? exact : named).flatMap((owner): { owner: Feature; feature: Feature }[] => {
    const feature = changelog.instanceMember(owner, key);
    return feature ? [{ owner: changelog.canonical(owner), feature }] : [];
  });
  const [first] = listed;
  if (first && listed.every(({ feature }) => feature.available.equals(first.feature.available))) {
    const { owner, feature } = first;
    // Derived data also dates what the compiler makes a stand-in for one of the SDK's own objects have.
    const isForced = !(flags & SymbolFlags.Optional) && feature.data.evidence?.includes('typings');
    return isForced ? undefined : { feature, lacking: owner.available.minus(feature.available) };
  }
  const available = availabilityOf(node, since);
  const id = [module, ...path, key].join('.');
  return { feature: { id, title: id, available }, lacking: availabilityOf(node.parent, since).minus(available) };
}

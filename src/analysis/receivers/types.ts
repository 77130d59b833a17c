import type { Node } from 'typescript/ast';
import { TypeFlags, type Checker, type Symbol as TypeSymbol, type Type } from 'typescript/sync';
import { cached } from '../../collections/cached.ts';
import { moduleOf } from '../../sdk/sdk.ts';
import { memoized, type Interpreter } from '../values/interpreter.ts';
import { is, isAccess, isFunction, K } from '../syntax/kinds.ts';
import { invocationTaking, unwrap } from '../syntax/nodes.ts';
import { assignmentsOf, bindingOf } from '../syntax/scope.ts';
import { tagsOn } from '../syntax/tags.ts';
import { textOf } from '../syntax/tree.ts';
import { memberIndex } from '../../sdk/member-index.ts';
import type { Origin } from '../values/value.ts';

/** `other`: the member is not the SDK's. Nothing: the type is unknown. */
type Typed = readonly Origin[] | 'other' | undefined;

/** The SDK's classes or modules that a receiver's type says it is, for reading the member `key`. */
export function originsByType(interpreter: Interpreter, receiver: Node, key: string): Typed {
  if (interpreter.input.isUntyped) return undefined;
  // A cast to `any` is how code gets past typings that lack the member, so what is inside it is asked first.
  for (const node of new Set([unwrap(receiver), receiver])) {
    if (isLongChain(node) || isUntyped(interpreter, node)) continue;
    const { checker } = interpreter.input.typedProgram(interpreter.code.sourceOf(node)).getProject();
    const typed = classifier(interpreter.sketch, key)(checker)(typeAt(checker)(node));
    if (typed) return typed;
  }
  return undefined;
}

/** The checker's time grows far faster than the length of a chain does. */
function isLongChain(node: Node): boolean {
  let links = 0;
  for (let link = node; isAccess(link) || is(link, K.CallExpression); link = link.expression)
    if (++links > 100) return true;
  return false;
}

const typeAt = cached((checker: Checker) => cached((node: Node): Type => checker.getTypeAtLocation(node)));

/** What comes from a plain parameter of plain JavaScript has no type, which is known without starting the checker. */
function isUntyped(interpreter: Interpreter, node: Node, hops = 0): boolean {
  if (interpreter.code.sourceOf(node).file.language.startsWith('ts')) return false;
  let root = node;
  while (isAccess(root) || is(root, K.CallExpression) || is(root, K.AwaitExpression)) root = root.expression;
  const binding = is(root, K.Identifier) ? bindingOf(root) : undefined;
  let declaration = binding?.declarations[0]?.parent;
  while (is(declaration, K.BindingElement) && !declaration.initializer) declaration = declaration.parent.parent;
  if (is(declaration, K.VariableDeclaration)) {
    const { initializer, type } = declaration;
    const isSetOnce = binding !== undefined && assignmentsOf(binding).length === 0;
    return !type && initializer !== undefined && isSetOnce && hops < 4 && isUntyped(interpreter, initializer, hops + 1);
  }
  if (!is(declaration, K.Parameter) || declaration.type || declaration.initializer || declaration.dotDotDotToken)
    return false;
  const callee = declaration.parent;
  const isNarrowed =
    textOf(callee).includes(`isArray(${binding?.name})`) || textOf(callee).includes(`${binding?.name} instanceof `);
  return isFunction(callee) && !isNarrowed && !invocationTaking(callee) && tagsOn(callee, 'type').length === 0;
}

const classifier = memoized((interpreter, key: string) =>
  cached((checker: Checker) => {
    const results = new Map<number, Typed>();
    return (type: Type): Typed => {
      if (!results.has(type.id)) results.set(type.id, classify(interpreter, checker, type, key));
      return results.get(type.id);
    };
  }),
);

const NOTHING = TypeFlags.Undefined | TypeFlags.Null | TypeFlags.Void;

function classify(interpreter: Interpreter, checker: Checker, type: Type, key: string): Typed {
  if (type.flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Never | NOTHING)) return undefined;
  if (type.isUnionType()) {
    const parts = type
      .getTypes()
      .filter(({ flags }) => !(flags & NOTHING))
      .map(classifier(interpreter, key)(checker));
    const origins = parts.flatMap((part) => (part === 'other' ? [] : (part ?? [])));
    return origins.length > 0 ? origins : parts.includes('other') ? 'other' : undefined;
  }
  const apparent = type.getApparentType();
  const member = checker.getPropertyOfType(apparent, key);
  if (member && !isOfSdk(interpreter, member)) return member.declarations.length > 0 ? 'other' : undefined;
  const origin = originOfType(interpreter, apparent, key, 0) ?? originOfSymbol(interpreter, member?.getParent(), key);
  return origin ? [origin] : member ? 'other' : undefined;
}

function originOfType(interpreter: Interpreter, type: Type, key: string, depth: number): Origin | undefined {
  const own = originOfSymbol(interpreter, type.getSymbol(), key);
  if (own || depth > 6) return own;
  const target = type.isTypeReference() ? type.getTarget() : type;
  const bases = type.isIntersectionType()
    ? type.getTypes()
    : target.isClassOrInterface()
      ? (target.getBaseTypes() ?? [])
      : [];
  for (const base of bases) {
    const inherited = originOfType(interpreter, base, key, depth + 1);
    if (inherited) return inherited;
  }
  return undefined;
}

function originOfSymbol(interpreter: Interpreter, symbol: TypeSymbol | undefined, key: string): Origin | undefined {
  if (!symbol || !isOfSdk(interpreter, symbol)) return undefined;
  const { sdk } = interpreter;
  const { changelog } = sdk;
  const { name } = symbol;
  const whole = name.startsWith('"')
    ? moduleOf(sdk, name.slice(1, -1))?.feature
    : name.endsWith('Constructor')
      ? changelog.global(name.slice(0, -11))
      : undefined;
  if (whole) return { kind: 'api', feature: whole };

  // Modules share the names of classes, such as `Server`, and the file of the declaration tells them apart.
  const path = symbol.declarations[0]?.path ?? '';
  const named = memberIndex(changelog).classes(name);
  const inModule = named.filter(
    ({ id }) => id.includes('.') && new RegExp(`/${id.slice(0, id.indexOf('.'))}[./]`).test(path),
  );
  const likely = inModule.length > 0 ? inModule : named.filter(({ id }) => named.length === 1 || !id.includes('.'));
  const feature = likely.find((each) => changelog.instanceMember(each, key));
  return feature && { kind: 'instance', feature };
}

function isOfSdk({ sdk }: Interpreter, symbol: TypeSymbol): boolean {
  return symbol.declarations.some(({ path }) => sdk.declares(path));
}

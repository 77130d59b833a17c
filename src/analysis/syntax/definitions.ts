import type { Node, ObjectLiteralExpression } from 'typescript/ast';
import { is, isClass, isFunction, K, narrow } from './kinds.ts';
import {
  accessNamedBy,
  argumentsOf,
  calleeName,
  invocationTaking,
  isStatic,
  keyOf,
  nameOf,
  returnedBy,
  stringOf,
  unwrap,
} from './nodes.ts';
import { isAssignmentTarget, isPattern } from './patterns.ts';
import type { Tree } from './tree.ts';

/** A place that gives some object a property. */
export interface Definition {
  name: string;
  /** The member, the access that is assigned to, or the defining call. */
  site: Node;
  /** An expression for the object, or the class. */
  owner: Node;
  /** It is on the instances of the class `owner`. */
  onInstances: boolean;
  /** `assigned`: the value is whatever is assigned to `site`. `getter`: it is what the function `value` returns. */
  form: 'assigned' | 'value' | 'getter';
  value?: Node;
}

/** Besides the language's own, the helpers that compilers emit for class fields. */
const DEFINERS = /^_*(defineProperty|defProp|publicField|define|def)\d*$/;

export function definitionsOf(tree: Tree, name: string, within?: Node): Definition[] {
  return tree.named(name, { within, where: 'written' }).flatMap((node) => definitionNamedBy(node, name) ?? []);
}

function definitionNamedBy(node: Node, name: string): Definition | undefined {
  const access = accessNamedBy(node);
  if (access) {
    if (!isAssignmentTarget(access)) return undefined;
    return { name, site: access, owner: access.expression, onInstances: false, form: 'assigned' };
  }
  const member = is(node.parent, K.ComputedPropertyName) ? node.parent.parent : node.parent;
  const isMember = isClass(member.parent) || is(member.parent, K.ObjectLiteralExpression);
  if (isMember && nameOf(member) === (member === node.parent ? node : node.parent)) return definitionBy(member);
  const call = invocationTaking(node);
  return call && argumentsOf(call)[1] === node ? definitionByCall(call) : undefined;
}

/** What a member of a class or of an object literal defines. */
export function definitionBy(member: Node): Definition | undefined {
  const name = keyOf(nameOf(member));
  const holder = member.parent;
  if (name === undefined || member.kind === K.SetAccessor) return undefined;
  const value = valueOfMember(member);
  const form = member.kind === K.GetAccessor ? 'getter' : 'value';
  if (isClass(holder)) return { name, site: member, owner: holder, onInstances: !isStatic(member), form, value };
  if (!is(holder, K.ObjectLiteralExpression) || isPattern(holder)) return undefined;

  const definition: Definition = { name, site: member, owner: holder, onInstances: false, form, value };
  const target = copiedTo(holder);
  if (!target || !value) return definition;
  if (target.as === 'descriptors') return { ...definition, owner: target.owner, ...described(value) };
  return { ...definition, owner: target.owner, form: target.as === 'getters' ? 'getter' : form };
}

function definitionByCall(call: Node): Definition | undefined {
  if (!is(call, K.CallExpression)) return undefined;
  const [owner, key, third] = call.arguments;
  const name = stringOf(key);
  if (!owner || !third || name === undefined) return undefined;
  const base = { name, site: call, owner, onInstances: false };
  const descriptor = described(third);
  if (descriptor.value || DEFINERS.test(calleeName(call) ?? '')) {
    return { ...base, form: descriptor.form, value: descriptor.value ?? third };
  }
  // Older webpack and Parcel: `define(exports, 'name', () => value)`.
  return isThunk(unwrap(third)) ? { ...base, form: 'getter', value: unwrap(third) } : undefined;
}

/** The definition whose value, or whose getter, is the expression or method `node`. */
export function definitionHolding(node: Node): Definition | undefined {
  const member = is(node.parent, K.ObjectLiteralExpression) || isClass(node.parent) ? node : node.parent;
  const own = valueOfMember(member) === node ? definitionBy(member) : undefined;
  if (own && (own.name === 'get' || own.name === 'value')) {
    const outer = definitionHolding(member.parent);
    if (outer && outer.value === node) return outer;
  }
  if (own) return own;
  const call = invocationTaking(node);
  return call && argumentsOf(call)[2] === node ? definitionByCall(call) : undefined;
}

function valueOfMember(member: Node): Node | undefined {
  const node = narrow(member);
  switch (node.kind) {
    case K.PropertyAssignment:
    case K.PropertyDeclaration:
      return node.initializer;
    case K.ShorthandPropertyAssignment:
      return node.name;
    case K.MethodDeclaration:
    case K.GetAccessor:
      return node;
    default:
      return undefined;
  }
}

function described(descriptor: Node): Pick<Definition, 'form' | 'value'> {
  const literal = unwrap(descriptor);
  for (const property of is(literal, K.ObjectLiteralExpression) ? literal.properties : []) {
    const key = keyOf(nameOf(property));
    if (key === 'get' || key === 'value')
      return { form: key === 'get' ? 'getter' : key, value: valueOfMember(property) };
  }
  return { form: 'value', value: undefined };
}

/** The object that a call copies the properties of a literal to. */
function copiedTo(
  literal: ObjectLiteralExpression,
): { owner: Node; as: 'values' | 'getters' | 'descriptors' } | undefined {
  const call = invocationTaking(literal);
  const owner = is(call, K.CallExpression) ? call.arguments[0] : undefined;
  if (!call || !owner || unwrap(owner) === literal) return undefined;
  const name = calleeName(call);
  if (name === 'assign') return is(unwrap(owner), K.ObjectLiteralExpression) ? undefined : { owner, as: 'values' };
  if (name === 'defineProperties') return { owner, as: 'descriptors' };
  // The export helpers of bundlers, which minifiers rename: `helper(exports, { name: () => value })`.
  const first = literal.properties.at(0);
  const isTable = argumentsOf(call).length === 2 && name !== 'defineProperty' && is(unwrap(owner), K.Identifier);
  return isTable && first && isThunk(valueOfMember(first)) ? { owner, as: 'getters' } : undefined;
}

/** A function that does nothing but return a variable, or a member of one. */
function isThunk(node: Node | undefined): boolean {
  if (!isFunction(node) || node.parameters.length > 0) return false;
  if (is(node.body, K.Block) && node.body.statements.length !== 1) return false;
  const value = returnedBy(node)[0]?.value;
  return value !== undefined && (is(unwrap(value), K.Identifier) || is(unwrap(value), K.PropertyAccessExpression));
}

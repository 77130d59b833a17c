import type { Node } from 'typescript/ast';
import { is, K, logicalOperator, narrow } from './kinds.ts';
import { assignmentTo, isBinary, keyOf, nameOf, unwrap, wrapped } from './nodes.ts';

/** One element of a destructuring pattern, in a declaration or on the left of an assignment. */
export interface Extraction {
  node: Node;
  pattern: Node;
  /** Absent for a computed key and for the rest. */
  key: string | undefined;
  /** A name, an access or a further pattern. */
  target: Node | undefined;
  fallback: Node | undefined;
}

export function extractionOf(element: Node): Extraction | undefined {
  const node = narrow(element);
  const pattern = node.parent;
  if (node.kind === K.BindingElement) {
    const position = is(pattern, K.ArrayBindingPattern) ? String(pattern.elements.indexOf(node)) : undefined;
    const key = node.dotDotDotToken ? undefined : (position ?? keyOf(node.propertyName ?? node.name));
    return { node, pattern, key, target: node.name, fallback: node.initializer };
  }
  if (!isAssignmentPattern(pattern)) return undefined;
  if (node.kind === K.ShorthandPropertyAssignment) {
    return { node, pattern, key: keyOf(node.name), target: node.name, fallback: node.objectAssignmentInitializer };
  }
  if (node.kind === K.SpreadAssignment || node.kind === K.SpreadElement) {
    return { node, pattern, key: undefined, target: node.expression, fallback: undefined };
  }
  const [key, value] = is(node, K.PropertyAssignment)
    ? [keyOf(node.name), node.initializer]
    : [String(elementsOf(pattern).indexOf(node)), element];
  return isBinary(value, K.EqualsToken)
    ? { node, pattern, key, target: value.left, fallback: value.right }
    : { node, pattern, key, target: value, fallback: undefined };
}

/** The element whose key `name` spells. */
export function extractionKeyedBy(name: Node): Extraction | undefined {
  const key = is(name.parent, K.ComputedPropertyName) && !is(name, K.Identifier) ? name.parent : name;
  const element = key.parent;
  const spelt = is(element, K.BindingElement) ? (element.propertyName ?? element.name) : nameOf(element);
  const isKeyed = element.parent?.kind === K.ObjectBindingPattern || element.parent?.kind === K.ObjectLiteralExpression;
  return isKeyed && spelt === key ? extractionOf(element) : undefined;
}

/** The element that gives `target` its value. */
export function extractionInto(target: Node): Extraction | undefined {
  const { parent } = target;
  const withFallback = isBinary(parent, K.EqualsToken) && parent.left === target ? parent : target;
  const element = is(withFallback.parent, K.ArrayLiteralExpression) ? withFallback : withFallback.parent;
  const extraction = element.parent && extractionOf(element);
  return extraction?.target === target ? extraction : undefined;
}

export function isPattern(node: Node): boolean {
  return node.kind === K.ObjectBindingPattern || node.kind === K.ArrayBindingPattern || isAssignmentPattern(node);
}

export function elementsOf(pattern: Node): readonly Node[] {
  return is(pattern, K.ObjectLiteralExpression)
    ? pattern.properties
    : (pattern as Node & { elements: Node[] }).elements;
}

function isAssignmentPattern(node: Node): boolean {
  if (node.kind !== K.ObjectLiteralExpression && node.kind !== K.ArrayLiteralExpression) return false;
  const parent = narrow(node.parent);
  switch (parent.kind) {
    case K.BinaryExpression:
      return parent.left === node && parent.operatorToken.kind === K.EqualsToken;
    case K.ForInStatement:
    case K.ForOfStatement:
      return parent.initializer === node;
    case K.ArrayLiteralExpression:
      return isAssignmentPattern(parent);
    case K.PropertyAssignment:
    case K.SpreadAssignment:
    case K.SpreadElement:
      return isAssignmentPattern(parent.parent);
    default:
      return false;
  }
}

/** Whether an expression is written to. A `plain` write does not read it first, and a `logical` one only tests it. */
export function isAssignmentTarget(node: Node): 'plain' | 'logical' | 'compound' | undefined {
  const operator = assignmentTo(node)?.operatorToken.kind;
  if (operator !== undefined) {
    return operator === K.EqualsToken ? 'plain' : logicalOperator(operator) ? 'logical' : 'compound';
  }
  const outer = wrapped(node);
  const parent = narrow(outer.parent);
  switch (parent.kind) {
    case K.PrefixUnaryExpression:
    case K.PostfixUnaryExpression:
      return parent.operator === K.PlusPlusToken || parent.operator === K.MinusMinusToken ? 'compound' : undefined;
    case K.ForInStatement:
    case K.ForOfStatement:
      return unwrap(parent.initializer) === node ? 'plain' : undefined;
    default:
      return extractionInto(outer) ? 'plain' : undefined;
  }
}

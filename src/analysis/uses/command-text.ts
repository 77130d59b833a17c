// The text of a command line, as far as the code spells it: through variables, helpers, `push`, `concat` and `join`.
import type { CallExpression, Identifier, Node } from 'typescript/ast';
import { UNKNOWN_TEXT } from '../../sdk/node/command-line.ts';
import { ReleaseSet } from '../../versions/index.ts';
import { gateOf } from '../control-flow/gates.ts';
import { argumentsFor } from '../interpreter/parameter-values.ts';
import { is, isAccess, isFunction, K, logicalOperator, narrow } from '../syntax/kinds.ts';
import { assignmentTo, calleeOf, dottedName, invocationOf, memberName, returnedBy, unwrap } from '../syntax/nodes.ts';
import { assignmentsOf, bindingOf, readsOf, type Binding } from '../syntax/scope.ts';
import { evaluate } from '../values/evaluate.ts';
import type { Interpreter } from '../values/interpreter.ts';

/** A stretch of the text, the node that spells it, and the releases on which it gets there. */
export interface Piece {
  text: string;
  node: Node;
  when: ReleaseSet;
}

/** Stands between the elements of a list, and between the alternatives of a condition. */
export const SEPARATOR = '\x01';

const MOST_NODES = 400;
/** Methods whose result has the words of their receiver. */
const KEEPS_WORDS = /^(join|split|trim\w*|slice|flat)$/;
/** A list of unknown content with such a name holds flags, and no script. */
const HOLDS_FLAGS = /execArgv$|(node|v8)_?(args|arguments|flags|options)$/i;

export function piecesOf(interpreter: Interpreter, expression: Node): Piece[] {
  return new Reader(interpreter).read(expression, ReleaseSet.all);
}

class Reader {
  readonly #interpreter: Interpreter;
  /** The variables and functions being read, which may refer to themselves. */
  readonly #open = new Set<Binding | Node>();
  #nodesLeft = MOST_NODES;

  constructor(interpreter: Interpreter) {
    this.#interpreter = interpreter;
  }

  read(expression: Node, outer: ReleaseSet): Piece[] {
    const node = narrow(unwrap(expression));
    const when = outer.intersect(gateOf(this.#interpreter.root, node));
    if (this.#nodesLeft-- < 0) return [{ text: UNKNOWN_TEXT, node, when }];
    switch (node.kind) {
      case K.StringLiteral:
      case K.NoSubstitutionTemplateLiteral:
        return [{ text: node.text, node, when }];
      case K.TemplateExpression:
        return [
          { text: node.head.text, node: node.head, when },
          ...node.templateSpans.flatMap(({ expression: part, literal }) => [
            ...this.read(part, when),
            { text: literal.text, node: literal, when },
          ]),
        ];
      case K.ArrayLiteralExpression:
        return this.#list(node.elements, when);
      case K.ConditionalExpression:
        return this.#list([node.whenTrue, node.whenFalse], when);
      case K.BinaryExpression: {
        const logical = logicalOperator(node.operatorToken.kind);
        if (logical) return this.#list(logical === '&&' ? [node.right] : [node.left, node.right], when);
        if (node.operatorToken.kind !== K.PlusToken) break;
        return [...this.read(node.left, when), ...this.read(node.right, when)];
      }
      case K.AwaitExpression:
        return this.read(node.expression, when);
      case K.CallExpression:
        return this.#call(node, when) ?? this.#evaluated(node, when);
      case K.Identifier:
        return this.#variable(node, when) ?? this.#evaluated(node, when);
    }
    return this.#evaluated(node, when);
  }

  #list(nodes: readonly Node[], when: ReleaseSet): Piece[] {
    return separated(nodes.map((node) => this.read(is(node, K.SpreadElement) ? node.expression : node, when)));
  }

  #call(call: CallExpression, when: ReleaseSet): Piece[] | undefined {
    const callee = calleeOf(call);
    if (isAccess(callee)) {
      const method = memberName(callee) ?? '';
      const dropsBlanks = method === 'filter' && dottedName(call.arguments[0] ?? call) === 'Boolean';
      if (method === 'concat') return this.#list([callee.expression, ...call.arguments], when);
      if (method === 'split') return this.read(callee.expression, when).map(splitAtSpaces);
      // `path.join(...)` is no list.
      if (dropsBlanks || (KEEPS_WORDS.test(method) && call.arguments.length < 2 && !this.#isApi(callee)))
        return this.read(callee.expression, when);
    }
    const [only, ...others] = evaluate(this.#interpreter.root, callee).map(({ atom }) => atom);
    if (only?.kind !== 'own' || !isFunction(only.node) || others.length > 0) return undefined;
    const results = returnedBy(only.node).flatMap(({ value }) => value ?? []);
    return this.#once(only.node, () => this.#list(results, when));
  }

  #isApi(callee: Node & { expression: Node }): boolean {
    return evaluate(this.#interpreter.root, callee.expression).some(
      ({ atom }) => atom.kind === 'api' && atom.feature.data.kind !== 'property',
    );
  }

  #variable(name: Identifier, when: ReleaseSet): Piece[] | undefined {
    const binding = bindingOf(name);
    const declaration = binding?.declarations[0]?.parent;
    if (!binding || !(is(declaration, K.VariableDeclaration) || is(declaration, K.Parameter))) return undefined;
    const passed = is(declaration, K.Parameter) ? argumentsFor(this.#interpreter, declaration) : [];
    const initial = [...passed, ...(declaration.initializer ? [declaration.initializer] : [])];
    const assigned = assignmentsOf(binding).flatMap((target) => assignmentTo(target)?.right ?? []);
    if (initial.length + assigned.length === 0) return undefined;
    const added = (method: RegExp): Node[] =>
      readsOf(binding).flatMap(({ parent }) => {
        const call = isAccess(parent) && method.test(memberName(parent) ?? '') ? invocationOf(parent) : undefined;
        return (call?.arguments ?? []).filter(({ kind }) => kind !== K.NumericLiteral);
      });
    const later = [...assigned, ...added(/^push$/)].sort((a, b) => a.pos - b.pos);
    return this.#once(binding, () => this.#list([...added(/^(unshift|splice)$/), ...initial, ...later], when));
  }

  #once(key: Binding | Node, read: () => Piece[]): Piece[] {
    if (this.#open.has(key)) return [];
    this.#open.add(key);
    const pieces = read();
    this.#open.delete(key);
    return pieces;
  }

  /** What comes from another file, or out of an object. */
  #evaluated(node: Node, outer: ReleaseSet): Piece[] {
    const name = dottedName(node) ?? '';
    if (isNodeBinary(node)) return [{ text: 'node', node, when: outer }];
    const alternatives = evaluate(this.#interpreter.root, node).map(({ atom, when: there }): Piece[] => {
      const when = outer.intersect(there);
      if (atom.kind === 'list' && atom.elements) return this.#list(atom.elements, when);
      if (atom.kind === 'constant') return atom.value ? [{ text: String(atom.value), node, when }] : [];
      return [];
    });
    const pieces = separated(alternatives);
    const isBlank = node.kind === K.NullKeyword || name === 'undefined' || HOLDS_FLAGS.test(name);
    return pieces.length > 0 || isBlank ? pieces : [{ text: UNKNOWN_TEXT, node, when: outer }];
  }
}

/** `process.execPath`, `process.argv0` or `process.argv[0]`. */
export function isNodeBinary(node: Node): boolean {
  const isFirst = is(node, K.ElementAccessExpression) && memberName(node) === '0';
  const name = isFirst ? `${dottedName(node.expression)}0` : dottedName(node);
  return /(^|\.)execPath$|^process\.argv0$/.test(name ?? '') && /^execPath$|process/.test(name ?? '');
}

function separated(lists: readonly Piece[][]): Piece[] {
  return lists.flatMap((pieces) => (pieces[0] ? [{ ...pieces[0], text: SEPARATOR }, ...pieces] : [])).slice(1);
}

function splitAtSpaces(piece: Piece): Piece {
  return { ...piece, text: piece.text.replace(/\s/g, SEPARATOR) };
}

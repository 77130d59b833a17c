import type { AccessExpression, BinaryExpression, Identifier, Node } from 'typescript/ast';
import { ReleaseSet } from '../../versions/index.ts';
import type { Interpreter } from '../values/interpreter.ts';
import { exportedAs } from '../program/exports.ts';
import type { Load } from '../program/loads.ts';
import { definitionHolding, type Definition } from '../syntax/definitions.ts';
import { is, isAccess, isClass, isFunction, isInvocation, K, logicalOperator, narrow } from '../syntax/kinds.ts';
import {
  argumentsOf,
  calleeOf,
  containerOf,
  dottedName,
  invocationOf,
  keyOf,
  memberName,
  nameOf,
  unwrap,
  wrapped,
} from '../syntax/nodes.ts';
import { elementsOf, extractionOf, isAssignmentTarget, isPattern } from '../syntax/patterns.ts';
import { bindingDeclaredBy, bindingOf, isReference, readsOf } from '../syntax/scope.ts';
import { treeOf } from '../syntax/tree.ts';
import { isInterop, isUncurrying } from '../interpreter/calls.ts';
import { evaluate } from '../values/evaluate.ts';
import type { Frame } from '../values/frame.ts';
import { isComparison } from '../values/operators.ts';
import { gateOf } from '../control-flow/gates.ts';
import { isOnlyWritten } from './parameters.ts';
import { importersAt, importersOf, type Importer } from './importers.ts';
import { localReads } from './local-reads.ts';
import { CALL, type Role, type Sink } from './sinks.ts';

export interface FlowOptions {
  /** Whether an expression may still be the value. It is not followed past one that cannot. */
  holds?(node: Node): boolean;
  /** Whether to follow it into a property of that name, or with `CALL` out of a function. Default: always. */
  enters?(key: string): boolean;
  /** Where in the start the value is, as a `Sink` has it. Default: the start is the value. */
  path?: readonly string[];
}

const BUILT_FILE = /\/(?:dist|build|out)\/(?:[^/]+\/){0,2}[^/]+\.[cm]?js$/;
const DEEPEST_PATH = 3;
const MOST_STEPS = 5000;

/**
 * Where the value of an expression, a declaration or an element of a pattern ends up, through variables, properties,
 * returns, exports and imports. They come one at a time, as most askers need only the first.
 */
export function* sinksOf(interpreter: Interpreter, start: Node, options: FlowOptions = {}): Generator<Sink> {
  yield* new Flow(interpreter, options).from(start);
}

/** Where the value ends up that a load imports at `path` of the module's exports. */
export function sinksOfImport(interpreter: Interpreter, load: Load, path: readonly string[]): Generator<Sink> {
  return new Flow(interpreter, {}).fromImporters(importersAt(load, path));
}

type Step = { path: readonly string[]; when: ReleaseSet } & (
  | { at: 'value' | 'target' | 'exports'; node: Node }
  | { at: 'sink'; node: Node; role: Role }
);

class Flow {
  readonly #frame: Frame;
  readonly #options: FlowOptions;
  readonly #queue: Step[] = [];
  readonly #seen = new Map<Node, Map<string, ReleaseSet>>();
  #when = ReleaseSet.all;

  constructor(interpreter: Interpreter, options: FlowOptions) {
    this.#frame = interpreter.root;
    this.#options = options;
  }

  *from(start: Node): Generator<Sink> {
    const extraction = extractionOf(start);
    const isImport = start.kind === K.ImportSpecifier;
    if (extraction?.target && start.parent.kind !== K.ArrayLiteralExpression)
      this.#push('target', extraction.target, []);
    else
      this.#push(isImport ? 'target' : 'value', isImport ? (nameOf(start) as Node) : start, this.#options.path ?? []);
    yield* this.#run();
  }

  *fromImporters(importers: readonly Importer[]): Generator<Sink> {
    for (const { at, node, path } of importers) if (at !== 'outside') this.#push(at, node, path);
    yield* this.#run();
  }

  *#run(): Generator<Sink> {
    for (let i = 0; i < this.#queue.length; i++) {
      const step = this.#queue[i] as Step;
      const { node, path } = step;
      this.#when = step.when;
      if (step.at === 'sink') yield step;
      else if (i > MOST_STEPS || path.length > DEEPEST_PATH) this.#sink(node, 'store', path);
      else if (step.at === 'target') this.#intoTarget(node, path);
      else if (step.at === 'exports') this.#outOf(node, path);
      else if (path.length > 0 || (this.#options.holds?.(node) ?? true)) {
        if (node.kind !== K.FunctionDeclaration) this.#when = this.#when.intersect(gateOf(this.#frame, node));
        this.#onFrom(node, path);
      }
    }
  }

  #push(at: 'value' | 'target' | 'exports', node: Node, path: readonly string[]): void {
    const key = `${at} ${path.join('.')}`;
    const states = this.#seen.get(node) ?? new Map<string, ReleaseSet>();
    const seen = states.get(key);
    if (seen && this.#when.isSubsetOf(seen)) return;
    this.#seen.set(node, states.set(key, this.#when.union(seen ?? ReleaseSet.none)));
    this.#queue.push({ at, node, path, when: this.#when });
  }

  #sink(node: Node, role: Role, path: readonly string[]): void {
    this.#queue.push({ at: 'sink', node, role, path, when: this.#when });
  }

  #onFrom(node: Node, path: readonly string[]): void {
    const name = isFunction(node) || isClass(node) ? nameOf(node) : undefined;
    const isMember = is(node.parent, K.ObjectLiteralExpression) || isClass(node.parent);
    if (is(name, K.Identifier) && !isMember) this.#push('target', name, path);
    if (node.kind === K.FunctionDeclaration || node.kind === K.ClassDeclaration) {
      if (!name) this.#push('exports', node.parent, ['default', ...path]);
      return;
    }
    const outer = wrapped(node);
    const definition = definitionHolding(outer);
    if (definition) return this.#intoDefinition(node, definition, path);

    const parent = narrow(outer.parent);
    switch (parent.kind) {
      case K.BinaryExpression:
        return this.#inBinary(node, parent, parent.left === outer, path);
      case K.PropertyAccessExpression:
      case K.ElementAccessExpression:
        return parent.expression === outer ? this.#inAccess(node, parent, path) : this.#sink(node, 'key', path);
      case K.CallExpression:
      case K.NewExpression:
        if (parent.expression !== outer) return this.#asArgument(node, parent, path);
        if (path[0] === CALL) return this.#push('value', parent, path.slice(1));
        return path.length === 0
          ? this.#sink(node, is(parent, K.CallExpression) && parent.questionDotToken ? 'test' : 'call', path)
          : undefined;
      case K.ConditionalExpression:
        return parent.condition === outer ? this.#sink(node, 'test', path) : this.#push('value', parent, path);
      case K.AwaitExpression:
        return this.#push('value', parent, path);
      case K.SpreadAssignment:
        return path.length > 0 ? this.#push('value', parent.parent, path) : this.#sink(node, 'test', path);
      case K.VariableDeclaration:
      case K.Parameter:
      case K.BindingElement:
        return this.#push('target', parent.name as Node, path);
      case K.ReturnStatement:
      case K.ArrowFunction:
        return this.#enter(node, CALL, path, () => this.#push('value', containerOf(outer), [CALL, ...path]));
      case K.ExportSpecifier:
        return this.#export(node, keyOf(parent.name) ?? '', path);
      case K.ExportAssignment:
        return parent.isExportEquals ? this.#push('exports', parent.parent, path) : this.#export(node, 'default', path);
      case K.PrefixUnaryExpression:
        return this.#sink(node, parent.operator === K.ExclamationToken ? 'test' : 'other', path);
      case K.ExpressionStatement:
        // Tree shaking leaves `util.parseEnv;` of a guarded alias that was not needed, and reading a member throws nothing.
        if (isAccess(node) && BUILT_FILE.test(node.getSourceFile().fileName)) return;
        return path.length === 0 && (isAccess(node) || is(node, K.Identifier))
          ? this.#sink(node, 'other', path)
          : undefined;
      default:
        return this.#sink(node, ROLES.get(outer.parent.kind) ?? 'other', path);
    }
  }

  #inBinary(node: Node, parent: BinaryExpression, isLeft: boolean, path: readonly string[]): void {
    const operator = parent.operatorToken.kind;
    const logical = logicalOperator(operator);
    const assigns = operator === K.EqualsToken || (logical !== undefined && operator >= K.FirstAssignment);
    if (assigns && !isLeft) this.#push('target', parent.left, path);
    if (isLeft && logical) this.#sink(node, 'test', path);
    if (isLeft ? logical !== undefined && logical !== '&&' : logical || assigns || operator === K.CommaToken) {
      return this.#push('value', parent, path);
    }
    if (logical || assigns || operator === K.CommaToken) return;
    if (operator === K.InKeyword) return this.#sink(node, isLeft ? 'key' : 'read', path);
    if (operator === K.InstanceOfKeyword) return this.#sink(node, isLeft ? 'test' : 'read', path);
    const other = unwrap(isLeft ? parent.right : parent.left);
    const isNullish =
      other.kind === K.NullKeyword || other.kind === K.VoidExpression || dottedName(other) === 'undefined';
    if (isComparison(operator)) return this.#sink(node, isNullish ? 'test' : 'compare', path);
    this.#sink(node, operator === K.PlusToken ? 'text' : 'other', path);
  }

  #inAccess(node: Node, access: AccessExpression, path: readonly string[]): void {
    const key = memberName(access);
    const call = invocationOf(access);
    if (path.length > 0) {
      if (key === path[0] && isAssignmentTarget(access) !== 'plain') this.#push('value', access, path.slice(1));
      else if (key === 'default') this.#push('value', access, path);
      else if (key === undefined || key === 'then' || (path[0] === CALL && call)) this.#sink(node, 'store', path);
      return;
    }
    if (key === 'bind' && call) this.#push('value', call, path);
    if (key === 'default' && !this.#options.holds) return this.#push('value', access, path);
    const isWrite = key === 'prototype' ? !this.#options.holds : isAssignmentTarget(access) !== undefined;
    const role = access.questionDotToken ? 'test' : isWrite ? 'write' : call && METHOD_ROLES.get(key);
    this.#sink(node, role || 'read', path);
  }

  #asArgument(node: Node, call: Node, path: readonly string[]): void {
    if (!isInvocation(call)) return;
    const isFirst = unwrap(argumentsOf(call)[0] as Node) === node;
    const passesOn =
      (isFirst &&
        is(call, K.CallExpression) &&
        (path.length > 0 ? isInterop(this.#frame, call) : isUncurrying(call))) ||
      (path.length > 0 && /^Object\.(freeze|seal|assign)$/.test(dottedName(calleeOf(call)) ?? ''));
    if (passesOn) this.#push('value', call, path);
    // Giving an object more properties, or marking it as a module, does not use the ones that it has.
    const isSetUp =
      isFirst &&
      path.length > 0 &&
      /^(Object\.(define\w+|freeze|assign)|_*(export|defProp|reExport)\w*|\w+\.[rd])$/.test(
        dottedName(calleeOf(call)) ?? '',
      );
    const isMerged = passesOn && !isFirst;
    if (isMerged || (!passesOn && !isSetUp && !(path.length > 0 && isOnlyWritten(this.#frame, call, node))))
      this.#sink(node, dottedName(call.expression) === 'String' ? 'text' : 'argument', path);
  }

  #intoTarget(target: Node, path: readonly string[]): void {
    const node = unwrap(target);
    if (isAccess(node)) {
      const name = memberName(node);
      return name === undefined
        ? this.#sink(node, 'store', path)
        : this.#intoProperty(node, node.expression, name, path);
    }
    if (isPattern(node)) return this.#intoPattern(node, path);
    if (!is(node, K.Identifier)) return;
    const binding = isReference(node) ? bindingOf(node) : bindingDeclaredBy(node);
    if (!binding) return this.#sink(node, 'store', path);
    const exported = exportedAs(treeOf(node), binding.declarations[0] as Identifier);
    if (exported !== undefined) this.#export(node, exported, path);
    for (const read of readsOf(binding)) this.#push('value', read, path);
  }

  #intoPattern(pattern: Node, path: readonly string[]): void {
    if (path.length === 0) return this.#sink(pattern, 'read', path);
    for (const element of elementsOf(pattern)) {
      const { key, target } = extractionOf(element) ?? {};
      if (target && key === path[0]) this.#push('target', target, path.slice(1));
      else if (target && (key === undefined || key === 'default')) this.#push('target', target, path);
    }
  }

  #intoDefinition(node: Node, { name, owner, form }: Definition, path: readonly string[]): void {
    if (form === 'getter' && path[0] === CALL) return this.#intoProperty(node, owner, name, path.slice(1));
    // A getter runs when the property is read, which is not told apart from its being handed on.
    if (form === 'getter') return this.#sink(node, 'store', path);
    this.#intoProperty(node, owner, name, path);
  }

  #intoProperty(from: Node, owner: Node, name: string, path: readonly string[]): void {
    const owners = evaluate(this.#frame, owner).map(({ atom }) => atom);
    const isModule = name === 'exports' && owners.some(({ kind }) => kind === 'module');
    this.#enter(from, isModule ? undefined : name, path, () => {
      for (const atom of owners) {
        if (!('node' in atom)) this.#sink(from, 'store', path);
        else if (atom.kind === 'module') this.#push('exports', atom.node, name === 'exports' ? path : [name, ...path]);
        else if (atom.kind === 'exports') this.#push('exports', atom.node, [name, ...path]);
        else if (atom.kind === 'own' && !isClass(owner)) this.#push('value', atom.node, [name, ...path]);
        else this.#sink(from, 'store', path);
        const reads = 'node' in atom ? localReads(this.#frame.interpreter, atom.node, name) : [];
        for (const read of reads) this.#push(read.at, read.node, path);
      }
    });
  }

  #export(node: Node, name: string, path: readonly string[]): void {
    this.#enter(node, name, path, () => this.#push('exports', node.getSourceFile(), [name, ...path]));
  }

  #enter(node: Node, key: string | undefined, path: readonly string[], follow: () => void): void {
    if (key === undefined || path.length > 0 || (this.#options.enters?.(key) ?? true)) follow();
    else this.#sink(node, 'other', path);
  }

  #outOf(unit: Node, path: readonly string[]): void {
    for (const importer of importersOf(this.#frame.interpreter, unit, path)) {
      if (importer.at === 'outside') this.#sink(importer.node, 'export', path);
      else this.#push(importer.at, importer.node, importer.path);
    }
  }
}

const METHOD_ROLES = new Map<string | undefined, Role>([
  ['call', 'call'],
  ['apply', 'call'],
  ['bind', 'write'],
  ['toString', 'text'],
]);

const ROLES = new Map<K, Role>([
  [K.IfStatement, 'test'],
  [K.WhileStatement, 'test'],
  [K.DoStatement, 'test'],
  [K.ForStatement, 'test'],
  [K.SwitchStatement, 'test'],
  [K.CaseClause, 'test'],
  [K.TypeOfExpression, 'test'],
  [K.DeleteExpression, 'test'],
  [K.JsxClosingElement, 'test'],
  [K.HeritageClause, 'call'],
  [K.TaggedTemplateExpression, 'call'],
  [K.ComputedPropertyName, 'key'],
  [K.TemplateSpan, 'text'],
  [K.ArrayLiteralExpression, 'store'],
  [K.PropertyAssignment, 'store'],
]);

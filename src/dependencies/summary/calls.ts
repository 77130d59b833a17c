import type { Node } from 'typescript/ast';
import { memberValue } from '../../analysis/interpreter/members.ts';
import { moduleExports } from '../../analysis/interpreter/modules.ts';
import type { Load } from '../../analysis/program/loads.ts';
import { callerAt, classHolding } from '../../analysis/reach/callers.ts';
import { sinksOf, sinksOfImport } from '../../analysis/reach/flow.ts';
import { localReads } from '../../analysis/reach/local-reads.ts';
import { receiversOf } from '../../analysis/reach/parameters.ts';
import { CALL, type Sink } from '../../analysis/reach/sinks.ts';
import { is, isAccess, isFunction, K } from '../../analysis/syntax/kinds.ts';
import {
  calleeName,
  calleeOf,
  invocationTaking,
  isBinary,
  isStatic,
  keyOf,
  memberName,
  nameOf,
  unwrap,
  wrapped,
} from '../../analysis/syntax/nodes.ts';
import { evaluate } from '../../analysis/values/evaluate.ts';
import type { Interpreter } from '../../analysis/values/interpreter.ts';
import type { Atom, Value } from '../../analysis/values/value.ts';
import { ReleaseSet } from '../../versions/index.ts';

/** A call of a function, or the export through which the module's users can call it. */
export type FunctionUse = { releases: ReleaseSet; callee: Node } & (
  | { call: Node; isCallback?: boolean; rejects?: boolean }
  | { exported: readonly string[] }
);

/** A function that is used more often than this is a helper, and its first uses say enough. */
const MOST_SINKS = 200;
const MOST_SUBCLASSES = 4;

/** The uses of a function, a method, a constructor or an instance field of the module. */
export function usesOfFunction(interpreter: Interpreter, container: Node): FunctionUse[] {
  if (container.kind === K.GetAccessor || container.kind === K.SetAccessor) return [];
  const holder = classHolding(interpreter, container);
  if (!holder) return usesAt(interpreter, sinksOf(interpreter, container), container);
  if (container.kind === K.Constructor || container.kind === K.PropertyDeclaration)
    return usesAt(interpreter, sinksOf(interpreter, holder), holder);

  const member = container.kind === K.MethodDeclaration ? container : wrapped(container).parent;
  const assigned = isBinary(member, K.EqualsToken) ? unwrap(member.left) : undefined;
  const name = isAccess(assigned) ? memberName(assigned) : keyOf(nameOf(member));
  if (name === undefined) return [];
  const flows = [
    sinksOf(interpreter, holder, { path: isStatic(member) ? [name] : [CALL, name] }),
    ...localReads(interpreter, holder, name).flatMap(({ at, node }) =>
      at === 'value' ? [sinksOf(interpreter, node)] : [],
    ),
  ];
  return flows.flatMap((sinks) => usesAt(interpreter, sinks, container));
}

/** The uses of the function that an imported package exports at `path`. */
export function usesOfImport(interpreter: Interpreter, load: Load, path: readonly string[]): FunctionUse[] {
  return usesAt(interpreter, sinksOfImport(interpreter, load, path), undefined);
}

function usesAt(interpreter: Interpreter, sinks: Iterable<Sink>, subject: Node | undefined, depth = 0): FunctionUse[] {
  const uses: FunctionUse[] = [];
  let count = 0;
  for (const sink of sinks) {
    if (count++ > MOST_SINKS) break;
    const { node, role, path, when } = sink;
    if (role === 'export') {
      const releases = path.includes(CALL) ? when : when.minus(mayBeOther(exportAt(interpreter, node, path), subject));
      uses.push({ exported: path, callee: node, releases });
    } else if (path.length === 0 && wrapped(node).parent.kind === K.HeritageClause) {
      // Making an instance of a subclass runs the constructor of its base.
      const subclass = wrapped(node).parent.parent;
      const inner =
        depth < MOST_SUBCLASSES ? usesAt(interpreter, sinksOf(interpreter, subclass), subclass, depth + 1) : [];
      const releases = when.minus(mayBeOther(evaluate(interpreter.root, node), subject));
      uses.push(...inner.map((use) => ({ ...use, releases: use.releases.intersect(releases) })));
    } else if (path.length === 0) {
      const calls = callsAt(interpreter, sink);
      const other = calls.length > 0 ? mayBeOther(evaluate(interpreter.root, node), subject) : ReleaseSet.none;
      uses.push(...calls.map((call) => ({ ...call, callee: node, releases: when.minus(other) })));
    }
  }
  return uses.filter(({ releases }) => releases.overlaps(interpreter.promised));
}

function callsAt(interpreter: Interpreter, sink: Sink): { call: Node; isCallback?: boolean; rejects?: boolean }[] {
  const { node, role } = sink;
  const taker = role === 'argument' ? invocationTaking(node) : undefined;
  // A UMD wrapper is handed the module as a function, and calls it.
  if (taker && isFunction(calleeOf(taker))) {
    const reads = receiversOf(interpreter.root, taker, node).flatMap((receiver) => receiver?.reads ?? []);
    return reads
      .flatMap((read) => [...sinksOf(interpreter, read)])
      .flatMap((inner) => (inner.role === 'call' ? callsAt(interpreter, inner) : []));
  }
  if (is(taker, K.NewExpression) && calleeName(taker) === 'Promise') return [{ call: taker, rejects: true }];
  if (role === 'call' && wrapped(node).parent.kind === K.TaggedTemplateExpression)
    return [{ call: wrapped(node).parent }];
  const caller = callerAt(interpreter, sink);
  return caller?.site && caller.how === 'call' ? [{ call: caller.site, isCallback: taker !== undefined }] : [];
}

function exportAt(interpreter: Interpreter, node: Node, path: readonly string[]): Value {
  const exports = moduleExports(interpreter, node.getSourceFile());
  return path.reduce((value, key) => memberValue(interpreter.root, value, key), exports);
}

const NOT_CALLABLE = new Set<Atom['kind']>(['thrown', 'missing', 'constant', 'exports']);

/**
 * The releases on which a value that `subject` flows to may be another function, as in `let f = slow; if (x) f = fast`.
 * With no `subject`, the function comes from another package.
 */
function mayBeOther(value: Value, subject: Node | undefined): ReleaseSet {
  let seen = ReleaseSet.none;
  let other = ReleaseSet.none;
  for (const { atom, when } of value.filter((each) => !NOT_CALLABLE.has(each.atom.kind))) {
    const isOther = atom.kind === 'api' || (atom.kind === 'own' && atom.node !== subject);
    other = other.union(isOther ? when : when.intersect(seen));
    seen = seen.union(when);
  }
  return other;
}

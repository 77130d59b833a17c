import type { FunctionLikeDeclaration, Node } from 'typescript/ast';
import { exportedAs } from '../program/exports.ts';
import { is, isAccess, isClass, K, type Invocation } from '../syntax/kinds.ts';
import {
  accessNamedBy,
  argumentsOf,
  invocationOf,
  isBinary,
  keyOf,
  memberName,
  nameOf,
  unwrap,
  wrapped,
} from '../syntax/nodes.ts';
import { extractionKeyedBy } from '../syntax/patterns.ts';
import { bindingDeclaredBy, eachRead, readsOf } from '../syntax/scope.ts';
import { treeOf } from '../syntax/tree.ts';
import { evaluate } from '../values/evaluate.ts';
import { memoized, type Interpreter } from '../values/interpreter.ts';

/** A call of one of the package's own functions, with the arguments that go to its parameters. */
export interface CallSite {
  call: Invocation;
  arguments: readonly Node[];
}

/** A name that the package uses more often than this belongs to a general helper, or to several functions. */
const MOST_MENTIONS = 40;
/** Each call that is looked at leads on to the callers of its own function, and a few show what the rest pass. */
const MOST_SITES = 4;

/** The first calls that name a function, in any file. Those through a callback or a computed key are not found. */
export function callSitesOf({ sketch }: Interpreter, callee: FunctionLikeDeclaration): readonly CallSite[] {
  return verifiedSites(sketch, callee);
}

const verifiedSites = memoized((interpreter, callee: FunctionLikeDeclaration): readonly CallSite[] => {
  const target = callee.kind === K.Constructor ? callee.parent : callee;
  const isTarget = (node: Node): boolean =>
    evaluate(interpreter.root, node).some(({ atom }) => atom.kind === 'own' && atom.node === target);
  const sites: CallSite[] = [];
  const seen = new Set<Node>();
  for (const node of referencesTo(interpreter, target)) {
    const site = seen.has(node) ? undefined : siteCalling(node);
    seen.add(node);
    if (site && site.arguments.length > 0 && isTarget(node) && sites.push(site) === MOST_SITES) break;
  }
  return sites;
}, []);

/** Expressions that may be the function, going by their names alone. A helper has thousands, and the first few do. */
function* referencesTo(interpreter: Interpreter, target: Node): Generator<Node> {
  const outer = wrapped(target);
  const holder = isBinary(outer.parent, K.EqualsToken) ? unwrap(outer.parent.left) : undefined;
  const names = [nameOf(target), holder ?? (isClass(outer.parent) ? undefined : nameOf(outer.parent))]
    .flatMap((name) => (isAccess(name) ? memberName(name) : keyOf(name)) ?? [])
    .filter((name) => name !== 'exports' && name !== 'default');
  for (const name of names) yield* mentionsOf(interpreter, target, name);
  const { code } = interpreter;
  const loads = mayBeDefaultExport(target, names) ? code.loadersOf(code.sourceOf(target)) : [];
  for (const { load } of loads) yield* loadedBy(load.site);
}

function* mentionsOf(interpreter: Interpreter, target: Node, name: string): Generator<Node> {
  // Minifiers use one short name for many variables, and never for a member.
  const declared = nameOf(is(wrapped(target).parent, K.VariableDeclaration) ? wrapped(target).parent : target);
  const isMember = isClass(target.parent) || is(target.parent, K.ObjectLiteralExpression);
  const binding = is(declared, K.Identifier) && !isMember ? bindingDeclaredBy(declared) : undefined;
  let isOnlyCalled: boolean | undefined;
  for (const read of binding ? eachRead(binding) : []) {
    isOnlyCalled = (isOnlyCalled ?? true) && invocationOf(read) !== undefined;
    yield read;
  }
  if (isOnlyCalled && is(declared, K.Identifier) && exportedAs(treeOf(target), declared) === undefined) return;
  yield* mentionsByName(interpreter, name);
}

const mentionsByName = memoized(({ code }, name: string): Node[] => {
  const trees = name.length < 3 ? [] : code.treesNaming(name);
  if (trees.reduce((sum, tree) => sum + tree.count(name), 0) > MOST_MENTIONS) return [];
  return trees
    .flatMap((tree) => tree.named(name))
    .flatMap((node) => {
      // `import { name as other }`, `const { name: other } = ...`
      const renamed = is(node.parent, K.ImportSpecifier) ? node.parent.name : extractionKeyedBy(node)?.target;
      return renamed ? readsOfName(renamed) : withAliases(accessNamedBy(node) ?? node);
    });
});

/** Whether importers may know it by a name of their own, as in `module.exports = function () {}`. */
function mayBeDefaultExport(target: Node, names: readonly string[]): boolean {
  const isExported = (node: Node): boolean => {
    const { parent } = wrapped(node);
    const left = isBinary(parent, K.EqualsToken) && parent.right === wrapped(node) ? unwrap(parent.left) : undefined;
    return is(parent, K.ExportAssignment) || (isAccess(left) && /^(exports|default)$/.test(memberName(left) ?? ''));
  };
  const tree = treeOf(target);
  return (
    isExported(target) ||
    ((target as { modifiers?: readonly Node[] }).modifiers?.some(({ kind }) => kind === K.DefaultKeyword) ?? false) ||
    names.some((name) => tree.count(name) <= MOST_MENTIONS && tree.named(name).some(isExported))
  );
}

/** What an `import` declaration or a `require` call gives, and its `default` in compiled code. */
function loadedBy(site: Node): Node[] {
  const interop = is(site.parent, K.CallExpression) && site.parent.expression !== site ? site.parent : site;
  const modules = is(site, K.ImportDeclaration) ? readsOfName(site.importClause?.name) : withAliases(interop);
  return modules.map((node) => (isAccess(node.parent) && memberName(node.parent) === 'default' ? node.parent : node));
}

function withAliases(node: Node): Node[] {
  const { parent } = wrapped(node);
  const isAliased = is(parent, K.VariableDeclaration) && parent.initializer === wrapped(node);
  return isAliased ? readsOfName(parent.name) : [node];
}

function readsOfName(name: Node | undefined): Node[] {
  const binding = is(name, K.Identifier) ? bindingDeclaredBy(name) : undefined;
  return binding ? [...readsOf(binding)] : [];
}

/** `f(a)`, `new F(a)` or `f.call(self, a)`. */
function siteCalling(callee: Node): CallSite | undefined {
  const direct = invocationOf(callee);
  if (direct) return { call: direct, arguments: argumentsOf(direct) };
  const { parent } = wrapped(callee);
  const call = isAccess(parent) && memberName(parent) === 'call' ? invocationOf(parent) : undefined;
  return call && { call, arguments: argumentsOf(call).slice(1) };
}

import type { Node } from 'typescript/ast';
import { branchTruth, gateOf } from '../../analysis/control-flow/gates.ts';
import { isRequire } from '../../analysis/program/imports.ts';
import { is, isAccess, isInvocation, isLoop, K } from '../../analysis/syntax/kinds.ts';
import { calleeOf, containerOf, contains, dottedName, statementsIn, unwrap } from '../../analysis/syntax/nodes.ts';
import { bindingOf } from '../../analysis/syntax/scope.ts';
import { textOf } from '../../analysis/syntax/tree.ts';
import type { Interpreter } from '../../analysis/values/interpreter.ts';
import { cached } from '../../collections/cached.ts';
import { ReleaseSet } from '../../versions/index.ts';

// Reach asks whether a release *may* get to a place, so an unknown condition guards nothing. Here the question is
// whether it *must*, so an unknown condition guards everything: nobody can act on what a dependency only might do.

export interface Certainty {
  sure: ReleaseSet;
  /** The site is on the main path, but a bail-out or an empty loop may skip it. */
  probable: ReleaseSet;
}

/** The releases on which a site runs whenever its function or file does, unless something throws first. */
export function certaintyIn(interpreter: Interpreter, site: Node): Certainty {
  const container = containerOf(site);
  let releases = ReleaseSet.all;
  let mayBeSkipped = false;
  for (let child = site; child.parent && child !== container && !releases.isEmpty; child = child.parent) {
    if (!isCommonJsBranch(interpreter, child)) releases = releases.minus(branchTruth(interpreter.root, child).no);
    mayBeSkipped ||= isLoop(child.parent) && !runsInLoop(child);
  }
  if (!releases.isEmpty) releases = releases.intersect(gateOf(interpreter.root, site));

  let skipped = mayBeSkipped ? ReleaseSet.all : ReleaseSet.none;
  for (const exit of releases.isEmpty ? [] : exitsIn(container)) {
    if (exit.end > site.pos || !skips(exit, site)) continue;
    const gate = gateOf(interpreter.root, exit);
    // After `if (callback) return withCallback()` comes another way to do the job, and not the main path.
    if (is(exit, K.ReturnStatement) && exit.expression && isInvocation(unwrap(exit.expression)))
      releases = releases.minus(gate);
    else skipped = skipped.union(gate);
  }
  return { sure: releases.minus(skipped), probable: releases.intersect(skipped) };
}

/** Whether a call such as `list.forEach(callback)` calls its callback at least once. */
export function runsCallback(call: Node): boolean {
  const callee = isInvocation(call) ? calleeOf(call) : undefined;
  return isAccess(callee) && isNonEmpty(callee.expression);
}

const EXITS = new Set([K.ReturnStatement, K.BreakStatement, K.ContinueStatement]);

const exitsIn = cached((container: Node) => statementsIn(container).filter(({ kind }) => EXITS.has(kind)));

/** A `break` or a `continue` skips only the rest of its own statement. Which clause of a `switch` runs is a condition. */
function skips(exit: Node, site: Node): boolean {
  if (exit.kind === K.ReturnStatement || (exit as { label?: Node }).label) return true;
  let outer = exit.parent;
  while (outer.parent && !isLoop(outer) && !(exit.kind === K.BreakStatement && outer.parent.kind === K.CaseBlock))
    outer = outer.parent;
  return contains(outer, site);
}

function runsInLoop(child: Node): boolean {
  const { parent } = child;
  if (is(child, K.VariableDeclarationList) || is(parent, K.DoStatement)) return true;
  const isOverItems = is(parent, K.ForOfStatement) || is(parent, K.ForInStatement);
  return isOverItems && (parent.expression === child || isNonEmpty(parent.expression));
}

/** A table that is written out in the file or is a whole module, or the keys, values or entries of one. */
function isNonEmpty(expression: Node, hops = 0): boolean {
  const node = unwrap(expression);
  if (is(node, K.ArrayLiteralExpression)) return node.elements.some(({ kind }) => kind !== K.SpreadElement);
  if (is(node, K.ObjectLiteralExpression)) return node.properties.some(({ kind }) => kind !== K.SpreadAssignment);
  const declaration = is(node, K.Identifier) ? bindingOf(node)?.declarations[0]?.parent : undefined;
  const isRequired = is(node, K.CallExpression) && isRequire(calleeOf(node));
  if (isRequired || is(declaration, K.ImportClause) || is(declaration, K.NamespaceImport)) return true;
  const isView =
    is(node, K.CallExpression) && /^Object\.(?:keys|values|entries)$/.test(dottedName(node.expression) ?? '');
  const source = isView
    ? node.arguments[0]
    : is(declaration, K.VariableDeclaration)
      ? declaration.initializer
      : undefined;
  return source !== undefined && hops < 3 && isNonEmpty(source, hops + 1);
}

/** One part of a UMD wrapper's test for CommonJS, without white space: `typeof exports === 'object'`, `module.exports`. */
const COMMON_JS_TEST =
  /^(?:(?:['"]object['"]===?|['"]undefined['"]!==?)typeof)?(?:typeof)?(?:module\.exports|module|exports)(?:===?['"]object['"]|!==?['"]undefined['"])?$/;

/** The interpreter knows `exports` by what it ends up as, so it leaves such a test open. */
function isCommonJsBranch({ code }: Interpreter, child: Node): boolean {
  const { parent } = child;
  const ifTest = is(parent, K.IfStatement) && parent.thenStatement === child ? parent.expression : undefined;
  const test = is(parent, K.ConditionalExpression) && parent.whenTrue === child ? parent.condition : ifTest;
  if (!test || code.sourceOf(child).format !== 'commonjs') return false;
  return textOf(test)
    .replace(/[\s()]/g, '')
    .split('&&')
    .every((part) => COMMON_JS_TEST.test(part));
}

// This folder runs rules, and gives them their context. It words no message and prints nothing.
import { SyntaxKind, type Node } from 'typescript/ast';
import type { Source } from '../../analysis/program/source.ts';
import { enclosingTagged } from '../../analysis/syntax/tags.ts';
import { createArgumentDetector } from '../../analysis/uses/calls.ts';
import { taggedUses } from '../../analysis/uses/declarations.ts';
import { treeOf, type Tree } from '../../analysis/syntax/tree.ts';
import { createDetector } from '../../analysis/uses/detector.ts';
import type { FileContext, Rule } from '../../rule/index.ts';
import { fileContext, packageContext, type Run } from './contexts.ts';

/** Sets a rule up for a package, and gives what runs it on one file. Nothing if it has nothing to do in any. */
export function prepareRule(run: Run, rule: Rule, isCustom = false): ((source: Source) => void) | undefined {
  const { interpreter } = run;
  const { uses, arguments: given, declarations, nodes = {} } = rule;
  const whole = packageContext(run, rule);
  if (rule.appliesToPackage && !rule.appliesToPackage(whole)) return undefined;
  const findUses = uses && createDetector(interpreter, (feature) => uses.in(feature, whole), uses.where);
  const findArguments = given && createArgumentDetector(interpreter, (feature) => given.in(feature, whole));
  const tag = declarations?.tag(whole);
  const tagged = tag ? taggedUses(interpreter, tag.name, tag.text) : [];
  const listeners = Object.entries(nodes).map(([name, listener]) => {
    const kind = SyntaxKind[name as keyof typeof SyntaxKind] as SyntaxKind | undefined;
    if (kind === undefined) throw new Error(`it listens for ${name}, which is no SyntaxKind`);
    return { kind, listener: listener as (node: Node, context: FileContext) => void };
  });

  // A custom rule may count on `appliesTo` being asked of every file.
  const onlyListens = !isCustom && !uses && !given && !declarations && !rule.file;
  return (source) => {
    const { tree } = source;
    if (onlyListens && !hasAny(tree, listeners)) return;
    const context = fileContext(run, rule, source);
    if (rule.appliesTo && !rule.appliesTo(context)) return;

    for (const { kind, listener } of listeners) for (const node of tree.ofKind(kind)) listener(node, context);
    for (const use of findUses?.(source) ?? []) if (isOutside(use.name, uses?.frontier)) uses?.report(use, context);
    for (const use of findArguments?.(source) ?? []) {
      const home = interpreter.code.sourceOf(use.call);
      if (isOutside(use.call, given?.frontier))
        given?.report(use, home === source ? context : fileContext(run, rule, home));
    }
    for (const use of tagged) {
      if (use.node.getSourceFile() === tree.root && isOutside(use.node, declarations?.frontier))
        declarations?.report(use, context);
    }
    rule.file?.(context);
  };
}

function hasAny(tree: Tree, listeners: readonly { kind: SyntaxKind }[]): boolean {
  return listeners.some(({ kind }) => tree.mayHaveKind(kind));
}

function isOutside(node: Node, frontier: string | undefined): boolean {
  return frontier === undefined || !treeOf(node).text.includes(`@${frontier}`) || !enclosingTagged(node, frontier);
}

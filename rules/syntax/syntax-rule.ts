import { ModuleKind, ScriptTarget } from 'typescript/sync';
import {
  defineRule,
  type FileContext,
  type Node,
  type NodeListeners,
  type Rule,
  type RuleFile,
  type Span,
} from '../../src/rule/index.ts';

/** Gives the place where a node uses the syntax, if it does. */
type Finders = {
  [Name in keyof NodeListeners]?: (
    ...parameters: Parameters<NonNullable<NodeListeners[Name]>>
  ) => Node | Span | false | undefined;
};

interface Syntax {
  /** The first `target` at which TypeScript leaves it as it is. Absent when no compiler can lower it. */
  keptFrom?: ScriptTarget;
  /** A further condition on the file. */
  appliesTo?(file: RuleFile): boolean;
  find: Finders;
}

/** A rule for one piece of syntax, for any SDK whose changelog has `syntax.<name>`. */
export function syntaxRule(name: string, { keptFrom, appliesTo, find }: Syntax): Rule {
  const feature = `syntax.${name}`;
  const listeners = Object.entries(find).map(([kind, finder]) => {
    const listener = (node: never, context: FileContext): void => {
      const at = finder?.(node, context);
      if (at) context.need({ feature, at, site: node, fails: 'load' });
    };
    return [kind, listener];
  });
  return defineRule({
    name: feature,
    appliesToPackage: ({ lacks }) => lacks(feature),
    appliesTo: (context) =>
      context.lacks(feature) && !isLowered(context.file, keptFrom) && (appliesTo?.(context.file) ?? true),
    nodes: Object.fromEntries(listeners) as NodeListeners,
  });
}

/** Where the compiler's settings are not known, the syntax is judged in its output instead. */
function isLowered({ build }: RuleFile, keptFrom: ScriptTarget | undefined): boolean {
  if (!build || keptFrom === undefined) return false;
  if (build.compiler === 'other') return true;
  const { target, module } = build.options;
  const implied =
    module === ModuleKind.NodeNext ? ScriptTarget.ESNext : module === ModuleKind.Node16 ? ScriptTarget.ES2022 : 0;
  return (target ?? implied) < keptFrom;
}

/** The first `length` characters of a node, such as its keyword. */
export function startOf(node: Node, length: number, context: FileContext): Span {
  const { start } = context.span(node);
  return { start, end: start + length };
}

export { ScriptTarget };

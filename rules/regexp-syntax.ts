import type { CallExpression, TemplateExpression } from 'typescript/ast';
import { regExpFeatures } from '../src/analysis/syntax/regexp.ts';
import { defineRule, SyntaxKind as K, type FileContext, type Node } from '../src/rule/index.ts';

const FEATURES = `stickyFlag unicodeFlag dotAllFlag indicesFlag unicodeSetsFlag lookbehind namedGroups propertyEscapes
  modifiers duplicateNamedGroups`.split(/\s+/);

/** No compiler lowers these. A literal fails with its file, and a call of `RegExp` only when it is made. */
export const regExpSyntax = defineRule({
  name: 'regexp-syntax',
  appliesTo: (context) => FEATURES.some((name) => context.lacks(`regexp.${name}`)),
  nodes: {
    RegularExpressionLiteral(node, context) {
      const slash = node.text.lastIndexOf('/');
      const origin = context.span(node).start + 1;
      for (const { feature, part, start, end } of regExpFeatures(
        node.text.slice(1, slash),
        node.text.slice(slash + 1),
      )) {
        const offset = origin + (part === 'flags' ? slash : 0);
        context.need({ feature, at: { start: offset + start, end: offset + end }, site: node, fails: 'load' });
      }
    },
  },
  file(context) {
    for (const name of context.named('RegExp')) {
      const callee = name.parent.kind === K.PropertyAccessExpression ? name.parent : name;
      const call = callee.parent as CallExpression;
      const isCall =
        (call.kind === K.CallExpression || callee.parent.kind === K.NewExpression) && call.expression === callee;
      if (!isCall || !context.resolve(callee).includes('RegExp')) continue;
      const [pattern, flags] = call.arguments ?? [];
      for (const { feature, part } of regExpFeatures(knownText(pattern, context), knownText(flags, context))) {
        context.need({ feature, at: (part === 'flags' ? flags : pattern) as Node, site: call });
      }
    }
  },
});

/** What is known of a string, with a plain letter for each part that is not. */
function knownText(node: Node | undefined, context: FileContext): string {
  if (!node) return '';
  const value = context.constant(node);
  if (typeof value === 'string') return value;
  if (node.kind !== K.TemplateExpression) return '';
  const { head, templateSpans } = node as TemplateExpression;
  return [head.text, ...templateSpans.map(({ literal }) => literal.text)].join('x');
}

import { isAuthored, isInCompilerHelper } from './authored.ts';
import {
  defineRule,
  SyntaxKind as K,
  type Feature,
  type Node,
  type PackageContext,
  type Rule,
} from '../src/rule/index.ts';

export const deprecatedUse = stabilityRule('deprecated', 'deprecatedUse');
export const experimentalUse = stabilityRule('experimental', 'experimentalUse');

/** The legacy parts of JavaScript itself, such as `substr`. Web pages rely on them, so no engine will remove them. */
const KEPT_FOR_THE_WEB = /^(?:(?:String|RegExp|Date|Object)\.|(?:un)?escape$)/;

function stabilityRule(status: 'deprecated' | 'experimental', name: 'deprecatedUse' | 'experimentalUse'): Rule {
  return defineRule({
    name: `${status}-use`,
    appliesTo: isAuthored,
    uses: {
      in: (feature, context) => holdsOn(feature, status, context) && !KEPT_FOR_THE_WEB.test(feature.id),
      frontier: status,
      report({ feature, name: at, node, form, probable, containers }, context) {
        const releases = context.releases(feature.data[status]);
        const isImplied = containers.some(({ data }) => releases.isSubsetOf(context.releases(data[status])));
        if (probable || form === 'write' || isImplied || isTested(node) || isInCompilerHelper(node)) return;
        if (!context.reach(node).overlaps(releases)) return;
        const title = feature.data.title ?? feature.id.replace(/^globalThis\./, '');
        const parameters = { feature: title, detail: context.remark(feature, status) };
        context.report({ name, at, feature: feature.id, parameters });
      },
    },
    declarations: {
      tag: ({ ownDeclarations, sdk }) => (ownDeclarations && sdk.name === 'node' ? { name: status } : undefined),
      frontier: status,
      report({ declaration, title, name: at }, context) {
        const detail = context.tags(declaration, status)[0] || undefined;
        const parameters = { feature: title, detail };
        context.report({ name, at, feature: title, parameters });
      },
    },
  });
}

/** Whether the newest promised release has the feature with that status. A removal is reported by another rule. */
function holdsOn(
  { data, available }: Feature,
  status: 'deprecated' | 'experimental',
  { promised, releases }: PackageContext,
): boolean {
  if (data[status] === undefined) return false;
  const tagged = releases(data[status]).intersect(promised);
  const end = promised.intervals.at(-1)?.end;
  return tagged.intervals.at(-1)?.end === end && available.intersect(promised).intervals.at(-1)?.end === end;
}

function isTested(node: Node): boolean {
  const parent = node.parent as Node & { condition?: Node };
  return (
    [K.TypeOfExpression, K.IfStatement, K.PrefixUnaryExpression].includes(parent.kind) || parent.condition === node
  );
}

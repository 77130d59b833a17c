import type { CallExpression, ImportAttributes } from 'typescript/ast';
import {
  defineRule,
  SyntaxKind as K,
  type FileContext,
  type Node,
  type Rule,
  type RuleFile,
  type Span,
} from '../../src/rule/index.ts';
import { ScriptTarget, startOf, syntaxRule } from './syntax-rule.ts';

/** A bundler resolves imports itself, and a compiler that emits CommonJS turns them into calls. */
const keepsImports = ({ format, build }: RuleFile): boolean => format === 'module' && build?.compiler !== 'other';
const keepsImportCalls = ({ build, imports, format }: RuleFile): boolean =>
  !build || (build.compiler === 'tsc' && (format === 'module' || imports.some(({ how }) => how === 'dynamic')));

export const moduleSyntax: readonly Rule[] = [
  syntaxRule('exportNamespace', {
    keptFrom: ScriptTarget.ES2020,
    appliesTo: keepsImports,
    find: { NamespaceExport: (node) => node },
  }),
  syntaxRule('stringExportName', {
    appliesTo: keepsImports,
    find: { ImportSpecifier: stringName, ExportSpecifier: stringName, NamespaceExport: stringName },
  }),
  syntaxRule('importAttributes', {
    appliesTo: keepsImports,
    find: { ImportAttributes: keyword(K.WithKeyword, 'with') },
  }),
  syntaxRule('importAssertions', {
    appliesTo: keepsImports,
    find: { ImportAttributes: keyword(K.AssertKeyword, 'assert') },
  }),
  phaseRule('importSource', K.SourceKeyword, 'source'),
  phaseRule('importDefer', K.DeferKeyword, 'defer'),
  syntaxRule('dynamicImport', { appliesTo: keepsImportCalls, find: { ImportKeyword: (node) => node } }),
  syntaxRule('dynamicImportOptions', {
    appliesTo: keepsImportCalls,
    find: { ImportKeyword: ({ parent }) => (parent as CallExpression).arguments?.[1] },
  }),
  // Some releases parse `import()` and reject it only when it runs.
  defineRule({
    name: 'modules.dynamicImport',
    appliesTo: (context) => context.lacks('modules.dynamicImport') && keepsImportCalls(context.file),
    nodes: {
      ImportKeyword(node, context) {
        // A computed one is how a tool loads its user's ES module, which a user of such a release cannot have.
        if (context.constant((node.parent as CallExpression).arguments[0] ?? node) === undefined) return;
        const containers = ['syntax.dynamicImport'];
        context.need({ feature: 'modules.dynamicImport', at: node, site: node.parent, fails: 'reject', containers });
      },
    },
  }),
];

function stringName({ name, propertyName }: { name: Node; propertyName?: Node }): Node | undefined {
  return [propertyName, name].find((each) => each?.kind === K.StringLiteral);
}

function keyword(token: K, text: string): (node: ImportAttributes, context: FileContext) => Span | false {
  return (node, context) =>
    node.token === token &&
    context.file.imports.some((each) => each.node === node.parent) &&
    startOf(node, text.length, context);
}

function phaseRule(name: string, token: K, text: string): Rule {
  return syntaxRule(name, {
    appliesTo: ({ build }) => build?.compiler !== 'other',
    find: {
      ImportClause: (node, context) => node.phaseModifier === token && startOf(node, text.length, context),
      MetaProperty: (node) => node.keywordToken === K.ImportKeyword && node.name.text === text && node,
    },
  });
}

import type { ImportDeclaration } from 'typescript/ast';
import {
  defineRule,
  ReleaseSet,
  SyntaxKind as K,
  type FileContext,
  type RuleFile,
  type RuleImport,
  type Span,
} from '../src/rule/index.ts';

/** How each kind of import goes wrong. */
export const FAILS = { static: 'load', dynamic: 'reject', require: 'throw' } as const;

/** What a release must be able to load, and how. */
export const moduleSystem = defineRule({
  name: 'module-system',
  sdk: 'node',
  file(context) {
    const { file } = context;
    const asEntry = (feature: string, at: Span): void => {
      const lacking = file.entryOn.minus(context.feature(feature)?.available ?? ReleaseSet.all);
      if (!lacking.isEmpty) context.need({ feature, at, lacking, site: null });
    };
    if (isUncompiledTypeScript(file) && isRunByNode(context)) asEntry('modules.typescript', opening(file));
    // The output of a compiler is judged as a file of its own, and a bundler may change the format.
    else if (file.detectedBy && file.isLoaded && !file.build) {
      context.need({
        feature: 'modules.detectSyntax',
        at: opening(file, context.span(file.detectedBy).start),
        site: file.detectedBy,
        fails: 'load',
      });
    }
    if (file.format === 'module' && file.build?.compiler !== 'other') asEntry('modules.esm', opening(file));
    for (const request of file.imports) checkImport(request, context);
  },
});

function checkImport(
  { node, literal, specifier, how, targets, isEsModuleDependency }: RuleImport,
  context: FileContext,
): void {
  const fails = FAILS[how];
  const need = (feature: string, when = ReleaseSet.all, containers: string[] = []): void => {
    const lacking = when.minus(context.feature(feature)?.available ?? ReleaseSet.all);
    if (lacking.overlaps(context.promised))
      context.need({ feature, at: literal, site: node, fails, lacking, containers });
  };
  if (context.file.build?.compiler === 'other') return;
  if (how !== 'require' && specifier.endsWith('.json'))
    need('modules.json', undefined, ['syntax.importAttributes', 'syntax.importAssertions']);
  if (how === 'require' && context.lacks('modules.requireEsm') && isEsModuleDependency()) need('modules.requireEsm');
  for (const { file, when } of targets) {
    if (isUncompiledTypeScript(file)) {
      if (!context.file.build && /\.[cm]?ts$/.test(specifier)) need('modules.typescript', when);
    } else if (how === 'require' && file.format === 'module' && !file.detectedBy && file.build?.compiler !== 'other') {
      need('modules.requireEsm', when);
    } else if (
      how === 'static' &&
      file.format === 'commonjs' &&
      !file.build &&
      importsNames(node as ImportDeclaration)
    ) {
      need('modules.commonjsNamedExports', when);
    }
    if (!/^[.#/]/.test(specifier) && !context.file.build) need('modules.selfReference', when);
  }
}

function importsNames({ importClause }: ImportDeclaration): boolean {
  const named = importClause?.namedBindings;
  return (
    named?.kind === K.NamedImports &&
    named.elements.some(({ name, propertyName }) => (propertyName ?? name).text !== 'default')
  );
}

function isUncompiledTypeScript({ language, build }: RuleFile): boolean {
  return language === 'ts' && build?.shipsAsIs === true;
}

/** A TypeScript entry is more often for a host or a bundler that compiles it, and those leave signs. */
function isRunByNode({ file, manifest }: FileContext): boolean {
  if (file.text.startsWith('#!')) return /^#!\S*(env )?node\s*$/m.test(file.text);
  const { tsconfig, options } = file.build ?? {};
  return options?.erasableSyntaxOnly === true || (tsconfig === undefined && !manifest?.value.peerDependencies);
}

/** The first word of a file's code, which stands for the file. */
function opening({ text }: RuleFile, from = 0): Span {
  const pattern = /(?:\s|#!.*|\/\/.*|\/\*[^]*?\*\/)*([\w$]+|\S?)/dy;
  pattern.lastIndex = from;
  const [start, end] = pattern.exec(text)?.indices?.[1] ?? [from, from];
  return { start, end };
}

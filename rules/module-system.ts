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

const REQUIRED_WITHOUT_EXTENSION = 'modules.extensionlessCommonjs';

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
    const features = isUncompiledTypeScript(file)
      ? isRunByNode(context)
        ? file.featuresToLoad('import')
        : []
      : file.build
        ? []
        : file.featuresToLoad('import');
    for (const feature of features)
      if (feature !== 'modules.detectSyntax' && isLoadedAsModule(feature, file))
        asEntry(
          feature,
          feature === 'modules.extensionlessEsm' ? { start: 0, end: file.text.search(/\s|$/) } : opening(file),
        );
    if (!file.build && file.featuresToLoad('require').includes(REQUIRED_WITHOUT_EXTENSION))
      asEntry(REQUIRED_WITHOUT_EXTENSION, opening(file));
    // The output of a compiler is judged as a file of its own, and a bundler may change the format.
    if (file.detectedBy && file.isLoaded && !file.build) {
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

/** An entry point with no extension that is written as CommonJS is there to be required, or run. */
function isLoadedAsModule(feature: string, { format }: RuleFile): boolean {
  if (feature === 'modules.importExtensionless') return false;
  return feature !== 'modules.extensionlessEsm' || format === 'module';
}

/** Reported in the file that needs them, or in the manifest, and not at each import. */
const REPORTED_ELSEWHERE = new Set(['modules.detectSyntax', 'manifest.imports']);

function checkImport(request: RuleImport, context: FileContext): void {
  const { node, literal, specifier, how, targets } = request;
  const importer = context.file;
  if (importer.build?.compiler === 'other') return;
  const need = (feature: string, when = ReleaseSet.all, containers: string[] = []): void => {
    const lacking = when.minus(context.feature(feature)?.available ?? ReleaseSet.all);
    if (lacking.overlaps(context.promised) && !REPORTED_ELSEWHERE.has(feature))
      context.need({ feature, at: literal, site: node, fails: FAILS[how], lacking, containers });
  };
  if (how !== 'require' && specifier.endsWith('.json'))
    need('modules.json', undefined, ['syntax.importAttributes', 'syntax.importAssertions']);

  const installed = request.installed();
  const ways = [...targets, ...installed];
  const unresolved = ways.reduce((left, { when }) => left.minus(when), ReleaseSet.all);
  // The releases that take no branch fail for want of what the least demanding one needs.
  const [easiest] = ways.toSorted((a, b) => a.needs.length - b.needs.length).filter(({ needs }) => needs.length > 0);
  // The form of a key in the package's own `exports` is reported in the manifest.
  const isOwnExport = (feature: string): boolean =>
    targets.length > 0 && !specifier.startsWith('#') && feature.startsWith('manifest.');
  for (const feature of easiest?.needs ?? []) if (!isOwnExport(feature)) need(feature, unresolved);
  for (const { when, featuresToLoad } of installed) for (const feature of featuresToLoad) need(feature, when);

  for (const { file, when } of targets) {
    const isCompiledByOthers = isUncompiledTypeScript(file)
      ? importer.build !== undefined || !/\.[cm]?ts$/.test(specifier)
      : file.build?.compiler === 'other';
    if (isCompiledByOthers) continue;
    for (const feature of file.featuresToLoad(how === 'require' ? how : 'import')) need(feature, when);
    if (how === 'static' && file.format === 'commonjs' && !file.build && importsNames(node as ImportDeclaration))
      need('modules.commonjsNamedExports', when);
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

/** The first word of a file's code, where a finding about the whole file is shown. */
function opening({ text }: RuleFile, from = 0): Span {
  const pattern = /(?:\s|#!.*|\/\/.*|\/\*[^]*?\*\/)*([\w$]+|\S?)/dy;
  pattern.lastIndex = from;
  const [start, end] = pattern.exec(text)?.indices?.[1] ?? [from, from];
  return { start, end };
}

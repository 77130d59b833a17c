import type { Analysis } from '../../analysis/values/interpreter.ts';
import { hasJsx, moduleSyntax, type Source } from '../../analysis/program/source.ts';
import { requiresEsModule } from '../../modules/dependency-format.ts';
import type { RuleFile, RuleImport } from '../../rule/index.ts';
import { moduleOf } from '../../sdk/sdk.ts';
import { ReleaseSet } from '../../versions/index.ts';
import type { Run } from './contexts.ts';

const ruleFiles = new WeakMap<Analysis, Map<Source, RuleFile>>();

/** A source as rules see it. */
export function ruleFile(run: Pick<Run, 'analysis' | 'disk'>, source: Source): RuleFile {
  const { analysis } = run;
  const files = ruleFiles.get(analysis) ?? new Map<Source, RuleFile>();
  const known = files.get(source);
  if (known) return known;
  const { code } = analysis;
  const { file, format, tree } = source;
  const entries = code.rootsOf(source).filter((root) => 'via' in root && root.via !== 'included');
  let imports: RuleImport[] | undefined;
  const made: RuleFile = {
    path: file.path,
    text: tree.text,
    language: file.language,
    format,
    detectedBy: file.format === 'undecided' && format === 'module' ? moduleSyntax(tree) : undefined,
    // Something else must compile JSX before it runs.
    build: file.build ?? (file.language.endsWith('x') || hasJsx(tree) ? { compiler: 'other', options: {} } : undefined),
    entryOn: entries.reduce((set, entry) => set.union(analysis.ledTo(entry)), ReleaseSet.none),
    isLoaded: entries.length > 0 || (code.isCertainlyLoaded(source) && code.loadersOf(source).length > 0),
    get imports() {
      return (imports ??= importsOf(run, source));
    },
  };
  ruleFiles.set(analysis, files.set(source, made));
  return made;
}

function importsOf(run: Pick<Run, 'analysis' | 'disk'>, source: Source): RuleImport[] {
  const { analysis, disk } = run;
  return analysis.code.loadsBy(source).flatMap(({ site, literal, specifier, how, targets }) => {
    if (how === 'guessed' || !literal || specifier === undefined) return [];
    const own = targets.flatMap((target) => {
      const loaded = analysis.code.sources.get(target.file);
      return loaded ? [{ file: ruleFile(run, loaded), when: analysis.ledTo(target) }] : [];
    });
    const isEsModuleDependency = (): boolean =>
      targets.length === 0 && !moduleOf(analysis.sdk, specifier) && requiresEsModule(specifier, source.file.path, disk);
    return [{ node: site, literal, specifier, how, targets: own, isEsModuleDependency }];
  });
}

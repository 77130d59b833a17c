import type { Interpreter } from '../../analysis/values/interpreter.ts';
import { hasJsx, moduleSyntax, type Source } from '../../analysis/program/source.ts';
import { requiresEsModule } from '../../modules/dependency-format.ts';
import type { RuleFile, RuleImport } from '../../rule/index.ts';
import { moduleOf } from '../../sdk/sdk.ts';
import { ReleaseSet } from '../../versions/index.ts';
import type { Run } from './contexts.ts';

const ruleFiles = new WeakMap<Interpreter, Map<Source, RuleFile>>();

/** A source as rules see it. */
export function ruleFile(run: Pick<Run, 'interpreter' | 'disk'>, source: Source): RuleFile {
  const { interpreter } = run;
  const files = ruleFiles.get(interpreter) ?? new Map<Source, RuleFile>();
  const known = files.get(source);
  if (known) return known;
  const { code } = interpreter;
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
    entryOn: entries.reduce((set, entry) => set.union(interpreter.releasesTaking(entry)), ReleaseSet.none),
    isLoaded: entries.length > 0 || (code.isCertainlyLoaded(source) && code.loadersOf(source).length > 0),
    get imports() {
      return (imports ??= importsOf(run, source));
    },
  };
  ruleFiles.set(interpreter, files.set(source, made));
  return made;
}

function importsOf(run: Pick<Run, 'interpreter' | 'disk'>, source: Source): RuleImport[] {
  const { interpreter, disk } = run;
  return interpreter.code.loadsBy(source).flatMap(({ site, literal, specifier, how, targets }) => {
    if (how === 'guessed' || !literal || specifier === undefined) return [];
    const own = targets.flatMap((target) => {
      const loaded = interpreter.code.sources.get(target.file);
      return loaded ? [{ file: ruleFile(run, loaded), when: interpreter.releasesTaking(target) }] : [];
    });
    const isEsModuleDependency = (): boolean =>
      targets.length === 0 &&
      !moduleOf(interpreter.sdk, specifier) &&
      requiresEsModule(specifier, source.file.path, interpreter.code.layout.target, disk);
    return [{ node: site, literal, specifier, how, targets: own, isEsModuleDependency }];
  });
}

import { linkedModules } from '../../analysis/program/package-code.ts';
import { isForOtherPlatform } from '../../analysis/reach/other-platforms.ts';
import type { Interpreter } from '../../analysis/values/interpreter.ts';
import { hasJsx, moduleSyntax, topLevelAwait, type Source } from '../../analysis/program/source.ts';
import type { LoadMethod } from '../../modules/conditions.ts';
import { installedFiles } from '../../modules/installed-files.ts';
import { featuresToLoad, type LoadedFile } from '../../modules/loading.ts';
import type { RuleFile, RuleImport } from '../../rule/index.ts';
import { moduleOf } from '../../sdk/sdk.ts';
import { ReleaseSet } from '../../versions/index.ts';
import type { Run } from './contexts.ts';

const ruleFiles = new WeakMap<Interpreter, Map<Source, RuleFile>>();

/** A source as rules see it. */
export function ruleFile(run: Pick<Run, 'interpreter' | 'disk' | 'pkg'>, source: Source): RuleFile {
  const { interpreter } = run;
  const files = ruleFiles.get(interpreter) ?? new Map<Source, RuleFile>();
  const known = files.get(source);
  if (known) return known;
  const { code } = interpreter;
  const { file, format, tree } = source;
  const entries = code.rootsOf(source).filter((root) => 'via' in root && root.via !== 'included');
  let imports: RuleImport[] | undefined;
  let entryOn: ReleaseSet | undefined;
  const made: RuleFile = {
    path: file.path,
    text: tree.text,
    language: file.language,
    format,
    detectedBy: file.format === 'undecided' && format === 'module' ? moduleSyntax(tree) : undefined,
    // Something else must compile JSX before it runs.
    build: file.build ?? (file.language.endsWith('x') || hasJsx(tree) ? { compiler: 'other', options: {} } : undefined),
    get entryOn() {
      const ways = entries.length > 0 && isForOtherPlatform(interpreter, source) ? [] : entries;
      return (entryOn ??= ways.reduce((set, entry) => set.union(interpreter.releasesTaking(entry)), ReleaseSet.none));
    },
    featuresToLoad: (method) => featuresToLoad(loadedFile(run, source, method), method),
    isLoaded: entries.length > 0 || (code.isCertainlyLoaded(source) && code.loadersOf(source).length > 0),
    get imports() {
      return (imports ??= importsOf(run, source));
    },
  };
  ruleFiles.set(interpreter, files.set(source, made));
  return made;
}

function loadedFile(
  { interpreter, pkg }: Pick<Run, 'interpreter' | 'pkg'>,
  source: Source,
  method: LoadMethod,
): LoadedFile {
  const { file, format, tree } = source;
  const isCompiled = file.build !== undefined && !file.build.shipsAsIs;
  return {
    // Only the extension counts, and that of an output is never TypeScript's.
    path: isCompiled ? `${file.path}.js` : file.path,
    declared: isCompiled ? format : file.format,
    hasModuleSyntax: moduleSyntax(tree) !== undefined,
    isAsync:
      method === 'require' &&
      format === 'module' &&
      [...linkedModules(interpreter.code, source)].some((each) => topLevelAwait(each.tree)),
    isInstalled: pkg.manifest !== undefined && pkg.manifest.value.private !== true,
  };
}

function importsOf(run: Pick<Run, 'interpreter' | 'disk' | 'pkg'>, source: Source): RuleImport[] {
  const { interpreter, disk } = run;
  const { code, sdk } = interpreter;
  return code.loadsBy(source).flatMap(({ site, literal, specifier, how, targets }) => {
    if (how === 'guessed' || !literal || specifier === undefined) return [];
    const method = how === 'require' ? how : 'import';
    const own = targets.flatMap((target) => {
      const loaded = code.sources.get(target.file);
      return loaded
        ? [{ file: ruleFile(run, loaded), when: interpreter.releasesTaking(target), needs: target.needs }]
        : [];
    });
    const installed = (): ReturnType<RuleImport['installed']> =>
      targets.length > 0 || moduleOf(sdk, specifier)
        ? []
        : installedFiles(specifier, source.file.path, method, code.layout.target, disk).map((found) => ({
            when: interpreter.releasesTaking(found),
            needs: found.needs,
            featuresToLoad: featuresToLoad(found.loaded, method),
          }));
    const isEsModuleDependency = (): boolean =>
      installed().some(
        ({ needs, featuresToLoad: all }) =>
          all.includes('modules.requireEsm') && !needs.includes('manifest.moduleSync'),
      );
    return [{ node: site, literal, specifier, how, targets: own, installed, isEsModuleDependency }];
  });
}

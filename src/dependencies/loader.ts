import type { Interpreter } from '../analysis/values/interpreter.ts';
import { featuresToLoad, type LoadedFile } from '../modules/loading.ts';
import { resolvePath } from '../text/paths.ts';
import { ReleaseSet } from '../versions/index.ts';
import type { Behaviour, DependencyModule, Failure, Request, Summary } from './model.ts';

/**
 * The behaviour of a module for one way to import it. Where the loader refuses the module, none of it runs. A refusal
 * that the manifest shows is reported by the rule for the module system. One that only the code shows is added here: an
 * ES module that no manifest marks as one, or `require` of one with top-level `await`.
 */
export function asLoaded(
  interpreter: Interpreter,
  { pkg, entry: path }: DependencyModule,
  { entry, behaviour }: { entry: Summary['entry']; behaviour: Behaviour },
  how: Request['how'],
): Behaviour {
  if (!entry) return behaviour;
  const { declared, moduleSyntax } = entry;
  const { topLevelAwait } = behaviour;
  const method = how === 'require' ? how : 'import';
  const hasModuleSyntax = moduleSyntax !== undefined;
  const file: LoadedFile = { path, declared, hasModuleSyntax, isInstalled: path.includes('/node_modules/') };
  const shown = featuresToLoad({ ...file, hasModuleSyntax: hasModuleSyntax && declared === 'module' }, method);
  const ofSyntax = featuresToLoad(file, method);
  const needed = featuresToLoad({ ...file, isAsync: topLevelAwait !== undefined }, method);

  const syntaxChain = moduleSyntax && [{ ...moduleSyntax, pkg, file: resolvePath(pkg.directory, moduleSyntax.file) }];
  const refusals = needed.flatMap((id): Failure[] => {
    const feature = shown.includes(id) ? undefined : interpreter.sdk.changelog.get(id);
    const chain = ofSyntax.includes(id) ? syntaxChain : topLevelAwait;
    const place = chain?.at(-1);
    if (!feature || !chain || !place) return [];
    const available = interpreter.available(feature);
    const cause = { file: place.file, span: place.span, feature: id, title: feature.data.title ?? id, available };
    return [{ cause, chain, releases: available.complement(), isProbable: false, rejects: false }];
  });
  const loadable = [...needed, ...(hasModuleSyntax ? ['modules.esm'] : [])].reduce(
    (set, id) => set.intersect(interpreter.availableById(id)),
    ReleaseSet.all,
  );
  const failures = behaviour.failures.map((each) => ({ ...each, releases: each.releases.intersect(loadable) }));
  return { ...behaviour, failures: [...refusals, ...failures] };
}

import type { PackageCode } from '../analysis/program/package-code.ts';
import { isForOtherPlatform } from '../analysis/reach/other-platforms.ts';
import type { Interpreter } from '../analysis/values/interpreter.ts';
import type { DependencyCheck } from '../dependencies/index.ts';
import type { Coverage } from '../findings/result.ts';
import { stringsIn } from '../project/json-file.ts';
import type { Package } from '../project/model.ts';
import { relativePath } from '../text/paths.ts';
import { askedSources, isAsked, type Environment } from './environment.ts';

/** The files of a graph that are not held to its target's promise, as they are for another platform. */
export function otherPlatformFiles(interpreter: Interpreter): Set<string> {
  const { code } = interpreter;
  const all = [...code.sources.values()];
  const own = new Set(all.filter((source) => !isForOtherPlatform(interpreter, source)));
  if (own.size === all.length) return new Set();
  const loaded = new Set(all.filter((source) => own.has(source) && code.rootsOf(source).length > 0));
  for (const source of loaded) {
    for (const { file } of code.loadsBy(source).flatMap(({ targets }) => targets)) {
      const next = code.sources.get(file);
      if (next && own.has(next)) loaded.add(next);
    }
  }
  return new Set(all.filter((source) => !loaded.has(source)).map(({ file }) => file.path));
}

/** Accounts for each shipped file. `elsewhere` has, for each graph, the files that its target would not run. */
export function coverageOf(
  pkg: Package,
  graphs: readonly PackageCode[],
  elsewhere: ReadonlyMap<PackageCode, ReadonlySet<string>>,
  dependencies: DependencyCheck | undefined,
  environment: Environment,
): Coverage {
  const { project, part } = environment;
  const checked = new Set(
    graphs.flatMap((code) =>
      askedSources(code, environment).flatMap(({ file: { path } }) => (elsewhere.get(code)?.has(path) ? [] : path)),
    ),
  );
  const accountable = new Set(part ? [] : graphs.flatMap(({ layout }) => layout.accountable));
  const reasonFor = (path: string): string => {
    if (pkg.config.ignores(path)) return 'the configuration ignores it';
    if (graphs.some(({ sources }) => sources.has(path))) return 'code for a browser or another runtime';
    const reasons = graphs.map((code) => code.reasonToSkip(path) ?? code.layout.files.get(path)?.exclusion?.reason);
    return reasons.find(Boolean) ?? 'nothing loads it, and "exports" hides it';
  };
  const skipped = [...accountable].filter((path) => !checked.has(path) && isAsked(project, path));
  return {
    checked: [...checked].map((path) => relativePath(project.root, path)).sort(),
    skipped: skipped.sort().map((path) => ({ file: relativePath(project.root, path), reason: reasonFor(path) })),
    unchecked: project.only || part ? [] : [...uncheckedPromises(pkg), ...(dependencies?.unchecked() ?? [])],
  };
}

/** Ranges in `engines` for these concern the install, and not the code. */
const PACKAGE_MANAGERS = new Set(['npm', 'pnpm', 'yarn', 'corepack', 'runtime']);

function uncheckedPromises({ manifest, floors }: Package): Coverage['unchecked'] {
  const { engines, peerDependencies } = manifest?.value ?? {};
  const isUnread = ([name, range]: [string, string]): boolean =>
    range !== '' && !floors.some(({ sdk }) => sdk === name);
  return [
    ...stringsIn(engines)
      .filter((entry) => isUnread(entry) && !PACKAGE_MANAGERS.has(entry[0]))
      .map(([name]) => ({ name: `engines.${name}`, reason: 'sdkcheck has no data for it' })),
    ...stringsIn(peerDependencies)
      .filter(isUnread)
      .map(([name]) => ({ name: `peerDependencies.${name}`, reason: 'its range names no releases' })),
  ];
}

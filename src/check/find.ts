import { builtInRules } from '../../rules/index.ts';
import { createInterpreter } from '../analysis/interpreter/index.ts';
import type { PackageCode } from '../analysis/program/package-code.ts';
import type { DependencyCheck } from '../dependencies/index.ts';
import type { Promised } from '../findings/describe.ts';
import type { Finding, Shortfall } from '../findings/finding.ts';
import type { RewriteContext } from '../findings/rewrites.ts';
import type { Texts } from '../findings/texts.ts';
import type { Floor, Package } from '../project/model.ts';
import type { Rule } from '../rule/rule.ts';
import { notationOf } from '../sdk/notations.ts';
import { titleOf } from '../sdk/library/index.ts';
import { InputError } from '../text/input-error.ts';
import { unshared } from './targets/bundler-code.ts';
import { otherPlatformFiles } from './coverage.ts';
import { checkDependencies, dependencyCheckFor } from './dependencies.ts';
import { askedSources, type Environment } from './environment.ts';
import { lazyTypedProgram } from './lazy-types.ts';
import { dependencyReader } from './read-code.ts';
import { packageContext, type Run } from './rules/contexts.ts';
import { firstLine, loadCustomRules } from './rules/custom-rules.ts';
import { prepareRule } from './rules/run-rules.ts';
import { sdksFor } from './sdks.ts';

/** Runs the rules for each promise of a package, on the code of each target that the promise is about. */
export async function findAll(
  pkg: Package,
  graphs: readonly PackageCode[],
  texts: Texts,
  environment: Environment,
): Promise<{
  findings: Finding[];
  promises: Promised[];
  elsewhere: Map<PackageCode, Set<string>>;
  held: RewriteContext['promises'];
  dependencies: DependencyCheck | undefined;
}> {
  const { project, compiler, disk, signal, onFile, part, onFinding } = environment;
  const custom = pkg.config.rules.length > 0 && !part?.rules ? await loadCustomRules(pkg.config) : [];
  const allRules = [...(part?.rules ?? builtInRules).map((rule) => ({ rule, file: undefined })), ...custom];
  const findings: Finding[] = [];
  const promises = new Map<Floor, Promised>();
  const elsewhere = new Map<PackageCode, Set<string>>();
  const held: RewriteContext['promises'][number][] = [];
  let current: string | undefined;
  const add = (finding: Finding): void => {
    findings.push(finding);
    onFinding?.(finding, current);
  };

  const jobs = graphs.flatMap((code) => {
    const typedProgram = lazyTypedProgram(code, compiler, disk, pkg.config.sdks);
    const sources = unshared(askedSources(code, environment), code, graphs);
    return floorsFor(code, graphs, pkg).flatMap((floor) =>
      sdksFor(floor, { pkg, code, compiler, disk }).map((load) => ({ floor, load, code, sources, typedProgram })),
    );
  });
  const total = jobs.reduce((sum, { sources }) => sum + sources.length, 0);
  let done = 0;
  const dependencies = await dependencyCheckFor(pkg, environment);
  for (const { floor, load, code, sources, typedProgram } of jobs) {
    const { sdk, typed, unchecked, note } = await load();
    const isFirst = !promises.has(floor);
    if (isFirst)
      promises.set(floor, {
        floor,
        title: sdk?.title ?? titleOf(floor.sdk),
        knownFrom: sdk?.knownFrom,
        newest: floor.sdk === 'node' ? sdk?.changelog.releases.at(-1) : undefined,
        unchecked,
        note,
      });
    if (!sdk) continue;

    const floorOf = fileFloors(pkg, floor, texts);
    if (floor.origin !== 'missing') held.push({ sdk, code, promisedIn: (path) => floorOf(path).promised });
    const promised = sources.reduce((set, { file }) => set.union(floorOf(file.path).promised), floor.promised);
    const readDependency = dependencyReader(code.layout, disk);
    const input = { code, sdk, promised, config: pkg.config, typedProgram, readDependency };
    const interpreter = createInterpreter({ ...input, polyfilledBy: dependencies?.polyfilledBy });
    const run: Run = { pkg, floor, interpreter, typed, disk, signal, floorOf, add, dependencies: dependencies?.list };
    if (dependencies) await checkDependencies(dependencies, run, environment);
    // A user's rule for Node.js counts in the versions of Node.js, and not in those of a host.
    const rules = allRules.filter(({ rule, file }) => (rule.sdk ?? sdk.name) === sdk.name && !(file && sdk.host));
    const prepared = rules.flatMap((each) => {
      const check = attributingErrors(each, () => prepareRule(run, each.rule, each.file !== undefined));
      return check ? { ...each, check } : [];
    });
    for (const source of sources) {
      await onFile(done++, total);
      current = source.file.path;
      for (const each of prepared) attributingErrors(each, () => each.check(source));
    }
    current = undefined;
    if (sdk.name === code.layout.target.name && !part) elsewhere.set(code, otherPlatformFiles(interpreter));
    if (isFirst && !project.only && !part)
      for (const each of rules) attributingErrors(each, () => each.rule.package?.(packageContext(run, each.rule)));
  }
  return {
    findings,
    elsewhere,
    held,
    dependencies,
    promises: pkg.floors.flatMap((floor) => promises.get(floor) ?? []),
  };
}

/** The promise of a target holds for its own code only. That of a peer holds for the code of every target. */
function floorsFor(code: PackageCode, graphs: readonly PackageCode[], { floors }: Package): Floor[] {
  return floors.filter(
    ({ sdk, kind }) => kind !== 'typings' && (graphs.find(({ layout }) => layout.target.name === sdk) ?? code) === code,
  );
}

/** Reports an exception in a custom rule as a fault of that rule's file. */
function attributingErrors<Result>(
  { rule, file }: { rule: Rule; file: string | undefined },
  action: () => Result,
): Result {
  try {
    return action();
  } catch (error) {
    if (file === undefined || error instanceof InputError) throw error;
    throw new InputError({ file, message: `The rule ${rule.name} failed: ${firstLine(error)}` });
  }
}

/** A comment in a file comes first, then the configuration, then the manifest. */
export function fileFloors({ config }: Package, floor: Floor, texts: Texts): (path: string) => Shortfall['floor'] {
  const general = { range: floor.range, promised: floor.promised, fixed: floor.fixed, isLocal: false };
  const floors = new Map<string, Shortfall['floor']>();
  return (path) => {
    let held = floors.get(path);
    if (!held) {
      const written = texts.directives(path).find((each) => each.kind === 'floor' && each.sdk === floor.sdk);
      const range = written?.kind === 'floor' ? written.range : config.floorFor(path, floor.sdk);
      const promised = range === undefined ? undefined : notationOf(floor.sdk).parsePromise(range);
      floors.set(path, (held = range !== undefined && promised ? { range, promised, isLocal: true } : general));
    }
    return held;
  };
}

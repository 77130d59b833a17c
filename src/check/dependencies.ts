import { dependencyRules } from '../../rules/dependency-rules.ts';
import { createInterpreter } from '../analysis/interpreter/index.ts';
import { contentHash, type Store } from '../cache/index.ts';
import { messages } from '../catalogue/index.ts';
import { cached } from '../collections/cached.ts';
import { Compiler } from '../compiler/compiler.ts';
import type { Analyse, DependencyCheck } from '../dependencies/index.ts';
import { inPlainRun } from '../dependencies/summary/plain-run.ts';
import { sharedStore } from '../project/cache-folder.ts';
import type { Package, Project } from '../project/index.ts';
import { productionNames } from '../project/installed.ts';
import type { Need } from '../rule/index.ts';
import { bundledChangelog } from '../sdk/changelog.ts';
import { isAsked, type Environment } from './environment.ts';
import { dependencyReader, readCode } from './read-code.ts';
import type { Run } from './rules/contexts.ts';
import { prepareRule } from './rules/run-rules.ts';
import { shortfallFor, witnessIn } from './rules/shortfall.ts';

/** Nothing for a package without dependencies, which so never loads that code. */
export async function dependencyCheckFor(
  pkg: Package,
  { disk, part }: Environment,
): Promise<DependencyCheck | undefined> {
  const { directory, manifest, root } = pkg;
  if (!manifest || part?.rules || productionNames(manifest).length === 0) return undefined;
  const { DependencyCheck, Installation } = await import('../dependencies/index.ts');
  const workspace = root.workspaceRoot ?? (root.members.length > 0 ? directory : undefined);
  return new DependencyCheck(pkg, await Installation.read({ directory, manifest }, workspace, disk));
}

/** Adds the findings about dependencies to a run of Node.js. It comes before the rules, which ask what those polyfill. */
export async function checkDependencies(check: DependencyCheck, run: Run, environment: Environment): Promise<void> {
  const { pkg, interpreter, floorOf } = run;
  const { project, part, cache = true, onFile } = environment;
  const { sdk, promised } = interpreter;
  if (sdk.name !== 'node' || pkg.config.severity[messages.dependencyLoad.code] === 'off') return;

  const changelog = sdk.changelog === bundledChangelog(sdk.name) ? '' : contentHash(JSON.stringify(sdk.changelog.data));
  // A process of its own, started on the first miss, so that what it parses is not kept with the package's files.
  const compiler = new Compiler();
  try {
    const findings = await check.run({
      interpreter,
      directory: pkg.directory,
      floorOf,
      witnessIn: (failing) => witnessIn(sdk, failing, promised),
      analyse: analyser(run, compiler),
      store: storeFor(project, cache),
      settings: [sdk.host, changelog, promised, pkg.config.polyfills],
      isAsked: (path) => isAsked(project, path),
      isQuick: part !== undefined,
      onModule: onFile,
    });
    for (const finding of findings) if (part?.files.has(finding.file) ?? true) run.add(finding);
  } finally {
    compiler.close();
  }
}

/** Analyses a module of a dependency as the package's own code is, against the package's promise. */
function analyser(own: Run, compiler: Compiler): Analyse {
  const { promised, input } = own.interpreter;
  const sdk = inPlainRun(input.sdk);
  const floor = { range: own.floor.range, promised, isLocal: false };
  const config = { ...own.pkg.config, guards: {}, settings: {} };
  return (layout, { directory, manifest }, disk) => {
    const code = readCode(layout, compiler, disk);
    compiler.endRound(directory);
    const readDependency = dependencyReader(layout, disk);
    const { typedProgram } = input;
    const interpreter = createInterpreter({
      code,
      sdk,
      promised,
      config,
      typedProgram,
      readDependency,
      isUntyped: true,
    });
    const needs: Need[] = [];
    const run: Run = {
      pkg: { ...own.pkg, directory, manifest, config },
      floor: own.floor,
      interpreter,
      disk,
      signal: own.signal,
      floorOf: () => floor,
      add() {},
      collect: (need) => needs.push(need),
    };
    const checks = dependencyRules.flatMap((rule) => prepareRule(run, rule) ?? []);
    return {
      interpreter,
      needsIn(source) {
        for (const check of checks) check(source);
        return needs.splice(0);
      },
      shortfallOf: (need) => shortfallFor(interpreter, need, floor),
    };
  };
}

/** The packages of a workspace share their summaries even with no disk cache. */
function storeFor(project: Project, cache: boolean): Store {
  const { memory, disk } = storesOf(project);
  return {
    get: (key) => memory.get(key) ?? (cache ? disk.get(key) : undefined),
    set(key, text) {
      memory.set(key, text);
      if (cache) disk.set(key, text);
    },
  };
}

const storesOf = cached((_project: Project) => ({
  memory: new Map<string, string>(),
  disk: sharedStore(),
}));

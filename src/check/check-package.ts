import { builtInRules } from '../../rules/index.ts';
import { Analysis } from '../analysis/values/interpreter.ts';
import type { PackageCode } from '../analysis/program/package-code.ts';
import type { Source } from '../analysis/program/source.ts';
import type { Compiler } from '../compiler/compiler.ts';
import type { Disk, Floor, Package, Project } from '../project/index.ts';
import type { Rule } from '../rule/index.ts';
import { InputError } from '../text/input-error.ts';
import { isInside, relativePath } from '../text/paths.ts';
import { parseRange, ReleaseSet } from '../versions/index.ts';
import { moveToSources } from '../findings/built-files.ts';
import { packageContext, type Run } from './rules/contexts.ts';
import { firstLine, loadCustomRules } from './rules/custom-rules.ts';
import { Describer, type Promised } from '../findings/describe.ts';
import { shortfallOf, type Finding, type Shortfall } from '../findings/finding.ts';
import { resolveOverlaps } from '../findings/overlaps.ts';
import { lazyTypedProgram, readCode, readDependency } from './read-code.ts';
import type { CheckResult, Diagnostic } from '../findings/result.ts';
import { prepareRule } from './rules/run-rules.ts';
import { sdkFor } from './sdks.ts';
import { applySuppressions } from '../findings/suppress.ts';
import { Texts } from '../findings/texts.ts';

export interface Environment {
  project: Project;
  compiler: Compiler;
  disk: Disk;
  signal: AbortSignal | undefined;
  /** Called between files. It may throw to cancel. */
  onFile(done: number, total: number): Promise<void> | void;
  /** Runs rules on these files alone, and none on the package as a whole. `rules` replace the usual ones. */
  part?: { files: ReadonlySet<string>; rules?: readonly Rule[] };
  /** Told of each finding as it is made, and of the file that the rules were looking at. */
  onFinding?(finding: Finding, from: string | undefined): void;
}

/** Checks one package against each of its promises. The paths of faults are still absolute. */
export async function checkPackage(pkg: Package, environment: Environment): Promise<Omit<CheckResult, 'root'>> {
  const { project, compiler, disk } = environment;
  const code = readCode(pkg, compiler, disk);
  const texts = new Texts(project.root, disk, (path) => code.sources.get(path)?.tree);
  const isAsked = (path: string): boolean =>
    (project.only ?? path) === path && (!project.within || isInside(project.within, path));
  const sources = [...code.sources.values()].filter(
    ({ file }) => isAsked(file.path) && (environment.part?.files.has(file.path) ?? true),
  );

  const { findings: found, promises } = await findAll(pkg, code, sources, texts, environment);
  const moved = await moveToSources(
    found.filter(({ file }) => isAsked(file)),
    code,
    texts,
    disk,
  );
  // A comment that was copied into an output is judged in its source.
  const built = new Set([...code.sources.values()].flatMap(({ file }) => file.build?.outputs ?? []));
  const commented = sources.map(({ file }) => file.path).filter((path) => !built.has(path));
  const findings = resolveOverlaps(withSeverities(pkg, applySuppressions(moved.findings, texts, commented)));

  const describer = new Describer(texts, promises);
  const unpromised = new Set(pkg.floors.filter(({ origin }) => origin === 'missing').map(({ sdk }) => sdk));
  const implied = impliedFailures(findings);
  const diagnostics = findings
    .filter(
      (finding) =>
        !finding.hidden && !(unpromised.has(finding.sdk ?? '') && shortfallOf(finding)?.floor.isLocal === false),
    )
    .map((finding) =>
      describer.diagnostic(finding, implied.get(`${finding.file} ${finding.feature}`) ?? ReleaseSet.none),
    );
  const sdks = promises.map((promise) => {
    const { summary, passing } = describer.summary(promise, findings);
    const warning =
      promise.floor.origin === 'missing' && !project.only ? describer.noFloor(promise, passing) : undefined;
    if (warning) diagnostics.push(...withSeverities(pkg, [warning]));
    return summary;
  });

  const faults = [...pkg.layout.faults, ...code.faults].filter(
    ({ file }) => file === undefined || !project.only || isAsked(file),
  );
  if (
    sources.length === 0 &&
    faults.length === 0 &&
    (project.only || pkg.layout.declarations.length === 0 || project.packages.length === 1)
  ) {
    faults.push({
      file: project.only ?? project.within ?? pkg.directory,
      message: 'Nothing to check: no code here ships and can be loaded.',
    });
  }
  const directory = relativePath(project.root, pkg.directory) || '.';
  return {
    diagnostics,
    faults,
    notes: [...pkg.layout.notes, ...code.notes, ...moved.notes, ...promises.flatMap(({ note }) => note ?? [])],
    packages: [{ ...(pkg.name !== undefined && { name: pkg.name }), directory, files: sources.length, sdks }],
    sources: Object.fromEntries(
      [...new Set(diagnostics.flatMap(filesOf))].map((file) => [file, texts.text(`${project.root}/${file}`)]),
    ),
  };
}

const filesOf = ({ file, related = [] }: Diagnostic): string[] => [file, ...related.map((each) => each.file)];

async function findAll(
  pkg: Package,
  code: PackageCode,
  sources: readonly Source[],
  texts: Texts,
  { project, compiler, disk, signal, onFile, part, onFinding }: Environment,
): Promise<{ findings: Finding[]; promises: Promised[] }> {
  const custom = pkg.config.rules.length > 0 && !part?.rules ? await loadCustomRules(pkg.config) : [];
  const typedProgram = lazyTypedProgram(code, compiler, disk, pkg.config.sdks);
  const findings: Finding[] = [];
  const promises: Promised[] = [];
  let inHand: string | undefined;
  const add = (finding: Finding): void => {
    findings.push(finding);
    onFinding?.(finding, inHand);
  };
  for (const [index, floor] of pkg.floors.entries()) {
    const { sdk, typed, unchecked, note } = await sdkFor(floor, { pkg, code, compiler, disk });
    promises.push({ floor, title: sdk?.title ?? floor.sdk, unchecked, note });
    if (!sdk) continue;

    const floorOf = fileFloors(pkg, floor, texts);
    const promised = sources.reduce((set, { file }) => set.union(floorOf(file.path).promised), floor.promised);
    const analysis = new Analysis({ code, sdk, promised, config: pkg.config, typedProgram, readDependency });
    const run: Run = { pkg, floor, analysis, typed, disk, signal, floorOf, add };
    const rules = [...(part?.rules ?? builtInRules).map((rule) => ({ rule, file: undefined })), ...custom].filter(
      ({ rule }) => (rule.sdk ?? sdk.name) === sdk.name,
    );
    const prepared = rules.map((each) => ({ ...each, check: blaming(each, () => prepareRule(run, each.rule)) }));
    for (const [done, source] of sources.entries()) {
      await onFile(index * sources.length + done, pkg.floors.length * sources.length);
      inHand = source.file.path;
      for (const each of prepared) blaming(each, () => each.check(source));
    }
    inHand = undefined;
    if (!project.only && !part)
      for (const each of rules) blaming(each, () => each.rule.package?.(packageContext(run, each.rule)));
  }
  return { findings, promises };
}

/** What goes wrong in a user's rule is a fault of its file. */
function blaming<Result>({ rule, file }: { rule: Rule; file: string | undefined }, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (file === undefined || error instanceof InputError) throw error;
    throw new InputError({ file, message: `The rule ${rule.name} failed: ${firstLine(error)}` });
  }
}

/** A comment in a file comes first, then the configuration, then the manifest. */
function fileFloors({ config }: Package, floor: Floor, texts: Texts): (path: string) => Shortfall['floor'] {
  const general = { range: floor.range, promised: floor.promised, isLocal: false };
  const floors = new Map<string, Shortfall['floor']>();
  return (path) => {
    let held = floors.get(path);
    if (!held) {
      const written = texts.directives(path).find((each) => each.kind === 'floor' && each.sdk === floor.sdk);
      const range = written?.kind === 'floor' ? written.range : config.floorFor(path, floor.sdk);
      const promised = range === undefined ? undefined : parseRange(range);
      floors.set(path, (held = range !== undefined && promised ? { range, promised, isLocal: true } : general));
    }
    return held;
  };
}

function withSeverities<Item extends Pick<Finding, 'code' | 'severity'>>(
  { config }: Package,
  items: readonly Item[],
): Item[] {
  return items.flatMap((item) => {
    const severity = config.severity[item.code] ?? item.severity;
    return severity === 'off' ? [] : [{ ...item, severity }];
  });
}

/** By file and feature, the releases that fail for the hidden findings about its members. */
function impliedFailures(findings: readonly Finding[]): Map<string, ReleaseSet> {
  const implied = new Map<string, ReleaseSet>();
  for (const finding of findings.filter(({ hidden }) => hidden)) {
    const { containers = [], failing = ReleaseSet.none } = shortfallOf(finding) ?? {};
    for (const key of containers.map((id) => `${finding.file} ${id}`))
      implied.set(key, failing.union(implied.get(key) ?? ReleaseSet.none));
  }
  return implied;
}

import type { PackageCode } from '../analysis/program/package-code.ts';
import { outputsAmong, type Source } from '../analysis/program/source.ts';
import { moveToSources } from '../findings/built-files.ts';
import { describeFindings } from '../findings/index.ts';
import { resolveOverlaps } from '../findings/overlaps.ts';
import type { CheckResult, Diagnostic } from '../findings/result.ts';
import { withRewrites } from '../findings/rewrites.ts';
import { withSeverities } from '../findings/severities.ts';
import { applySuppressions } from '../findings/suppress.ts';
import { Texts } from '../findings/texts.ts';
import { layoutsOf, type Layout } from '../modules/index.ts';
import type { Package } from '../project/index.ts';
import { relativePath } from '../text/paths.ts';
import { browserCode, floorsOver } from './targets/browser-code.ts';
import { bundlerNotes, examinedGraphs, isBundlerCode } from './targets/bundler-code.ts';
import { coverageOf } from './coverage.ts';
import { askedSources, isAsked, type Environment } from './environment.ts';
import { faultsOf, strayFloorNotes, unparsedFindings } from './faults.ts';
import { findAll } from './find.ts';
import { readCode } from './read-code.ts';
import { withTypings } from './typings.ts';

/** Checks one package against each of its promises. The paths of faults are still absolute. */
export async function checkPackage(declared: Package, environment: Environment): Promise<Omit<CheckResult, 'root'>> {
  const { project, compiler, disk } = environment;
  const read = (layout: Layout): PackageCode => readCode(layout, compiler, disk);
  const graphs: PackageCode[] = [];
  for (const layout of layoutsOf(declared)) {
    const [node] = graphs;
    graphs.push(node && layout.target.name === 'browsers' ? browserCode(declared, layout, node, read) : read(layout));
  }
  const pkg = { ...declared, floors: floorsOver(declared, graphs) };
  const sources = new Map(graphs.flatMap((code) => [...code.sources]));
  const texts = new Texts(project.root, disk, (path) => sources.get(path)?.tree);

  const { elsewhere, held, dependencies, ...inCode } = await findAll(pkg, graphs, texts, environment);
  const { findings: found, promises, typingsFiles } = await withTypings(inCode, pkg, texts, environment);
  const required = graphs.filter((code) => !isBundlerCode(code));
  const examined = examinedGraphs(graphs, inCode.promises);
  const checked = [
    ...new Set(examined.flatMap((code) => askedSources(code, environment).map(({ file }) => file.path))),
    ...typingsFiles.filter((path) => !sources.has(path)),
  ];
  const asked = [...found, ...unparsedFindings(required, texts)].filter(({ file }) => isAsked(project, file));
  const moved = await moveToSources(asked, sources, texts, disk);
  const kept = applySuppressions(moved.findings, texts, withoutOutputs(checked, sources));
  const findings = await withRewrites(resolveOverlaps(withSeverities(pkg, kept)), {
    pkg,
    sources,
    disk,
    promises: held,
  });
  const { diagnostics, sdks } = describeFindings(pkg, findings, promises, texts, !project.only);
  const coverage = coverageOf(pkg, examined, elsewhere, dependencies, environment);

  const directory = relativePath(project.root, pkg.directory) || '.';
  const layoutNotes = new Set([
    ...required.flatMap(({ layout }) => layout.notes),
    ...bundlerNotes(examined, pkg.directory),
  ]);
  return {
    diagnostics,
    faults: faultsOf(pkg, required, promises, environment),
    notes: [
      ...pkg.notes,
      ...layoutNotes,
      ...moved.notes,
      ...strayFloorNotes(pkg, checked, texts),
      ...promises.flatMap(({ note }) => note ?? []),
      ...(dependencies?.notes() ?? []),
    ],
    packages: [
      {
        ...(pkg.name !== undefined && { name: pkg.name }),
        directory,
        files: coverage.checked.length,
        sdks,
        coverage,
        ...dependencies?.summary(texts),
      },
    ],
    sources: textsOf(diagnostics, texts),
  };
}

/** A comment that was copied into an output is judged in its source. */
function withoutOutputs(paths: readonly string[], sources: ReadonlyMap<string, Source>): string[] {
  const outputs = outputsAmong(sources);
  return paths.filter((path) => !outputs.has(path));
}

function textsOf(diagnostics: readonly Diagnostic[], texts: Texts): Record<string, string> {
  const files = diagnostics.flatMap(({ file, related = [] }) => [file, ...related.map((each) => each.file)]);
  return Object.fromEntries([...new Set(files)].map((file) => [file, texts.text(`${texts.root}/${file}`)]));
}

import type { PackageCode } from '../analysis/program/package-code.ts';
import { formatMessage, messages } from '../catalogue/index.ts';
import type { Promised } from '../findings/describe.ts';
import type { Finding } from '../findings/finding.ts';
import type { Texts } from '../findings/texts.ts';
import { isDeclaration } from '../modules/file-kinds.ts';
import { faultAt } from '../project/json-file.ts';
import type { Package } from '../project/model.ts';
import { formatFault, type Fault } from '../text/input-error.ts';
import { didYouMean } from '../text/nearest.ts';
import { relativePath } from '../text/paths.ts';
import { formatVersion, versionParts } from '../versions/index.ts';
import { askedSources, isAsked, type Environment } from './environment.ts';

/** What keeps a package from passing, whatever its findings. */
export function faultsOf(
  pkg: Package,
  graphs: readonly PackageCode[],
  promises: readonly Promised[],
  environment: Environment,
): Fault[] {
  const { project } = environment;
  const all = graphs.flatMap(({ layout, faults }) => [...layout.faults, ...faults]);
  const faults = [...new Map(all.map((fault) => [formatFault(fault), fault])).values()].filter(
    ({ file }) => file === undefined || !project.only || isAsked(project, file),
  );
  const isEmpty = faults.length === 0 && graphs.every((code) => askedSources(code, environment).length === 0);
  const hasTypings = promises.some(({ typings }) => typings?.files) && isDeclaration(project.only ?? '');
  if (isEmpty && !hasTypings && (project.only || project.within || !shipsNoCodeByDesign(pkg, graphs)))
    faults.push({
      file: project.only ?? project.within ?? pkg.directory,
      message: 'Nothing to check: no code here ships and can be loaded.',
    });
  return [...faults, ...promises.flatMap((promise) => promiseFault(promise, pkg) ?? [])];
}

/** It ships typings, data, binaries or dependencies, and no code that only its name keeps from being read. */
function shipsNoCodeByDesign({ manifest, root }: Package, graphs: readonly PackageCode[]): boolean {
  if (!manifest) return false;
  if (manifest.value.private === true && root.members.length > 0) return true;
  const files = graphs.flatMap(({ layout }) => [...layout.files.values()]);
  if (files.some(({ exclusion }) => exclusion?.evidence !== 'tooling' && exclusion?.evidence !== 'manifest'))
    return false;
  const isContent = (path: string): boolean =>
    !/\/(?:package\.json|licen[cs]e[^/]*|\.[^/]*)$/i.test(path) &&
    files.every((file) => file.path !== path || file.exclusion?.evidence === 'manifest');
  return [...root.shipped.files].some(isContent) || manifest.value.dependencies !== undefined;
}

/** A range that starts more majors than this past the newest known release is a slip, such as `>=140` for `>=14.0`. */
const MOST_MAJORS_AHEAD = 5;

function promiseFault({ floor, title, unchecked, newest }: Promised, { floors }: Package): Fault | undefined {
  const { sdk, origin, range, promised, constraint } = floor;
  if (origin === 'option' && unchecked !== undefined) {
    const known = ['node', ...floors.filter((each) => each !== floor).map((each) => each.sdk)];
    const hint = didYouMean(sdk.replace(/\.?js$/, ''), known);
    return { message: `--sdk ${sdk} cannot be checked${hint ? `: no such SDK is known.${hint}` : `: ${unchecked}.`}` };
  }
  if (newest === undefined || versionParts(promised.first ?? 0)[0] <= versionParts(newest)[0] + MOST_MAJORS_AHEAD)
    return undefined;
  const message = `No release of ${title} comes near "${range}": the newest known is ${formatVersion(newest)}. Correct the range.`;
  return origin === 'manifest' && constraint ? faultAt(constraint.file, constraint.key, message) : { message };
}

/** A file that only a deep import would load, and that does not parse, is a warning. */
export function unparsedFindings(graphs: readonly PackageCode[], texts: Texts): Finding[] {
  const { code, severity } = messages.unparsedFile;
  return graphs
    .flatMap(({ strayFaults }) => strayFaults)
    .map(({ file = '', line, column = 1, message: problem }) => {
      const start = line === undefined ? 0 : texts.lines(file).offsetAt({ line, column });
      return {
        code,
        severity,
        file,
        span: { start, end: start + 1 },
        detail: { message: formatMessage('unparsedFile', { problem }) },
      };
    });
}

/** Floors in the configuration or in comments that have no effect, as the package makes no such promise. */
export function strayFloorNotes({ config, floors }: Package, paths: readonly string[], texts: Texts): string[] {
  const promised = floors.map(({ sdk }) => sdk);
  const notes = new Map<string, string>();
  for (const path of paths) {
    const commented = texts.directives(path).flatMap((each) => (each.kind === 'floor' ? each.sdk : []));
    for (const sdk of [...config.floorNames(path), ...commented].filter(
      (name) => !promised.includes(name) && !notes.has(name),
    )) {
      const hint = didYouMean(sdk.replace(/\.?js$/, ''), promised);
      notes.set(
        sdk,
        `The floor of "${sdk}" for ${relativePath(texts.root, path)} was not checked: the package promises no such SDK.${hint}`,
      );
    }
  }
  return [...notes.values()];
}

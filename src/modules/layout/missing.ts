import { extname } from 'node:path';
import type { Shipped } from '../../project/packing/files.ts';
import { relativePath, resolvePath } from '../../text/paths.ts';
import { faultAt } from '../../project/json-file.ts';
import { BUILD_FOLDER } from './conventions.ts';
import type { EntryPoint } from './entry-points.ts';
import { languageOf } from '../file-kinds.ts';
import { buildCommands, fieldsOf, type PackageRoot } from '../../project/package-root.ts';
import type { Layout } from './model.ts';
import type { Sources } from './sources.ts';

/** Says what the manifest names, but publishing would not upload. It is a fault where unchecked code is yet to come. */
export function reportMissing(
  pkg: PackageRoot,
  points: readonly EntryPoint[],
  shipped: Shipped,
  sources: Sources,
): Pick<Layout, 'faults' | 'notes'> {
  const report: Pick<Layout, 'faults' | 'notes'> = { faults: [], notes: [] };
  const { manifest, disk, config } = pkg;
  if (!manifest) return report;
  const relative = (path: string): string => relativePath(pkg.directory, path);
  const isInBuildFolder = (path: string): boolean =>
    BUILD_FOLDER.test(relative(path).split('/')[0]?.replace(/\.js$/, '') ?? '');
  const absent = points
    .filter(
      ({ file }) => !shipped.files.has(file) && !config.ignores(file) && (languageOf(file) || extname(file) === ''),
    )
    .sort((a, b) => Number(b.rank === 'primary') - Number(a.rank === 'primary'));
  const hasCode = [...shipped.files].some(languageOf);
  const isBuilt = points.some(({ file }) => shipped.files.has(file) && isInBuildFolder(file));
  const awaitsBuild = !isBuilt && buildCommands(pkg).length > 0;
  const isOnlyEntry = !points.some(({ rank }) => rank === 'primary');

  const seen = new Set<string>();
  const unbuilt: string[] = [];
  const stale: string[] = [];
  const unshipped: string[] = [];
  for (const { file, rank, key, via } of absent) {
    if (seen.has(file)) continue;
    seen.add(file);
    const isNeeded = rank === 'primary' || (isOnlyEntry && via === 'exports' && !isBuilt);
    if (disk.isFile(file)) unshipped.push(relative(file));
    else if (sources.byOutput.has(file) && !pkg.isArchive) unbuilt.push(relative(file));
    else if (isNeeded && (isInBuildFolder(file) || awaitsBuild || !hasCode)) {
      const message = pkg.isArchive
        ? `The entry point ${relative(file)} is not in the archive. Build first, then pack again.`
        : `The entry point ${relative(file)} does not exist. Build first, then check again.`;
      report.faults.push(faultAt(manifest, key, message));
    } else stale.push(relative(file));
  }

  const { types, typings } = fieldsOf(pkg);
  const declared = types ?? typings;
  if (typeof declared === 'string' && unbuilt.length === 0 && report.faults.length === 0) {
    const path = resolvePath(pkg.directory, `./${declared}`);
    if (!disk.isFile(path) && !disk.isFile(`${path}.d.ts`) && !disk.isDirectory(path)) stale.push(relative(path));
  }
  if (unbuilt.length > 0)
    report.notes.push(`Not built yet, so only the TypeScript sources were checked: ${few(unbuilt)}.`);
  if (unshipped.length > 0)
    report.notes.push(`Named in package.json, but left out of what is published: ${few(unshipped)}.`);
  if (stale.length > 0) report.notes.push(`Named in package.json, but missing: ${few(stale)}.`);
  return report;
}

function few(names: readonly string[]): string {
  return names.length > 4 ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more` : names.join(', ');
}

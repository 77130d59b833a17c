import { extname } from 'node:path';
import { faultAt } from '../../project/json-file.ts';
import { buildCommands, fieldsOf } from '../../project/package-root.ts';
import { parentOf, relativePath, resolvePath } from '../../text/paths.ts';
import { languageOf } from '../file-kinds.ts';
import type { BuildFolders } from './build-folders.ts';
import { BUILD_FOLDER } from './conventions.ts';
import { exportPatterns, type EntryPoint } from './entry-points.ts';
import type { Layout, TargetRoot } from './model.ts';
import type { Sources } from './sources.ts';

type Report = Pick<Layout, 'faults' | 'notes'>;

/** Says what the manifest names, but is not there. It is a fault where code that was not read is still to come. */
export function reportMissing(
  pkg: TargetRoot,
  points: readonly EntryPoint[],
  sources: Sources,
  folders: BuildFolders,
): Report {
  const report: Report = { faults: [], notes: [] };
  const { manifest, disk, config, shipped } = pkg;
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
  const advice = pkg.isArchive
    ? 'is not in the archive. Build first, then pack again.'
    : 'does not exist. Build first, then check again.';

  const seen = new Set<string>();
  const unbuilt: string[] = [];
  const stale: string[] = [];
  const unshipped: string[] = [];
  for (const { file, rank, key, via } of absent) {
    if (seen.has(file)) continue;
    seen.add(file);
    const isNeeded = rank === 'primary' || (isOnlyEntry && via === 'exports' && !isBuilt);
    const isToCome = folders.unbuiltFolderOf(file) !== undefined;
    if (disk.isFile(file)) unshipped.push(relative(file));
    else if (!pkg.isArchive && (sources.byOutput.has(file) || (isToCome && sources.standInForBuild)))
      unbuilt.push(relative(file));
    else if (isToCome || (isNeeded && (isInBuildFolder(file) || awaitsBuild || !hasCode)))
      report.faults.push(faultAt(manifest, key, `The entry point ${relative(file)} ${advice}`));
    else stale.push(relative(file));
  }

  for (const { key, path } of exportPatterns(pkg)) {
    const isEmpty = !points.some(({ pattern }) => pattern?.key === key);
    if (!isEmpty || !/(?:\.[cm]?js|[*/])$/.test(path) || config.ignores(path)) continue;
    if (folders.unbuiltFolderOf(path) === undefined) {
      if (!disk.isDirectory(parentOf(path.replace(/\*.*|$/, '*')))) stale.push(relative(path));
    } else if (sources.standInForBuild) unbuilt.push(relative(path));
    else report.faults.push(faultAt(manifest, ['exports', key], `What ${relative(path)} stands for ${advice}`));
  }

  if (unbuilt.length === 0 && report.faults.length === 0) {
    const [folder] = folders.named([]).filter((name) => !config.ignores(`${pkg.directory}/${name}`));
    const hasOutputs = [...sources.byOutput.keys()].some((path) => folders.unbuiltFolderOf(path));
    if (folder && (sources.standInForBuild || hasOutputs)) unbuilt.push(folder);
    else if (folder && !hasCode) report.faults.push(faultAt(manifest, ['files'], `The folder ${folder} ${advice}`));
    else stale.push(...(folder ? [folder] : []), ...missingTypings(pkg).map(relative));
  }
  if (unbuilt.length > 0)
    report.notes.push(`Not built yet, so only the TypeScript sources were checked: ${few(unbuilt)}.`);
  if (unshipped.length > 0)
    report.notes.push(`Named in package.json, but left out of what is published: ${few(unshipped)}.`);
  if (stale.length > 0) report.notes.push(`Named in package.json, but missing: ${few(stale)}.`);
  return report;
}

function missingTypings(pkg: TargetRoot): string[] {
  const { types, typings } = fieldsOf(pkg);
  const declared = types ?? typings;
  if (typeof declared !== 'string') return [];
  const path = resolvePath(pkg.directory, `./${declared}`);
  return pkg.disk.isFile(path) || pkg.disk.isFile(`${path}.d.ts`) || pkg.disk.isDirectory(path) ? [] : [path];
}

function few(paths: readonly string[]): string {
  const names = [...new Set(paths)];
  return names.length > 4 ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more` : names.join(', ');
}

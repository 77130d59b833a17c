import { constantExport } from '../../sdk/browsers/constant-module.ts';
import { queriesIn, sectionsOf } from '../../sdk/browsers/list-file.ts';
import { listOf } from '../../sdk/browsers/notation.ts';
import { resolveQuery } from '../../sdk/browsers/query.ts';
import { formatBrowsers } from '../../sdk/browsers/ranges.ts';
import { InputError } from '../../text/input-error.ts';
import { ancestorsOf, isInside, parentOf, resolvePath } from '../../text/paths.ts';
import { ReleaseSet } from '../../versions/index.ts';
import type { Disk } from '../disk.ts';
import { installedPackage } from '../installed.ts';
import { faultAt, readJsonFile, valueAt } from '../json-file.ts';
import type { Config, Floor, JsonFile } from '../model.ts';

/** Queries, and where they are written. Those of `--sdk` are written nowhere. */
interface List {
  queries: string[];
  place?: { file: JsonFile; key: string[] };
}

interface Setting {
  directory: string;
  manifest?: JsonFile;
  workspaceRoot?: string;
  config: Config;
  disk: Disk;
}

/** The promise to browsers: from `--sdk`, the configuration, or the nearest browserslist up to the workspace's root. */
export function browsersFloor(setting: Setting, override: string | undefined): Floor | undefined {
  const { config, directory, disk } = setting;
  const declared = (): List | undefined =>
    config.browsers ? listAt(config.browsers.file, config.browsers.key) : nearestList(setting);
  const list = override === undefined ? declared() : { queries: [override] };
  if (!list) return undefined;

  const { queries, place } = list;
  const from = place ? parentOf(place.file.path) : directory;
  const resolved = resolveQuery(queries, { directory, extended: (name) => sharedQueries(name, from, disk) });
  const range = queries.join(', ');
  const floor = {
    sdk: 'browsers',
    kind: 'engine',
    origin: place ? 'manifest' : 'option',
    range,
    constraint: place && { ...place, notation: 'query' as const },
  } as const;
  if (resolved.kind === 'unreadable') return { ...floor, promised: ReleaseSet.none, unchecked: resolved.reason };
  if (resolved.kind === 'invalid') {
    const message = `${place ? 'The browserslist' : `"${range}" in --sdk browsers`} is not valid: ${resolved.reason}`;
    throw new InputError(place ? faultAt(place.file, place.key, message) : { message });
  }

  const { releases, fixed, unknown } = resolved;
  const noData = `there is no data on ${listOf(unknown.map(titleOf), 'or')}`;
  if (releases.isEmpty) {
    // A list of releases of Node.js is a setting of Babel.
    if (unknown.length === 0 && place) return undefined;
    return { ...floor, promised: releases, unchecked: unknown.length > 0 ? noData : 'it selects no browser' };
  }
  const notes = [
    !releases.equals(fixed) &&
      `"${range}" moves with time, so what fails only on the part that moves is a warning. Today it is ${formatBrowsers(releases)}.`,
    unknown.length > 0 && `Not checked, as ${noData}.`,
  ];
  return { ...floor, promised: releases, fixed, note: notes.filter(Boolean).join(' ') || undefined };
}

function nearestList({ directory, manifest, workspaceRoot = directory, disk }: Setting): List | undefined {
  for (const folder of ancestorsOf(directory).filter(
    (each) => isInside(workspaceRoot, each) || each === workspaceRoot,
  )) {
    const json = folder === directory ? manifest : readJsonFile(resolvePath(folder, 'package.json'), disk);
    const [first, second] = [
      ...(json?.value.browserslist ? [{ file: json, key: ['browserslist'] }] : []),
      ...['.browserslistrc', 'browserslist'].flatMap((name) => listFile(resolvePath(folder, name), disk) ?? []),
    ];
    if (first && second) {
      const message = `There is a browserslist both here and in ${first.file.path.slice(folder.length + 1)}. Keep one of them.`;
      throw new InputError({ file: second.file.path, message });
    }
    if (first) return listAt(first.file, first.key);
  }
  return undefined;
}

/** A .browserslistrc, as if it were a JSON object of lists by environment. */
function listFile(path: string, disk: Disk): List['place'] {
  const text = disk.read(path);
  if (text === undefined) return undefined;
  const sections = sectionsOf(text);
  const value = Object.fromEntries([...sections].map(([name, { queries }]) => [name, queries]));
  return { file: { path, text, value, spanOf: ([name]) => sections.get(String(name)) }, key: [] };
}

function listAt(file: JsonFile, key: readonly string[]): List | undefined {
  const found = queriesIn(valueAt(file.value, key));
  if (found !== 'malformed') return found && { queries: found.queries, place: { file, key: [...key, ...found.key] } };
  const message = `"${key.join('.')}" must be a query, an array of queries, or an object of those by environment.`;
  throw new InputError(faultAt(file, key, message));
}

/** The queries of a package that `extends` names. Browserslist would run it, and a check runs nothing. */
function sharedQueries(specifier: string, from: string, disk: Disk): string[] | { reason: string } {
  const [, name = '', subpath = ''] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier) ?? [];
  const installed = installedPackage(name, from, disk);
  if (!installed) return { reason: 'is not installed' };
  const { exports, main = 'index' } = installed.manifest.value;
  let entry = valueAt(exports, [`.${subpath}`]) ?? (subpath ? undefined : exports);
  while (entry instanceof Object) entry = valueAt(entry, ['require']) ?? valueAt(entry, ['default']);
  const path = resolvePath(installed.directory, `./${String(entry ?? (subpath || main))}`);
  const file = ['', '.js', '.json', '/index.js', '/index.json'].map((end) => path + end).find(disk.isFile);
  if (!file) return { reason: 'leads to no file' };
  const found = queriesIn(constantExport(disk.read(file) ?? ''));
  if (found !== 'malformed') return found?.queries ?? [];
  return { reason: 'is not a constant, and a check runs no code. Give its queries as "browsers" in the configuration' };
}

const TITLES: Readonly<Record<string, string>> = {
  and_qq: 'QQ Browser',
  and_uc: 'UC Browser',
  baidu: 'Baidu Browser',
  bb: 'BlackBerry Browser',
  ie_mob: 'IE Mobile',
  kaios: 'KaiOS',
  op_mini: 'Opera Mini',
};

function titleOf(name: string): string {
  return TITLES[name] ?? name;
}

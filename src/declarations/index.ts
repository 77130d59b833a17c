// Works out which releases of TypeScript can compile the declaration files that a package publishes.
// It does not word findings, and knows nothing of the package's JavaScript or of the compiler's API.
import type { Floor, Package } from '../project/index.ts';
import type { JsonKey } from '../project/json-file.ts';
import type { Changelog } from '../sdk/changelog.ts';
import { declarationsChangelog } from '../sdk/typescript/index.ts';
import type { Fault } from '../text/input-error.ts';
import { formatRange, type ReleaseSet, type Version } from '../versions/index.ts';
import { describe, needsAlong, type TypingsNeed } from './needs.ts';
import { PublishedTypings, type Setting } from './published.ts';
import { exportedNames } from './requests.ts';
import type { TypesEntry } from './routes/entries.ts';
import { impliedPromise, isForNewest, refusalsIn, unionOf } from './routes/fallbacks.ts';
import { within, type Route } from './routes/resolver.ts';
import { namedDeclarations, plannedDeclarations } from './unbuilt.ts';

export type { Setting, TypingsNeed };

export interface TypingsReport {
  /** The floor that was given. Where none is declared, the one that `typesVersions` or `types@` implies, if any. */
  floor: Floor;
  needs: TypingsNeed[];
  /** The files that were read. A source stands for the declarations that it would get. */
  files: string[];
  /** What a consumer would read, and this check could not. Each message goes on from the name of its file. */
  unread: Fault[];
  /** The releases that are known, ascending. */
  releases: readonly Version[];
}

/** Checks the typings of a package for the releases of `floor`. `undefined` if it publishes none. */
export async function checkTypings(given: Floor, setting: Setting): Promise<TypingsReport | undefined> {
  const { pkg, layout, compiler, disk } = setting;
  const changelog = declarationsChangelog();
  const planned = plannedDeclarations(pkg, layout, disk);
  const emitter = planned.size > 0 ? new (await import('./emit.ts')).Emitter(layout, compiler, disk) : undefined;
  try {
    const typings = new PublishedTypings(setting, planned, emitter);
    const { entries } = typings;
    const main = entries.find(({ subpath }) => subpath === '.') ?? entries[0];
    const missing = namedDeclarations(pkg).filter((path) => !pkg.root.shipped.files.has(path) && !planned.has(path));
    if (entries.length === 0 && missing.length === 0) return undefined;

    // Before a build, a fallback that is missing may be yet to come.
    const isBuilt = planned.size === 0;
    const refusals = refusalsIn(main, (path) => {
      const module = typings.module(path);
      return module && exportedNames(module.file);
    }).filter(({ file }) => isBuilt || file !== undefined);
    const floor = withImpliedPromise(given, entries, refusals, changelog);
    const refusing = new Set(refusals.flatMap(({ file }) => file ?? []));
    const routes = entries
      .flatMap(({ taken }) => taken)
      .filter(({ file }) => file !== undefined && !refusing.has(file));
    const { needs, files } = needsAlong(within(floor.promised, routes), typings, setting, changelog);
    const atEntry = main ? entryNeeds(pkg, main, refusing, isBuilt, changelog) : [];
    const unread = [
      ...(main && isBuilt ? [] : missing).map((file) => ({ file, message: 'is not built, or does not ship' })),
      ...(isBuilt ? [] : unbuiltFallbacks(pkg, main, floor)),
      ...typings.unread,
    ];
    return { floor, needs: [...atEntry, ...needs], files, unread, releases: changelog.releases };
  } finally {
    emitter?.dispose();
  }
}

function withImpliedPromise(
  floor: Floor,
  entries: readonly TypesEntry[],
  refusals: readonly Route[],
  { releases }: Changelog,
): Floor {
  const implied = floor.origin === 'missing' ? impliedPromise(entries, refusals, releases) : undefined;
  if (!implied) return floor;
  const { promised, selector } = implied;
  return { ...floor, origin: 'manifest', promised, range: formatRange(promised), impliedBy: selector };
}

function unbuiltFallbacks({ manifest }: Package, main: TypesEntry | undefined, { promised }: Floor): Fault[] {
  return within(promised, main?.taken ?? [])
    .filter(({ file, selector }) => file === undefined && selector)
    .map(({ releases }) => ({
      file: manifest?.path,
      message: `names typings for ${formatRange(releases)} that are not built`,
    }));
}

/** The releases that find no typings for the package itself, though the newest does. */
function entryNeeds(
  { manifest }: Package,
  { taken, alternatives }: TypesEntry,
  stubs: ReadonlySet<string>,
  isBuilt: boolean,
  changelog: Changelog,
): TypingsNeed[] {
  const needAt = (key: JsonKey, feature: TypingsNeed['feature'], failing: ReleaseSet): TypingsNeed[] => {
    const span = manifest?.spanOf(key, 'key') ?? { start: 0, end: 1 };
    return manifest && !failing.isEmpty
      ? [{ file: manifest.path, span, feature, failing, failingWithSkipLibCheck: failing }]
      : [];
  };
  const lacking = (id: string, key: JsonKey, among: ReleaseSet): TypingsNeed[] => {
    const feature = changelog.get(id);
    return feature ? needAt(key, describe(feature), among.minus(feature.available)) : [];
  };

  const served = taken.filter(({ file, selector }) => (file === undefined ? !isBuilt && selector : !stubs.has(file)));
  if (!served.some(isForNewest)) return [];
  const unserved = unionOf(served).complement();
  const selector = alternatives.flat().find((route) => route.selector)?.selector;
  const [legacy = []] = alternatives;
  const viaExports = legacy.every(({ file }) => file === undefined)
    ? lacking('manifest.exports', ['exports'], unserved)
    : [];
  const turnedAway = viaExports.reduce((set, { failing }) => set.minus(failing), unserved);
  const field = ['types', 'typings', 'main'].find((name) => manifest?.value[name] !== undefined) ?? 'name';
  return [
    ...viaExports,
    ...needAt(
      taken.find((route) => !served.includes(route) && route.selector)?.selector ?? selector ?? ['exports'],
      { id: 'manifest.typesForRelease', title: 'Finding the typings through package.json', available: unionOf(served) },
      turnedAway,
    ),
    ...lacking('modules.formatExtension', [field], unionOf(served.filter(({ file }) => /\.[cm]ts$/.test(file ?? '')))),
  ];
}

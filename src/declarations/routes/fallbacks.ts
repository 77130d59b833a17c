import { basename } from 'node:path';
import type { JsonKey } from '../../project/json-file.ts';
import { makeVersion, ReleaseSet, versionParts, type Version } from '../../versions/index.ts';
import type { TypesEntry } from './entries.ts';
import type { Route } from './resolver.ts';

/** What a package says about releases of TypeScript by giving them different files. */
export interface ImpliedPromise {
  promised: ReleaseSet;
  selector: JsonKey;
}

/** How the files that turn old compilers away are called: `outdated-typescript.d.ts`, `ts-not-supported.d.ts`. */
const STUB_NAME = /outdated|unsupported|not.?supported|too.?old|upgrade|version.?(?:error|warning)/i;

/** The names that a file exports. `undefined` if they cannot be told from that file alone. */
export type ExportedNames = (file: string) => ReadonlySet<string> | undefined;

/** The routes of the main entry that turn a release away on purpose: to a stub, or to a file that does not exist. */
export function refusalsIn(main: TypesEntry | undefined, exportedNames: ExportedNames): Route[] {
  return (main?.alternatives ?? []).flatMap((routes) => {
    const newest = routes.find(isForNewest);
    const usual = newest?.file;
    if (usual === undefined) return [];
    return routes.filter(({ file, selector, releases }) => {
      if (file === usual || (file === undefined && !selector) || isForNewest({ releases })) return false;
      if (file === undefined || STUB_NAME.test(basename(file))) return true;
      // A fallback has the API of the usual file, and most often its name.
      if (basename(file) === basename(usual)) return false;
      const [offered, wanted] = [exportedNames(file), exportedNames(usual)];
      return offered !== undefined && wanted?.size !== 0 && ![...offered].some((name) => wanted?.has(name) ?? true);
    });
  });
}

/**
 * A fallback for `<5.0` is there so that 4.9, at least, works. A refusal of `<5.0` says that 5.0 does. A `typesVersions`
 * that only maps paths, and so gives no two releases different files, promises nothing.
 */
export function impliedPromise(
  entries: readonly TypesEntry[],
  refusals: readonly Route[],
  releases: readonly Version[],
): ImpliedPromise | undefined {
  const claims = entries
    .flatMap(({ alternatives }) => alternatives)
    .flatMap((routes) => {
      const served = routes.filter((route) => route.file !== undefined && !refusals.includes(route));
      const selector = routes.find((route) => route.selector)?.selector;
      const [oldest] = served.toSorted((a, b) => (a.releases.first ?? 0) - (b.releases.first ?? 0));
      if (!oldest || !selector) return [];
      const { start, end } = unionOf(served.filter(({ file }) => file === oldest.file)).intervals[0] ?? NONE;
      const isSplit = served.some(({ file }) => file !== oldest.file);
      const isDeliberate = isSplit || selector[0] === 'exports' || routes.some((route) => refusals.includes(route));
      if (start > 0 && isDeliberate) return [{ start, selector: oldest.selector ?? selector }];
      return isSplit ? [{ start: lastMinorBefore(end, releases), selector: oldest.selector ?? selector }] : [];
    });
  const [lowest] = claims.toSorted((a, b) => a.start - b.start);
  return lowest && { promised: ReleaseSet.between(lowest.start).minus(unionOf(refusals)), selector: lowest.selector };
}

export function unionOf(routes: readonly Pick<Route, 'releases'>[]): ReleaseSet {
  return routes.reduce((set, { releases }) => set.union(releases), ReleaseSet.none);
}

export function isForNewest({ releases }: Pick<Route, 'releases'>): boolean {
  return releases.intervals.at(-1)?.end === Infinity;
}

const NONE = { start: 0, end: 0 };

/** 4.9.0 for 5.0.0. Nothing is known of releases before the oldest in the list, so that one stands for them. */
function lastMinorBefore(end: Version, releases: readonly Version[]): Version {
  const [major, minor] = versionParts(releases.findLast((release) => release < end) ?? releases[0] ?? 0);
  return makeVersion(major, minor);
}

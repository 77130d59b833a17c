import { messages } from '../catalogue/index.ts';
import type { CheckResult, PackageSummary, SdkSummary } from '../findings/result.ts';
import { formatRange, ReleaseSet } from '../versions/index.ts';
import { promisedReleases, workingReleases } from './needs.ts';

/**
 * Carries each range that `--fix` is about to narrow on to the packages of the workspace that depend on that one. They
 * get the obstacle that the next check would find, so one run of `--fix` is enough.
 */
export function withSiblingFloors(result: CheckResult, countProbable: boolean, countOptional: boolean): CheckResult {
  const packages = structuredClone(result.packages);
  const nodeOf = (pkg: PackageSummary | undefined): SdkSummary | undefined =>
    pkg?.sdks.find(({ sdk }) => sdk === 'node');
  const byDirectory = new Map(packages.map((pkg) => [pkg.directory, pkg]));
  for (let isSettled = false; !isSettled;) {
    isSettled = true;
    for (const pkg of packages) {
      for (const { name, directory, ...place } of pkg.siblings ?? []) {
        const [own, theirs] = [nodeOf(pkg), nodeOf(byDirectory.get(directory))];
        const works = theirs ? workingReleases(theirs, countProbable, countOptional) : ReleaseSet.none;
        // A range that stays as it is has been judged by the check, and one that nothing can mend stays too.
        if (!own || !theirs || works.isEmpty || promisedReleases(theirs).isSubsetOf(works)) continue;
        const passing = workingReleases(own, false);
        if (passing.isSubsetOf(works)) continue;
        const { code } = messages.dependencyFloor;
        const failing = formatRange(promisedReleases(own).minus(works));
        own.obstacles.push({ ...place, code, feature: name, title: name, failing, probable: false });
        own.passing = passing.overlaps(works) ? formatRange(passing.intersect(works)) : null;
        isSettled = false;
      }
    }
  }
  return { ...result, packages };
}

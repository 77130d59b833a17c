import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { parseVersion } from '../../src/versions/index.ts';
import { repositoryPath } from './repository.ts';

/**
 * What reflection saw, as the facts of each release, ascending. A fact is `owner name kind`, followed by the object's
 * path if it was first met elsewhere. The roots are `global`, `require`, `sample`, `class`, and the plain lists `bare`,
 * `prefixed`, `readonly`, `import` and `import.<module>`. The member `__proto__` is an object's base.
 */
export type Observations = Map<string, ReadonlySet<string>>;

/** On disk, a fact has the releases at which it became true and false, in turn. */
export interface StoredObservations {
  releases: string[];
  facts: Record<string, string>;
}

export const SURFACE_FILE = repositoryPath('scripts/node-data/surface.generated.json');

export function storedObservations(file: string = SURFACE_FILE): StoredObservations {
  return existsSync(file)
    ? (JSON.parse(readFileSync(file, 'utf8')) as StoredObservations)
    : { releases: [], facts: {} };
}

export function expand({ releases, facts }: StoredObservations): Observations {
  const flips = new Map(releases.map((release): [string, string[]] => [release, []]));
  for (const [fact, versions] of Object.entries(facts)) {
    for (const version of versions.split(' ')) flips.get(version)?.push(fact);
  }
  const current = new Set<string>();
  const observations: Observations = new Map();
  for (const [release, flipped] of flips) {
    for (const fact of flipped) if (!current.delete(fact)) current.add(fact);
    observations.set(release, new Set(current));
  }
  return observations;
}

export function compact(observations: Observations): StoredObservations {
  const releases = [...observations.keys()].sort(byVersion);
  const flips = new Map<string, string>();
  let before: ReadonlySet<string> = new Set();
  for (const release of releases) {
    const now = observations.get(release) ?? before;
    for (const fact of difference(before, now)) flips.set(fact, `${flips.get(fact) ?? ''} ${release}`.trim());
    before = now;
  }
  return { releases, facts: Object.fromEntries([...flips].sort(([a], [b]) => (a < b ? -1 : 1))) };
}

export function saveObservations(observations: Observations, file: string): void {
  const { releases, facts } = compact(observations);
  writeFileSync(file, `{\n"releases": ${JSON.stringify(releases)},\n"facts": ${JSON.stringify(facts, null, 1)}\n}\n`);
}

/** The facts that only one of the two has. */
export function difference(a: ReadonlySet<string>, b: ReadonlySet<string>): string[] {
  return [...[...a].filter((fact) => !b.has(fact)), ...[...b].filter((fact) => !a.has(fact))];
}

export function byVersion(a: string, b: string): number {
  return (parseVersion(a) ?? 0) - (parseVersion(b) ?? 0);
}

// Usage: npm run data:measure [-- --refresh] [--again]
// Lists the APIs and the flags of each release that has no result yet. --refresh first asks npm which releases there
// are; --again drops the results, for when the reflection itself has changed.
import { parseArgs } from 'node:util';
import { binaryFor, probedReleases, publishedReleases, refreshPublishedReleases } from './binaries.ts';
import { FLAGS_FILE, flagReleases, listFlags } from './flags/list.ts';
import {
  byVersion,
  difference,
  expand,
  saveObservations,
  storedObservations,
  SURFACE_FILE,
  type Observations,
} from './observations.ts';
import { reflect } from './reflect.ts';

const { values } = parseArgs({ options: { refresh: { type: 'boolean' }, again: { type: 'boolean' } } });
if (values.refresh) refreshPublishedReleases();

measure(SURFACE_FILE, probedReleases(), reflect);
measure(FLAGS_FILE, flagReleases(), listFlags);

/** Observes `releases`, then bisects wherever two neighbours differ. */
function measure(file: string, releases: readonly string[], observe: (executable: string) => Set<string>): void {
  const observations: Observations = values.again ? new Map() : expand(storedObservations(file));
  const run = (release: string): void => {
    if (observations.has(release)) return;
    console.error(`Measuring ${release}`);
    observations.set(release, observe(binaryFor(release)));
    saveObservations(observations, file);
  };
  releases.forEach(run);
  for (let next = nextToBisect(observations); next; next = nextToBisect(observations)) run(next);
  console.log(`${file}: ${observations.size} releases measured`);
}

/** A release between the newest two measured ones that differ. What a new minor shows is taken to have come with it. */
function nextToBisect(observations: Observations): string | undefined {
  const published = publishedReleases();
  const measured = [...observations].sort(([a], [b]) => byVersion(a, b));
  for (const [i, [after, facts]] of [...measured.entries()].reverse()) {
    const [before, earlierFacts] = measured[i - 1] ?? [after, facts];
    const between = published.slice(published.indexOf(before) + 1, published.indexOf(after));
    if (between.length === 0 || difference(earlierFacts, facts).length === 0) continue;
    const minors = between.filter((release) => release.endsWith('.0'));
    const next = minors.length > 0 || after.endsWith('.0') ? minors : between;
    if (next.length > 0) return next[next.length >> 1];
  }
  return undefined;
}

// Usage: npm run data:measure [-- --refresh] [--again]
// Runs reflection on each release that has no result yet. --refresh first asks npm which releases there are;
// --again drops the results, for when the reflection itself has changed.
import { parseArgs } from 'node:util';
import { binaryFor, probedReleases, publishedReleases, refreshPublishedReleases } from './binaries.ts';
import {
  byVersion,
  difference,
  expand,
  saveObservations,
  storedObservations,
  type Observations,
} from './observations.ts';
import { reflect } from './reflect.ts';

const { values } = parseArgs({ options: { refresh: { type: 'boolean' }, again: { type: 'boolean' } } });
if (values.refresh) refreshPublishedReleases();
const observations: Observations = values.again ? new Map() : expand(storedObservations());

try {
  probedReleases().forEach(measure);
  for (let patch = nextToBisect(); patch; patch = nextToBisect()) measure(patch);
} finally {
  saveObservations(observations);
}
console.log(`${observations.size} releases measured`);

function measure(release: string): void {
  if (observations.has(release)) return;
  console.error(`Measuring ${release}`);
  observations.set(release, reflect(binaryFor(release)));
}

/** The middle one of the published releases between two measured ones that differ. */
function nextToBisect(): string | undefined {
  const published = publishedReleases();
  const measured = [...observations].sort(([a], [b]) => byVersion(a, b));
  for (const [i, [after, facts]] of measured.entries()) {
    const [before, earlierFacts] = measured[i - 1] ?? [after, facts];
    const between = published.slice(published.indexOf(before) + 1, published.indexOf(after));
    if (between.length > 0 && difference(earlierFacts, facts).length > 0) return between[between.length >> 1];
  }
  return undefined;
}

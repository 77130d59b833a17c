// Runs the probes that are new or changed, and the others on new releases. Writes results.json.
import { formatRange, formatVersion, type Version } from '../../../src/versions/index.ts';
import { binaryFor, publishedReleases } from '../binaries.ts';
import { bisect, releaseLines } from './bisect.ts';
import { passes } from './execute.ts';
import { entries } from './index.ts';
import { fingerprint, readResults, recorded, versionsOf, writeResults } from './results.ts';

const releases = versionsOf(publishedReleases());
const lines = releaseLines(releases);
const results = readResults();
const newestKnown = versionsOf(results.newest);
const known = new Set(lines.flatMap((line) => line.slice(0, line.findLastIndex((v) => newestKnown.includes(v)) + 1)));

for (const id of Object.keys(results.probes)) {
  if (!entries[id]?.probe) delete results.probes[id];
}

for (const [id, entry] of Object.entries(entries)) {
  const { probe } = entry;
  if (!probe) continue;
  const before = recorded(results, id, entry);
  const test = (release: Version): boolean =>
    before && known.has(release) ? before.has(release) : passes(probe, binaryFor(formatVersion(release)));
  try {
    const passing = bisect(releases, test, versionsOf(entry.documented));
    if (passing.isEmpty && !entry.unreleased) throw new Error('no release passes');
    if (before?.equals(passing)) continue;
    results.probes[id] = [fingerprint(entry), formatRange(passing)];
    console.log(`${id}  ${formatRange(passing)}`);
  } catch (error) {
    delete results.probes[id];
    console.error(`${id}: the probe is broken: ${(error as Error).message}`);
    process.exitCode = 1;
  }
  writeResults(results);
}

writeResults({ ...results, newest: lines.map((line) => formatVersion(line.at(-1) ?? 0)) });

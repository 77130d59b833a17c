import type { FeatureData } from '../../../src/sdk/changelog-schema.ts';
import { formatRange } from '../../../src/versions/index.ts';
import { publishedReleases } from '../binaries.ts';
import { placeBoundaries } from './bisect.ts';
import type { Entries } from './entry.ts';
import { behaviors } from './features/behaviors.ts';
import { cryptography } from './features/crypto.ts';
import { distinctive } from './features/distinctive.ts';
import { ecmascript } from './features/ecmascript.ts';
import { encodings } from './features/encodings.ts';
import { fields } from './features/fields.ts';
import { fileSystem } from './features/fs.ts';
import { internals } from './features/internals.ts';
import { moduleSystem } from './features/module-system.ts';
import { network } from './features/network.ts';
import { processes } from './features/processes.ts';
import { replacements } from './features/replacements.ts';
import { streams } from './features/streams.ts';
import { syntax } from './features/syntax.ts';
import { utilities } from './features/utilities.ts';
import { readResults, recorded, versionsOf } from './results.ts';

/** What the entries add to the changelog, with the ranges that their probes measured. Runs nothing. */
export function probedFeatures(): Record<string, Partial<FeatureData>> {
  const results = readResults();
  const releases = versionsOf(publishedReleases());
  const features: Record<string, Partial<FeatureData>> = {};
  for (const [id, entry] of Object.entries(entries)) {
    const { probe, documented, unreleased: _, ...feature } = entry;
    if (!probe) {
      features[id] = feature.available ? { ...feature, evidence: ['docs'] } : feature;
      continue;
    }
    const measured = recorded(results, id, entry);
    if (!measured) throw new Error(`The probe of ${id} is new or changed: run "npm run data:entries"`);
    const available = placeBoundaries(measured, releases, versionsOf(documented));
    const evidence = available.equals(placeBoundaries(measured, releases)) ? [] : (['docs'] as const);
    features[id] = { ...feature, available: formatRange(available), evidence: ['probed', ...evidence] };
  }
  return features;
}

export const entries: Entries = merge(
  [
    syntax,
    moduleSystem,
    encodings,
    ecmascript,
    fileSystem,
    processes,
    utilities,
    streams,
    cryptography,
    network,
    fields,
    behaviors,
    internals,
    distinctive,
    replacements,
  ].flat(),
);

/** Tables may each say something of one feature, but not the same thing. */
function merge(tables: Entries[]): Entries {
  const merged: Entries = {};
  for (const [id, entry] of tables.flatMap((table) => Object.entries(table))) {
    const repeated = Object.keys(entry).find((field) => field in (merged[id] ?? {}));
    if (repeated) throw new Error(`Two entries set "${repeated}" of ${id}`);
    merged[id] = { ...merged[id], ...entry };
  }
  return merged;
}

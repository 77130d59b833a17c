import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { parseRange, parseVersion, type ReleaseSet, type Version } from '../../../src/versions/index.ts';
import { repositoryPath } from '../repository.ts';
import type { Entry } from './entry.ts';

const RESULTS_FILE = repositoryPath('scripts/node-data/entries/results.json');

export interface Results {
  /** The last release of each line when the probes ran. */
  newest: string[];
  probes: Record<string, [fingerprint: string, passing: string]>;
}

export function readResults(): Results {
  return JSON.parse(readFileSync(RESULTS_FILE, 'utf8')) as Results;
}

/** One line a probe, so that a diff shows what moved. */
export function writeResults({ newest, probes }: Results): void {
  const rows = Object.keys(probes)
    .sort()
    .map((id) => `    ${JSON.stringify(id)}: ${JSON.stringify(probes[id])}`);
  writeFileSync(
    RESULTS_FILE,
    `{\n  "newest": ${JSON.stringify(newest)},\n  "probes": {\n${rows.join(',\n')}\n  }\n}\n`,
  );
}

/** The published releases that passed this entry's probe, unless it has changed since. */
export function recorded(results: Results, id: string, entry: Entry): ReleaseSet | undefined {
  const row = results.probes[id];
  return row?.[0] === fingerprint(entry) ? parseRange(row[1]) : undefined;
}

export function fingerprint({ probe, documented }: Entry): string {
  return createHash('sha256')
    .update(JSON.stringify([probe, documented]))
    .digest('hex')
    .slice(0, 8);
}

export function versionsOf(texts: readonly string[] = []): Version[] {
  return texts.map((text) => {
    const version = parseVersion(text);
    if (version === undefined) throw new Error(`"${text}" is not a version`);
    return version;
  });
}

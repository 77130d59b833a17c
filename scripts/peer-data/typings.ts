import { readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { featuresOf } from '../../src/derive/features.ts';
import { readSnapshots } from '../../src/derive/history.ts';
import { PackageCache } from '../../src/derive/package-cache.ts';
import { codeFiles } from '../../src/derive/package-folder.ts';
import { publishedEditions, type Edition } from '../../src/derive/published-releases.ts';
import type { FeatureData } from '../../src/sdk/changelog-schema.ts';
import { formatRange, parseRange, parseVersion, ReleaseSet, type Version } from '../../src/versions/index.ts';
import { projectOf } from './install.ts';
import type { Measurement } from './measure.ts';
import type { Peer } from './peers.ts';
import { minorOf, type Step } from './releases.ts';

/** What the typings of a peer say, by API path. */
export interface Declared {
  features: Record<string, FeatureData>;
  /** The same, but a release also has each member and option that its code spells. */
  spelt: Record<string, FeatureData>;
}

export async function declaredFeatures(
  peer: Peer,
  steps: readonly Step[],
  measurements: readonly Measurement[],
): Promise<Declared> {
  if (!peer.typings) return { features: {}, spelt: {} };
  const from = parseVersion(peer.from) as Version;
  const editions =
    peer.typings === 'own'
      ? installedEditions(peer, steps, measurements)
      : await publishedEditions(peer.name, from, new PackageCache(process.cwd(), console.error));
  const features = Object.fromEntries(featuresOf(readSnapshots(peer.name, editions, console.error)));
  // Separate typings have been corrected by the code already.
  return { features, spelt: peer.typings === 'own' ? widenedByCode(features, editions) : features };
}

/** The last patch of each minor. A release with next to no API at run time, as TypeScript 7, says nothing of types. */
function installedEditions({ name }: Peer, steps: readonly Step[], measurements: readonly Measurement[]): Edition[] {
  return steps.flatMap(({ version }, i) => {
    const isLast = minorOf(version) !== minorOf(steps[i + 1]?.version ?? '');
    if (!isLast || Object.keys(measurements[i] ?? {}).length < 10) return [];
    const { start } = steps.find((step) => minorOf(step.version) === minorOf(version)) as Step;
    const typings = realpathSync(join(projectOf(name, version), 'node_modules', name));
    return [{ version: start, releases: [start], typings }];
  });
}

/** Typings make a member public long after it works. */
function widenedByCode(features: Declared['features'], editions: readonly Edition[]): Declared['spelt'] {
  const spelt = new Map(editions.map(({ version, typings }, i) => [i === 0 ? 0 : version, wordsIn(typings)]));
  const starts = [...spelt.keys()];
  const widened = Object.entries(features).flatMap(([id, data]): [string, FeatureData][] => {
    if (!data.available || ['interface', 'module', 'parameter'].includes(data.kind)) return [[id, data]];
    const word = String(data.when?.values?.[0] ?? (data.when?.key ?? id).split('.').at(-1));
    const spelling = ReleaseSet.where(starts, (start) => spelt.get(start)?.has(word) ?? false);
    const available = spelling.union(parseRange(data.available) as ReleaseSet);
    // A word that comes and goes is some other thing's name as well.
    const isDated = !spelling.isEmpty && !available.equals(ReleaseSet.all) && available.intervals.length === 1;
    if (isDated) return [[id, { ...data, available: formatRange(available) }]];
    return data.when ? [] : [[id, { ...data, available: undefined }]];
  });
  return Object.fromEntries(widened);
}

function wordsIn(folder: string): Set<string> {
  const words = new Set<string>();
  for (const file of codeFiles(folder)) {
    const text = readFileSync(join(folder, file), 'latin1');
    for (const [word] of text.matchAll(/[\w$]+/g)) words.add(word);
    for (const [, word = ''] of text.matchAll(/['"](\w+(?:-\w+)+)['"]/g)) words.add(word);
  }
  return words;
}

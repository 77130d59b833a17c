import { publishedVersions } from '../../src/derive/npm.ts';
import { parseVersion, type Version } from '../../src/versions/index.ts';
import type { Peer } from './peers.ts';

/** A release that may be measured, and the first version that it stands for. */
export interface Step {
  version: string;
  start: Version;
}

export interface Releases {
  published: string[];
  steps: Step[];
  /** The versions to measure first. */
  seeds: string[];
}

const numeric = (version: string): Version => parseVersion(version) as Version;
const majorOf = (version: string): string => version.replace(/\..*/, '');
export const minorOf = (version: string): string => version.replace(/\.\d+$/, '');

/** The last patch stands for its whole minor, so that no patch is blamed for lacking what it has. */
export async function releasesOf(peer: Peer): Promise<Releases> {
  const published = (await publishedVersions(peer.name, process.cwd()))
    .filter((version) => numeric(version) >= numeric(peer.from) && !peer.broken?.includes(version))
    .sort((a, b) => numeric(a) - numeric(b));
  const groupOf = peer.addsInPatches ? String : minorOf;
  // A minor may start with a later patch, as TypeScript 4.8 does with 4.8.2, and `>=4.8` means that one.
  const startOf = (version: string): Version => {
    const isFirst = published.find((each) => minorOf(each) === minorOf(version)) === version;
    return numeric(isFirst ? minorOf(version) : groupOf(version));
  };
  const steps = published
    .filter((version, i) => groupOf(version) !== groupOf(published[i + 1] ?? ''))
    .map((version) => ({
      version,
      start: startOf(version),
    }));
  const lineOf = peer.typings === 'own' ? minorOf : majorOf;
  const versions = steps.map(({ version }) => version);
  const seeds = versions.filter((version, i) =>
    [versions[i - 1], versions[i + 1]].some((neighbour) => lineOf(neighbour ?? '') !== lineOf(version)),
  );
  return { published, steps, seeds };
}

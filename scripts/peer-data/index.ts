// Makes the bundled changelogs of common peers by installing and running their real releases.
// Only this script runs them: neither a check nor `sdkcheck changelog` does.
import type { ChangelogData } from '../../src/sdk/changelog-schema.ts';
import { assemble } from './assemble.ts';
import { measureAll } from './measure.ts';
import type { Peer } from './peers.ts';
import { prune } from './prune.ts';
import { releasesOf } from './releases.ts';
import { declaredFeatures } from './typings.ts';

export { PEERS, type Peer } from './peers.ts';

export async function measuredChangelog(peer: Peer): Promise<ChangelogData> {
  const { published, steps, seeds } = await releasesOf(peer);
  const versions = steps.map(({ version }) => version);
  const measurements = measureAll(peer, versions, seeds);
  const declared = await declaredFeatures(peer, steps, measurements);
  const features = prune(assemble(peer, steps, measurements, declared));
  // The list also says where the data starts.
  const releases = [...new Set([`${peer.from}.0`, ...published])];
  return { version: 1, sdk: peer.name, releases, evidence: ['probed'], hands: peer.hands, features };
}

import { bundledChangelog } from '../changelog/changelog.ts';
import type { Floor } from '../project/index.ts';
import { librarySdk } from '../sdk/library.ts';
import { nodeSdk } from '../sdk/node.ts';
import type { Sdk } from '../sdk/sdk.ts';

/** What is known of the SDK of a promise, or else why nothing is. */
export async function sdkFor({ sdk: name }: Floor): Promise<Sdk | { unchecked: string }> {
  const changelog = bundledChangelog(name);
  if (!changelog) return { unchecked: `it has no changelog; run \`sdkcheck changelog ${name}\`` };
  return name === 'node' ? nodeSdk(changelog) : librarySdk(name, changelog);
}

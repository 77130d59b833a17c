import { bundledChangelog, type Changelog } from '../sdk/changelog.ts';
import { browsersSdk } from '../sdk/browsers/index.ts';
import type { Floor } from '../project/index.ts';
import { nodeSdk } from '../sdk/node/index.ts';
import { layered, projectChangelogs, readChangelog } from '../typings/changelog-files.ts';
import type { KnownSdk, SdkSetting } from '../typings/index.ts';

const RUNTIMES = new Map([
  ['node', nodeSdk],
  ['browsers', browsersSdk],
]);

/** What is known of the SDK of a promise, or else why nothing is. */
export async function sdkFor(floor: Floor, setting: SdkSetting): Promise<KnownSdk> {
  const runtimeSdk = RUNTIMES.get(floor.sdk);
  if (!runtimeSdk) return (await import('../typings/index.ts')).libraryFor(floor, setting);
  if (floor.unchecked !== undefined) return { unchecked: floor.unchecked };
  const { pkg, disk } = setting;
  const bundled = bundledChangelog(floor.sdk) as Changelog;
  const configured = pkg.config.sdks.find(({ name }) => name === floor.sdk)?.changelog;
  const own = [
    ...(configured ? [await readChangelog(configured, disk)] : []),
    ...(await projectChangelogs(floor.sdk, pkg.directory, disk)),
  ];
  return { sdk: runtimeSdk(own.length > 0 ? layered([...own, bundled.data]) : bundled), note: floor.note };
}

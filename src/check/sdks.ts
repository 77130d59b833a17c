import { bundledChangelog, type Changelog } from '../sdk/changelog.ts';
import type { Floor } from '../project/index.ts';
import { nodeSdk } from '../sdk/node/index.ts';
import { layered, projectChangelogs, readChangelog } from '../typings/changelog-files.ts';
import type { KnownSdk, SdkSetting } from '../typings/index.ts';

/** What is known of the SDK of a promise, or else why nothing is. */
export async function sdkFor(floor: Floor, setting: SdkSetting): Promise<KnownSdk> {
  if (floor.sdk !== 'node') return (await import('../typings/index.ts')).libraryFor(floor, setting);
  const { pkg, disk } = setting;
  const bundled = bundledChangelog('node') as Changelog;
  const configured = pkg.config.sdks.find(({ name }) => name === 'node')?.changelog;
  const own = [
    ...(configured ? [await readChangelog(configured, disk)] : []),
    ...(await projectChangelogs('node', pkg.directory, disk)),
  ];
  return { sdk: nodeSdk(own.length > 0 ? layered([...own, bundled.data]) : bundled) };
}

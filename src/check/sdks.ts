import { bundledChangelog, type Changelog } from '../sdk/changelog.ts';
import { browsersSdk } from '../sdk/browsers/index.ts';
import type { Floor } from '../project/index.ts';
import { embeddedNodeSdk, embedsNode } from '../sdk/library/embedded-node.ts';
import { titleOf } from '../sdk/library/index.ts';
import { nodeSdk } from '../sdk/node/index.ts';
import { layered, projectChangelogs, readChangelog } from '../typings/changelog-files.ts';
import type { KnownSdk, SdkSetting } from '../typings/index.ts';

const RUNTIMES = new Map([
  ['node', nodeSdk],
  ['browsers', browsersSdk],
]);

/** Loaders of the SDKs that a promise is about. A host such as VS Code has two: its own API, and the Node.js in it. */
export function sdksFor(floor: Floor, setting: SdkSetting): (() => Promise<KnownSdk>)[] {
  const { pkg, code } = setting;
  const isWebOnly = floor.sdk === 'vscode' && !pkg.manifest?.value.main && Boolean(pkg.manifest?.value.browser);
  const runsNode = floor.kind === 'engine' && embedsNode(floor.sdk) && code.layout.target.name === 'node' && !isWebOnly;
  if (!runsNode) return [() => sdkFor(floor, setting)];
  const own = async (): Promise<KnownSdk> => {
    const { unchecked, ...known } = await sdkFor(floor, setting);
    const note = `Only the use of Node.js is checked against ${titleOf(floor.sdk)}: ${unchecked}.`;
    return unchecked === undefined ? known : { ...known, note };
  };
  const embedded = async (): Promise<KnownSdk> => {
    const { sdk } = await sdkFor({ ...floor, sdk: 'node' }, setting);
    return { sdk: sdk && embeddedNodeSdk(floor.sdk, sdk) };
  };
  return [own, embedded];
}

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

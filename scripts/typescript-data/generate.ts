// Usage: npm run data:typescript. Downloads releases of TypeScript, and runs them.
import { fileURLToPath } from 'node:url';
import { writeChangelog } from '../../src/derive/changelog-file.ts';
import { CHANGELOG_NAME } from '../../src/sdk/typescript/keys.ts';
import { libFeatures, nodeTypesFeatures, probedFeatures } from './features.ts';
import { packageSurface } from './lib-surface.ts';
import { declaredIn, isSame, observe, type Observation } from './observe.ts';
import { fetchRelease, minorOf, NODE_TYPES, publishedReleases, unpacked } from './releases.ts';

const releases = await publishedReleases();
const observed = new Map<string, Observation>();

async function observation(version: string): Promise<Observation> {
  if (!observed.has(version)) {
    console.error(`Observing TypeScript ${version}`);
    observed.set(version, observe(await fetchRelease(version)));
  }
  return observed.get(version) as Observation;
}

// The patches inside a minor are looked at only if its first and its last differ.
for (const minor of new Set(releases.map(minorOf))) {
  const patches = releases.filter((version) => minorOf(version) === minor);
  if (isSame(await observation(patches[0] as string), await observation(patches.at(-1) as string))) continue;
  for (const version of patches) await observation(version);
}

const history = releases.flatMap((version) => {
  const seen = observed.get(version);
  return seen ? [[version, seen] as const] : [];
});
const libs = libFeatures(history);
const nodeTypes = packageSurface(await unpacked('@types/node', NODE_TYPES, `types-node-${NODE_TYPES}`), [
  'compatibility',
]);
const features = [...probedFeatures(history), ...libs, ...nodeTypesFeatures(declaredIn(nodeTypes), libs)];
const file = fileURLToPath(new URL(`../../../api-changelog/${CHANGELOG_NAME}.json`, import.meta.url));
const sorted = Object.fromEntries(features.sort(([a], [b]) => (a < b ? -1 : 1)));
await writeChangelog(file, { version: 1, sdk: 'typescript', releases, features: sorted });
console.log(`Wrote ${features.length} features of ${releases.length} releases, ${history.length} of them observed.`);

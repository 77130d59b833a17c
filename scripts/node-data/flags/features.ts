import type { FeatureData } from '../../../src/sdk/changelog-schema.ts';
import { makeVersion, parseVersion, ReleaseSet, versionParts } from '../../../src/versions/index.ts';
import { storedDocs } from '../docs/claims.ts';
import type { Mask } from '../graph.ts';
import { storedObservations } from '../observations.ts';
import { knownReleases, since, Timeline } from '../timeline.ts';
import { FLAGS_FILE } from './list.ts';

/** The parser knows them only to say that they are gone. */
const REFUSED = new Set(['--debug', '--debug-brk']);

/**
 * The command-line flags that some releases lack, and those that take a value, which a reader of a command line must
 * skip. `NODE_OPTIONS=--flag` is listed where a release takes the flag on its command line alone.
 */
export function flagFeatures(): Record<string, FeatureData> {
  const { releases, facts } = storedObservations(FLAGS_FILE);
  const timeline = new Timeline(releases, knownReleases());
  const all = (1n << BigInt(releases.length)) - 1n;
  const maskOf = (fact: string): Mask =>
    (facts[fact]?.split(' ') ?? []).reduce((mask, flip) => mask ^ (all & (-1n << BigInt(releases.indexOf(flip)))), 0n);
  const namesOf = (kind: string): string[] =>
    Object.keys(facts).flatMap((fact) => (fact.startsWith(`${kind} `) ? fact.slice(kind.length + 1) : []));

  // A flag that came among minors which were not run, with no documented date, is taken to be in all of them.
  const earliest = releases.map((release) => {
    const [major, minor] = versionParts(parseVersion(release) ?? 0);
    return ReleaseSet.between(makeVersion(major, minor + 1));
  });

  // Any switch may be negated, but only one that is on by default is worth it.
  const negations = namesOf('negatable')
    .filter((name) => name.startsWith('--experimental-') && !name.includes('wasm'))
    .map((name) => `--no-${name.slice(2)}`);
  const features: Record<string, FeatureData> = {};
  for (const name of new Set([...namesOf('flag'), ...namesOf('listed'), ...negations])) {
    if (REFUSED.has(name)) continue;
    const positive = name.replace(/^--no-/, '--');
    const negated = positive === name ? 0n : maskOf(`negatable ${positive}`);
    const taken = maskOf(`flag ${name}`) | negated;
    const inEnvironment = maskOf(`env ${name}`) | (negated & maskOf(`env ${positive}`));
    const documented = since(storedDocs()[`cli:${name}`]?.added ?? '');
    const range = (mask: Mask): string | undefined =>
      mask === all ? undefined : timeline.range(timeline.releases(mask, [documented ?? ReleaseSet.none, ...earliest]));
    const takesValue = maskOf(`value ${name}`) !== 0n || undefined;
    if (taken !== all || takesValue)
      features[name] = { kind: 'flag', available: range(taken), takesValue, evidence: ['probed'] };
    if (inEnvironment && inEnvironment !== taken)
      features[`NODE_OPTIONS=${name}`] = { kind: 'flag', available: range(inEnvironment), evidence: ['probed'] };
  }
  return features;
}

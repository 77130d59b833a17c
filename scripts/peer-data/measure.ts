import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { FeatureKind } from '../../src/sdk/changelog-schema.ts';
import { binaryFor } from '../node-data/binaries.ts';
import { repositoryPath } from '../node-data/repository.ts';
import { install, projectOf } from './install.ts';
import type { Peer } from './peers.ts';

/** What a release has at run time, by API path. A `field` is assigned somewhere in its class, but was not seen. */
export type Measurement = Record<string, FeatureKind | 'field'>;

/** New enough for every peer. The flag gives webpack 4 its MD4. */
const NODE = { version: '24.11.1', flags: ['--openssl-legacy-provider', '--no-warnings'] };
const HARNESS = repositoryPath('scripts/peer-data/reflect.cjs');

/**
 * Measures enough of the ascending `versions` to know them all: between two that agree, the rest are taken to agree.
 * `seeds` are measured in any case.
 */
export function measureAll(peer: Peer, versions: readonly string[], seeds: readonly string[]): Measurement[] {
  const texts = new Map<number, string>();
  for (let wanted = seeds.map((seed) => versions.indexOf(seed)); wanted.length > 0;) {
    install(
      peer.name,
      wanted.map((i) => versions[i] as string),
      peer.companions,
    );
    for (const i of wanted) texts.set(i, measure(peer, versions[i] as string));
    const known = [...texts.keys()].sort((a, b) => a - b);
    wanted = known.flatMap((low, n) => {
      const high = known[n + 1] ?? low;
      if (texts.get(low) === texts.get(high)) return [];
      // Thirds, as each round costs an installation.
      const thirds = [1, 2].map((part) => Math.round(low + ((high - low) * part) / 3));
      return [...new Set(thirds)].filter((i) => !texts.has(i));
    });
  }
  let last: Measurement = {};
  return versions.map((_, i) => (last = texts.has(i) ? (JSON.parse(texts.get(i) as string) as Measurement) : last));
}

/** The JSON text of the measurement, which is kept beside the release until its probe changes. */
export function measure({ name }: Peer, version: string): string {
  const probe = repositoryPath(`scripts/peer-data/probes/${name.replace(/^@(.+)\//, '$1__')}.cjs`);
  const code = [HARNESS, probe].map((file) => readFileSync(file, 'utf8').replace(/[\s,]/g, ''));
  const digest = createHash('sha256').update(code.join()).digest('hex').slice(0, 12);
  const output = join(projectOf(name, version), `measured-${digest}.json`);
  if (!existsSync(output)) {
    console.error(`Measuring ${name} ${version}`);
    const options = { cwd: projectOf(name, version), stdio: 'pipe', timeout: 600_000 } as const;
    execFileSync(binaryFor(NODE.version), [...NODE.flags, HARNESS, probe, output], options);
  }
  return readFileSync(output, 'utf8');
}

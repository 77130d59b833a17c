import { z } from 'zod';
import { changelogSchema, type FeatureData } from '../../src/sdk/changelog-schema.ts';
import { probedFeatures } from './entries/index.ts';
import { flagFeatures } from './flags/features.ts';
import { surfaceFeatures } from './surface.ts';
import { knownReleases } from './timeline.ts';

type Features = Record<string, FeatureData>;

/** The text of api-changelog/node.json: one feature a line, sorted, so that a change reads well as a diff. */
export function nodeChangelogText(): string {
  const features = mergeFeatures({ ...surfaceFeatures(), ...flagFeatures() }, probedFeatures());
  // Parsing also puts the fields of each entry in the schema's order.
  const { features: checked, ...head } = changelogSchema.parse({
    $schema: '../schemas/changelog.schema.json',
    version: 1,
    sdk: 'node',
    releases: knownReleases(),
    features,
  });
  const line = ([key, value]: [string, unknown]): string => `${JSON.stringify(key)}:${JSON.stringify(value)}`;
  const entries = Object.entries(checked).sort(([a], [b]) => (a < b ? -1 : 1));
  return `{\n${Object.entries(head).map(line).join(',\n')},\n"features":{\n${entries.map(line).join(',\n')}\n}\n}\n`;
}

/** The text of schemas/changelog.schema.json. */
export function jsonSchemaText(): string {
  return `${JSON.stringify(z.toJSONSchema(changelogSchema), null, 2)}\n`;
}

/** Lays `entries` over `surface`, field by field. Throws on an entry that has no kind or points at nothing. */
export function mergeFeatures(surface: Features, entries: Record<string, Partial<FeatureData>>): Features {
  const merged = { ...surface };
  const faults: string[] = [];
  for (const [id, entry] of Object.entries(entries)) {
    const kind = entry.kind ?? surface[id]?.kind;
    if (kind) merged[id] = { ...surface[id], ...entry, kind };
    else faults.push(`${id} is no known API, and has no kind`);
  }
  for (const [id, feature] of Object.entries(merged)) {
    for (const target of [
      feature.alias,
      feature.extends,
      feature.type,
      feature.awaited,
      feature.stub,
      ...((feature.when ?? feature.result)?.on ?? []),
    ]) {
      if (target !== undefined && !Object.hasOwn(merged, target))
        faults.push(`${id} names ${target}, which is no feature`);
    }
  }
  if (faults.length > 0) throw new Error(`The entries do not fit together:\n${faults.join('\n')}`);
  return merged;
}

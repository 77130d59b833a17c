import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { FeatureData } from '../sdk/changelog-schema.ts';
import { InputError } from '../text/input-error.ts';

/** One feature a line, so that a diff reads as release notes. A failed write leaves the old file as it was. */
export async function writeChangelog(
  file: string,
  sdk: string,
  releases: readonly string[],
  features: readonly [id: string, feature: FeatureData][],
): Promise<void> {
  const text = [
    '{',
    '  "version": 1,',
    `  "sdk": ${JSON.stringify(sdk)},`,
    `  "releases": ${JSON.stringify(releases)},`,
    '  "features": {',
    features.map(([id, feature]) => `    ${JSON.stringify(id)}: ${JSON.stringify(feature)}`).join(',\n'),
    '  }',
    '}\n',
  ].join('\n');
  const draft = `${file}.${process.pid}.tmp`;
  try {
    await mkdir(dirname(file), { recursive: true });
    await writeFile(draft, text);
    await rename(draft, file);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    throw new InputError({ file, message: `cannot write the changelog: ${(error as Error).message}` });
  }
}

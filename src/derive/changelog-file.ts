import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { ChangelogData } from '../sdk/changelog-schema.ts';
import { InputError } from '../text/input-error.ts';

/** One feature a line, so that a diff reads as release notes. A failed write leaves the old file as it was. */
export async function writeChangelog(file: string, changelog: ChangelogData): Promise<void> {
  const { features, hands, ...head } = changelog;
  const block = (lines: string[]): string => lines.map((line) => `    ${line}`).join(',\n');
  const entries = Object.entries(features).map(([id, it]) => `${JSON.stringify(id)}: ${JSON.stringify(it)}`);
  const text = [
    '{',
    ...Object.entries(head).map(([key, value]) => `  "${key}": ${JSON.stringify(value)},`),
    ...(hands ? ['  "hands": [', block(hands.map((it) => JSON.stringify(it))), '  ],'] : []),
    '  "features": {',
    block(entries),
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

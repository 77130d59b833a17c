import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';

export function contentHash(content: string): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 32);
}

/** Identifies this build of sdkcheck, its code and its data, by content. The same from dist/src and dist/bundle. */
export function buildHash(): string {
  return readFileSync(new URL('../../bundle/build-id.json', import.meta.url), 'utf8');
}

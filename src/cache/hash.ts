import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The folders of sdkcheck whose files decide a result: its code and its data. The same from dist/src and dist/bundle. */
const OWN_FOLDERS = ['../../bundle/js', '../../../api-changelog'];

export function contentHash(content: string): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 32);
}

/** Identifies this build of sdkcheck by content, since a version number stays the same while the code is worked on. */
export function buildHash(): string {
  const hash = createHash('sha256').update(readFileSync(new URL('../../../package.json', import.meta.url)));
  for (const folder of OWN_FOLDERS.map((path) => fileURLToPath(new URL(path, import.meta.url)))) {
    const names = readdirSync(folder).filter((name) => /\.js(?:on)?$/.test(name));
    for (const name of names.sort()) hash.update(name).update(readFileSync(join(folder, name)));
  }
  return hash.digest('hex');
}

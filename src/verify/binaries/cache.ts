import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { cacheFolder } from '../../project/cache-folder.ts';
import { InputError } from '../../text/input-error.ts';

/** Where a downloaded release is kept, such as `node-linux-x64@18.0.0`. */
export function cachedFolder(spec: string): string {
  return join(cacheFolder(), 'verify', spec);
}

/** Has `fill` write a release into a folder, which then appears in the cache whole or not at all. */
export async function addToCache(spec: string, fill: (folder: string) => Promise<void>): Promise<void> {
  const target = cachedFolder(spec);
  const root = join(target, '..');
  let partial: string | undefined;
  try {
    mkdirSync(root, { recursive: true });
    partial = mkdtempSync(join(root, '.partial-'));
    await fill(partial);
    // Another run may have been quicker.
    if (!existsSync(target)) renameSync(partial, target);
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new InputError({ message: `Cannot write to ${root} (SDKCHECK_CACHE moves it): ${error.message}` });
  } finally {
    if (partial) rmSync(partial, { recursive: true, force: true, maxRetries: 3 });
  }
}

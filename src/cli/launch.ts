// What bin/sdkcheck.js starts.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { DiskStore } from '../cache/index.ts';
import { cacheFolder } from '../project/cache-folder.ts';
import { builtCodePath, compileScript, ENGINE } from './compiled-script.ts';

type Main = (argv: readonly string[]) => Promise<number>;

/** Room for a few builds and releases of V8. An entry is too large to share a folder with results. */
const CODE_CACHE_LIMIT = 16 * 2 ** 20;

/** Runs a command line, and gives the exit status. */
export async function launch(argv: readonly string[]): Promise<number> {
  const importModule = (url: string): Promise<unknown> => import(url);
  // A bare word may name a command, and the script has only the default one.
  if (/^[a-z]+$/i.test(argv[0] ?? '')) {
    const { main } = (await importModule(new URL('./cli.js', import.meta.url).href)) as { main: Main };
    return main(argv);
  }

  const url = new URL('./check.cjs', import.meta.url);
  const path = fileURLToPath(url);
  // The build's code fits only the release of V8 that made it, under the same flags. Any other keeps its own on disk.
  const store = argv.includes('--no-cache')
    ? undefined
    : new DiskStore(join(cacheFolder(), 'code'), CODE_CACHE_LIMIT, 1);
  const kept = store?.get(ENGINE);
  const built = kept === undefined && existsSync(builtCodePath(path)) ? readFileSync(builtCodePath(path)) : undefined;
  const script = compileScript(path, kept === undefined ? built : Buffer.from(kept, 'base64'));
  const module = { exports: {} as { main: Main } };
  (script.runInThisContext() as (...scope: unknown[]) => void)(module, createRequire(url), url.href, importModule);
  const status = await module.exports.main(argv);
  // Once all output is written, ending at once spares taking the heap apart.
  process.once('beforeExit', () => process.exit());
  // After the run, so that it has the functions that were compiled on their first call.
  const hasChecked = !argv.some((word) => /^(?:-[hv]|--help|--version)$/.test(word));
  if (hasChecked && script.cachedDataRejected !== false)
    store?.set(ENGINE, script.createCachedData().toString('base64'));
  return status;
}

// What bin/sdkcheck.js starts. Loading code is much of the time of a small check, so a plain check runs from one script,
// with V8's compiled code for it kept in the disk cache. Node.js 20 has no such cache of its own.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';
import { DiskStore } from '../cache/index.ts';
import { cacheFolder } from '../project/cache-folder.ts';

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
  const store = argv.includes('--no-cache')
    ? undefined
    : new DiskStore(join(cacheFolder(), 'code'), CODE_CACHE_LIMIT, 1);
  const key = `code ${process.versions.v8} ${process.arch}`;
  const known = store?.get(key);
  const source = `(function (module, require, moduleUrl, importModule) {${readFileSync(url, 'utf8')}\n})`;
  const script = new Script(source, {
    filename: fileURLToPath(url),
    cachedData: known === undefined ? undefined : Buffer.from(known, 'base64'),
  });
  const module = { exports: {} as { main: Main } };
  (script.runInThisContext() as (...scope: unknown[]) => void)(module, createRequire(url), url.href, importModule);
  const status = await module.exports.main(argv);
  // After the run, so that it has the functions that were compiled on their first call.
  const hasChecked = !argv.some((word) => /^(?:-[hv]|--help|--version)$/.test(word));
  if (hasChecked && (known === undefined || script.cachedDataRejected))
    store?.set(key, script.createCachedData().toString('base64'));
  return status;
}

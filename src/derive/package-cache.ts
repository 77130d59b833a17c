import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import maxSatisfying from 'semver/ranges/max-satisfying.js';
import validRange from 'semver/ranges/valid.js';
import { extract } from 'tar';
import { isPackageName, typingsPackage } from '../project/package-names.ts';
import { cacheFolder } from '../project/cache-folder.ts';
import { InputError } from '../text/input-error.ts';
import { pack, publishedVersions } from './npm.ts';
import { readManifest, typingsFiles } from './package-folder.ts';

/** Few enough for a Windows command line, and for progress to show. */
const BATCH = 12;
const KEPT = /\.(?:[cm]?js|d\.[cm]?ts|json)$/;
const IMPORTED = /\b(?:from|import|require)\s*\(?\s*['"]((?:@[\w.-]+\/)?\w[\w.-]*)/g;

/** Published releases, unpacked outside the project. A folder appears whole or not at all. */
export class PackageCache {
  readonly #root = cacheFolder();
  readonly #versions = new Map<string, string[]>();
  readonly #cwd: string;
  readonly #report: (message: string) => void;

  constructor(cwd: string, report: (message: string) => void) {
    this.#cwd = cwd;
    this.#report = report;
  }

  async versions(name: string): Promise<string[]> {
    const versions = this.#versions.get(name) ?? (await publishedVersions(name, this.#cwd));
    this.#versions.set(name, versions);
    return versions;
  }

  folder(name: string, version: string): string {
    return join(this.#root, `${name.replace('/', '+')}@${version}`);
  }

  async download(name: string, versions: readonly string[]): Promise<void> {
    const missing = [...new Set(versions)].filter((version) => !existsSync(this.folder(name, version)));
    for (let done = 0; done < missing.length; done += BATCH) {
      const batch = missing.slice(done, done + BATCH);
      this.#report(`Downloading ${name} ${batch.join(', ')} (${done + batch.length}/${missing.length})`);
      await this.#unpack(name, batch);
    }
  }

  /** Links in the dependencies that the typings in `folder` import: an API may be declared in any of them. */
  async linkDependencies(folder: string, seen: Set<string> = new Set()): Promise<void> {
    if (seen.has(folder)) return;
    seen.add(folder);
    for (const [name, range] of importedDependencies(folder)) {
      const link = join(folder, 'node_modules', name);
      if (existsSync(link)) continue;
      const version = maxSatisfying(await this.versions(name), range);
      if (!version) continue;
      await this.download(name, [version]);
      await this.linkDependencies(this.folder(name, version), seen);
      mkdirSync(dirname(link), { recursive: true });
      rmSync(link, { force: true });
      symlinkSync(this.folder(name, version), link, 'junction');
    }
  }

  async #unpack(name: string, versions: string[]): Promise<void> {
    let scratch: string | undefined;
    try {
      mkdirSync(this.#root, { recursive: true });
      scratch = mkdtempSync(join(this.#root, '.download-'));
      const tarballs = await pack(name, versions, scratch, this.#cwd);
      for (const [i, version] of versions.entries()) {
        const unpacked = join(scratch, version);
        mkdirSync(unpacked);
        await extract({
          file: tarballs[i] as string,
          cwd: unpacked,
          strip: 1,
          filter: (path, entry) => KEPT.test(path) && 'type' in entry && entry.type === 'File',
        });
        // Another run may have been quicker.
        if (!existsSync(this.folder(name, version))) renameSync(unpacked, this.folder(name, version));
      }
    } catch (error) {
      if (error instanceof InputError) throw error;
      const message = `cannot unpack ${name} here (set SDKCHECK_CACHE to move the cache): ${(error as Error).message}`;
      throw new InputError({ file: this.#root, message });
    } finally {
      if (scratch) rmSync(scratch, { recursive: true, force: true });
    }
  }
}

/** Only those from the registry: to get a git dependency, npm would run its scripts. */
function importedDependencies(folder: string): [name: string, range: string][] {
  const imported = new Set<string>();
  for (const file of typingsFiles(folder)) {
    for (const [, name = ''] of readFileSync(join(folder, file), 'utf8').matchAll(IMPORTED)) {
      imported.add(name).add(typingsPackage(name));
    }
  }
  return Object.entries(readManifest(folder).dependencies ?? {}).filter(
    ([name, range]) => imported.has(name) && isPackageName(name) && validRange(range) !== null,
  );
}

import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { extract } from 'tar';
import { pack, publishedVersions } from '../../src/derive/npm.ts';
import { makeVersion, parseVersion } from '../../src/versions/index.ts';

/** The last release before 4.0, so that what 4.0 added has a date. */
const OLDEST = makeVersion(3, 9, 10);

/** From this major on, the compiler is a native program in a package for each platform. */
const FIRST_NATIVE = 7;

/** A release of `@types/node` for compilers before and after 5.2, which declares `Symbol.dispose` and the like for them. */
export const NODE_TYPES = '20.17.6';

export const CACHE_FOLDER: string =
  process.env['SDKCHECK_TYPESCRIPT_CACHE'] ??
  join(process.env['XDG_CACHE_HOME'] ?? join(homedir(), '.cache'), 'sdkcheck', 'compilers');

/** A release of TypeScript on disk. */
export interface Release {
  version: string;
  /** The folder of its `lib.*.d.ts` files. */
  libFolder: string;
  /** Runs its `tsc`, and gives what that printed. */
  tsc(args: readonly string[], cwd: string): string;
}

/** The stable releases, ascending. Asks the registry. */
export async function publishedReleases(): Promise<string[]> {
  const order = (version: string): number => parseVersion(version) ?? 0;
  const versions = await publishedVersions('typescript', process.cwd());
  return versions.filter((version) => order(version) >= OLDEST).sort((a, b) => order(a) - order(b));
}

export function minorOf(version: string): string {
  return version.slice(0, version.lastIndexOf('.'));
}

export async function fetchRelease(version: string): Promise<Release> {
  const isNative = parseInt(version) >= FIRST_NATIVE;
  const name = isNative ? `@typescript/typescript-${process.platform}-${process.arch}` : 'typescript';
  const folder = await unpacked(name, version, `typescript-${version}`);
  const [command, ...script] = isNative ? [join(folder, 'lib/tsc')] : [process.execPath, join(folder, 'lib/tsc.js')];
  return {
    version,
    libFolder: join(folder, 'lib'),
    tsc(args, cwd) {
      const { stdout, stderr, error } = spawnSync(command as string, [...script, ...args], {
        cwd,
        encoding: 'utf8',
        maxBuffer: 2 ** 28,
      });
      if (error || stderr) throw new Error(`tsc ${version} failed: ${error?.message ?? stderr}`);
      return stdout;
    },
  };
}

/** The folder of a published package, downloaded on first use. It appears whole or not at all. */
export async function unpacked(name: string, version: string, folderName: string): Promise<string> {
  const folder = join(CACHE_FOLDER, folderName);
  if (existsSync(folder)) return folder;
  mkdirSync(CACHE_FOLDER, { recursive: true });
  const scratch = mkdtempSync(join(CACHE_FOLDER, '.download-'));
  try {
    const [file] = await pack(name, [version], scratch, process.cwd());
    mkdirSync(join(scratch, 'package'));
    await extract({ file: file as string, cwd: join(scratch, 'package'), strip: 1 });
    renameSync(join(scratch, 'package'), folder);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  return folder;
}

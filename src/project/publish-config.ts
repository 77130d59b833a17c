import { ancestorsOf, normalizePath, parentOf } from '../text/paths.ts';
import type { Disk } from './disk.ts';
import { isObject, valueAt } from './json-file.ts';
import type { JsonFile } from './model.ts';

/** The fields that `publishConfig` replaces when pnpm packs. Yarn replaces fewer, and npm none. */
const REPLACED =
  `bin type imports main module typings types exports browser esnext es2015 unpkg umd:main typesVersions`.split(' ');

/** The manifest as it is published. The position of a field that `publishConfig` replaces is that of its replacement. */
export function publishedManifest(manifest: JsonFile, disk: Disk): JsonFile {
  const { publishConfig } = manifest.value;
  if (!isObject(publishConfig)) return manifest;
  const replaced = [...REPLACED, ...(mayUsePnpm(manifest, disk) ? ['engines'] : [])].filter(
    (field) => field in publishConfig,
  );
  if (replaced.length === 0) return manifest;
  const writtenKey = <Step extends string | number>(key: readonly Step[]): (Step | string)[] =>
    replaced.includes(String(key[0])) ? ['publishConfig', ...key] : [...key];
  return {
    ...manifest,
    value: { ...manifest.value, ...Object.fromEntries(replaced.map((field) => [field, publishConfig[field]])) },
    spanOf: (key, part) => manifest.spanOf(writtenKey(key), part),
    writtenKey,
  };
}

/** The folder that is packed in place of the package's own, by `publishConfig.directory`. */
export function publishedDirectory(manifest: JsonFile): string | undefined {
  const named = valueAt(manifest.value, ['publishConfig', 'directory']);
  const own = parentOf(manifest.path);
  const directory = typeof named === 'string' ? normalizePath(named, own) : own;
  return directory === own ? undefined : directory;
}

/** Only pnpm replaces `engines`. */
function mayUsePnpm({ path, value: { packageManager } }: JsonFile, disk: Disk): boolean {
  if (typeof packageManager === 'string') return packageManager.startsWith('pnpm');
  const locks = ['pnpm-lock.yaml', 'yarn.lock', 'package-lock.json'];
  const nearest = ancestorsOf(parentOf(path))
    .flatMap((folder) => locks.map((name) => `${folder}/${name}`))
    .find(disk.isFile);
  return nearest?.endsWith('pnpm-lock.yaml') ?? true;
}

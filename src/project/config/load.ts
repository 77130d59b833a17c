// Finds, validates and resolves sdkcheck's own configuration. It never loads a configured rule.
import { createRequire } from 'node:module';
import { InputError } from '../../text/input-error.ts';
import { normalizePath, parentOf, relativePath, resolvePath } from '../../text/paths.ts';
import type { Disk } from '../disk.ts';
import { listMatcher, pathMatcher } from '../globs.ts';
import { faultAt, readJsonFile } from '../json-file.ts';
import type { Config, ConfiguredSdk, JsonFile } from '../model.ts';
import type { WrittenConfig } from './schema.ts';

/** Valid configuration, and where it stands. One source may serve every package of a workspace. */
export interface ConfigSource {
  file: JsonFile;
  key: string[];
  written: WrittenConfig;
}

export async function readConfig(
  directory: string,
  manifest: JsonFile | undefined,
  disk: Disk,
  codes: readonly string[],
): Promise<ConfigSource | undefined> {
  const separate = readJsonFile(resolvePath(directory, 'sdkcheck.config.json'), disk);
  const embedded = manifest?.value.sdkcheck === undefined ? undefined : manifest;
  if (separate && embedded) {
    const message = 'The configuration is both here and in sdkcheck.config.json. Keep one of them.';
    throw new InputError(faultAt(embedded, ['sdkcheck'], message, 'key'));
  }
  const file = separate ?? embedded;
  if (!file) return undefined;
  const key = separate ? [] : ['sdkcheck'];
  const { validateConfig } = await import('./validate.ts');
  return { file, key, written: validateConfig(file, key, codes) };
}

/** The configuration of the package in `directory`. */
export async function resolveConfig(source: ConfigSource | undefined, directory: string, disk: Disk): Promise<Config> {
  const written = source?.written ?? {};
  const base = source ? parentOf(source.file.path) : directory;
  const ignored = await listMatcher(written.ignore ?? []);
  const floors = await Promise.all(
    Object.entries(written.floors ?? {}).map(async ([glob, ranges]) => ({
      matches: await pathMatcher(glob),
      ranges: new Map(Object.entries(ranges)),
    })),
  );
  return {
    file: source?.file.path,
    severity: written.severity ?? {},
    polyfills: written.polyfills ?? [],
    ignores: (path) => ignored(relativePath(base, path)),
    floorFor: (path, sdk) =>
      floors.findLast(({ matches, ranges }) => ranges.has(sdk) && matches(relativePath(base, path)))?.ranges.get(sdk),
    floorNames: (path) =>
      floors.flatMap(({ matches, ranges }) => (matches(relativePath(base, path)) ? [...ranges.keys()] : [])),
    guards: Object.fromEntries(Object.entries(written.guards ?? {}).map(([name, guard]) => [name, readGuard(guard)])),
    rules: source ? (written.rules ?? []).map((rule, index) => resolveRule(rule, index, source, disk)) : [],
    settings: written.settings ?? {},
    ownDeclarations: written.ownDeclarations ?? false,
    dependencies: written.dependencies ?? false,
    sdks: (written.sdks ?? []).map((sdk) => resolveSdk(sdk, base, directory)),
    browsers: source && written.browsers ? { file: source.file, key: [...source.key, 'browsers'] } : undefined,
  };
}

function readGuard(guard: string | { sdk: string; argument: number }): Config['guards'][string] {
  if (typeof guard !== 'string') return guard;
  const space = guard.indexOf(' ');
  return { sdk: guard.slice(0, space), range: guard.slice(space).trim() };
}

function resolveRule(specifier: string, index: number, { file, key }: ConfigSource, disk: Disk): string {
  const path = normalizePath(specifier, parentOf(file.path));
  if (disk.isFile(path)) return path;
  try {
    return normalizePath(createRequire(file.path).resolve(specifier));
  } catch {
    const message = `Cannot find the rule module "${specifier}". Give its path, or the name of an installed package.`;
    throw new InputError(faultAt(file, [...key, 'rules', index], message));
  }
}

function resolveSdk(sdk: NonNullable<WrittenConfig['sdks']>[number], base: string, directory: string): ConfiguredSdk {
  const { name, floor, typings, changelog } = sdk;
  return {
    name,
    floor: {
      file: normalizePath(floor.file, directory),
      key: typeof floor.key === 'string' ? floor.key.split('.') : floor.key,
    },
    typings: typings && /^[./]|\.[cm]?ts$/.test(typings) ? normalizePath(typings, base) : typings,
    changelog: changelog && normalizePath(changelog, base),
  };
}

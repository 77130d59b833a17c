import { createHash } from 'node:crypto';
import { TYPINGS } from '../modules/declaration-entries.ts';
import { typingsPackage } from '../project/package-names.ts';
import { parseSdkSince } from '../sdk/since.ts';
import { installedPackage, type Disk } from '../project/index.ts';
import { InputError } from '../text/input-error.ts';
import { parentOf } from '../text/paths.ts';
import { parseVersion, ReleaseSet, type Version } from '../versions/index.ts';
import type { SinceReader } from './availability.ts';

/** The declaration files of an SDK, and what a look at their text tells. */
export interface InstalledTypings {
  /** The specifier of its main module. */
  module: string;
  directory: string;
  /** The one file that the configuration names. */
  file?: string;
  /** They come from an `@types` package, whose releases are not the SDK's. */
  isApart: boolean;
  version: Version | undefined;
  since: SinceReader;
  /** The versions that `@since` tags name. */
  versions: ReadonlySet<Version>;
  /** By name, the releases that have every tagged declaration of that name. */
  dated: ReadonlyMap<string, ReleaseSet>;
  /** The names of the declarations that are tagged `@deprecated` or `@experimental`. */
  withStatus: ReadonlySet<string>;
  /** How many documentation comments there are, and how many `@since` tags that name a version. */
  counts: { comments: number; tags: number };
  /** Changes when a tag could read differently. */
  digest: string;
}

/** Finds the typings of `sdk`, or those that the configuration gives it: a package's name or a file's path. */
export function findTypings(
  sdk: string,
  configured: string | undefined,
  from: string,
  disk: Disk,
): InstalledTypings | undefined {
  if (configured !== undefined && /^(\/|\w:)/.test(configured)) {
    if (!disk.isFile(configured)) {
      const message = `No such file. The configuration says that it holds the typings of ${sdk}.`;
      throw new InputError({ file: configured, message });
    }
    const place = { module: sdk, directory: parentOf(configured), file: configured, isApart: false };
    return { ...place, ...scan([configured], [sdk], undefined, disk) };
  }
  const module = configured?.replace(/^@types\/(.+)__/, '@$1/').replace(/^@types\//, '') ?? sdk;
  const own = installedPackage(module, from, disk);
  for (const found of [own, installedPackage(typingsPackage(module), from, disk)]) {
    if (!found) continue;
    const known = scanned.get(disk) ?? new Map<string, InstalledTypings | undefined>();
    const key = `${sdk} ${found.directory}`;
    if (!known.has(key)) {
      const { directory } = found;
      const files = declarationFiles(directory, disk);
      const versions = [own, found].flatMap((each) => parseVersion(String(each?.manifest.value.version)) ?? []);
      // A package in a workspace often has no version until it is released.
      const version = Math.max(0, ...versions) || undefined;
      const place = { module, directory, isApart: found !== own };
      known.set(key, files.length > 0 ? { ...place, ...scan(files, [sdk, module], version, disk) } : undefined);
      scanned.set(disk, known);
    }
    if (known.get(key)) return known.get(key);
  }
  return undefined;
}

/** The packages of a workspace share their peers. */
const scanned = new WeakMap<Disk, Map<string, InstalledTypings | undefined>>();

function declarationFiles(directory: string, disk: Disk): string[] {
  const { files, directories } = disk.list(directory);
  const inner = directories.filter((name) => name !== 'node_modules' && !name.startsWith('.'));
  return [
    ...files.filter((name) => TYPINGS.test(name)).map((name) => `${directory}/${name}`),
    ...inner.flatMap((name) => declarationFiles(`${directory}/${name}`, disk)),
  ];
}

const SINCE = /@since\b[ \t]*(.*)/g;
const STATUS = /@(?:deprecated|experimental)\b/g;
const DECLARED_NAME =
  /\s*(?:(?:export|declare|function|readonly|static|abstract|public|protected|get|set)\s+)*['"]?([\w$-]+)/y;

function scan(
  files: readonly string[],
  names: readonly string[],
  version: Version | undefined,
  disk: Disk,
): Omit<InstalledTypings, 'module' | 'directory' | 'file' | 'isApart'> {
  const read = new Map<string, ReleaseSet | undefined>();
  const since: SinceReader = (text) => {
    if (!read.has(text)) read.set(text, parseSdkSince(text, names, version));
    return read.get(text);
  };
  const dated = new Map<string, ReleaseSet>();
  const counts = { comments: 0, tags: 0 };
  const hash = createHash('sha256').update(String(version));
  const withStatus = new Set<string>();
  for (const file of files) {
    const text = disk.read(file) ?? '';
    hash.update(text);
    counts.comments += text.match(/\/\*\*/g)?.length ?? 0;
    for (const { index } of text.matchAll(STATUS)) withStatus.add(nameAfterComment(text, index));
    for (const { 1: tag = '', index } of text.matchAll(SINCE)) {
      const releases = since(tag);
      if (!releases) continue;
      counts.tags++;
      const name = nameAfterComment(text, index);
      dated.set(name, releases.intersect(dated.get(name) ?? ReleaseSet.all));
    }
  }
  const versions = new Set([...read.values()].flatMap((set) => set?.intervals.map(({ start }) => start) ?? []));
  return { version, since, versions, dated, withStatus, counts, digest: hash.digest('hex') };
}

/** A guess from the text alone, which only picks the names that are worth a closer look. */
function nameAfterComment(text: string, inside: number): string {
  DECLARED_NAME.lastIndex = text.indexOf('*/', inside) + 2;
  return DECLARED_NAME.exec(text)?.[1] ?? '';
}

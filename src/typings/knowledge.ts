import { bundledChangelog, type Changelog } from '../sdk/changelog.ts';
import type { ChangelogData } from '../sdk/changelog-schema.ts';
import type { Compiler } from '../compiler/compiler.ts';
import { installedPackage, type ConfiguredSdk, type Disk } from '../project/index.ts';
import { formatFault, InputError } from '../text/input-error.ts';
import { relativePath, resolvePath } from '../text/paths.ts';
import { parseVersion, type Version } from '../versions/index.ts';
import { layered, projectChangelogs, readChangelog } from './changelog-files.ts';
import { findTypings, type InstalledTypings } from './installed-typings.ts';
import { releaseGrid, type Interest } from './read-tags.ts';
import { rememberedTags } from './remembered-tags.ts';
import type { Surface } from './surface.ts';

/** All that is known of an SDK that is imported as a package. */
export interface Knowledge {
  /** Nothing when there is neither a changelog nor a tag. */
  changelog?: Changelog;
  typings?: InstalledTypings;
  surface?: Surface;
  /** Why nothing is known of its versions, and what would change that. */
  unchecked?: string;
  /** Tags are all that is known of its versions. */
  isTagsOnly?: boolean;
  /** The oldest release that a changelog lists. Tags have no such start. */
  knownFrom?: Version;
}

export interface Inquiry {
  sdk: string;
  configured: ConfiguredSdk | undefined;
  /** The folder of the package that promises a version of it. */
  directory: string;
  /** Nothing where no code uses the typings, so that they need not be read. */
  interest(typings: InstalledTypings): Interest | undefined;
  compiler: Compiler;
  disk: Disk;
}

/** The key under which the manifest of an SDK gives the path of its own changelog. */
const MANIFEST_KEY = 'apiChangelog';

export async function knowledgeOf(inquiry: Inquiry): Promise<Knowledge> {
  const { sdk, configured, directory, compiler, disk } = inquiry;
  // The tags of `@types/node` are often wrong, and its changelog has what is right in them.
  const typings = sdk === 'node' ? undefined : findTypings(sdk, configured?.typings, directory, disk);
  const own = [
    ...(configured?.changelog ? [await readChangelog(configured.changelog, disk)] : []),
    ...(await projectChangelogs(sdk, directory, disk)),
  ];
  const shipped = await shippedChangelog(typings?.module ?? sdk, directory, disk);
  // It is not the user's to mend, so it does not stop the run.
  if (typeof shipped === 'string' && own.length === 0) return { unchecked: `${shipped}; ${wayOut(sdk)}` };
  const bundled = bundledChangelog(sdk);
  const layers = [...own, ...(typeof shipped === 'object' ? [shipped] : []), ...(bundled ? [bundled.data] : [])];

  const listed = layers.flatMap(({ releases }) => releases.flatMap((text) => parseVersion(text) ?? []));
  const knownFrom = listed.length > 0 ? Math.min(...listed) : undefined;

  const isDated = typings !== undefined && typings.versions.size > 0;
  const unchecked = layers.length > 0 || isDated ? undefined : whyUnchecked(inquiry, typings);
  const isTagsOnly = isDated && layers.length === 0;
  const interest = typings && (isDated || typings.withStatus.size > 0) ? inquiry.interest(typings) : undefined;
  const surface = typings && interest && rememberedTags(typings, interest, compiler, disk);
  if (typings && (surface || isDated)) {
    const releases = isDated ? releaseGrid(typings) : [];
    layers.push({ version: 1, sdk, releases, features: Object.fromEntries(surface?.features ?? []) });
  }
  const changelog = layers.length > (bundled ? 1 : 0) ? layered(layers) : bundled;
  return { changelog, typings, surface, unchecked, isTagsOnly, knownFrom };
}

/** A string says what is wrong with it. */
async function shippedChangelog(name: string, from: string, disk: Disk): Promise<ChangelogData | string | undefined> {
  const installed = installedPackage(name, from, disk);
  const path = installed?.manifest.value[MANIFEST_KEY];
  if (!installed || typeof path !== 'string') return undefined;
  const file = resolvePath(installed.directory, path);
  try {
    return await readChangelog(file, disk);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const fault = formatFault({ ...error.fault, file: relativePath(from, file) });
    return `the changelog that it ships cannot be used (${fault.replace(/\.$/, '')})`;
  }
}

function whyUnchecked({ sdk, configured, directory, disk }: Inquiry, typings: InstalledTypings | undefined): string {
  if (typings) return `it has no changelog, and its typings have no @since tags; ${wayOut(typings.module)}`;
  const name = configured?.typings ?? sdk;
  return installedPackage(name, directory, disk)
    ? `it has no changelog and no typings; ${wayOut(name)}`
    : `it is not installed and has no changelog; install ${name}, or ${wayOut(name)}`;
}

export const wayOut = (name: string): string => `run \`sdkcheck changelog ${name}\``;

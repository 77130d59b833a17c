// Makes an SDK of a peer's installed typings, from their `@since` tags, and finds the uses that only types show.
// The typings that the checked package publishes are the matter of `declarations`.
import { memoized, type Interpreter } from '../analysis/values/interpreter.ts';
import type { PackageCode } from '../analysis/program/package-code.ts';
import type { Source } from '../analysis/program/source.ts';
import type { Compiler } from '../compiler/compiler.ts';
import type { Disk, Floor, Package } from '../project/index.ts';
import { librarySdk } from '../sdk/library/index.ts';
import type { Sdk } from '../sdk/sdk.ts';
import { formatVersion } from '../versions/index.ts';
import type { InstalledTypings } from './installed-typings.ts';
import { knowledgeOf, wayOut, type Knowledge } from './knowledge.ts';
import { declaredIn, type Interest } from './read-tags.ts';
import { defaultExportUses } from './uses/default-exports.ts';
import { suppliedMembers } from './uses/members.ts';
import { overloadUses } from './uses/overloads.ts';
import { publishedTypes, type PublishedType } from './uses/published.ts';
import { statusUses, type StatusUse } from './uses/statuses.ts';
import type { TypedUse } from './uses/typed-use.ts';

export type { PublishedType, StatusUse, TypedUse };

/** What rules can ask about an SDK that is described by typings. */
export interface TypedSdk {
  uses(interpreter: Interpreter, source: Source): TypedUse[];
  statusUses(interpreter: Interpreter, source: Source): StatusUse[];
  publishedTypes(interpreter: Interpreter): PublishedType[];
  /** The text of a feature's `@deprecated` or `@experimental` tag. */
  remark(id: string, tag: string): string | undefined;
}

/** With `unchecked` and an `sdk`, only its deprecated and experimental declarations are known. */
export interface KnownSdk {
  sdk?: Sdk;
  typed?: TypedSdk;
  unchecked?: string;
  /** What a pass does not cover. */
  note?: string;
}

export interface SdkSetting {
  pkg: Package;
  code: PackageCode;
  compiler: Compiler;
  disk: Disk;
}

/** A peer, or the API of a host application, as its changelogs and the tags of its typings describe it. */
export async function libraryFor(floor: Floor, setting: SdkSetting): Promise<KnownSdk> {
  const { sdk: name, kind } = floor;
  if (name.startsWith('@types/')) return { unchecked: 'it has only types, and none of its own releases is known' };
  const { pkg, compiler, disk } = setting;
  // Nobody compiles against an extension or a plugin.
  const isPublished = kind === 'peer' || kind === 'dependency';
  const knowledge = await knowledgeOf({
    sdk: name,
    configured: pkg.config.sdks.find((each) => each.name === name),
    directory: pkg.directory,
    interest: (found) => interestIn(found, setting, isPublished),
    compiler,
    disk,
  });
  const { changelog, typings, surface, unchecked } = knowledge;
  if (!changelog) return { unchecked };
  const module = typings?.module ?? name;
  const usesIn = memoized((interpreter, source: Source) => [
    ...defaultExportUses(interpreter, source),
    ...suppliedMembers(interpreter, source, typings),
    ...(typings && surface ? overloadUses(interpreter, source, surface.overloads, typings.since) : []),
  ]);
  const typed: TypedSdk = {
    uses: usesIn,
    statusUses: (interpreter, source) => (typings && surface ? statusUses(interpreter, source, typings) : []),
    publishedTypes: (interpreter) =>
      isPublished && !unchecked
        ? publishedTypes(interpreter, setting, { module, isApart: typings?.isApart ?? true })
        : [],
    remark: (id, tag) => surface?.remarks.get(`${tag} ${id}`) || undefined,
  };
  const library = librarySdk(name, changelog, typings && { module, declares: declaredIn(typings) });
  const sdk = { ...library, knownFrom: knowledge.knownFrom };
  return { sdk, typed, unchecked, note: coverageNote(sdk, floor, knowledge) };
}

/** With fewer tags than this for each comment, and enough comments to tell, tagging is no habit of the authors. */
const SPARSE = { share: 0.05, comments: 100 };

/** Silence must not look like a pass where little is known. */
function coverageNote(
  { title, knownFrom = 0 }: Sdk,
  { promised, origin }: Floor,
  { typings, isTagsOnly }: Knowledge,
): string | undefined {
  const { comments = 0, tags = 0 } = typings?.counts ?? {};
  if (typings && isTagsOnly && comments >= SPARSE.comments && tags < comments * SPARSE.share)
    return `Only ${tags} of the ${comments} comments in the typings of ${title} have a @since tag. To check the rest, ${wayOut(typings.module)}.`;
  if (origin !== 'manifest' || (promised.first ?? Infinity) >= knownFrom) return undefined;
  return `The changelog of ${title} starts at ${formatVersion(knownFrom)}, so what older releases lack is not reported.`;
}

function interestIn(
  { module, file, versions }: InstalledTypings,
  { pkg, code, disk }: SdkSetting,
  isPublished: boolean,
): Interest | undefined {
  const declared =
    isPublished && versions.size > 0 ? code.layout.declarations.map((path) => disk.read(path) ?? '') : [];
  const texts = [...[...code.sources.values()].map(({ tree }) => tree.text), ...declared];
  const quoted = new RegExp(`(?<=['"\`])${module.replace(/\W/g, '\\$&')}(/[\\w@./-]+)?(?=['"\`])`, 'g');
  const specifiers = [...new Set(texts.flatMap((text) => text.match(quoted) ?? []))].sort();
  // The file that the configuration names may declare globals, which need no import.
  if (specifiers.length === 0 && file === undefined) return undefined;
  const words = new Set(declared.flatMap((text) => (text.includes(module) && text.match(/[\w$]+/g)) || []));
  const mentions = (name: string): boolean => code.treesNaming(name).length > 0 || words.has(name);
  return { directory: pkg.directory, specifiers, mentions };
}

import { perAnalysis, type Analysis } from '../analysis/analysis.ts';
import type { PackageCode } from '../analysis/program/package-code.ts';
import type { Source } from '../analysis/program/source.ts';
import { hashName } from '../analysis/syntax/node-table.ts';
import type { Compiler } from '../compiler/compiler.ts';
import type { Disk, Floor, Package } from '../project/index.ts';
import { librarySdk } from '../sdk/library.ts';
import type { Sdk } from '../sdk/sdk.ts';
import type { InstalledTypings } from './installed-typings.ts';
import { knowledgeOf } from './knowledge.ts';
import { declaredIn, type Interest } from './read-tags.ts';
import { defaultExportUses } from './uses/default-exports.ts';
import { suppliedMembers } from './uses/members.ts';
import { overloadUses } from './uses/overloads.ts';
import { publishedTypes, type PublishedType } from './uses/published.ts';
import type { TypedUse } from './uses/typed-use.ts';

export type { PublishedType, TypedUse };

/** What rules can ask about an SDK that is described by typings. */
export interface TypedSdk {
  uses(analysis: Analysis, source: Source): TypedUse[];
  publishedTypes(analysis: Analysis): PublishedType[];
  /** The text of a feature's `@deprecated` or `@experimental` tag. */
  remark(id: string, tag: string): string | undefined;
}

/** With `unchecked` and an `sdk`, only its deprecated and experimental declarations are known. */
export interface KnownSdk {
  sdk?: Sdk;
  typed?: TypedSdk;
  unchecked?: string;
}

export interface SdkSetting {
  pkg: Package;
  code: PackageCode;
  compiler: Compiler;
  disk: Disk;
}

/** A peer, or the API of a host application, as its changelogs and the tags of its typings describe it. */
export async function libraryFor({ sdk: name, kind }: Floor, setting: SdkSetting): Promise<KnownSdk> {
  const { pkg, compiler, disk } = setting;
  // Nobody compiles against an extension or a plugin.
  const isPublished = kind === 'peer' || kind === 'dependency';
  const { changelog, typings, surface, unchecked } = await knowledgeOf({
    sdk: name,
    configured: pkg.config.sdks.find((each) => each.name === name),
    directory: pkg.directory,
    interest: (found) => interestIn(found, setting, isPublished),
    compiler,
    disk,
  });
  if (!changelog) return { unchecked };
  const module = typings?.module ?? name;
  const usesIn = perAnalysis((analysis, source: Source) => [
    ...defaultExportUses(analysis, source),
    ...suppliedMembers(analysis, source, typings),
    ...(typings && surface ? overloadUses(analysis, source, surface.overloads, typings.since) : []),
  ]);
  const typed: TypedSdk = {
    uses: usesIn,
    publishedTypes: (analysis) =>
      isPublished && !unchecked ? publishedTypes(analysis, setting, { module, isApart: typings?.isApart ?? true }) : [],
    remark: (id, tag) => surface?.remarks.get(`${tag} ${id}`) || undefined,
  };
  return { sdk: librarySdk(name, changelog, typings && { module, declares: declaredIn(typings) }), typed, unchecked };
}

function interestIn(
  { module, file, versions }: InstalledTypings,
  { pkg, code, disk }: SdkSetting,
  isPublished: boolean,
): Interest | undefined {
  const declared = isPublished && versions.size > 0 ? pkg.layout.declarations.map((path) => disk.read(path) ?? '') : [];
  const texts = [...[...code.sources.values()].map(({ tree }) => tree.text), ...declared];
  const quoted = new RegExp(`(?<=['"\`])${module.replace(/\W/g, '\\$&')}(/[\\w@./-]+)?(?=['"\`])`, 'g');
  const specifiers = [...new Set(texts.flatMap((text) => text.match(quoted) ?? []))].sort();
  // The file that the configuration names may declare globals, which need no import.
  if (specifiers.length === 0 && file === undefined) return undefined;
  const words = new Set(declared.flatMap((text) => (text.includes(module) && text.match(/[\w$]+/g)) || []));
  const mentions = (name: string): boolean => code.nameHashes.has(hashName(name)) || words.has(name);
  return { directory: pkg.directory, specifiers, mentions };
}

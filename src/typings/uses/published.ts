import { skipTrivia, type Node, type SourceFile } from 'typescript/ast';
import type { Interpreter } from '../../analysis/values/interpreter.ts';
import { keyOf } from '../../analysis/syntax/nodes.ts';
import { TYPINGS, typingsEntries } from '../../modules/declaration-entries.ts';
import type { Changelog, Feature } from '../../sdk/changelog.ts';
import type { Disk, Package } from '../../project/index.ts';
import { moduleOf } from '../../sdk/sdk.ts';
import type { Span } from '../../text/lines.ts';
import { normalizePath, parentOf, resolvePath } from '../../text/paths.ts';
import { makeVersion, ReleaseSet, versionParts } from '../../versions/index.ts';
import type { SdkSetting } from '../index.ts';
import { publicReferences, type Reference } from './public-references.ts';

/** A name of the SDK in the declarations that the package's users compile against. */
export interface PublishedType {
  feature: { id: string; title: string; available: ReleaseSet };
  at: Span & { file: string };
}

/** `isApart`: the SDK's typings come from `@types`. */
export function publishedTypes(
  interpreter: Interpreter,
  { pkg, compiler, disk }: SdkSetting,
  { module, isApart }: { module: string; isApart: boolean },
): PublishedType[] {
  if (!datesTypes(interpreter.sdk.changelog)) return [];
  const { roots, files } = publishedFiles(interpreter, pkg, disk);
  const texts = new Map(
    [...files].map((path) => [path, interpreter.code.sources.get(path)?.tree.text ?? disk.read(path) ?? '']),
  );
  const spellsModule = (text: string): boolean => text.includes(`'${module}`) || text.includes(`"${module}`);
  if (![...texts.values()].some(spellsModule)) return [];

  const found: PublishedType[] = [];
  const seen = new Set(roots);
  for (let wave = roots; wave.length > 0;) {
    const parsed = compiler.parse(wave.map((path) => ({ path, text: texts.get(path) ?? '', onDisk: false })));
    wave = [];
    for (const { path, root } of parsed) {
      for (const reference of publicReferences(root, TYPINGS.test(path))) {
        const target = fileFor(reference.specifier, path, files);
        if (target && !seen.has(target)) wave.push(target);
        if (target) seen.add(target);
        else
          found.push(
            ...typesNamedBy(interpreter, reference, isApart).map(({ feature, node }) => ({
              feature,
              at: placeOf(node, root, path),
            })),
          );
      }
    }
  }
  return found;
}

/** A changelog that was only measured dates values. A type of the same name may well be older. */
function datesTypes({ data }: Changelog): boolean {
  return !data.evidence?.includes('probed') || Object.values(data.features).some(({ evidence }) => evidence);
}

/** The shipped declarations, and in place of those that are not built yet, their sources. */
function publishedFiles({ code }: Interpreter, pkg: Package, disk: Disk): { roots: string[]; files: Set<string> } {
  const { declarations, entries } = code.layout;
  const entered = new Set(entries.filter(({ via }) => via === 'main' || via === 'exports').map(({ file }) => file));
  const unbuilt = [...code.sources.values()]
    .map(({ file }) => file)
    .filter(
      ({ language, build }) => language.startsWith('ts') && (build?.options.declaration || build?.options.composite),
    )
    .filter(({ build }) => !build?.outputs.some(disk.isFile));
  const files = new Set([...declarations, ...unbuilt.map(({ path }) => path)]);
  const isOnDisk = pkg.manifest !== undefined && !(pkg.manifest.path in disk.overlay);
  const named = isOnDisk && declarations.length > 0 ? [...typingsEntries(pkg.directory, disk).values()] : [];
  const roots = [
    ...named.map((path) => normalizePath(path)),
    ...[...entered].map((path) => path.replace(/\.([cm]?)js$/, '.d.$1ts')),
    ...unbuilt
      .filter(({ path, build }) => [path, ...(build?.outputs ?? [])].some((each) => entered.has(each)))
      .map(({ path }) => path),
  ];
  return { roots: [...new Set(roots)].filter((path) => files.has(path)), files };
}

function fileFor(specifier: string, from: string, files: ReadonlySet<string>): string | undefined {
  if (!specifier.startsWith('.')) return undefined;
  const [, stem = '', kind = ''] =
    /^(.*?)(?:(?:\.d)?\.([cm]?)[jt]sx?)?$/.exec(resolvePath(parentOf(from), specifier)) ?? [];
  const endings = [`.d.${kind}ts`, `.${kind}ts`, '.tsx'];
  return [stem, `${stem}/index`]
    .flatMap((base) => endings.map((ending) => base + ending))
    .find((path) => files.has(path));
}

/** The first step of a reference that some promised release lacks. */
function typesNamedBy(
  interpreter: Interpreter,
  { specifier, literal, steps }: Reference,
  isApart: boolean,
): { feature: PublishedType['feature']; node: Node }[] {
  const { changelog } = interpreter.sdk;
  let feature: Feature | undefined = moduleOf(interpreter.sdk, specifier)?.feature;
  for (const [index, node] of [literal, ...steps].entries()) {
    if (feature && index > 0) feature = changelog.member(feature, keyOf(node) ?? '');
    if (!feature) break;
    const isDerived = feature.data.evidence?.includes('typings');
    const available =
      isApart && isDerived ? wholeMajors(interpreter.available(feature)) : interpreter.available(feature);
    if (interpreter.promised.isSubsetOf(available)) continue;
    return [
      { feature: { id: feature.id, title: `${feature.id}, which the published typings name,`, available }, node },
    ];
  }
  return [];
}

/** Whatever their minor, users install the last `@types` of their major. */
function wholeMajors(releases: ReleaseSet): ReleaseSet {
  return releases.intervals.reduce(
    (set, { start, end }) => set.union(ReleaseSet.between(makeVersion(versionParts(start)[0]) || start, end)),
    ReleaseSet.none,
  );
}

function placeOf(node: Node, { text }: SourceFile, file: string): PublishedType['at'] {
  return { file, start: skipTrivia(text, node.pos), end: node.end };
}

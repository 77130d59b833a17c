import { isDeclaration } from '../modules/file-kinds.ts';
import { installedPackage } from '../project/installed.ts';
import { valueAt } from '../project/json-file.ts';
import type { Changelog, Feature } from '../sdk/changelog.ts';
import type { Span } from '../text/lines.ts';
import { parseRange, parseVersion, ReleaseSet, type Version } from '../versions/index.ts';
import { withAssignability } from './assignability.ts';
import type { PublishedTypings, Setting, TypingsModule } from './published.ts';
import type { Route } from './routes/resolver.ts';
import { Shims } from './shims.ts';
import { ignoredBy, usesIn, type Use } from './uses/index.ts';

/** A place where the typings do not compile on some releases. */
export interface TypingsNeed {
  file: string;
  span: Span;
  feature: { id: string; title: string; available: ReleaseSet; replacement?: string };
  /** The releases that read the place, and reject it. */
  failing: ReleaseSet;
  /** Those of them that reject it under `skipLibCheck` too. */
  failingWithSkipLibCheck: ReleaseSet;
  /** It is in the declarations that the source at `file` would get. */
  isEmitted?: boolean;
}

/** What is rejected in the files that some routes lead to, and the paths of those files. */
export function needsAlong(
  routes: readonly Route[],
  typings: PublishedTypings,
  setting: Setting,
  changelog: Changelog,
): { needs: TypingsNeed[]; files: string[] } {
  const reach = typings.reach(routes);
  const shims = new Shims(typings, setting, changelog, routes, reach);
  const modules = [...reach.keys()];
  const builder = modules.some(({ emitted }) => emitted) ? ownCompiler(setting, changelog) : undefined;

  const needsIn = (module: TypingsModule, uses: readonly Use[]): TypingsNeed[] => {
    const { file, emitted } = module;
    const isIgnored = ignoredBy(file.text);
    return uses.flatMap((use) => {
      const { feature, owner, span } = use;
      // The compiler that builds the package writes nothing that it cannot read.
      if (emitted && builder !== undefined && !feature.available.has(builder)) return [];
      const unskippable = rejectingWithSkipLibCheck(feature, changelog);
      const rejecting = isIgnored(span.start) ? unskippable : feature.available.complement();
      const candidates = rejecting
        .intersect(reach.get(module) as ReleaseSet)
        .intersect(owner?.available ?? ReleaseSet.all);
      const failing = candidates.isEmpty ? candidates : candidates.intersect(shims.uncovered(use, module));
      if (failing.isEmpty) return [];
      return {
        file: emitted?.source ?? file.path,
        span: emitted?.spanInSource(span) ?? span,
        feature: describe(feature, use.title),
        failing,
        // The option does not skip sources.
        failingWithSkipLibCheck: isDeclaration(file.path) ? failing.intersect(unskippable) : failing,
        isEmitted: emitted !== undefined,
      };
    });
  };

  const needs = withAssignability(
    setting.compiler,
    modules.map(({ file }) => file),
    (isAssignable) =>
      modules.flatMap((module) =>
        needsIn(module, [...usesIn(module.file, changelog, isAssignable), ...importUses(module, changelog)]),
      ),
  );
  return { needs, files: modules.map(({ file, emitted }) => emitted?.source ?? file.path) };
}

export function describe({ id, available, data }: Feature, title?: string): TypingsNeed['feature'] {
  return { id, title: title ?? data.title ?? id, available, replacement: data.replacement };
}

function rejectingWithSkipLibCheck({ data }: Feature, changelog: Changelog): ReleaseSet {
  return data.withSkipLibCheck === undefined ? ReleaseSet.none : changelog.range(data.withSkipLibCheck).complement();
}

/** Imports that only some releases can resolve, by the specifier and the file that it leads to. The first match counts. */
const IMPORT_FEATURES: readonly { id: string; specifier?: RegExp; target?: RegExp }[] = [
  { id: 'modules.slashImports', specifier: /^#\// },
  { id: 'modules.imports', specifier: /^#/ },
  { id: 'modules.declarationExtension', specifier: /^\..*\.d\.[cm]?ts$/ },
  { id: 'modules.tsExtension', specifier: /^\..*\.(?:[cm]?ts|tsx)$/, target: /(?<!\.[cm]?tsx?\.d\.ts)$/ },
  { id: 'modules.arbitraryExtension', target: /\.d\.[^./]+\.ts$/ },
  { id: 'modules.formatExtension', specifier: /^\./, target: /\.[cm]ts$/ },
];

function importUses({ requests, emitted }: TypingsModule, changelog: Changelog): Use[] {
  return requests.flatMap(({ kind, specifier, span, routes }) => {
    const target = routes.find(({ file }) => file !== undefined)?.file;
    // A bundler, or a rewriting step, may leave no such import.
    if (kind !== 'import' || target === undefined || (emitted && !specifier.startsWith('.'))) return [];
    const match = IMPORT_FEATURES.find(
      (each) => each.specifier?.test(specifier) !== false && each.target?.test(target) !== false,
    );
    const feature = match && changelog.get(match.id);
    return feature ? [{ feature, span }] : [];
  });
}

/** The release that the package is built with: the installed one, else the newest that its manifest allows. */
function ownCompiler({ pkg, disk }: Setting, { releases }: Changelog): Version | undefined {
  const installed = installedPackage('typescript', pkg.directory, disk)?.manifest.value.version;
  if (typeof installed === 'string') return parseVersion(installed);
  const range = valueAt(pkg.manifest?.value, ['devDependencies', 'typescript']);
  const allowed = typeof range === 'string' ? parseRange(range, { loose: true }) : undefined;
  return allowed && releases.findLast((release) => allowed.has(release));
}

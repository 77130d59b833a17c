import type { Feature } from '../../sdk/changelog.ts';
import type { FeatureData } from '../../sdk/changelog-schema.ts';
import { printable } from '../../report/printable.ts';
import type { Notation, ReleaseSet } from '../../versions/index.ts';
import type { Found } from './find.ts';

const EVIDENCE: Readonly<Record<NonNullable<FeatureData['evidence']>[number], string>> = {
  probed: 'probed on real releases',
  tag: 'an @since tag',
  compat: 'compatibility data',
  docs: 'the documentation',
  typings: 'the published typings of each release',
};

type Row = readonly [label: string, text: string | undefined];

export function describeFeature({ changelog, path, feature, available }: Found): string {
  const canonical = changelog.canonical(feature);
  const { kind, title, importable, readonly, deprecated, experimental, prefixOnly } = feature.data;
  const facts: Row[] = [
    ['Available', releases(available, changelog.notation)],
    ['Listed as', feature.id === path ? undefined : feature.id],
    ['Same as', canonical === feature ? undefined : canonical.id],
    ['Loads', prefixOnly ? `only as ${changelog.data.sdk}:${feature.id}` : undefined],
    ['Named import', importable],
    ['Read-only', readonly],
    ['Experimental', experimental],
    ['Deprecated', deprecated],
    ['Evidence', (feature.data.evidence ?? changelog.data.evidence)?.map((source) => EVIDENCE[source]).join('; ')],
    ['Replacement', feature.data.replacement ?? canonical.data.replacement],
  ];

  const isLater = (other: Feature): boolean => !available.isSubsetOf(other.available);
  const later = [...changelog.features()]
    .filter((other) => other.data.when?.on.some((id) => id === feature.id || id === canonical.id) && isLater(other))
    .sort((a, b) => (a.available.first ?? 0) - (b.available.first ?? 0))
    .map(({ id, data, available: set }): Row => [data.title ?? id, releases(set, changelog.notation)]);

  const heading = `${path}${title && title !== path ? `: ${title}` : ''} (${changelog.data.sdk} ${kind})`;
  const lines = [heading, ...table(facts), ...(later.length > 0 ? ['', 'Came later:', ...table(later)] : [])];
  return `${lines.map(printable).join('\n')}\n`;
}

function releases(set: ReleaseSet, { format }: Notation): string {
  if (set.isEmpty) return 'in no release';
  return set.complement().isEmpty ? 'in every known release' : format(set);
}

function table(rows: readonly Row[]): string[] {
  const filled = rows.filter(([, text]) => text);
  const width = Math.max(...filled.map(([label]) => label.length));
  return filled.map(([label, text]) => `  ${label.padEnd(width)}  ${text}`);
}

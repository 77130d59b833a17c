import type { FeatureData } from '../../src/sdk/changelog-schema.ts';
import { ReleaseSet } from '../../src/versions/index.ts';
import type { Api } from './api.ts';
import { Classes } from './classes.ts';
import { DEPRECATED_SINCE, STABLE_SINCE } from './corrections.ts';
import { AFTER_DOCS } from './docs/claims.ts';
import { Graph, newest, type Mask } from './graph.ts';
import { addInstances } from './instances.ts';
import { storedObservations } from './observations.ts';
import { staticApis } from './statics.ts';
import { knownReleases, since, Timeline } from './timeline.ts';
import { Typings } from './typings.ts';

/** Dates the first release with ES modules, which has no binary. */
const ES_MODULES = since('13.2.0') ?? ReleaseSet.none;

/** The entries that reflection, typings, docs and compatibility data give. */
export function surfaceFeatures(): Record<string, FeatureData> {
  const graph = new Graph(storedObservations());
  const typings = new Typings();
  const timeline = new Timeline(graph.releases, knownReleases());
  const apis = staticApis({ graph, typings });
  addInstances(apis, { graph, typings });
  const importable = importDifferences(apis, graph);
  const classes = new Classes(apis.values(), typings);

  const features: Record<string, FeatureData> = {};
  for (const api of apis.values()) {
    const { id, kind } = api;
    const dates = claimedDates(api);
    const available = availability(api, timeline);
    const range = (set: ReleaseSet | undefined): string | undefined => {
      const text = set && timeline.range(set.intersect(available));
      return text === '<0.0.0' ? undefined : text;
    };
    const imported = importable.get(id);
    const readonly = api.owner || api.inModule ? 0n : graph.member(graph.root('readonly'), api.name).present;
    const everywhere = timeline.range(available) === '*';
    features[id] = {
      kind,
      available: everywhere ? undefined : timeline.range(available),
      importable:
        imported === undefined ? undefined : timeline.range(timeline.releases(imported, [ES_MODULES, ...dates])),
      readonly: readonly ? range(timeline.releases(readonly, dates)) : undefined,
      deprecated: range(deprecation(api)),
      experimental: range(experiment(api)),
      alias: api.alias?.id,
      extends: api.base?.id,
      ...classes.result(api),
      typings: classes.otherNames(id),
      prefixOnly:
        (kind === 'module' && !(graph.member(graph.root('bare'), id).present & newest(api.present))) || undefined,
      evidence: evidence(api),
    };
  }
  return features;
}

function availability(api: Api, timeline: Timeline): ReleaseSet {
  const measured = timeline.releases(api.present, claimedDates(api));
  if (!api.unobserved) return measured;
  // Compatibility data dates the feature that sets a field, such as `cause`, and not the reading of it.
  const dates = api.claims.flatMap(({ source, since }) => (since && source !== 'compat' ? since : []));
  const claimed = dates.length > 0 ? dates.reduce((a, b) => a.union(b)) : ReleaseSet.all;

  return measured.union(timeline.releases(api.unobserved, claimedDates(api.owner)).intersect(claimed));
}

/** What is said of its own date first; failing that, it most likely came with its owner. */
function claimedDates(api: Api | undefined): ReleaseSet[] {
  return api ? [...api.claims.flatMap(({ since }) => since ?? []), ...claimedDates(api.owner)] : [];
}

/** The docs decide. A tag in the typings counts where they lack the API or its date, or where it is dated after them. */
function deprecation({ id, claims }: Api): ReleaseSet | undefined {
  const docs = claims.find(({ source }) => source === 'docs');
  const tag = claims.find(({ source, deprecated }) => source !== 'docs' && deprecated)?.deprecated;
  if (!docs || docs.deprecated?.equals(ReleaseSet.all)) return tag ?? docs?.deprecated;
  const later = since(DEPRECATED_SINCE[id] ?? '') ?? (tag?.isSubsetOf(AFTER_DOCS) ? tag : undefined);
  return later ? later.union(docs.deprecated?.minus(AFTER_DOCS) ?? ReleaseSet.none) : docs.deprecated;
}

/** The typings often keep the tag long after an API has become stable, so it counts only where the docs are silent. */
function experiment({ id, claims }: Api): ReleaseSet | undefined {
  const claim = claims.find(({ source }) => source === 'docs') ?? claims.find(({ experimental }) => experimental);
  const stable = since(STABLE_SINCE[id] ?? '');
  return stable ? AFTER_DOCS.union(claim?.experimental ?? ReleaseSet.none).minus(stable) : claim?.experimental;
}

function evidence({ present, unobserved, claims }: Api): FeatureData['evidence'] {
  if (!unobserved) return ['probed'];
  const written = claims.find(({ source, since }) => since && source !== 'compat')?.source ?? 'typings';
  return present ? ['probed', written] : [written];
}

/** The exports that `import { name }` and `require` disagree on, in releases that have both. May add them under an alias. */
function importDifferences(apis: Map<string, Api>, graph: Graph): Map<string, Mask> {
  const differences = new Map<string, Mask>();
  const members = [...apis.values()].filter(
    ({ id, owner, name }) => owner && id === `${owner.id}.${name}` && name[0] !== '[',
  );
  for (const module of [...apis.values()].filter(({ kind }) => kind === 'module')) {
    const loads = graph.member(graph.root('import'), module.id).present;
    for (const member of members.filter(({ owner }) => owner === (module.alias ?? module))) {
      const id = `${module.id}.${member.name}`;
      const api = apis.get(id) ?? { ...member, id, alias: member.alias ?? member, owner: module };
      const exported = graph.member(graph.root(`import.${module.id}`), member.name).present;
      if (api.unobserved || exported === (api.present & loads)) continue;
      apis.set(id, api);
      differences.set(id, exported);
    }
  }
  return differences;
}

import type { InstalledPackage } from '../project/index.ts';
import type { Sdk } from '../sdk/sdk.ts';
import { resolvePath } from '../text/paths.ts';
import { ReleaseSet } from '../versions/index.ts';
import type { Behaviour, Failure, Place, Request } from './model.ts';
import type { StoredSummary } from './summaries.ts';
import { triggerKey } from './summary/triggers.ts';

/** Joins the summary of a module of `pkg` with the behaviour of each package that it imports. */
export function compose(
  pkg: InstalledPackage,
  stored: Pick<StoredSummary, 'summary' | 'calls'>,
  imported: ReadonlyMap<Request, Behaviour>,
  sdk: Sdk,
): Behaviour {
  const { summary } = stored;
  const linkAt = ({ file, span }: Place) => ({ pkg, file: resolvePath(pkg.directory, file), span });
  const supplied = polyfillsOf(summary, imported, sdk);

  const failures = summary.failures.flatMap(({ cause, triggers }) => {
    const link = linkAt(cause);
    const polyfilled = supplied(cause.feature);
    return triggers.map((trigger): Failure => {
      const releases = trigger.releases.minus(polyfilled);
      return { ...trigger, releases, cause: { ...cause, file: link.file }, chain: [link] };
    });
  });
  for (const [request, behaviour] of imported) {
    for (const inner of behaviour.failures) {
      const failing = inner.releases.minus(supplied(inner.cause.feature, request, inner.call !== undefined));
      for (const place of inner.call ? stored.calls(request, inner.call, inner.rejects) : [request]) {
        const chain = [linkAt(place), ...inner.chain];
        for (const trigger of place.triggers) {
          const isProbable = trigger.isProbable || inner.isProbable;
          failures.push({
            ...trigger,
            isProbable,
            releases: trigger.releases.intersect(failing),
            cause: inner.cause,
            chain,
          });
        }
      }
    }
  }

  const polyfills = new Map(Object.entries(summary.polyfills));
  for (const [request, behaviour] of imported) {
    for (const [id, releases] of behaviour.polyfills) addTo(polyfills, id, releases.intersect(onLoad(request)));
  }
  const [awaited] = [...imported].flatMap(([request, { topLevelAwait }]) =>
    request.isLinked && topLevelAwait ? [[linkAt(request), ...topLevelAwait]] : [],
  );
  const topLevelAwait = summary.topLevelAwait ? [linkAt(summary.topLevelAwait)] : awaited;
  return { directory: summary.entry && pkg.directory, topLevelAwait, failures: distinct(failures), polyfills };
}

/** The behaviour of an import that leads to different files on different releases. */
export function mergeBehaviours(parts: readonly { behaviour: Behaviour; releases: ReleaseSet }[]): Behaviour {
  const polyfills = new Map<string, ReleaseSet>();
  const failures = parts.flatMap(({ behaviour, releases }) => {
    for (const [id, installed] of behaviour.polyfills) addTo(polyfills, id, installed.intersect(releases));
    return behaviour.failures.map((failure) => ({ ...failure, releases: failure.releases.intersect(releases) }));
  });
  const directory = parts[0]?.behaviour.directory;
  const topLevelAwait = parts.every(({ behaviour }) => behaviour.topLevelAwait)
    ? parts[0]?.behaviour.topLevelAwait
    : undefined;
  return { directory, topLevelAwait, failures: failures.filter(({ releases }) => !releases.isEmpty), polyfills };
}

/**
 * Tells on which releases a feature is polyfilled for the code behind `request`, or with none for the module's own.
 * Loading a package can count only on the imports before it in its file. A call comes after all of them.
 */
function polyfillsOf(
  { polyfills, requests }: StoredSummary['summary'],
  imported: ReadonlyMap<Request, Behaviour>,
  sdk: Sdk,
): (id: string, request?: Request, isCall?: boolean) => ReleaseSet {
  const providers = new Map<string, { by: Request; releases: ReleaseSet }[]>();
  const providersOf = (id: string): { by: Request; releases: ReleaseSet }[] => {
    const feature = sdk.changelog.get(id);
    if (!feature || feature.data.kind === 'language') return [];
    return requests.flatMap((by) => {
      const releases = sdk.installs(by.specifier, feature) ? ReleaseSet.all : imported.get(by)?.polyfills.get(id);
      return releases ? [{ by, releases: releases.intersect(onLoad(by)) }] : [];
    });
  };
  return (id, request, isCall = false) => {
    if (!providers.has(id)) providers.set(id, providersOf(id));
    const isInTime = (by: Request): boolean =>
      !request || (by !== request && (isCall || by.file !== request.file || by.span.start < request.span.start));
    // The module's own uses were judged with its own polyfills, in their exact order.
    const own = (request && polyfills[id]) ?? ReleaseSet.none;
    return (providers.get(id) ?? []).reduce((set, { by, releases }) => (isInTime(by) ? set.union(releases) : set), own);
  };
}

function onLoad({ triggers }: Request): ReleaseSet {
  return triggers.reduce((set, { call, releases }) => (call ? set : set.union(releases)), ReleaseSet.none);
}

/**
 * Keeps the shortest chain to each cause, and a longer one only for the releases that it adds. An export cannot be
 * called where its module does not load.
 */
function distinct(failures: readonly Failure[]): Failure[] {
  const unloadable = failures.reduce(
    (set, { call, isProbable, releases }) => (call || isProbable ? set : set.union(releases)),
    ReleaseSet.none,
  );
  const known = new Map<string, ReleaseSet>();
  return failures
    .toSorted((a, b) => a.chain.length - b.chain.length)
    .flatMap((failure) => {
      const releases = failure.call || failure.isProbable ? failure.releases.minus(unloadable) : failure.releases;
      const key = `${failure.chain.at(-1)?.pkg.directory} ${failure.cause.feature} ${triggerKey(failure)}`;
      if (releases.isSubsetOf(known.get(key) ?? ReleaseSet.none)) return [];
      addTo(known, key, releases);
      return [{ ...failure, releases }];
    });
}

function addTo(sets: Map<string, ReleaseSet>, key: string, releases: ReleaseSet): void {
  if (!releases.isEmpty) sets.set(key, releases.union(sets.get(key) ?? ReleaseSet.none));
}

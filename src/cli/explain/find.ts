import type { Changelog, Feature } from '../../sdk/changelog.ts';
import { nearestName } from '../../text/nearest.ts';
import type { ReleaseSet } from '../../versions/index.ts';

export interface Found {
  changelog: Changelog;
  /** The path that was asked for, in the spelling of changelogs. */
  path: string;
  feature: Feature;
  /** The releases that have it by that path, which may be younger than the feature. */
  available: ReleaseSet;
}

const MOST_SUGGESTED = 5;

/** Takes a name as people write it: `node:fs`, `fs/promises.rm()`, `Array#at`, `React.useId`. */
export function findFeature(changelog: Changelog, name: string): Found | undefined {
  const path = normalize(name);
  const exact = changelog.get(name);
  const route = follow(changelog, path.split('.'));
  const feature = exact ?? changelog.get(path) ?? route?.at(-1);
  if (!feature) return undefined;
  const steps = route?.at(-1) === feature ? route : [];
  const available = steps.reduce((set, step) => set.intersect(step.available), feature.available);
  return { changelog, path: exact ? name : path, feature, available };
}

/** The ids that `name` may be a slip for, or the tail of. */
export function nearFeatures(changelogs: readonly Changelog[], name: string): string[] {
  const path = normalize(name);
  const features = changelogs.flatMap((changelog) => [...changelog.features()]);
  const ids = features.map(({ id }) => id).sort((a, b) => a.length - b.length);
  const last = path.slice(path.lastIndexOf('.') + 1);
  const nearLast = nearestName(last, new Set(features.map((feature) => feature.name))) ?? last;
  const namesakes = ids.filter((id) => id === nearLast || id.endsWith(`.${nearLast}`));
  const whole = path.includes('.') ? nearestName(path, ids) : undefined;
  return [...new Set([...(whole === undefined ? [] : [whole]), ...namesakes])].slice(0, MOST_SUGGESTED);
}

function normalize(name: string): string {
  return name
    .trim()
    .replace(/^new\s+|\(\)$/g, '')
    .replace(/^(?:node:|(?:globalThis|global)\.)/, '')
    .replace('#', '.prototype.');
}

/** Each feature on the way, through aliases and base classes. */
function follow(changelog: Changelog, [head = '', ...rest]: readonly string[]): Feature[] | undefined {
  const { sdk } = changelog.data;
  const roots = [changelog.get(head), changelog.global(head), head.toLowerCase() === sdk && changelog.module(sdk)];
  for (const root of roots) {
    const route = root && descend(changelog, root, rest);
    if (route) return route;
  }
  return undefined;
}

function descend(changelog: Changelog, owner: Feature, [name, ...rest]: readonly string[]): Feature[] | undefined {
  if (name === undefined) return [owner];
  const explicit = name === 'prototype' && rest.length > 0;
  const next = explicit
    ? changelog.instanceMember(owner, rest[0] ?? '')
    : (changelog.member(owner, name) ?? changelog.instanceMember(owner, name));
  const onward = next && descend(changelog, next, explicit ? rest.slice(1) : rest);
  if (!onward) return undefined;
  // An instance can be older than the name of its class.
  return next.id.includes('.prototype.') ? onward : [owner, ...onward];
}
